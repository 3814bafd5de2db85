"""Splits the observed days into those that are fitted and those that are held out."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from drayage._checking.schedule import scheduler_for
from drayage._errors import Fault, InputError
from drayage._model.matrix import Floats
from drayage._model.observations import Observations, arcs_without_spread, days_with_readings, most_readings
from drayage._model.plan import Plan
from drayage._model.problem import Problem
from drayage._model.risk import LEAST_OBSERVED_DAYS
from drayage._safety.days import observed_days
from drayage._safety.driven_route import DrivenRoute, drivable_itineraries
from drayage._safety.variants import with_risk


class Driven(NamedTuple):
    """A plan on the held-out days. `is_driven` and `is_missed` are indexed `[route][day]`."""

    is_driven: np.ndarray
    is_missed: np.ndarray
    costs: Floats
    """The cost of each day, or NaN if some route was not driven."""


def split(observations: Observations, folds: int) -> list[np.ndarray]:
    """The days that have readings, in runs of nearly equal length."""
    days = days_with_readings(observations)
    needed = next(n for n in itertools.count(folds) if n - math.ceil(n / folds) >= LEAST_OBSERVED_DAYS)
    if len(days) < needed:
        cause = (
            f"a backtest in {folds} folds needs readings on at least {needed} days, and there are {len(days)}; "
            f"each fold holds out a day or more, and is fitted on at least {LEAST_OBSERVED_DAYS} others"
        )
        raise InputError([Fault("travel.observations", cause)])
    return np.array_split(days, folds)


class Fold:
    """Some days that are held out, and what the other days say about travel."""

    def __init__(self, problem: Problem, observations: Observations, held_out: np.ndarray) -> None:
        others = np.delete(observations.minutes, held_out, axis=0)
        # A leg that has no spread without the held-out days cannot be fitted, so it is no road in this fold.
        others[:, :, *arcs_without_spread(others).T] = np.inf
        fitted = observations.replace(minutes=others)
        self.travel = problem.travel.replace(observations=fitted)
        self.can_be_fitted = most_readings(fitted, problem.travel.at) >= LEAST_OBSERVED_DAYS
        is_lost = _is_read(observations).any(axis=0) & ~_is_read(fitted).any(axis=0)
        self.lost_legs = [(problem.sites[origin].id, problem.sites[to].id) for origin, to in np.argwhere(is_lost)]
        self._problem = with_risk(problem, law="normal", samples=0).replace(travel=self.travel)
        self._scheduler = scheduler_for(self._problem)
        self._held_out = observations.replace(minutes=observations.minutes[held_out])
        self._is_read = _is_read(self._held_out)

    def drive(self, plan: Plan) -> Driven:
        """Replays as `simulate` does, but a day without a reading of some leg is skipped only by the routes on it."""
        itineraries = drivable_itineraries(self._problem, plan, self._scheduler)
        is_driven, is_missed = np.zeros((2, len(itineraries), len(self._is_read)), dtype=bool)
        penalties = plan.cost - sum(route.cost or 0 for route in plan.routes)
        costs = np.full(len(self._is_read), penalties)
        for index, itinerary in enumerate(itineraries):
            route = DrivenRoute(self._problem, itinerary, self._scheduler.roads)
            is_driven[index] = on = self._has_readings(route.arcs)
            if on.any():
                days, _ = observed_days(self._problem, self._held_out, route.arcs)
                cost, lateness = np.zeros((2, days.size))
                is_missed[index, on] = route.drive(days, cost, lateness)
                costs[on] += cost
        return Driven(is_driven, is_missed, np.where(is_driven.all(axis=0), costs, np.nan))

    def _has_readings(self, arcs: Sequence[tuple[int, int]]) -> np.ndarray:
        return np.asarray(self._is_read[:, *np.transpose(arcs)].all(axis=1))


def _is_read(observations: Observations) -> np.ndarray:
    """Whether a leg has a reading at any hour, as `[day][origin][destination]`. None is needed within a site."""
    return np.asarray(
        np.isfinite(observations.minutes).any(axis=1) | np.eye(observations.minutes.shape[-1], dtype=bool)
    )
