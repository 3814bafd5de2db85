"""What counts as the same cost."""

_ROUNDING = 1e-9


def with_rounding(cost: float) -> float:
    """The most that another sum may come to and still be no dearer than `cost`. It is far below a proof's tolerance."""
    return cost + _ROUNDING * abs(cost)
