"""The normal law, which every uncertain form of travel has: leg = mean + F·z + an independent rest."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from drayage._model.matrix import Floats
from drayage._model.observations import Observations, centred
from drayage._model.periods import has_road, weighted_factors
from drayage._model.travel import Travel


class NormalLaw(NamedTuple):
    """The distribution of every leg. All arrays except `starts` are indexed `[period][origin][destination]`."""

    starts: Floats
    """When each period begins, in minutes after midnight."""
    means: Floats
    """The mean minutes of a leg, with infinity where there is no road."""
    variances: Floats
    """The variance of the part of a leg that is independent of all other legs, in minutes squared."""
    loadings: Floats
    """F: the minutes that one unit of each shared factor adds to a leg. It has a last axis for the factors."""

    @property
    def factors(self) -> int:
        return int(self.loadings.shape[-1])

    def spread(self, period: int, origin: int, destination: int) -> float:
        """The standard deviation of a leg."""
        arc = period, origin, destination
        return math.sqrt(self.variances[arc] + self.loadings[arc] @ self.loadings[arc])

    def minutes(
        self, periods: np.ndarray, origin: int, destination: int, factors: Floats, random: np.random.Generator
    ) -> Floats:
        """An arc's time on each day, given the period in which it is entered and a row of `factors` for that day."""
        arc = np.s_[:, origin, destination]
        legs = self.means[arc][periods] + weighted_factors(self.loadings[arc], periods, factors)
        if self.variances[arc].any():
            legs += np.sqrt(self.variances[arc])[periods] * random.standard_normal(len(periods))
        return np.asarray(np.maximum(legs, 0))


def normal_law_of(travel: Travel) -> NormalLaw:
    """The law of a `travel` that gives times. Its observations, if it has any, must be readings and not a path."""
    if isinstance(travel.observations, Observations):
        law = _fitted(travel.observations, travel.at)
    elif travel.periods is not None:
        changes, minutes, sds = zip(*((p.start, p.minutes, p.sd) for p in travel.periods), strict=True)
        law = _equally_correlated(changes, minutes, sds, travel.correlation or 0)
    else:
        assert travel.minutes is not None
        law = _equally_correlated([0], [travel.minutes], [travel.sd], travel.correlation or 0)
        if travel._covariance_factors is not None:
            law = law._replace(loadings=travel._covariance_factors[None].copy())
    starts, means, variances, loadings = law
    sites = np.arange(means.shape[-1])
    means[:, sites, sites] = 0
    loadings[~has_road(means)] = 0
    if travel.correlated is False:
        variances, loadings = variances + (loadings**2).sum(axis=-1), loadings[..., :0]
    return NormalLaw(*map(np.ascontiguousarray, (starts, means, variances, loadings)))


def _equally_correlated(
    starts: Sequence[float], minutes: Sequence[Floats], sds: Sequence[Floats | None], correlation: float
) -> NormalLaw:
    means = np.array(minutes)
    sd = np.where(has_road(means), [np.zeros_like(minutes[0]) if sd is None else sd for sd in sds], 0.0)
    factors = 1 if correlation and sd.any() else 0
    loadings = math.sqrt(correlation) * sd[..., None][..., :factors]
    return NormalLaw(np.array(starts, dtype=np.float64), means, (1 - correlation) * sd**2, loadings)


def _fitted(observations: Observations, at: float | None) -> NormalLaw:
    """The law with the sample mean and covariance of the observations.

    Each of an arc's n observed days is a factor, with the loading (reading - mean) / sqrt(n - 1). A day without a
    reading has the loading 0.
    """
    starts, means, deviations, is_read = centred(observations, at)
    deviations /= np.sqrt(np.maximum(is_read.sum(axis=-1) - 1, 1))[..., None]
    return NormalLaw(starts, means, np.zeros_like(means), deviations)
