"""A route reduced to what decides its times."""

import itertools
import math
from collections.abc import Mapping
from typing import NamedTuple

from drayage._checking.ends import timing_at
from drayage._checking.itinerary import Exchange, Itinerary, Timing, timing_of
from drayage._model.problem import Problem


class Journey(NamedTuple):
    """The truck leaves `origin` at `start`. The last of `timings` is the end of the route, and has the shift's end."""

    origin: str
    start: float
    timings: tuple[Timing, ...]
    turns: tuple[float, ...]
    """The minutes after each stop's service: the site's turn after the last exchange of a call, and otherwise 0."""
    ending: str
    """How a message says that the route has ended, such as "back at the port"."""

    def sites(self) -> list[str]:
        return [self.origin, *(timing.site for timing in self.timings)]

    def with_turns_as_service(self) -> list[Timing]:
        """The stops as uncertain travel sees them: a leg's period is that of the moment when the truck leaves."""
        pairs = zip(self.timings, self.turns, strict=True)
        return [timing._replace(service=timing.service + turn) if turn else timing for timing, turn in pairs]


def journey_of(problem: Problem, itinerary: Itinerary, index: Mapping[str, int]) -> Journey:
    """`index` finds a site's position by its id. The itinerary must have only stops of this kind of day."""
    truck = problem.fleet[itinerary.fleet]
    origin = problem.port or truck.home
    assert origin is not None
    timings, turns = [], []
    for stop, following in itertools.pairwise([*itinerary.activities, None]):
        if isinstance(stop, Exchange):
            site = problem.sites[index[stop.site]]
            timings.append(timing_at(stop, site))
            turns.append(0.0 if isinstance(following, Exchange) and following.site == stop.site else site.turn)
        else:
            timings.append(timing_of(stop) if stop else Timing(origin, truck.turn))
            turns.append(0.0)
    if not truck.returns:
        last, ending = timings[-1].site if timings else origin, "done"
    else:
        last = truck.finish or origin
        ending = "back at the port" if problem.port else f"back at {last}" if last == origin else f"reaching {last}"
    timings.append(Timing(last, latest=math.inf if truck.end is None else truck.end))
    return Journey(origin, truck.start, tuple(timings), (*turns, 0.0), ending)
