"""What the model needs from the layers above it, which it may not import.

`drayage/__init__.py` sets these functions. Python runs that file before any module of the package, so they are in place
however a record came to be, even by unpickling in a fresh process. This module loads neither NumPy nor pydantic,
because `import drayage` must stay quick.
"""

from collections.abc import Callable, Collection, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from drayage._model.observations import Observations

read_observations: Callable[[str, Sequence[str], Collection[object]], "Observations"]
"""Takes the path of a file, the ids of the sites in order, and the ids that must have readings. Raises `InputError`."""

plan_as_html: Callable[[Any], str]
"""Takes a `Plan`, and gives what a notebook shows. The type is not named, because its module imports this one."""

plan_as_frame: Callable[[Any, str, Any, str], Any]
"""Takes a `Plan`, the name of a table, its `Problem` or None, and "pandas" or "polars". Raises `InputError`."""
