"""How far a solve has come."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Progress:
    """How far a running solve has come. `solve` passes one to its `progress` function."""

    seconds: float
    """Seconds since the solve began."""
    cost: float | None
    """The cost of the best plan so far. It is None until a plan serves every required request."""
    lower_bound: float | None
    """A cost that no plan can beat. It is None until one is proven."""

    @property
    def gap(self) -> float | None:
        """The share (cost - lower_bound) / cost, or None while either is unknown."""
        return relative_gap(self.cost, self.lower_bound)


def relative_gap(cost: float | None, lower_bound: float | None) -> float | None:
    if cost is None or lower_bound is None:
        return None
    return max(cost - lower_bound, 0) / abs(cost) if cost else 0.0
