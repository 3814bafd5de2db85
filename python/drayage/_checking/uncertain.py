"""When a truck is expected where, and how likely it is to be late."""

import math
from collections.abc import Iterator, Sequence
from threading import Event
from typing import NamedTuple

from drayage._checking.drawn_days import DrawnArrival
from drayage._checking.itinerary import Timing
from drayage._checking.journey import Journey
from drayage._checking.leave_by import leave_by
from drayage._checking.moments import Arrival
from drayage._checking.overtime import driving_breaches, duty_breach, start_breaches, step_breaches
from drayage._checking.sums import running_sum
from drayage._checking.timetable import Breach, Schedule, late, never_open, no_road
from drayage._model.normal_law import NormalLaw
from drayage._model.problem import Problem
from drayage._model.roads import Roads
from drayage._model.times import TOLERANCE
from drayage._model.travel_law import TravelLaw
from drayage._traffic.compiled import CompiledTraffic

# The core rounds these sums differently. If the two disagreed, a plan would fail its check or a proof would miss a
# valid route. So the core decides wherever moving the closing times and epsilon by these shares changes the verdict.
_TIME_ROUNDING = 1e-12
_RISK_ROUNDING = 1e-9


class _Limited(NamedTuple):
    """A risk and its limit, at a stop or with `position` None for the whole route."""

    position: int | None
    risk: float
    epsilon: float


