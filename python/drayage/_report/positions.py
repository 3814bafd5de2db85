"""Where to draw each site on a flat map."""

import math
from collections.abc import Iterable
from typing import Literal, NamedTuple

import numpy as np

from drayage._model.matrix import Floats
from drayage._model.problem import Problem
from drayage._model.roads import Roads
from drayage._report.roles import roles_of

Point = tuple[float, float]

_KM_A_DEGREE = 111.195
_MOST_LANDMARKS = 60


class Positions(NamedTuple):
    """The sites that have a role, then the others. With the unit "min" the map is a sketch made from travel times."""

    points: dict[str, Point]
    unit: Literal["km", "min", ""]


def positions_of(problem: Problem, visited: Iterable[str] = ()) -> Positions:
    """Places the sites that the problem uses, and those in `visited`, since a faulty plan may go anywhere.

    A stop that is done may be at a site that the problem no longer has. That site is left out.
    """
    sites = {site.id: site for site in problem.sites}
    visited = (name for name in visited if name in sites)
    names = list(dict.fromkeys([*roles_of(problem), *(request.site for request in problem.requests), *visited]))
    if not names:
        return Positions({}, "")
    first = sites[names[0]]
    if first.x is not None:
        return Positions({name: (sites[name].x or 0, sites[name].y or 0) for name in names}, "")
    if first.lat is not None and first.lon is not None:
        # Longitudes are measured from one site, so that a day across the date line stays in one piece.
        east = np.array([((sites[name].lon or 0) - first.lon + 180) % 360 - 180 for name in names])
        north = np.array([(sites[name].lat or 0) - first.lat for name in names])
        points = _KM_A_DEGREE * np.column_stack([east * math.cos(math.radians(first.lat + north.mean())), north])
        return Positions(_named(names, points), "km")
    return Positions(_named(names, _sketch(problem, names)), "min")


def _named(names: list[str], points: Floats) -> dict[str, Point]:
    return {name: (x, y) for name, (x, y) in zip(names, points.tolist(), strict=True)}


def _sketch(problem: Problem, names: list[str]) -> Floats:
    """Points about as far apart as the travel times say, by multidimensional scaling.

    Only a few landmarks are scaled, and every site is placed by its times to them, so the work is linear in the sites.
    """
    roads = Roads(problem)
    sites = np.array([roads.index[name] for name in names])
    marks = np.arange(0, len(sites), math.ceil(len(sites) / _MOST_LANDMARKS))
    minutes = np.minimum(roads.minutes(sites[marks, None], sites), roads.minutes(sites, sites[marks, None]))
    # A missing road, or a huge time that stands for one, would distort the map. A path through landmarks replaces it.
    for row, mark in enumerate(marks):
        minutes = np.minimum(minutes, minutes[:, mark, None] + minutes[row])
    known = np.isfinite(minutes)
    squares = np.where(known, minutes, 1.2 * minutes[known].max()) ** 2

    centring = np.eye(len(marks)) - 1 / len(marks)
    values, vectors = np.linalg.eigh(-0.5 * centring @ squares[:, marks] @ centring)
    offsets = squares - squares[:, marks].mean(axis=1, keepdims=True)
    points = np.zeros((len(sites), 2))
    for axis, (value, vector) in enumerate(zip(values[::-1][:2], vectors.T[::-1], strict=False)):
        if value > 1e-9 * max(values[-1], 1):
            points[:, axis] = -0.5 * vector @ offsets / math.sqrt(value)
    return points - points[:1]
