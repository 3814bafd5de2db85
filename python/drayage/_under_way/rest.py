"""Builds the rest of the day from a plan, and remembers how it belongs to the whole day."""

import threading
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from drayage._checking.outline import PlanLike, as_plan
from drayage._checking.schedule import scheduler_for
from drayage._errors import Fault, InputError
from drayage._model.plan import Route, Stop
from drayage._model.problem import Problem, costs_of
from drayage._model.times import format_apart, format_time
from drayage._model.truck import Truck
from drayage._traffic.compiled import epsilons_of
from drayage._under_way.cargo import first_load, held_after
from drayage._under_way.cut import Cutter, has_left, is_halt
from drayage._under_way.earlier import earlier_routes
from drayage._under_way.fleet import Fleet
from drayage._under_way.lateness import late_stops, title_of
from drayage._under_way.loads import KEEP_THAT_SITE, Carried, Loads, notes_on, skills_lacking
from drayage._under_way.older_plan import is_older
from drayage._under_way.past import Past, demand_done, km_done
from drayage._under_way.port_day import as_network_day, changed_rules, turn_at_port
from drayage._under_way.settling import Settled, Settler, ends_with_a_hand_in


class Departed(NamedTuple):
    """A truck that has left."""

    past: Past
    boxes: list[Carried]
    excused: tuple[str, ...] = ()
    """The rules that it can no longer keep."""


