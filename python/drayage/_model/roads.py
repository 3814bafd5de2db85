"""Fixed travel times and distances between the sites of a problem."""

import functools
import itertools
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from drayage._model.matrix import Floats
from drayage._model.normal_law import normal_law_of
from drayage._model.problem import Problem

_EARTH_RADIUS_KM = 6371.0088
DEFAULT_SPEED_KMH = 50.0
DEFAULT_DETOUR = 1.3
_MOST_TABLED_SITES = 100


class Roads:
    """Looks travel times up, or works them out from coordinates, without holding all pairs.

    Under uncertain travel, an arc takes the least of its periods' mean times.
    """

    def __init__(self, problem: Problem) -> None:
        self.index = {site.id: index for index, site in enumerate(problem.sites)}
        self._travel = problem.travel
        self._on_globe = any(site.lat is not None for site in problem.sites[:1])
        positions = [(site.lat, site.lon) if self._on_globe else (site.x, site.y) for site in problem.sites]
        self._positions = np.array(positions, dtype=np.float64).reshape(-1, 2).T

    @functools.cached_property
    def _given(self) -> Floats | None:
        """Fitting a law takes time, which those who ask only for distances need not spend."""
        return normal_law_of(self._travel).means.min(axis=0) if self._travel.is_uncertain else self._travel.minutes

    def minutes(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        """The times between sites given by index, broadcast against each other; infinity where there is no road."""
        start, end = np.asarray(origins, dtype=np.intp), np.asarray(destinations, dtype=np.intp)
        first, second = self._positions
        if self._given is not None:
            minutes = self._given[start, end]
        elif self._on_globe:
            pace = 60 * (self._travel.detour or DEFAULT_DETOUR) / (self._travel.speed_kmh or DEFAULT_SPEED_KMH)
            minutes = pace * great_circle_km(first[start], second[start], first[end], second[end])
        else:
            minutes = np.hypot(first[start] - first[end], second[start] - second[end])
        return np.where(start == end, 0.0, minutes)

    def along(self, sites: Sequence[int]) -> list[float]:
        """The minutes of each leg of a walk. On a small day a table is quicker than a call of NumPy for each walk."""
        if len(self.index) > _MOST_TABLED_SITES:
            legs: list[float] = self.minutes(sites[:-1], sites[1:]).tolist()
            return legs
        return [self._table.item(leg) for leg in itertools.pairwise(sites)]

    @functools.cached_property
    def _table(self) -> Floats:
        return self.matrix()

    def km(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        """The distances, in the form of `minutes`. They are NaN if the problem has neither a matrix nor coordinates."""
        start, end = np.asarray(origins, dtype=np.intp), np.asarray(destinations, dtype=np.intp)
        first, second = self._positions
        if self._travel.km is not None:
            km = self._travel.km[start, end]
        elif self._on_globe:
            detour = self._travel.detour or DEFAULT_DETOUR
            km = detour * great_circle_km(first[start], second[start], first[end], second[end])
        else:
            km = np.hypot(first[start] - first[end], second[start] - second[end])
        return np.where(start == end, 0.0, km)

    def matrix(self) -> Floats:
        """The times between all sites, as `[origin][destination]`."""
        sites = np.arange(len(self.index))
        return self.minutes(sites[:, None], sites)


def great_circle_km(*degrees: Floats) -> Floats:
    """The distance between two points, given as the latitude and longitude of one and then of the other."""
    lat1, lon1, lat2, lon2 = map(np.radians, degrees)
    haversine = np.sin((lat2 - lat1) / 2) ** 2 + np.cos(lat1) * np.cos(lat2) * np.sin((lon2 - lon1) / 2) ** 2
    kilometres: Floats = 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
    return kilometres
