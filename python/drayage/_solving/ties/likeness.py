"""Finds which new route stands for which old one, and gives identical requests the ids that they had there."""

from collections import Counter, defaultdict, deque
from collections.abc import Hashable, Iterator, Mapping, Sequence

from drayage._checking.ends import exchanges_for, timing_at
from drayage._checking.itinerary import Activity, Exchange, Itinerary
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.site import Site

# Where more routes than this have identical requests, only near ones in the plans' order are compared.
_REACH = 24

_Content = tuple[int, tuple[Hashable, ...]]


def likenesses(
    old: Sequence[Itinerary], new: Sequence[Itinerary], classes: Mapping[str, int] | None = None
) -> list[tuple[int, int]]:
    """Pairs of the indices of an old and a new route that share a request, the most alike first.

    Requests in the same one of `classes` count as the same.
    """

    def content(route: Itinerary) -> _Content:
        return route.fleet, tuple(classes[request.id] if classes else request.id for request in route.requests())

    before, after = dict(enumerate(map(content, old))), dict(enumerate(map(content, new)))
    twins: defaultdict[_Content, deque[int]] = defaultdict(deque)
    for index, route in before.items():
        twins[route].append(index)
    same = [(twins[route].popleft(), index) for index, route in after.items() if twins[route]]
    for first, second in same:
        del before[first], after[second]
    had, has = ({index: Counter(route[1]) for index, route in side.items()} for side in (before, after))

    def unlikeness(pair: tuple[int, int]) -> tuple[object, ...]:
        first, second = pair
        shared = (had[first] & has[second]).total()
        others = len(before[first][1]) + len(after[second][1]) - 2 * shared
        return others > 0, -shared, before[first][0] != after[second][0], others, pair

    return same + sorted(set(_sharing(had, has)), key=unlikeness)


def one_to_one(pairs: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """Leaves out each pair that has a route of an earlier one that stays."""
    partners: dict[int, int] = {}
    taken = set()
    for first, second in pairs:
        if first not in partners and second not in taken:
            partners[first] = second
            taken.add(second)
    return list(partners.items())


def _sharing(had: Mapping[int, Counter[Hashable]], has: Mapping[int, Counter[Hashable]]) -> Iterator[tuple[int, int]]:
    holders: defaultdict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, routes in enumerate((had, has)):
        for index, requests in routes.items():
            for request in requests:
                holders[request][side].append(index)
    for firsts, seconds in holders.values():
        for rank, second in enumerate(seconds):
            middle = rank * len(firsts) // len(seconds)
            yield from ((first, second) for first in firsts[max(middle - _REACH, 0) : middle + _REACH])


def with_old_ids(
    problem: Problem, groups: Sequence[Sequence[Request]], old: Sequence[Itinerary], new: Sequence[Itinerary]
) -> list[Itinerary]:
    """Exchanges identical requests, which are those of one group, so that many are on the route that had them."""
    if all(len(group) == 1 for group in groups):
        return list(new)
    # A request whose box is on a truck is in no group.
    classes = {request.id: -1 - index for index, request in enumerate(problem.requests)}
    classes |= {request.id: index for index, group in enumerate(groups) for request in group}
    places: list[defaultdict[int, deque[str]]] = [defaultdict(deque) for _ in new]
    for route, vacant in zip(new, places, strict=True):
        for request in route.requests():
            vacant[classes[request.id]].append(request.id)
    successors: dict[str, Request] = {}
    placed = set()
    pairs = likenesses(old, new, classes)
    for first, second in one_to_one(pairs) + pairs:
        for request in old[first].requests():
            if request.id not in placed and (names := places[second].get(classes[request.id])):
                successors[names.popleft()] = request
                placed.add(request.id)
    served = {request.id for route in old for request in route.requests()}
    spare: defaultdict[int, deque[Request]] = defaultdict(deque)
    for request in sorted(problem.requests, key=lambda request: request.id not in served):
        if request.id not in placed:
            spare[classes[request.id]].append(request)
    successors |= {name: spare[key].popleft() for vacant in places for key, names in vacant.items() for name in names}
    sites = {site.id: site for site in problem.sites}

    def renamed(stop: Activity | Exchange | None) -> Activity | Exchange | None:
        return stop and _for_request(stop, successors.get(stop.request.id, stop.request), sites)

    return [route._replace(activities=tuple(map(renamed, route.activities))) for route in new]


def _for_request(stop: Activity | Exchange, request: Request, sites: Mapping[str, Site]) -> Activity | Exchange:
    """Identical requests may list their ends in different orders."""
    if request is stop.request:
        return stop
    if isinstance(stop, Activity):
        return stop._replace(request=request)
    site, ends = sites[stop.site], exchanges_for(request, stop.action, stop.content, [stop.site])
    return next(end for end in ends if end.site == stop.site and timing_at(end, site) == timing_at(stop, site))
