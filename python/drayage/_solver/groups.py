"""Merges identical requests into groups, so that the search does not waste time on telling them apart."""

from collections.abc import Iterable

from drayage._model.problem import Problem
from drayage._model.request import Request, slots_for
from drayage._model.request_types import REQUEST_TYPES
from drayage._model.times import TOLERANCE
from drayage._solver.box_classes import FROM_REQUEST, TO_REQUEST, Places
from drayage._solver.ways import pool_of


def merged(
    problem: Problem, requests: Iterable[Request], places: Places | None, most_copies: int
) -> list[list[Request]]:
    """`places` is None on a port day."""
    limits = {truck.max_weight for truck in problem.fleet if truck.max_weight is not None}
    alike: dict[object, list[Request]] = {}
    for r in requests:
        key = (r.site, frozenset(r.ways().items()), r.earliest, r.latest, r.windows, r.demand, r.size, r.penalty)
        boxes = _boxes(r, places, limits) if places else pool_of(r)
        alike.setdefault((*key, boxes, frozenset(r.needs), r.epsilon), []).append(r)
    return [same[start : start + most_copies] for same in alike.values() for start in range(0, len(same), most_copies)]


def _boxes(request: Request, places: Places, weight_limits: set[float]) -> object:
    """All that the rules of a network day can tell about a request's boxes."""
    kinds = [REQUEST_TYPES[code] for code in sorted(request.ways())]
    origins = tuple(places.usable(request, TO_REQUEST, kind.gives) for kind in kinds)
    destinations = tuple(places.usable(request, FROM_REQUEST, kind.gets) for kind in kinds)
    pool = pool_of(request) if any("empty" in (kind.gives, kind.gets) for kind in kinds) else None
    # A box of over 20 ft rides alone, so all that matters is which trucks can lift it.
    too_heavy_for = sum(request.weight > limit + TOLERANCE for limit in weight_limits)
    return (
        origins,
        destinations,
        pool,
        request.weight if weight_limits and slots_for(request.size) == 1 else too_heavy_for,
    )
