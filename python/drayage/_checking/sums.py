"""Adds numbers the way the search does."""

from collections.abc import Iterable


def running_sum(values: Iterable[float]) -> float:
    """Adds from left to right, and rounds after each step.

    From Python 3.12 on, `sum` corrects its rounding and the search does not. A total that lies right at its limit
    could then pass in one and fail in the other.
    """
    total = 0.0
    for value in values:
        total += value
    return total
