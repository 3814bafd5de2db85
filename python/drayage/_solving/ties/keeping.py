"""No change without a gain: brings back what the search has changed in an earlier plan without saving anything."""

import math
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from drayage._checking.itinerary import Activity, Itinerary
from drayage._checking.on_board import carriers_of
from drayage._checking.route import check_route
from drayage._checking.schedule import Scheduler
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.roster import Roster
from drayage._model.truck import count_of
from drayage._solving.ties.likeness import likenesses, one_to_one, with_old_ids
from drayage._solving.ties.rounding import with_rounding

# The routes with which one route tries to exchange trucks.
_MOST_PARTNERS = 8


class _Change(NamedTuple):
    """The indices of some old routes, and of the new ones that have taken their place."""

    old: list[int]
    new: list[int]


def kept(
    roster: Roster,
    groups: Sequence[Sequence[Request]],
    start: Sequence[Itinerary],
    found: Sequence[Itinerary],
    scheduler: Scheduler,
    must_end: Callable[[], bool],
) -> tuple[list[Itinerary], float]:
    """The routes `found`, made as like those of `start` as is free, and what that adds to the cost.

    `found` has the roster's kinds of truck. `start` and the result have the entries of the fleet.
    """
    old = [route._replace(fleet=roster.kind_of[route.fleet]) for route in start]
    plan = _Plan(roster.merged, old, with_old_ids(roster.merged, groups, old, found), scheduler)
    if not plan.restore_all():
        plan.restore_parts()
        if plan.restore_trucks(must_end):
            plan.restore_parts()
    routes, pairs = plan.routes, likenesses(old, plan.routes)
    # A truck under way is its own kind, and keeps its place in the plan whatever it serves.
    left = {route.fleet: index for index, route in enumerate(old) if roster.merged.fleet[route.fleet].under_way}
    pairs[:0] = [(left[route.fleet], index) for index, route in enumerate(routes) if route.fleet in left]
    pairs = one_to_one(sorted(pairs, key=lambda pair: old[pair[0]].fleet != routes[pair[1]].fleet))
    entries = roster.hand_out([route.fleet for route in routes], [(new, start[was].fleet) for was, new in pairs])
    places = {new: was for was, new in pairs}
    order = sorted(range(len(routes)), key=lambda index: places.get(index, len(old)))
    return [routes[index]._replace(fleet=entries[index]) for index in order], plan.added_cost


