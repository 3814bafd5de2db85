"""How late a truck can leave on an uncertain day."""

import math
from collections.abc import Mapping

from drayage._checking.journey import Journey
from drayage._model.times import TOLERANCE
from drayage._model.truck import DEPARTURE_STEP
from drayage._traffic.compiled import CompiledTraffic

_STEPS_A_MINUTE = 100.0
# Sampling may refuse the last departure that the search accepts. So departures that are earlier by these many minutes
# are tried in turn, until the tries would take more multiplications than _MOST_WORK.
_RETREATS = (0, 1, 3, 9, 27, 81)
_MOST_WORK = 4e8
_WORK_BESIDE_FACTORS = 16


def leave_by(traffic: CompiledTraffic, samples: int, journey: Journey, index: Mapping[str, int]) -> float | None:
    """Finds a late departure at which the route is still accepted, or None if nothing limits that.

    The route must be accepted at its start. With periods an even later departure may be accepted too, because leaving
    later can mean arriving earlier.
    """
    core, start, hours = traffic.core, journey.start, journey.hours
    walk, steps_a_minute, last = journey.walk(index), _STEPS_A_MINUTE, math.inf
    if hours and hours.has_free_start:
        steps_a_minute, last = 1 / DEPARTURE_STEP, hours.last_departure()
    elif hours and journey.is_ended_by_duty():
        # With a fixed start, the time on duty runs from that start even if the truck leaves later.
        site, service, earliest, _, epsilon = walk.stops[-1]
        walk = walk._replace(stops=[*walk.stops[:-1], (site, service, earliest, start + hours.max_duration, epsilon)])
    closing = min(last, *(latest for _, _, _, latest, _ in walk.stops))
    if closing == math.inf:
        return None

    def departure(step: int) -> float:
        return start + DEPARTURE_STEP * step if last < math.inf else (start * _STEPS_A_MINUTE + step) / _STEPS_A_MINUTE

    def passes_the_search(step: int) -> bool:
        return departure(step) <= last + TOLERANCE and core.drive(departure(step), walk) is not None

    accepted, refused = 0, max(math.ceil((closing - start) * steps_a_minute), 0) + 1
    while passes_the_search(refused):
        accepted, refused = refused, 2 * refused
    while refused - accepted > 1:
        middle = (accepted + refused) // 2
        accepted, refused = (middle, refused) if passes_the_search(middle) else (accepted, middle)

    work = samples * len(walk.stops) * (traffic.law.factors + _WORK_BESIDE_FACTORS)
    steps = list(dict.fromkeys(accepted - math.ceil(retreat * steps_a_minute) for retreat in _RETREATS))
    for step in steps[: int(_MOST_WORK / max(work, 1))]:
        if step > 0 and passes_the_search(step) and core.confirms(departure(step), walk):
            return departure(step)
    return start
