"""Plans a day of container trucking, and proves that no plan is cheaper."""

import importlib
import logging
from typing import TYPE_CHECKING

from drayage._model import hooks as _hooks

# Without a handler, logging would print the readers' warnings.
logging.getLogger(__name__).addHandler(logging.NullHandler())

if TYPE_CHECKING:
    from collections.abc import Collection, Sequence

    from drayage._model.observations import Observations
    from drayage._model.plan import Plan as _Plan
    from drayage._model.problem import Problem as _Problem
    from drayage._public import *  # noqa: F403
else:
    # NumPy and pydantic take half a second to load. A host that never plans need not wait for them, and the command
    # can catch a Ctrl-C meanwhile.
    def __getattr__(name: str) -> object:
        if not name.startswith("_") or name in ("__all__", "__version__"):
            public = importlib.import_module("drayage._public")
            if name == "__all__" or name in public.__all__:
                return globals().setdefault(name, getattr(public, name))
        raise AttributeError(f"module 'drayage' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __getattr__("__all__")


# The model may not import the readers or the reports, so they are handed to it here. Each is loaded on first use.
def _read_observations(path: str, sites: "Sequence[str]", visited: "Collection[object]") -> "Observations":
    from drayage._files.observation_file import read_observations
    from drayage._io.source import as_path

    return read_observations(as_path(path, ""), sites, visited)


def _plan_as_html(plan: "_Plan") -> str:
    from drayage._report.html import as_notebook_cell

    return as_notebook_cell(plan)


def _plan_as_frame(plan: "_Plan", table: str, problem: "_Problem | None", library: str) -> object:
    from drayage._report.frames import as_frame

    return as_frame(plan, table, problem, library)


_hooks.read_observations = _read_observations
_hooks.plan_as_html = _plan_as_html
_hooks.plan_as_frame = _plan_as_frame
