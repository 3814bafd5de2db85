"""How late a truck can leave on an uncertain day."""

import math
from collections.abc import Sequence

from drayage._traffic.compiled import CompiledTraffic

_STEPS_PER_MINUTE = 100
# Sampling may refuse the last departure that the moments accept. So departures that are earlier by these many minutes
# are tried in turn, until the tries would take more multiplications than _MOST_WORK.
_RETREATS = (0, 1, 3, 9, 27, 81)
_MOST_WORK = 4e8
_WORK_BESIDE_FACTORS = 16


def leave_by(
    traffic: CompiledTraffic, samples: int, start: float, stops: Sequence[tuple[int, float, float, float]]
) -> float | None:
    """Finds a late departure at which the route is still accepted, or None if no window ever closes.

    The route must be accepted at `start`. With periods an even later departure may be accepted too, because leaving
    later can mean arriving earlier.
    """
    closing = min(latest for *_, latest in stops)
    if closing == math.inf:
        return None
    core = traffic.core

    def passes_moments(step: int) -> bool:
        return core.drive(start + step / _STEPS_PER_MINUTE, stops) is not None

    accepted, refused = 0, max(math.ceil((closing - start) * _STEPS_PER_MINUTE), 0) + 1
    while passes_moments(refused):
        accepted, refused = refused, 2 * refused
    while refused - accepted > 1:
        middle = (accepted + refused) // 2
        accepted, refused = (middle, refused) if passes_moments(middle) else (accepted, middle)

    work = samples * len(stops) * (traffic.law.loadings.shape[-1] + _WORK_BESIDE_FACTORS)
    for retreat in _RETREATS[: int(_MOST_WORK / max(work, 1))]:
        step = accepted - retreat * _STEPS_PER_MINUTE
        departure = (start * _STEPS_PER_MINUTE + step) / _STEPS_PER_MINUTE
        if step > 0 and core.drive(departure, stops) and core.confirms(departure, stops):
            return departure
    return start
