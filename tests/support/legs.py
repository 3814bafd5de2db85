"""The minutes and kilometres between sites, and the limits on them, worked out apart from the product."""

import math

TOLERANCE = 1e-6
_EARTH_RADIUS = 6371.0088


def rates(problem, truck):
    return problem.costs if truck.costs is None else truck.costs


def kilometres(problem, truck):
    """A matrix in the order of the sites. It is all zeros if distance is free, as it may then be unknown."""
    if not rates(problem, truck).km:
        return [[0.0] * len(problem.sites) for _ in problem.sites]
    return _distances(problem) if problem.travel.km is None else _given(problem.travel.km)


def minutes(problem):
    """The fixed times as a matrix in the order of the sites, with infinity where there is no road."""
    if problem.travel.minutes is not None:
        return _given(problem.travel.minutes)
    pace = 1 if problem.sites[0].lat is None else 60 / (problem.travel.speed_kmh or 50)
    return [[pace * distance for distance in row] for row in _distances(problem)]


def windows(request):
    """Each as its index in the request's list, or None if there is no list, and its two times."""
    given = enumerate(request.windows) if request.windows else [(None, (request.earliest, request.latest))]
    return [(choice, at_least(earliest), at_most(latest)) for choice, (earliest, latest) in given]


def at_most(limit):
    return math.inf if limit is None else limit


def at_least(limit):
    return -math.inf if limit is None else limit


def _given(matrix):
    return [[leg if a != b else 0.0 for b, leg in enumerate(row)] for a, row in enumerate(matrix.tolist())]


def _distances(problem):
    def distance(a, b):
        if a is b:
            return 0.0
        if a.lat is None:
            return math.dist((a.x, a.y), (b.x, b.y))
        chord = math.dist(_on_unit_sphere(a), _on_unit_sphere(b))
        return (problem.travel.detour or 1.3) * 2 * _EARTH_RADIUS * math.asin(chord / 2)

    return [[distance(a, b) for b in problem.sites] for a in problem.sites]


def _on_unit_sphere(site):
    lat, lon = math.radians(site.lat), math.radians(site.lon)
    return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)
