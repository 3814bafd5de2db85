"""Makes sure that a truck under way has a route in the rest of the day, and says what that took."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from drayage._checking.schedule import Scheduler
from drayage._errors import InputError
from drayage._model.plan import Route, Stop
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.times import TOLERANCE, format_time
from drayage._model.truck import Truck
from drayage._under_way.cut import is_halt, times_of
from drayage._under_way.lateness import overtime, places_of
from drayage._under_way.loads import Carried
from drayage._under_way.past import Past
from drayage._under_way.relief import Duty, relieve, valid_route


class Remark(NamedTuple):
    """Its words follow the truck's name."""

    words: str
    excused: Sequence[str] = ()
    """The rules that it says are broken."""


class Settled(NamedTuple):
    """The truck, its past and the requests of its containers, as the rest of the day must have them."""

    truck: Truck
    past: Past
    requests: Sequence[Request] = ()
    stops: Sequence[Stop] = ()
    """If limits were widened, the stops for which they were."""
    remarks: Sequence[Remark] = ()
    spares_last_turn: bool = False


class Settler:
    """`last_turn` is the turn at the port of a port day, which there does not follow a truck's last hand-in.

    If the plan needs it, and `spares_last_turn`, that turn may end after the shift. With `is_record` the plan is only
    being checked, so its past gains no break.
    """

    def __init__(
        self, rest: Problem, scheduler: Scheduler, last_turn: float, *, spares_last_turn: bool, is_record: bool
    ) -> None:
        self._rest, self._scheduler, self._last_turn = rest, scheduler, last_turn
        self._spares_last_turn, self._is_record = spares_last_turn, is_record

    def settle(self, truck: Truck, past: Past, boxes: Sequence[Carried], route: Route) -> Settled:
        """`route` is what the truck was going to do."""
        as_it_is = Settled(truck, past, remarks=_on_hours(past, self._end_of(past), 0.0))
        if self.is_valid(route, truck):
            return as_it_is
        if self._spares_last_turn and self._last_turn and ends_with_a_hand_in(route):
            limits = {"end": truck.end, "max_duration": truck.max_duration}
            longer = truck.model_copy(update={k: v + self._last_turn for k, v in limits.items() if v is not None})
            if self.is_valid(route, longer):
                return as_it_is._replace(truck=longer, spares_last_turn=True)
        return self._relieved(truck, past, boxes) or as_it_is

    def is_valid(self, route: Route, truck: Truck) -> bool:
        day = self._rest.model_copy(update={"fleet": (truck,)})
        return valid_route(day, route.model_copy(update={"fleet": 0}), self._scheduler) is not None

    def _end_of(self, past: Past) -> float:
        """On a port day, the turn after a last hand-in is no overtime."""
        worked = [stop for stop in past.cut.done if not is_halt(stop)]
        if not (self._last_turn and worked and worked[-1].action == "hand-in"):
            return past.end
        _, start, departure = times_of(worked[-1])
        return past.end - min(departure - start, self._last_turn)

    def _relieved(self, truck: Truck, past: Past, boxes: Sequence[Carried]) -> Settled | None:
        awaiting = tuple(box.request.id for box in boxes if box.awaits_its_stop)
        duty = Duty(truck, tuple(box.request for box in boxes), awaiting)
        after = past.after_a_break() if truck.breaks and past.driven else None
        rested = after.truck_now([box.on_board for box in boxes]) if after else None
        yard = past.truck.finish or past.truck.home or ""
        relief = relieve(self._rest, duty, rested, yard, self._scheduler)
        if self._is_record and (relief is None or relief.takes_a_break):
            return None
        if relief is None:
            names = " and ".join(box.held.name for box in boxes)
            closed = f", or {yard!r} and every other site for the load of {names} may have closed" if boxes else ""
            raise InputError(
                f"no way was found for its truck to finish from {past.site!r} after {format_time(past.free)}, even "
                f"late; a road or a stop for a break may be missing{closed}"
            )
        route, remarks = relief.route, []
        if after and relief.takes_a_break:
            remarks.append(Remark(f"must take its break at {past.site} before it drives on"))
        for request in (request for request in duty.requests if request.id in relief.stranded):
            words = f"can no longer hand in the box of {request.id} at {places_of(request)}, and takes it to {yard}"
            remarks.append(Remark(words, ["end"]))
        remarks += _on_counts(past, [box.request for box in boxes if box.awaits_its_stop])
        if self._rest.travel.is_uncertain and relief.is_later:
            words = "cannot keep the limit on risk, even with no further work, so its windows and hours are widened"
            remarks.append(Remark(words, ["risk"]))
        end = (route.end or 0.0) - self._last_turn * ends_with_a_hand_in(route)
        remarks += _on_hours(past, end if route.stops or route.driving else self._end_of(past), route.driving or 0.0)
        now = after if after and relief.takes_a_break else past
        return Settled(relief.duty.truck, now, relief.duty.requests, route.stops, remarks)


def ends_with_a_hand_in(route: Route) -> bool:
    return bool(route.stops) and route.stops[-1].action == "hand-in"


def _on_hours(past: Past, end: float, further_driving: float) -> list[Remark]:
    broken = dict(overtime(past.truck, past.left, end, past.driving + further_driving, max(past.stretches)))
    words = f"cannot keep its hours, even with no further work: it {'; it '.join(broken.values())}"
    return [Remark(words, list(broken))] if broken else []


def _on_counts(past: Past, due: Sequence[Request]) -> Iterator[Remark]:
    """`due` are the requests whose containers are on their way."""
    stops = sum(stop.request is not None for stop in past.cut.done) + len(due)
    demand = past.demand + sum(request.demand for request in due)
    for rule, used in (("max_stops", stops), ("capacity", demand)):
        if due and (limit := getattr(past.truck, rule)) is not None and used > limit + TOLERANCE:
            yield Remark(
                f"serves what it has on board, although its {rule} is {limit:g} and that makes {used:g}", [rule]
            )
