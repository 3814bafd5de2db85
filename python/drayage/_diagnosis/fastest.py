"""Times between sites that no route beats. A detour through other stops may be faster than the direct road."""

import functools
import math
from collections.abc import Collection

import numpy as np

from drayage._model.matrix import Floats
from drayage._model.problem import Problem
from drayage._model.roads import Roads

# Times from coordinates keep the triangle inequality but for rounding. Between opposite points of the globe that is
# far larger than elsewhere, though below this share.
_GLOBE_ROUNDING = 1e-7
_SITES_PER_ROUND = 32


class Fastest:
    """Routes pass only through `stops`. Once about `effort` legs have been looked at, the bounds are weaker."""

    def __init__(self, problem: Problem, roads: Roads, stops: Collection[str], effort: float = math.inf) -> None:
        self._roads, self._effort, self._is_geometric = roads, effort, not problem.travel.has_times
        self._sure_share = 1 - _GLOBE_ROUNDING * any(site.lat is not None for site in problem.sites[:1])
        self._is_stop = np.array([site.id in stops for site in problem.sites])
        self._known: dict[tuple[str, bool], Floats] = {}

    def leaving(self, hub: str, site: str) -> float:
        """The minutes from `hub` to `site`; infinity if no roads lead there. The work is done once for each hub."""
        return self._between(hub, site, False)

    def reaching(self, hub: str, site: str) -> float:
        """The same from `site` to `hub`."""
        return self._between(hub, site, True)

    @functools.cached_property
    def _minutes(self) -> Floats:
        return self._roads.matrix()

    def _between(self, hub: str, site: str, is_reversed: bool) -> float:
        if (hub, is_reversed) not in self._known:
            self._known[hub, is_reversed] = self._from(self._roads.index[hub], is_reversed)
        return self._known[hub, is_reversed].item(self._roads.index[site])

    def _from(self, hub: int, is_reversed: bool) -> Floats:
        """Bellman and Ford's algorithm. Each round goes on from the stops that the last one has reached sooner."""
        if self._is_geometric:
            return self._roads.minutes(hub, np.arange(len(self._is_stop))) * self._sure_share
        minutes = self._minutes.T if is_reversed else self._minutes
        fastest: Floats = minutes[hub].copy()
        is_open = self._is_stop & np.isfinite(fastest)
        is_open[hub] = False
        while len(sites := np.flatnonzero(is_open)):
            if self._effort <= 0:
                # Any faster chain passes through an open site, so it takes at least as long as reaching that.
                np.minimum(fastest, fastest[sites].min(), out=fastest)
                break
            # The nearest come first, because the others may yet be reached sooner through them.
            if len(sites) > _SITES_PER_ROUND:
                sites = sites[np.argpartition(fastest[sites], _SITES_PER_ROUND)[:_SITES_PER_ROUND]]
            self._effort -= len(sites) * len(fastest)
            through = (fastest[sites, None] + minutes[sites]).min(axis=0)
            is_open[sites] = False
            is_open |= self._is_stop & (through < fastest)
            np.minimum(fastest, through, out=fastest)
        return fastest