class UncertainScheduler:
    """Schedules as the search does, and confirms by sampling. A missing road is a breach, and counts as no time."""

    def __init__(self, problem: Problem, traffic: CompiledTraffic, hurry: Event) -> None:
        self.roads, self.core = Roads(problem), traffic.core
        self.law: TravelLaw | None = traffic.law
        self._risk, self._traffic, self._hurry, self._index = problem.risk, traffic, hurry, self.roads.index
        self._known: dict[Journey, Schedule] = {}

    def __call__(self, journey: Journey) -> Schedule:
        if journey not in self._known:
            self._known[journey] = self._confirmed(self._as_searched(journey), journey)
        return self._known[journey]

    def _setting_out(self, time: float) -> Arrival | DrawnArrival:
        law, _, days = self._traffic
        if isinstance(law, NormalLaw):
            return Arrival(law, time, self._risk.truncate)
        assert days is not None
        return DrawnArrival(law, days, time)

    def _as_searched(self, journey: Journey) -> Schedule:
        """`judged` and `doubted` are what each window counts towards its limit, if it closed a hair later or sooner."""
        arrival, before = self._setting_out(journey.start), Timing(journey.origin)
        arrivals, starts, legs, risks, counted, judged, doubted, breaches = [], [], [], [], [], [], [], []
        waiting = 0.0
        for position, timing in enumerate(journey.as_a_law_sees_it()):
            leg = arrival.drive(before.earliest, before.service, self._index[before.site], self._index[timing.site])
            if not leg.has_road:
                breaches.append(no_road(position, before.site, timing.site))
            is_shared, pause = self._is_shared(timing), journey.pause_before(position)
            count = arrival.added_risk if is_shared else arrival.risk
            risks.append(arrival.risk(timing.latest))
            counted.append(count(timing.latest))
            judged.append(count(timing.latest + _hair(timing.latest)))
            doubted.append(count(timing.latest - _hair(timing.latest)))
            if timing.earliest > timing.latest + TOLERANCE:
                breaches.append(never_open(journey, position))
                risks[-1], counted[-1], judged[-1] = 1.0, 1.0, 0.0
            elif judged[-1] and arrival.is_certain:
                breaches.append(_certain_miss(journey, position, arrival.mean + pause))
                judged[-1] = 0.0
            if is_shared:
                arrival.share_the_limit(timing.latest)
            wait = arrival.wait(timing.earliest) + pause
            arrivals.append(arrival.mean)
            starts.append(arrival.mean + wait)
            legs.append(leg.driving)
            waiting, before = waiting + wait, timing

        def route_risk(each: Sequence[float]) -> float:
            covered = [risk for risk, timing in zip(each, journey.timings, strict=True) if not timing.epsilon]
            return arrival.joint_risk(covered) if self._risk.constraint == "joint" else max(covered)

        def is_over(each: Sequence[float], leeway: float) -> bool:
            return any(risk > limit * (1 + leeway) for _, risk, limit in self._limited(journey, each, route_risk(each)))

        if is_over(judged, _RISK_ROUNDING):
            breaches += self._excesses("risk", journey, risks, route_risk(counted))
        if hours := journey.hours:
            breaches += start_breaches(journey.start, hours)
            breaches += [*step_breaches(journey.start, hours), *driving_breaches(journey, legs, hours)]
        is_on_the_edge = not breaches and is_over(doubted, -_RISK_ROUNDING)
        if is_on_the_edge and not self.core.drive(journey.start, journey.walk(self._index)):
            breaches.append(Breach(None, "risk", "a window is missed, or the risk is over epsilon, by a hair"))
        return Schedule(arrivals, starts, running_sum(legs), waiting, None, breaches, risks, risk=route_risk(counted))

    def _confirmed(self, schedule: Schedule, journey: Journey) -> Schedule:
        sampled = self.core.shares(journey.start, journey.walk(self._index))
        if sampled:
            schedule = schedule._replace(sampled_risks=sampled[0], sampled_risk=sampled[1])
            if not schedule.breaches:
                schedule.breaches.extend(self._excesses("sampled_risk", journey, *sampled))
        if schedule.breaches:
            return schedule
        if sampled and self._hurry.is_set():
            return schedule._replace(leave_by=journey.start)
        return schedule._replace(
            leave_by=leave_by(self._traffic, self._risk.samples if sampled else 0, journey, self._index)
        )

    def _is_shared(self, timing: Timing) -> bool:
        """Whether the window counts towards a joint limit."""
        return self._risk.constraint == "joint" and not timing.epsilon

    def _limited(self, journey: Journey, risks: Sequence[float], route_risk: float) -> Iterator[_Limited]:
        """The route as a whole under a joint limit, and each window that is limited on its own."""
        if self._risk.constraint == "joint":
            yield _Limited(None, route_risk, self._risk.epsilon)
        for position, (risk, timing) in enumerate(zip(risks, journey.timings, strict=True)):
            if not self._is_shared(timing):
                yield _Limited(position, risk, timing.epsilon or self._risk.epsilon)

    def _excesses(self, rule: str, journey: Journey, risks: Sequence[float], route_risk: float) -> Iterator[Breach]:
        for position, risk, epsilon in self._limited(journey, risks, route_risk):
            if risk > epsilon:
                name = "its own epsilon" if position is not None and journey.timings[position].epsilon else "epsilon"
                subject = f"the {rule.replace('_', ' ')} of {_event(journey, position)}"
                yield Breach(position, rule, f"{subject} {_over(risk, epsilon, name)}")


def _event(journey: Journey, position: int | None) -> str:
    if position is None:
        return "missing a window"
    if position < len(journey.timings) - 1:
        return "missing the window"
    return "being on duty too long" if journey.is_ended_by_duty() else "being back after the shift"


def _hair(latest: float) -> float:
    return abs(latest) * _TIME_ROUNDING if latest < math.inf else 0.0


def _certain_miss(journey: Journey, position: int, time: float) -> Breach:
    if journey.hours and position == len(journey.timings) - 1 and journey.is_ended_by_duty():
        return duty_breach(time - journey.start, journey.hours)
    return late(journey, position, time)


def _over(risk: float, epsilon: float, name: str) -> str:
    digits = max(3, 2 - math.floor(math.log10(min(risk / epsilon - 1, 1) + 1e-16)))
    return f"is {risk:.{digits}g}, and {name} is {epsilon:.{digits}g}"
