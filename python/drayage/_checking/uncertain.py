"""When a truck is expected where, and how likely it is to be late."""

import math
from collections.abc import Callable, Iterator, Sequence
from threading import Event

from drayage._checking.itinerary import Timing
from drayage._checking.journey import Journey
from drayage._checking.leave_by import leave_by
from drayage._checking.moments import Arrival
from drayage._checking.sums import running_sum
from drayage._checking.timetable import Breach, Schedule, late, never_open, no_road
from drayage._model.normal_law import NormalLaw
from drayage._model.problem import Problem
from drayage._model.roads import Roads
from drayage._model.times import TOLERANCE
from drayage._traffic.compiled import CompiledTraffic

# The core rounds these sums differently. If the two disagreed, a plan would fail its check or a proof would miss a
# valid route. So the core decides wherever moving the closing times and epsilon by these shares changes the verdict.
_TIME_ROUNDING = 1e-12
_RISK_ROUNDING = 1e-9


class UncertainScheduler:
    """Schedules by moments and confirms by sampling. A missing road is a breach, and counts as no time."""

    def __init__(self, problem: Problem, traffic: CompiledTraffic, hurry: Event) -> None:
        self.roads = Roads(problem)
        self.law: NormalLaw | None = traffic.law
        self._risk, self._traffic, self._hurry, self._index = problem.risk, traffic, hurry, self.roads.index
        self._known: dict[Journey, Schedule] = {}

    def __call__(self, journey: Journey) -> Schedule:
        if journey not in self._known:
            self._known[journey] = self._confirmed(self._by_moments(journey), journey)
        return self._known[journey]

    def _by_moments(self, journey: Journey) -> Schedule:
        arrival, before = Arrival(self._traffic.law, journey.start), Timing(journey.origin)
        arrivals, starts, risks, judged, doubted, breaches = [], [], [], [], [], []
        driving = waiting = 0.0
        for position, timing in enumerate(journey.with_turns_as_service()):
            leg = arrival.drive(before.earliest, before.service, self._index[before.site], self._index[timing.site])
            if not leg.has_road:
                breaches.append(no_road(position, before.site, timing.site))
            risks.append(arrival.risk(timing.latest))
            judged.append(arrival.risk(timing.latest * (1 + _TIME_ROUNDING)))
            doubted.append(arrival.risk(timing.latest * (1 - _TIME_ROUNDING)))
            if timing.earliest > timing.latest + TOLERANCE:
                breaches.append(never_open(journey, position))
                risks[-1], judged[-1] = 1.0, 0.0
            elif judged[-1] and not arrival.sd:
                breaches.append(late(journey, position, arrival.mean))
                judged[-1] = 0.0
            if self._risk.truncate:
                arrival.truncate(timing.latest)
            wait = arrival.wait(timing.earliest)
            arrivals.append(arrival.mean)
            starts.append(arrival.mean + wait)
            driving, waiting, before = driving + leg.driving, waiting + wait, timing
        total: Callable[[list[float]], float] = running_sum if self._risk.constraint == "joint" else max
        if total(judged) > self._risk.epsilon * (1 + _RISK_ROUNDING):
            breaches += self._excesses("risk", "the risk", risks, total(risks))
        is_on_the_edge = not breaches and total(doubted) > self._risk.epsilon * (1 - _RISK_ROUNDING)
        if is_on_the_edge and not self._traffic.core.drive(journey.start, self._for_the_core(journey)):
            breaches.append(Breach(None, "risk", "a window is missed, or the risk is over epsilon, by a hair"))
        return Schedule(arrivals, starts, driving, waiting, None, breaches, risks, risk=total(risks))

    def _confirmed(self, schedule: Schedule, journey: Journey) -> Schedule:
        start, stops = journey.start, self._for_the_core(journey)
        sampled = self._traffic.core.shares(start, stops)
        if sampled:
            schedule = schedule._replace(sampled_risks=sampled[0], sampled_risk=sampled[1])
            if sampled[1] > self._risk.epsilon and not schedule.breaches:
                schedule.breaches.extend(self._excesses("sampled_risk", "the sampled risk", *sampled))
        if schedule.breaches:
            return schedule
        if sampled and self._hurry.is_set():
            return schedule._replace(leave_by=start)
        return schedule._replace(leave_by=leave_by(self._traffic, self._risk.samples if sampled else 0, start, stops))

    def _for_the_core(self, journey: Journey) -> list[tuple[int, float, float, float]]:
        timings = (Timing(journey.origin), *journey.with_turns_as_service())
        return [(self._index[t.site], t.service, t.earliest, t.latest) for t in timings]

    def _excesses(self, rule: str, subject: str, risks: Sequence[float], total: float) -> Iterator[Breach]:
        epsilon = self._risk.epsilon
        if self._risk.constraint == "joint":
            yield Breach(None, rule, f"{subject} of missing a window {_over(total, epsilon)}")
            return
        for position, risk in enumerate(risks):
            if risk > epsilon:
                event = "being back after the shift" if position == len(risks) - 1 else "missing the window"
                yield Breach(position, rule, f"{subject} of {event} {_over(risk, epsilon)}")


def _over(risk: float, epsilon: float) -> str:
    digits = max(3, 2 - math.floor(math.log10(min(risk / epsilon - 1, 1) + 1e-16)))
    return f"is {risk:.{digits}g}, and epsilon is {epsilon:.{digits}g}"
