"""When a request's stop can start at the earliest."""

from collections.abc import Callable

from drayage._model.request import Request, windows_of
from drayage._model.times import format_apart


def first_start(request: Request, arrival: float, where: str, is_late: Callable[[float, float], bool]) -> float | str:
    """A lower bound, given one on the arrival. If that is too late for every window, the reason in words."""
    windows = windows_of(request)
    if starts := [max(arrival, opens) for opens, closes in windows if not is_late(arrival, closes)]:
        return min(starts)
    at, limit = format_apart(arrival, max(closes for _, closes in windows))
    if len(windows) == 1:
        return f"earliest arrival {where}{at}, window closes {limit}"
    return f"no window is in reach: earliest arrival {where}{at}, the last one closes {limit}"
