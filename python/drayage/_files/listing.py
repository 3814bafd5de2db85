"""Reports the faults of a table that may have millions of them."""

import itertools
from collections.abc import Iterable

from drayage._errors import Fault, InputError

_MOST_LISTED = 50


def refuse_listed(faults: Iterable[Fault], count: int) -> None:
    """Raises `InputError` with the first of the `count` faults and the number of the others, unless there are none."""
    listed = list(itertools.islice(faults, _MOST_LISTED))
    if count > len(listed):
        listed.append(Fault("", f"{count - len(listed):,} more faults of this kind"))
    if listed:
        raise InputError(listed)
