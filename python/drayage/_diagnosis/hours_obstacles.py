"""Proofs that a driver's hours do not allow any route through a site."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drayage._checking.hours import hours_of
from drayage._checking.overtime import minutes_apart
from drayage._diagnosis.rounding import surely_exceeds, widened
from drayage._model.problem import Problem
from drayage._model.roads import Roads
from drayage._model.times import format_apart
from drayage._model.truck import Truck

# These many legs are looked at in about a tenth of a second.
_MOST_LEGS = 2e6


class Least(NamedTuple):
    """Lower bounds for every route that serves a request."""

    driving: float
    work: float
    """Its driving, service and turns."""
    end: float
    """When it ends."""


class HoursObstacles:
    """Routes pass only through `stops`. On a very large day it gives up on breaks, and finds no obstacle in them."""

    def __init__(self, problem: Problem, roads: Roads, stops: Collection[str]) -> None:
        self._roads, self._port, self._effort = roads, problem.port, _MOST_LEGS
        self._is_stop = np.array([site.id in stops for site in problem.sites])
        self._known: dict[tuple[str, float, bool], NDArray[np.bool_]] = {}

    def obstacle(self, site: str, truck: Truck, least: Least) -> str | None:
        hours = hours_of(truck)
        if surely_exceeds(least.driving, hours.max_driving):
            minutes = minutes_apart(least.driving, hours.max_driving)
            return "it takes at least {} minutes of driving, and the limit is {}".format(*minutes)
        if surely_exceeds(least.work, hours.max_duration):
            minutes = minutes_apart(least.work, hours.max_duration)
            return "it takes at least {} minutes on duty, and the limit is {}".format(*minutes)
        if surely_exceeds(least.end, last := hours.latest_start + hours.max_duration):
            at, limit = format_apart(least.end, last)
            return f"the day ends at {at} at the earliest, and {hours.max_duration:g} minutes on duty are up by {limit}"
        if hours.break_after == math.inf:
            return None
        home, index = self._port or truck.home or "", self._roads.index[site]
        too_far = f"has a leg of over {hours.break_after:g} minutes, which is the most driving without a break"
        if not self._in_reach(home, hours.break_after, False)[index]:
            return f"every way from {home} to {site} {too_far}"
        if truck.returns and not self._in_reach(finish := truck.finish or home, hours.break_after, True)[index]:
            return f"every way from {site} to {finish} {too_far}"
        return None

    def _in_reach(self, hub: str, longest: float, is_reversed: bool) -> NDArray[np.bool_]:
        """The stops that legs of at most `longest` lead to from the hub, or back. A break needs a stop."""
        if (key := (hub, longest, is_reversed)) not in self._known:
            fresh, far = [self._roads.index[hub]], np.flatnonzero(self._is_stop)
            while fresh and len(far) and self._effort > 0:
                self._effort -= len(far)
                legs = self._roads.minutes(far, fresh.pop()) if is_reversed else self._roads.minutes(fresh.pop(), far)
                is_far = legs > widened(longest)
                fresh += far[~is_far].tolist()
                far = far[is_far]
            self._known[key] = np.ones(len(self._is_stop), dtype=np.bool_)
            if not fresh:
                self._known[key][far] = False
        return self._known[key]
