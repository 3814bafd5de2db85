"""A route's arrivals on the search's own drawn days, in plain NumPy."""

import math
from collections.abc import Sequence

import numpy as np

from drayage import _core
from drayage._checking.moments import Leg
from drayage._model.empirical_law import EmpiricalLaw
from drayage._model.periods import period_at
from drayage._model.times import TOLERANCE


class DrawnArrival:
    """The time of a truck's most recent arrival on each day. Its methods are those of `moments.Arrival`.

    The legs' times come from the core, because another order of additions could pick another entry of the law's table.
    """

    def __init__(self, law: EmpiricalLaw, days: _core.DrawnDays, time: float) -> None:
        self._law, self._days = law, days
        self._times, self._missed = np.full(len(days), float(time)), np.zeros(len(days), dtype=bool)

    @property
    def mean(self) -> float:
        return float(self._times[0] if self.is_certain else self._times.mean())

    @property
    def is_certain(self) -> bool:
        return bool(self._times.min() == self._times.max())

    def risk(self, latest: float) -> float:
        return float(self._is_late(latest).mean())

    def added_risk(self, latest: float) -> float:
        """A day on which an earlier window was missed does not count again."""
        return float((self._is_late(latest) & ~self._missed).mean())

    def share_the_limit(self, latest: float) -> None:
        self._missed |= self._is_late(latest)

    def joint_risk(self, added: Sequence[float]) -> float:
        """The days are added up, and not their shares, so that a risk of exactly epsilon is not rounded above it."""
        return round(sum(added) * len(self._times)) / len(self._times)

    def wait(self, earliest: float) -> float:
        return float(np.maximum(earliest - self._times, 0).mean())

    def drive(self, earliest: float, service: float, origin: int, destination: int) -> Leg:
        self._times = np.maximum(self._times, earliest) + service
        if self._law.means[0, origin, destination] == math.inf:
            return Leg(0.0, False)
        periods, minutes = period_at(self._law.starts, self._times), np.zeros_like(self._times)
        for period in np.unique(periods).tolist():
            np.copyto(minutes, self._days.minutes(period, origin, destination), where=periods == period)
        self._times += minutes
        return Leg(float(minutes.mean()), True)

    def _is_late(self, latest: float) -> np.ndarray:
        return self._times > latest + TOLERANCE
