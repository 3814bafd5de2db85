"""Compares a lower bound with a limit, so that rounding alone never makes a proof."""

from drayage._model.times import TOLERANCE

# The checker adds a route's legs in another order, and so rounds differently. Each addition errs by about 1e-16 of the
# total, so this share covers the longest route that the limits allow.
_ROUNDING = 1e-11


def surely_exceeds(value: float, limit: float) -> bool:
    """Whether the checker would find `value` over `limit`, however its own sum for that value is rounded."""
    return value > widened(limit)


def widened(limit: float) -> float:
    return (limit + 2 * TOLERANCE) * (1 + _ROUNDING)
