"""Every uncertain form of travel as one law: leg = mean + F·z + an independent rest."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from drayage._model.matrix import Floats
from drayage._model.observations import Observations, stand_in_periods
from drayage._model.periods import has_road, period_at
from drayage._model.travel import Travel


class TravelLaw(NamedTuple):
    """The distribution of every leg. All arrays except `starts` are indexed `[period][origin][destination]`."""

    starts: Floats
    """When each period begins, in minutes after midnight."""
    means: Floats
    """The mean minutes of a leg, with infinity where there is no road."""
    variances: Floats
    """The variance of the part of a leg that is independent of all other legs, in minutes squared."""
    loadings: Floats
    """F: the minutes that one unit of each shared factor adds to a leg. It has a last axis for the factors."""


def law_of(travel: Travel) -> TravelLaw:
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
    return TravelLaw(*map(np.ascontiguousarray, (starts, means, variances, loadings)))


def _equally_correlated(
    starts: Sequence[float], minutes: Sequence[Floats], sds: Sequence[Floats | None], correlation: float
) -> TravelLaw:
    means = np.array(minutes)
    sd = np.where(has_road(means), [np.zeros_like(minutes[0]) if sd is None else sd for sd in sds], 0.0)
    factors = 1 if correlation and sd.any() else 0
    loadings = math.sqrt(correlation) * sd[..., None][..., :factors]
    return TravelLaw(np.array(starts, dtype=np.float64), means, (1 - correlation) * sd**2, loadings)


def _fitted(observations: Observations, at: float | None) -> TravelLaw:
    """The law with the sample mean and covariance of the observations.

    Each of an arc's n observed days is a factor, with the loading (reading - mean) / sqrt(n - 1). A day without a
    reading has the loading 0.
    """
    starts, readings = np.array(observations.starts), observations.minutes
    source = stand_in_periods(np.isfinite(readings).sum(axis=0) >= 2)
    if at is not None:
        period = period_at(starts, at)
        starts, source = starts[period][None], source[period][None]
    origins, destinations = np.indices(source.shape[1:])
    days = np.moveaxis(readings, 0, -1)[source, origins, destinations]
    seen = np.isfinite(days)
    count = seen.sum(axis=-1)
    # The least reading is subtracted first, so that rounding cannot give equal readings a variance.
    least = days.min(axis=-1)
    excess = np.subtract(days, least[..., None], out=np.zeros_like(days), where=seen)
    shift = excess.sum(axis=-1) / np.maximum(count, 1)
    np.subtract(excess, shift[..., None], out=excess, where=seen)
    excess /= np.sqrt(np.maximum(count - 1, 1))[..., None]
    return TravelLaw(starts, least + shift, np.zeros_like(least), excess)
