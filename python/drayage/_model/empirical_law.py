"""The empirical law: a leg takes max(0, mean + scale * Q(u·z)), with z standard normal and drawn once a day.

Q has the shape of the errors that a fit makes on a day that it has not seen. So it holds the skew of real times, and
also how little a few weeks of readings say about their spread.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from drayage._model.matrix import Floats
from drayage._model.observations import Observations, centred
from drayage._model.periods import has_road, weighted_factors

# Q is kept as a table for these scores. Only one day in 300,000 lies beyond either end.
_SCORES = np.linspace(-4.5, 4.5, 1025)
# An arc's own standard deviation rests on few days, so this share of its scale comes from the period's other arcs.
_POOLED_SHARE = 0.25
# A sum of squares that has shrunk to this share of itself is nothing but rounding.
_ROUNDING = 1e-12


class EmpiricalLaw(NamedTuple):
    """The distribution of every leg. `means`, `scales` and `directions` are indexed `[period][origin][destination]`."""

    starts: Floats
    """When each period begins, in minutes after midnight."""
    means: Floats
    """The mean of a leg's readings, with infinity where there is no road."""
    scales: Floats
    """The minutes that one unit of Q adds to a leg, widening included."""
    directions: Floats
    """u, of length 1. It has a last axis for the observed days, each of which is a factor."""
    quantiles: Floats
    """Q at evenly spaced scores from `-reach` to `reach`. A score takes the nearest entry."""
    reach: float

    @property
    def factors(self) -> int:
        return int(self.directions.shape[-1])

    def spread(self, period: int, origin: int, destination: int) -> float:
        """About the standard deviation of a leg."""
        return float(self.scales[period, origin, destination])

    def minutes(self, periods: np.ndarray, origin: int, destination: int, factors: Floats, _: object = None) -> Floats:
        """As `NormalLaw.minutes`, but the factors are all that is random."""
        arc = np.s_[:, origin, destination]
        scores = weighted_factors(self.directions[arc], periods, factors)
        entries = np.rint((scores / self.reach + 1) * (len(self.quantiles) - 1) / 2).astype(np.intp)
        noise = self.scales[arc][periods] * self.quantiles.take(entries, mode="clip")
        return np.asarray(np.maximum(self.means[arc][periods] + noise, 0))


def empirical_law_of(observations: Observations, at: float | None, widen: float) -> EmpiricalLaw:
    starts, means, deviations, is_read = centred(observations, at)
    sites = np.arange(means.shape[-1])
    means[:, sites, sites], deviations[:, sites, sites], is_read[:, sites, sites] = 0, 0, False
    finite, counts, squares = np.where(has_road(means), means, 0), is_read.sum(axis=-1), (deviations**2).sum(axis=-1)
    residuals = np.sort(np.concatenate(list(_residuals(finite, deviations, is_read))))
    shares = np.array([0.5 * math.erfc(-score / math.sqrt(2)) for score in _SCORES])
    quantiles = residuals[np.rint(shares * (len(residuals) - 1)).astype(np.intp)] if len(residuals) else 0 * shares
    # An arc that never varied has no direction of its own. It gets the one that no varying arc has any part in.
    deviations[squares == 0] = 1
    directions = deviations / np.linalg.norm(deviations, axis=-1, keepdims=True)
    means, scales, directions = map(np.ascontiguousarray, (means, widen * _scales(finite, counts, squares), directions))
    return EmpiricalLaw(starts, means, scales, directions, quantiles, float(_SCORES[-1]))


def _scales(means: Floats, counts: np.ndarray, squares: Floats) -> Floats:
    """`squares` are the sums of the squared deviations. An arc with fewer than two readings has the scale 0."""
    is_fitted = (counts >= 2) & (means > 0)
    sd = np.sqrt(squares / np.maximum(counts - 1, 1))
    relative = np.divide(sd, means, out=np.zeros_like(sd), where=is_fitted)
    usual = relative.sum(axis=(1, 2)) / np.maximum(is_fitted.sum(axis=(1, 2)), 1)
    return np.where(is_fitted, (1 - _POOLED_SHARE) * sd + _POOLED_SHARE * usual[:, None, None] * means, 0.0)


def _residuals(means: Floats, deviations: Floats, is_read: np.ndarray) -> Iterator[Floats]:
    """For each day, the errors of a fit on the other days, in units of that fit's scales."""
    counts, squares = is_read.sum(axis=-1), (deviations**2).sum(axis=-1)
    others, whole = np.maximum(counts - 1, 1), _scales(means, counts, squares)
    for day in range(deviations.shape[-1]):
        deviation, has_reading = deviations[..., day], is_read[..., day]
        error = deviation * counts / others
        mean, rest = means - deviation / others, squares - deviation * error
        mean, rest = np.where(mean > _ROUNDING * means, mean, 0), np.where(rest > _ROUNDING * squares, rest, 0)
        scales = _scales(mean, counts - has_reading, rest)
        # If the other days are all alike, this one is the only sign of any spread. It takes the scale of all days.
        scales = np.where(scales > _ROUNDING * whole, scales, whole)
        is_judged = has_reading & (counts > 2) & (scales > 0)
        yield error[is_judged] / scales[is_judged]