class _Plan:
    """Valid `routes`, which only ever change for others that are no worse. The old routes may break any rule."""

    def __init__(self, problem: Problem, old: list[Itinerary], routes: list[Itinerary], scheduler: Scheduler) -> None:
        self.routes, self.added_cost = routes, 0.0
        self._problem, self._old, self._scheduler = problem, old, scheduler
        self._carriers = carriers_of(problem)
        self._penalties: dict[str | int, float | None] = {
            request.id: request.penalty for request in problem.requests if request.id not in self._carriers
        }
        self._costs: dict[object, float] = {}

    def restore_all(self) -> bool:
        return self._restore([_Change(list(range(len(self._old))), list(range(len(self.routes))))])

    def restore_parts(self) -> None:
        self._restore(self._changes())

    def restore_trucks(self, must_end: Callable[[], bool]) -> bool:
        """Moves routes back to the kind of truck that had most of their requests, in exchange if none of it is free."""
        fleet, routes, has_moved = self._problem.fleet, self.routes, False
        wanted = {new: self._old[was].fleet for was, new in one_to_one(likenesses(self._old, routes))}
        for index, kind in wanted.items():
            present = routes[index].fleet
            if kind == present or fleet[kind].under_way or fleet[present].under_way or must_end():
                continue
            holders = [other for other, route in enumerate(routes) if route.fleet == kind]
            partners = [other for other in holders if wanted.get(other) != kind]
            partners.sort(key=lambda other: wanted.get(other) != present)
            moves = [{index: kind}] if len(holders) != fleet[kind].count else []
            moves += [{index: kind, other: present} for other in partners[:_MOST_PARTNERS]]
            has_moved |= any(map(self._move, moves))
        return has_moved

    def _move(self, kinds: dict[int, int]) -> bool:
        moved = {index: _undecided(self.routes[index])._replace(fleet=kind) for index, kind in kinds.items()}
        added = self._added_by(list(moved.values()), [self.routes[index] for index in moved])
        if added is not None:
            self.added_cost += added
            for index, route in moved.items():
                self.routes[index] = route
        return added is not None

    def _changes(self) -> list[_Change]:
        """The smallest sets of routes that share no request and no truck under way with the others."""
        both = [*self._old, *self.routes]
        leaders = list(range(len(both)))

        def leader(index: int) -> int:
            while leaders[index] != index:
                leaders[index] = leaders[leaders[index]]
                index = leaders[index]
            return index

        first_with: dict[str | int, int] = {}
        for index, route in enumerate(both):
            for duty in self._duties([route]):
                leaders[leader(index)] = leader(first_with.setdefault(duty, index))
        changes: defaultdict[int, _Change] = defaultdict(lambda: _Change([], []))
        for index in range(len(self._old)):
            changes[leader(index)].old.append(index)
        for index in range(len(self.routes)):
            changes[leader(len(self._old) + index)].new.append(index)
        return list(changes.values())

    def _restore(self, changes: Iterable[_Change]) -> bool:
        """Undoes those of these changes that gain nothing, as far as there are trucks. Returns whether any is."""
        undoable = []
        for change in changes:
            old, new = [self._old[index] for index in change.old], [self.routes[index] for index in change.new]
            if (added := self._added_by(old, new)) is not None:
                trucks = Counter(route.fleet for route in old)
                trucks.subtract(route.fleet for route in new)
                undoable.append((change, added, trucks))
        undone = [undoable[index] for index in self._affordable([trucks for *_, trucks in undoable])]
        gone = {index for change, *_ in undone for index in change.new}
        self.routes = [route for index, route in enumerate(self.routes) if index not in gone]
        self.routes += [self._at_its_best(self._old[index]) for change, *_ in undone for index in change.old]
        self.added_cost += sum(added for _, added, _ in undone)
        return bool(undone)

    def _affordable(self, needs: Sequence[Counter[int]]) -> list[int]:
        """Chooses among needs for more or fewer trucks. All count at first, as one may free what another takes."""
        used, counts = Counter(route.fleet for route in self.routes), list(map(count_of, self._problem.fleet))
        for need in needs:
            used.update(need)
        granted = list(range(len(needs)))
        while over := [kind for kind, number in used.items() if (count := counts[kind]) is not None and number > count]:
            refused = next(index for index in reversed(granted) if needs[index][over[0]] > 0)
            granted.remove(refused)
            used.subtract(needs[refused])
        return granted

    def _added_by(self, routes: Sequence[Itinerary], replaced: Sequence[Itinerary]) -> float | None:
        """What it adds to the cost to drive `routes` in place of `replaced`. None if that is a worse plan, or none.

        As in the search, plans compare by the required requests that they leave out, and then by cost.
        """
        duties, former = self._duties(routes), self._duties(replaced)
        gained, lost = ([*map(self._penalties.get, rest)] for rest in (duties - former, former - duties))
        served = [request.id for route in routes for request in route.requests()]
        if len(set(served)) < len(served) or lost.count(None) > gained.count(None):
            return None
        if any(isinstance(duty, int) for duty in former - duties):
            return None
        if Counter(map(_key, routes)) == Counter(map(_key, replaced)):
            # The search's own start, breaks or windows may not be the best.
            bettered = ((route, best) for route in routes if (best := self._at_its_best(route)) is not route)
            return sum(self._cost(best) - self._cost(route) for route, best in bettered)
        before = math.fsum(filter(None, gained)) + sum(self._cost(route) for route in replaced)
        after = math.fsum(filter(None, lost))
        most = sys.float_info.max if gained.count(None) > lost.count(None) else with_rounding(before)
        for route in routes:
            if after <= most:
                after += self._cost(self._at_its_best(route))
        return after - before if after <= most and before < math.inf else None

    def _duties(self, routes: Iterable[Itinerary]) -> set[str | int]:
        """The ids of the requests, and the kinds of the trucks under way, as each of those must have a route too."""
        duties: set[str | int] = set()
        for route in routes:
            duties.update(request.id for request in route.requests())
            if self._problem.fleet[route.fleet].under_way:
                duties.add(route.fleet)
        return duties

    def _at_its_best(self, route: Itinerary) -> Itinerary:
        """The route with the start, the breaks and the windows that it states, unless the checker's are cheaper."""
        free = _undecided(route)
        return route if _key(route) == _key(free) or self._cost(route) <= with_rounding(self._cost(free)) else free

    def _cost(self, route: Itinerary) -> float:
        if (key := _key(route)) not in self._costs:
            checked = check_route(self._problem, route, self._scheduler)
            aboard = (self._carriers[request.id] for request in route.requests() if request.id in self._carriers)
            is_overtaken = any(kind != route.fleet or not box.outbound for kind, box in aboard)
            self._costs[key] = math.inf if checked.violations or is_overtaken else checked.cost
        return self._costs[key]


def _undecided(route: Itinerary) -> Itinerary:
    stops = (Activity(stop.request, stop.type) if isinstance(stop, Activity) else stop for stop in route.activities)
    return Itinerary(route.fleet, tuple(stops))


def _key(route: Itinerary) -> object:
    """Stands for the route in a dictionary. Requests are slow to compare, so it has their ids."""
    return route.fleet, route.start, route.breaks, *(stop and (stop.request.id, *stop[1:]) for stop in route.activities)
