"""The normal approximation of a route's arrivals, in plain NumPy."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from drayage._checking.sums import running_sum
from drayage._model.normal_law import NormalLaw
from drayage._model.periods import period_at
from drayage._model.times import TOLERANCE

# Nothing happens beyond _REACH standard deviations, and a variance below _LEAST_VARIANCE counts as 0. The search has
# the same two values, so that both judge a route alike.
_REACH = 8.5
_LEAST_VARIANCE = 1e-18


def tail(score: float) -> float:
    return 0.5 * math.erfc(score / math.sqrt(2))


class _Branch(NamedTuple):
    """A range of the standardised arrival U, in which the truck leaves at `time + slope * U`, in one period."""

    period: int
    time: float
    slope: float
    weight: float
    first: float
    """E[U] over the range."""
    second: float
    """E[U²] over the range."""


class Leg(NamedTuple):
    driving: float
    has_road: bool


class Arrival:
    """The time of a truck's most recent arrival and the day's traffic factors z, taken as jointly normal."""

    def __init__(self, law: NormalLaw, time: float, truncates: bool = False) -> None:
        factors = law.factors
        self.mean, self.sd = time, 0.0
        self._law, self._truncates = law, truncates
        self._link = np.zeros(factors)  # Cov(U, z)
        self._factor_mean = np.zeros(factors)
        self._reductions = np.zeros((0, factors))  # Cov(z) = I - R'R

    @property
    def is_certain(self) -> bool:
        return not self.sd

    def risk(self, latest: float) -> float:
        slack = latest + TOLERANCE - self.mean
        return tail(slack / self.sd) if self.sd else float(slack < 0)

    def added_risk(self, latest: float) -> float:
        """What this window adds to the route's joint risk."""
        return self.risk(latest)

    def share_the_limit(self, latest: float) -> None:
        """Takes note of a window that is under the joint limit."""
        if self._truncates:
            self.truncate(latest)

    def joint_risk(self, added: Sequence[float]) -> float:
        return running_sum(added)

    def wait(self, earliest: float) -> float:
        """The expected wait for a window that opens at `earliest`."""
        gap = earliest - self.mean
        if abs(gap) >= _REACH * self.sd:
            return max(gap, 0.0)
        return max(gap * tail(-gap / self.sd) + self.sd * _density(gap / self.sd), 0.0)

    def truncate(self, latest: float) -> None:
        """Conditions on being in time, unless that is all but certain or all but impossible."""
        slack = latest + TOLERANCE - self.mean
        if abs(slack) >= _REACH * self.sd:
            return
        score = slack / self.sd
        hazard = _density(score) / tail(-score)
        lost = hazard * (hazard + score)
        self._factor_mean -= hazard * self._link
        self._reductions = np.vstack([self._reductions, math.sqrt(lost) * self._link])
        self.mean -= hazard * self.sd
        self.sd *= math.sqrt(1 - lost)
        self._link *= math.sqrt(1 - lost)

    def drive(self, earliest: float, service: float, origin: int, destination: int) -> Leg:
        """Waits, serves, and becomes the arrival at `destination`. A missing road counts as no time."""
        periods, time, slope, weight, first, second = map(
            np.array, zip(*self._branches(earliest, service), strict=True)
        )
        arc = (periods, origin, destination)
        loadings, is_open = self._law.loadings[arc], np.isfinite(self._law.means[arc])
        minutes = np.where(is_open, self._law.means[arc], 0.0) + loadings @ self._factor_mean
        with_factors = loadings - loadings @ self._reductions.T @ self._reductions
        along = loadings @ self._link
        unexplained = (loadings * with_factors).sum(axis=1) + self._law.variances[arc] - along**2

        # In each branch the next arrival is base + level + gain * U, plus noise. Taking the base out keeps the squares
        # small, so that the variance loses no precision.
        base = (time + minutes)[weight.argmax()]
        level, gain = time + minutes - base, slope + along
        shift = level @ weight + gain @ first
        variance = (level**2 + unexplained) @ weight + 2 * (level * gain) @ first + gain**2 @ second - shift**2
        covariance = weight @ with_factors + (level @ first + gain @ second - along @ weight) * self._link
        self.mean = float(base + shift)
        self.sd = math.sqrt(variance) if variance > _LEAST_VARIANCE else 0.0
        self._link = covariance / self.sd if self.sd else 0 * covariance
        return Leg(float(minutes @ weight + along @ first), bool(is_open.all()))

    def _branches(self, earliest: float, service: float) -> Iterator[_Branch]:
        starts = self._law.starts
        if not self.sd:
            time = max(self.mean, earliest) + service
            yield _Branch(int(period_at(starts, time)), time, 0.0, 1.0, 0.0, 1.0)
            return
        opening = min(max((earliest - self.mean) / self.sd, -_REACH), _REACH)
        if opening > -_REACH:
            yield _Branch(
                int(period_at(starts, earliest + service)), earliest + service, 0.0, *_slice(-_REACH, opening)
            )
        changes = np.clip((starts[1:] - TOLERANCE - service - self.mean) / self.sd, opening, _REACH)
        for period, (low, high) in enumerate(itertools.pairwise([opening, *changes.tolist(), _REACH])):
            if low < high:
                yield _Branch(period, self.mean + service, self.sd, *_slice(low, high))


def _density(score: float) -> float:
    return math.exp(-score * score / 2) / math.sqrt(2 * math.pi) if abs(score) < _REACH else 0.0


def _slice(low: float, high: float) -> tuple[float, float, float]:
    """Returns E[1], E[U] and E[U²] of a standard normal U between two scores.

    The first is computed from the smaller tails, because subtracting probabilities near 1 would lose precision.
    """
    below, above = (tail(abs(score)) if abs(score) < _REACH else 0.0 for score in (low, high))
    weight = below - above if low > 0 else above - below if high < 0 else 1 - below - above
    return weight, _density(low) - _density(high), weight + low * _density(low) - high * _density(high)
