"""Restates a port day and its routes as those of a network day, as only that has trucks under way."""

from collections.abc import Iterator, Mapping, Sequence

from drayage._model.end import End
from drayage._model.plan import Action, Box, Plan, Route, Stop
from drayage._model.problem import Problem
from drayage._model.request import Request
from drayage._model.request_types import REQUEST_TYPES
from drayage._under_way.cargo import alike

_OPENING = "The rest of this port day is planned as a network day"


def turn_at_port(problem: Problem) -> float:
    return max((truck.turn for truck in problem.fleet if truck.count != 0), default=0.0)


def as_network_day(problem: Problem) -> Problem:
    """The port becomes the one terminal, the one depot and every truck's home. A network day is returned as it is."""
    if problem.port is None:
        return problem
    port = End(site=problem.port)

    def with_ends(request: Request) -> Request:
        ways = [REQUEST_TYPES[code] for code in request.ways()]
        origin = port if any(way.gives == "import" for way in ways) else None
        destination = port if any(way.gets == "export" for way in ways) else None
        return request.model_copy(update={"origin": origin, "destination": destination})

    terminal = {"depot": True, "turn": turn_at_port(problem)}
    sites = (site.model_copy(update=terminal) if site.id == port.site else site for site in problem.sites)
    fleet = (truck.model_copy(update={"home": port.site, "max_trips": 1, "turn": 0.0}) for truck in problem.fleet)
    requests = tuple(map(with_ends, problem.requests))
    return problem.model_copy(update={"port": None, "sites": tuple(sites), "requests": requests, "fleet": tuple(fleet)})


def changed_rules(problem: Problem) -> Iterator[str]:
    """A note for each rule of a port day that its network day cannot keep."""
    if problem.port is None:
        return
    trucks = [truck for truck in problem.fleet if truck.count != 0]
    if any(truck.max_trips < len(problem.requests) or truck.max_trips == 1 for truck in trucks):
        yield f"{_OPENING}, so max_trips no longer holds: a truck calls at the port as often as its hours allow."
    if turn := turn_at_port(problem):
        longest = ", the longest of the fleet's," if any(truck.turn != turn for truck in trucks) else ""
        yield (
            f"{_OPENING}, so the turn of {turn:g} minutes{longest} follows every call at the port that moves a box, "
            "a truck's first and last too, and no other."
        )
    demand = sum(request.demand for request in problem.requests)
    if any(truck.capacity is not None and truck.capacity < demand for truck in trucks):
        yield f"{_OPENING}, so capacity holds for a truck's present trip and all its later ones together."


def has_changed_rules(plan: Plan) -> bool:
    """Whether it has a note of `changed_rules`. A notebook shows a plan without its problem."""
    return any(note.startswith(_OPENING) for note in plan.notes)


def with_exchanges(route: Route, port: str, requests: Mapping[str, Request]) -> Route:
    """Spells out what the truck takes and hands in at the port. The route must have its times and loads."""
    calls = [position for position, stop in enumerate(route.stops) if stop.request is None]
    stops: list[Stop] = []
    back: list[Box] = []
    for first, last in zip([-1, *calls], [*calls, len(route.stops)], strict=True):
        call = route.stops[first] if first >= 0 else _instant(port, route.start)
        taken, trip = _named(route.stops[first + 1 : last], call.load if first >= 0 else route.load, requests)
        exchanges = _exchanges(call, back, taken)
        # A call that moves no box is kept as a halt, so that the times still join up.
        stops += exchanges or ([call.model_copy(update={"start": call.departure})] if first >= 0 else [])
        stops += trip
        back = list(trip[-1].load) if trip else []
    stops += _exchanges(_instant(port, route.end), back, [])
    return route.model_copy(update={"load": (), "stops": tuple(stops)})


def _instant(site: str, time: float | None) -> Stop:
    return Stop(request=None, site=site, arrival=time, start=time, departure=time)


def _named(trip: Sequence[Stop], load: Sequence[Box], requests: Mapping[str, Request]) -> tuple[list[Box], list[Stop]]:
    """What a trip takes at the port, and its stops, with each empty named after the request that it is for or from."""

    def may_turn(name: str | None) -> bool:
        return name is None or name not in requests or requests[name].street_turn

    from_port, on_board = list(load), []
    taken: list[Box] = []
    collected: list[Box] = []
    for stop in trip:
        kind = REQUEST_TYPES[stop.type or "VISIT"]
        if kind.gives and (given := _first_missing(load, stop.load, kind.gives)):
            spare = [box for box in collected if box.content == given.content and alike(box, given)]
            turned = [box for box in spare if may_turn(box.request) and may_turn(stop.request)]
            if turned or (spare and given not in from_port):
                collected.remove((turned or spare)[0])
            elif given in from_port:
                from_port.remove(given)
                taken.append(given.model_copy(update={"request": stop.request}))
        if kind.gets and (gained := _first_missing(stop.load, load, kind.gets)):
            collected.append(gained.model_copy(update={"request": stop.request}))
        on_board.append((len(taken), tuple(collected)))
        load = stop.load
    loads = ((*taken[used:], *others) for used, others in on_board)
    return taken, [stop.model_copy(update={"load": boxes}) for stop, boxes in zip(trip, loads, strict=True)]


def _first_missing(boxes: Sequence[Box], among: Sequence[Box], content: str) -> Box | None:
    have, left = list(map(vars, boxes)), list(map(vars, among))
    return next((b for b in boxes if b.content == content and have.count(vars(b)) > left.count(vars(b))), None)


def _exchanges(call: Stop, back: Sequence[Box], taken: Sequence[Box]) -> list[Stop]:
    moves: list[tuple[Action, Box, Sequence[Box]]] = [("hand-in", box, back[at + 1 :]) for at, box in enumerate(back)]
    moves += [("take", box, taken[: at + 1]) for at, box in enumerate(taken)]
    stops = []
    for number, (action, box, load) in enumerate(moves, 1):
        later = {"arrival": call.start, "after_break": False} if number > 1 else {}
        departure = call.departure if number == len(moves) else call.start
        exchange = {"action": action, "box": box, "load": tuple(load), "departure": departure}
        stops.append(call.model_copy(update=exchange | later))
    return stops
