"""Joins what is done and a plan of the rest into a plan of the whole day, for the user's own problem."""

from collections.abc import Iterator, Mapping, Sequence

from drayage._model.plan import Box, Plan, Route, Stop
from drayage._model.problem import Problem, costs_of
from drayage._model.truck import count_of
from drayage._under_way.changes import changes_between
from drayage._under_way.cut import is_halt
from drayage._under_way.rest import Departed, Rest

_USED_UP = ("max_duration", "max_driving", "max_stops", "capacity")


def whole_plan(problem: Problem, rest: Rest, plan: Plan) -> Plan:
    """`plan` is a plan of `rest.problem`."""
    earlier = _earlier_indices(rest, plan.routes)
    order = _in_their_places(earlier, len(plan.routes))
    routes = tuple(whole_route(rest, plan.routes[at], _delay(rest, plan.routes[at])) for at in order)
    same = {earlier[at]: index for index, at in enumerate(order) if at in earlier}
    renumbered = [
        f"Truck {old + 1} of the initial plan is now truck {new + 1}." for old, new in same.items() if old != new
    ]
    fixed = rest.cost
    cost, bound = plan.cost + fixed, None if plan.lower_bound is None else plan.lower_bound + fixed
    return plan.replace(
        cost=cost,
        lower_bound=bound,
        gap=plan.gap and plan.gap * plan.cost / cost,
        routes=routes,
        notes=(*rest.notes, *_further_trips(problem, routes), *renumbered, *_on_reasons(rest, plan), *plan.notes),
        statistics={key: value + fixed if key == "root_bound" else value for key, value in plan.statistics.items()},
        now=rest.now,
        changes=tuple(changes_between(rest, routes, same, plan.unserved)),
    )


def whole_route(rest: Rest, route: Route, delay: float | None) -> Route:
    """`route` is of the rest of the day, and has been worked out."""
    kind = rest.fleet.kinds[route.fleet]
    truck = rest.day.fleet[kind]
    own = {"fleet": kind, "driver": truck.name if count_of(truck) == 1 else None, "delay": delay}
    if route.fleet not in rest.departed:
        return route.model_copy(update=own)
    departed = rest.departed[route.fleet]
    past, rates = departed.past, costs_of(rest.day, truck)
    # A halt at the end of the route is only shown if the truck leaves from there again.
    is_over = past.cut.is_back and not route.stops
    sums = {
        "cost": past.cost(rates) + (route.cost or 0.0),
        "driving": past.driving + (route.driving or 0.0),
        "waiting": past.waiting + (route.waiting or 0.0),
        "km": past.km + (route.km or 0.0) if rates.km else None,
        "service": past.service + (route.service or 0.0) if rates.service else None,
    }
    times = {"start": past.left, "end": past.end if is_over else route.end, "leave_by": None}
    stops = (*past.cut.done[: -1 if is_over else None], *_with_real_boxes(route.stops, departed))
    whole = {"load": past.route.load, "stops": stops, "excused": departed.excused}
    return route.model_copy(update={**own, **sums, **times, **whole})


def _with_real_boxes(stops: Sequence[Stop], departed: Departed) -> Sequence[Stop]:
    real = {box.request.id: box.held.box for box in departed.boxes if box.is_stray}

    def original(box: Box) -> Box:
        return real.get(box.request or "", box)

    def restored(stop: Stop) -> Stop:
        return stop.model_copy(update={"box": stop.box and original(stop.box), "load": tuple(map(original, stop.load))})

    return list(map(restored, stops)) if real else stops


def _delay(rest: Rest, route: Route) -> float | None:
    if route.fleet not in rest.fleet.owners:
        return None
    index = rest.fleet.owners[route.fleet]
    return (rest.earlier[index].delay or 0.0) + rest.delays.get(index, 0.0) or None


def _earlier_indices(rest: Rest, routes: Sequence[Route]) -> dict[int, int]:
    """For each route, the earlier route of the same truck. Trucks that are alike pair up by the requests they share."""
    found = {at: rest.fleet.owners[route.fleet] for at, route in enumerate(routes) if route.fleet in rest.fleet.owners}
    new = {at: _requests(route) for at, route in enumerate(routes) if at not in found}
    old = {index: _requests(route) for index, route in rest.routes.items() if route.fleet not in rest.fleet.owners}
    pairs = [(at, index) for at in new for index in old if routes[at].fleet == rest.routes[index].fleet]
    for at, index in sorted(pairs, key=lambda pair: -len(new[pair[0]] & old[pair[1]])):
        if at not in found and index in old:
            found[at] = index
            del old[index]
    return found


def _requests(route: Route) -> set[str]:
    return {stop.request for stop in route.stops if stop.request}


def _in_their_places(earlier: Mapping[int, int], routes: int) -> list[int]:
    """An order of the routes in which as many trucks as possible keep their numbers."""
    kept = {index: at for at, index in earlier.items() if index < routes}
    others = iter(at for at in range(routes) if earlier.get(at, routes) >= routes)
    return [kept[index] if index in kept else next(others) for index in range(routes)]


def _on_reasons(rest: Rest, plan: Plan) -> Iterator[str]:
    """The reasons were found in the rest of the day, so they quote other limits than the user gave."""
    pairs = ((rest.problem.fleet[kind], departed.past.truck) for kind, departed in rest.departed.items())
    is_less = any(getattr(now, key) != getattr(given, key) for now, given in pairs for key in _USED_UP)
    if is_less and any(entry.cause in ("impossible", "not-placed") for entry in plan.unserved):
        yield (
            "In the reasons for unserved requests, the limits of a truck that has left are what remains of them. Once "
            "its day is over, it may make no stops."
        )


def _further_trips(problem: Problem, routes: Sequence[Route]) -> Iterator[str]:
    for index, route in enumerate(routes if problem.port else ()):
        visits = [stop.request is not None for stop in route.stops if not is_halt(stop) or stop.site == problem.port]
        trips = sum(is_visit and not before for before, is_visit in zip([False, *visits], visits, strict=False))
        if trips > (most := problem.fleet[route.fleet].max_trips):
            yield f"Truck {index + 1} now makes {trips} trips, and its max_trips is {most}."