class Rest:
    """`problem` is the rest of the day, and `routes` is what the earlier plan has left, in that problem's terms.

    With `is_record` the plan is only being checked, so its past gains nothing. For `spares_last_turn`, see `Settler`.
    """

    def __init__(
        self,
        problem: Problem,
        plan: PlanLike,
        now: float,
        delays: Mapping[int, float],
        *,
        is_record: bool = False,
        spares_last_turn: bool = True,
    ) -> None:
        self.initial = as_plan(plan)
        self._made = self.initial.now if self.initial else None
        self.now, self.delays, self.day = now, delays, as_network_day(problem)
        self.requests = {request.id: request for request in self.day.requests}
        self.sites = {site.id: site for site in self.day.sites}
        self._port, self._is_record = problem.port, is_record
        hurry = threading.Event()
        hurry.set()
        self._scheduler = scheduler_for(problem, hurry=hurry)
        self.earlier = earlier_routes(problem, self.initial or plan, self._scheduler)
        self._require_usable()

        self.notes = list(changed_rules(problem))
        self.fleet = Fleet(self.day, now)
        self.departed: dict[int, Departed] = {}
        self.routes: dict[int, Route] = {}
        """By the index of the earlier route. One whose truck is gone is missing."""
        self.certain: list[Stop] = []
        """The stops that no new plan can bring forward."""
        self.served: Counter[str] = Counter()
        self._open = dict(self.requests)
        self._unspared: dict[int, Truck] = {}
        self._add_trucks()
        self.problem = self._validated()
        last_turn = turn_at_port(problem) if problem.port else 0.0
        # The least epsilon decides how many days are drawn, and the search for the rest must accept what is settled.
        has_other_days = problem.risk.law == "empirical" and min(epsilons_of(self.problem)) != min(epsilons_of(problem))
        scheduler = scheduler_for(self.problem, hurry=hurry) if has_other_days else self._scheduler
        self._settler = Settler(
            self.problem, scheduler, last_turn, spares_last_turn=spares_last_turn, is_record=is_record
        )
        self._settle()

    @property
    def cost(self) -> float:
        """Of all that is fixed."""
        return sum(past.cost(costs_of(self.day, past.truck)) for past, *_ in self.departed.values())

    def _title(self, index: int) -> str:
        return title_of(index, self.earlier[index], "Truck")

    def hints(self) -> list[Route]:
        """One for each earlier route, so that the indices stay."""
        gone = Route(fleet=len(self.fleet.trucks), stops=())
        return [self.routes.get(index, gone) for index in range(len(self.earlier))]

    def misuses_last_turn(self, routes: Sequence[Route]) -> bool:
        """Whether a truck that hands nothing in drives during the minutes that were spared for its last turn."""
        bare = (route for route in routes if route.fleet in self._unspared and not ends_with_a_hand_in(route))
        return any(not self._settler.is_valid(route, self._unspared[route.fleet]) for route in bare)

    def _require_usable(self) -> None:
        routes, made = len(self.earlier), self._made
        causes = (f"there is no route with index {i}: the plan has {routes} routes" for i in self.delays if i >= routes)
        faults = [Fault("delays", cause) for cause in causes]
        if made is not None and self.now < made:
            faults.append(
                Fault("now", "is {}, and the plan was made later, at {}".format(*format_apart(self.now, made)))
            )
        if self.initial and is_older(self.day, self.initial):
            faults.append(Fault("plan", "begins before this problem does; give the problem of the whole day"))
        if faults:
            raise InputError(faults)

    def _add_trucks(self) -> None:
        cutter = Cutter(self.day, self.now, self._made or 0.0, is_record=self._is_record)
        loads, faults, waiting = Loads(self.day, is_port_day=self._port is not None), [], []
        used = {route.fleet for route in self.earlier}
        for index, route in enumerate(self.earlier):
            truck = self.day.fleet[route.fleet] if route.fleet < len(self.day.fleet) else None
            try:
                if has_left(route, truck, self.now, self.delays.get(index, 0.0)):
                    self._add_departed(index, truck, cutter, loads)
                elif truck:
                    waiting.append(index)
            except InputError as error:
                faults.append(Fault("plan", f"route {index + 1}: {error}"))
        for kind, truck in enumerate(self.day.fleet):
            if truck.under_way and kind not in used:
                faults.append(Fault("plan", f"has no route for truck {truck.name or kind}, which is under way"))
        faults += [Fault("plan", f"{name} is served {times} times") for name, times in self.served.items() if times > 1]
        if faults:
            raise InputError(faults)
        for kind, out in Counter(past.route.fleet for past, *_ in self.departed.values()).items():
            if (count := self.day.fleet[kind].count) is not None and out > count:
                left = f"The count of {self.day.fleet[kind].name or f'kind {kind}'} is {count}, and {out} had left"
                self.notes.append(f"{left}: {'they all go on' if count else 'only what is on board is finished'}.")
        for index in waiting:
            self._add_waiting(index)
        carried = {box.request.id: box.request for truck in self.departed.values() for box in truck.boxes}
        self._open = {name: r for name, r in self._open.items() if name in carried or not self.served[name]} | carried

    def _add_departed(self, index: int, truck: Truck | None, cutter: Cutter, loads: Loads) -> None:
        route = self.earlier[index]
        if truck is None:
            raise InputError(f"its truck has left, and the fleet no longer has {route.driver or 'that kind'}; keep it")
        on_board = {(box.request, box.content) for box in route.load}
        if truck.under_way and any((box.request, box.content) not in on_board for box in truck.under_way.load):
            raise InputError("it does not begin with the load of its truck, so the plan is for another problem")
        cut = cutter.cut(route, truck, self.delays.get(index, 0.0))
        km = km_done(route, truck, cut, self._scheduler.roads) if costs_of(self.day, truck).km else 0.0
        past, first = Past(route, truck, cut, km, demand_done(cut, self.requests, self._port)), first_load(route)
        if past.site not in self.sites:
            raise InputError(
                f"at {format_time(self.now)} its truck is at or driving to the site {past.site!r}, which the problem "
                f"no longer has; {KEEP_THAT_SITE}"
            )
        boxes = loads.carried(held_after(first, cut.done), truck, past.site, cut.rest)
        served = [stop.request for stop in cut.done if stop.request]
        self.served.update([*served, *(held.name for held in first if not held.outbound)])
        self.notes += notes_on(boxes, truck, self._title(index), self.requests)
        self.notes += (f"{self._title(index)} {remark}." for remark in past.remarks(self.requests))
        kind = self.fleet.single_out(route.fleet, index, past.truck_now([box.on_board for box in boxes]))
        self.departed[kind] = Departed(past, boxes)
        self.routes[index] = _bare(kind, past.free, _renamed(cut.rest, boxes))
        self.certain += cut.done

    def _add_waiting(self, index: int) -> None:
        route, delay = self.earlier[index], self.delays.get(index, 0.0)
        kind, start = route.fleet, route.start or 0.0
        if delay or route.delay:
            kind = self.fleet.hold_up(kind, index, start + delay)
        if start < self.now and delay:
            self.notes.append(
                f"{self._title(index)} was to leave at {format_time(start)} and is {delay:,g} minutes late, so it "
                "counts as not having left, with nothing on board. If it has left, give it a shorter delay."
            )
        is_retimed = delay or (self._port and self._made is None)
        self.routes[index] = _bare(kind, None if is_retimed else start, route.stops)

    def _validated(self) -> Problem:
        try:
            return self.day.replace(requests=tuple(self._open.values()), fleet=tuple(self.fleet.trucks))
        except InputError as error:
            raise type(error)(Fault("plan", f"in the rest of the day, {fault}") for fault in error.faults) from None

    def _settle(self) -> None:
        is_changed = False
        for kind, (past, boxes, _) in self.departed.items():
            index, truck = self.fleet.owners[kind], self.fleet.trucks[kind]
            try:
                settled = self._settler.settle(truck, past, boxes, self.routes[index])
            except InputError as error:
                raise InputError([Fault("plan", f"route {index + 1}: {error}")]) from None
            self.fleet.trucks[kind] = settled.truck
            self.departed[kind] = Departed(settled.past, boxes, self._excused(settled, boxes))
            self._open |= {request.id: request for request in settled.requests}
            self._unspared |= {kind: truck} if settled.spares_last_turn else {}
            self.certain += settled.stops
            self.notes += [f"{self._title(index)} {remark.words}." for remark in settled.remarks]
            is_changed |= settled.truck is not truck or bool(settled.requests)
        if is_changed:
            self.problem = self._validated()

    def _excused(self, settled: Settled, boxes: Sequence[Carried]) -> tuple[str, ...]:
        is_late = any(late_stops([*settled.past.cut.done, *settled.stops], self.requests, self.sites))
        is_unskilled = any(skills_lacking(box.request, self.requests) for box in boxes if box.awaits_its_stop)
        others = (rule for remark in settled.remarks for rule in remark.excused)
        return (*["window"] * is_late, *others, *["skills"] * is_unskilled)


def _bare(kind: int, start: float | None, stops: Sequence[Stop]) -> Route:
    return Route(fleet=kind, start=start, stops=tuple(stop for stop in stops if not is_halt(stop)))


def _renamed(stops: Sequence[Stop], boxes: Sequence[Carried]) -> list[Stop]:
    """The hand-in of a stray container names its stand-in."""
    stops = list(stops)
    for box in (box for box in boxes if box.is_stray):
        at = next((at for at, stop in enumerate(stops) if box.held.is_handed_in_at(stop)), None)
        if at is not None:
            known_as = box.held.box.model_copy(update=vars(box.on_board))
            stops[at] = stops[at].model_copy(update={"box": known_as, "choice": None})
    return stops
