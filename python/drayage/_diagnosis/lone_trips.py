"""A rough trip for each request on its own. It is good enough to judge units by, and proves nothing."""

import math
from typing import NamedTuple

import numpy as np

from drayage._checking.ends import named_ends
from drayage._diagnosis.fastest import Fastest
from drayage._model.end import listed
from drayage._model.matrix import Floats
from drayage._model.plan import Action
from drayage._model.problem import Problem
from drayage._model.request import Request, windows_of
from drayage._model.request_types import REQUEST_TYPES
from drayage._model.roads import Roads


class Stage(NamedTuple):
    """One stop of every request's trip: the drive to it, its minutes, its own window and its site's hours."""

    drive: Floats
    service: Floats
    turn: Floats
    earliest: Floats
    latest: Floats
    opens: Floats
    closes: Floats


class _Stop(NamedTuple):
    site: str
    service: float = 0
    turn: float = 0
    earliest: float | None = None
    latest: float | None = None
    opens: float | None = None
    closes: float | None = None


def lone_trips(problem: Problem, roads: Roads) -> tuple[list[Stage], Floats]:
    """The take, the request's stop and the hand-in, and then the drive to the finish.

    A trip uses the first kind of truck and the first end. Without a box to move, that stage is passed in no time.
    """
    truck = next((truck for truck in problem.fleet if truck.count != 0), None)
    home = problem.port or (truck and truck.home) or problem.sites[0].id
    depot = next((site.id for site in problem.sites if site.depot), None)

    def exchange(request: Request, action: Action, otherwise: str) -> _Stop:
        kind, ends = REQUEST_TYPES[request.type], listed(named_ends(request, action))
        if not (name := ends[0].site if ends else depot) or not (kind.gives if action == "take" else kind.gets):
            return _Stop(otherwise)
        site, window = problem.sites[roads.index[name]], (ends[0].earliest, ends[0].latest) if ends else (None, None)
        return _Stop(name, 0, site.turn, *window, site.opens, site.closes)

    requests = problem.requests
    takes = [exchange(request, "take", home) for request in requests]
    stops = [_Stop(r.site, min(r.ways().values()), 0, *_span(r)) for r in requests]
    hand_ins = [exchange(request, "hand-in", request.site) for request in requests]
    at = [[roads.index[stop.site] for stop in stage] for stage in (takes, stops, hand_ins)]
    finish = at[2] if truck and not truck.returns else roads.index[(truck and truck.finish) or home]
    drives = [roads.minutes(roads.index[home], at[0]), roads.minutes(at[0], at[1]), roads.minutes(at[1], at[2])]
    back = roads.minutes(at[2], finish)
    if problem.port:
        # With one hub, it is cheap to allow for sites that are reached only through other stops.
        fastest = Fastest(problem, roads, {request.site for request in requests})
        drives[1] = np.array([fastest.leaving(home, request.site) for request in requests])
        back = np.array([fastest.reaching(home, request.site) for request in requests])
    return [_stage(drive, stage) for drive, stage in zip(drives, (takes, stops, hand_ins), strict=True)], back


def _span(request: Request) -> tuple[float, float]:
    windows = windows_of(request)
    return min(opens for opens, _ in windows), max(closes for _, closes in windows)


def _stage(drive: Floats, stops: list[_Stop]) -> Stage:
    columns = np.array([stop[1:] for stop in stops], dtype=np.float64)
    defaults = np.array([0, 0, -math.inf, math.inf, -math.inf, math.inf])
    return Stage(drive, *np.where(np.isnan(columns), defaults, columns).T)
