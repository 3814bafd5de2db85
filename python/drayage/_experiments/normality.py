"""Whether observed travel times look normal (appendix B)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from drayage._checking.check import require_problem
from drayage._errors import Fault, InputError
from drayage._extras import require_extra
from drayage._model.faults import suggestion
from drayage._model.fields import Time
from drayage._model.matrix import Floats
from drayage._model.observations import Observations
from drayage._model.periods import period_at
from drayage._model.problem import Problem
from drayage._model.record import Record
from drayage._model.risk import Epsilon
from drayage._thesis.features import require_thesis_day

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Arc = tuple[str, str]

_FEWEST_DAYS = 3


class _Options(Record):
    at: Time | None
    level: Epsilon


@dataclass(frozen=True)
class Normality:
    """The Shapiro-Wilk test of each arc, keyed by the ids of its origin and destination.

    An arc is tested only if it has readings on at least three days, and they are not all alike.
    """

    level: float
    """The level of significance. An arc fails if its p-value is at most this."""
    statistics: Mapping[Arc, float] = field(repr=False)
    """Each arc's statistic W, which is 1 for a perfectly normal sample."""
    p_values: Mapping[Arc, float] = field(repr=False)
    """Each arc's p-value. A small one speaks against a normal distribution."""
    minutes: Mapping[Arc, Floats] = field(repr=False, compare=False)
    """Each arc's observed travel times in minutes, one for each day with a reading."""

    @property
    def share_failing(self) -> float:
        """The share of the tested arcs whose p-value is at most `level`."""
        return sum(p <= self.level for p in self.p_values.values()) / len(self.p_values)

    def plot(self, origin: str, destination: str) -> "Figure":
        """Returns a matplotlib figure of one arc's density beside its normal fit, and its Q-Q plot."""
        if (origin, destination) not in self.minutes:
            sites = {site for arc in self.minutes for site in arc}
            hint = "".join(suggestion(str(site), sites) for site in (origin, destination) if site not in sites)
            raise InputError([Fault("arc", f"{origin!r} to {destination!r} is not among the tested arcs{hint}")])
        require_extra("matplotlib", "plot", "Normality.plot")
        from drayage._experiments.normality_figure import draw_arc

        arc = origin, destination
        return draw_arc(arc, self.minutes[arc], self.statistics[arc], self.p_values[arc])


def normality(problem: Problem, *, at: float | str | None = None, level: float = 0.05) -> Normality:
    """Tests whether each arc's observed travel times look normal, at the significance `level`.

    The times are those of the period that holds `at`. By default that is the problem's own `at`, or else 15:00.
    """
    require_problem(problem)
    require_thesis_day(problem, "the normality study")
    options, travel = _Options.from_dict({"at": at, "level": level}), problem.travel
    if not isinstance(travel.observations, Observations):
        raise InputError([Fault("travel", "has no observations to test")])
    require_extra("scipy", "stats", "the normality study")
    from scipy.stats import shapiro

    time = next(time for time in (options.at, travel.at, 15 * 60) if time is not None)
    days = travel.observations.minutes[:, period_at(np.array(travel.observations.starts), time)]
    readings = {
        (origin.id, destination.id): days[np.isfinite(days[:, i, j]), i, j]
        for i, origin in enumerate(problem.sites)
        for j, destination in enumerate(problem.sites)
        if i != j
    }
    minutes = {arc: seen for arc, seen in readings.items() if len(seen) >= _FEWEST_DAYS and np.ptp(seen) > 1e-9}
    if not minutes:
        raise InputError([Fault("travel", "no arc has readings on three days that differ, at that time of day")])
    tests = {arc: shapiro(seen) for arc, seen in minutes.items()}
    statistics, p_values = ({arc: float(test[part]) for arc, test in tests.items()} for part in (0, 1))
    return Normality(options.level, statistics, p_values, minutes)
