"""The arguments of `solve`, validated."""

import math
import os
from collections.abc import Callable
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from drayage._errors import Fault, InputError
from drayage._model.faults import suggestion
from drayage._model.fields import Count, Items, Real
from drayage._model.record import Record
from drayage._solver.auto import Auto
from drayage._solver.methods import Method
from drayage._solver.runtime.search import Settings
from drayage._thesis.branch_and_price import BranchAndPrice
from drayage._thesis.enumeration import Enumeration
from drayage._thesis.node_arc import NodeArc

_METHODS: dict[str, Callable[[], Method]] = {
    "auto": Auto,
    "thesis-enumeration": Enumeration,
    "thesis-branch-and-price": BranchAndPrice,
    "thesis-node-arc": NodeArc,
}
METHOD_NAMES = tuple(_METHODS)


def _none_for_infinity(value: Any) -> Any:
    return None if isinstance(value, float) and value == math.inf else value


def _listed(value: Any) -> Any:
    return list(value) if isinstance(value, set | frozenset | range) else value


class Options(Record):
    time_limit: Annotated[Annotated[Real, Field(ge=0)] | None, BeforeValidator(_none_for_infinity)]
    gap: Annotated[Real, Field(ge=0, le=1)]
    threads: Annotated[Count, Field(ge=1)] | None
    seed: Annotated[Count, Field(lt=2**64)]
    locked: Annotated[Items[Count], BeforeValidator(_listed)]

    @property
    def seconds(self) -> float:
        return math.inf if self.time_limit is None else self.time_limit

    def settings(self) -> Settings:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return Settings(self.gap, self.threads or cores or 1, self.seed)


def method_for(method: object) -> Method:
    if isinstance(method, Method):
        return method
    if isinstance(method, type) and issubclass(method, Method):
        raise InputError([Fault("method", f"is a class; call it, as in {method.__name__}()")])
    if isinstance(method, str) and method in METHOD_NAMES:
        return _METHODS[method]()
    hint = suggestion(str(method), METHOD_NAMES) or f"; the methods are {', '.join(METHOD_NAMES)}"
    raise InputError([Fault("method", f"unknown method {method!r}{hint}")])
