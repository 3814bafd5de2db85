"""Travel times that change during the day."""

import itertools
from collections.abc import Sequence
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from drayage._errors import Fault, InputError
from drayage._limits import MAX_PERIODS, enforce
from drayage._model.fields import Time
from drayage._model.matrix import Floats, Matrix
from drayage._model.record import Record
from drayage._model.times import TOLERANCE, format_time


class Period(Record):
    """The times of the legs that begin between `from` and the next period."""

    start: Time = Field(alias="from")
    """When the period begins, as minutes after midnight or "HH:MM". Its key is `from`."""
    minutes: Matrix
    """The mean travel times in minutes, as `[origin][destination]`. An entry of None or infinity is no road."""
    sd: Matrix | None = None
    """The standard deviation of each entry of `minutes`, in minutes. None means that this period's times are certain.
    """

    @model_validator(mode="after")
    def _has_an_sd_for_each_road(self) -> Self:
        require_sd_for_each_road(self.minutes, self.sd)
        return self


def require_sd_for_each_road(minutes: Floats, sd: Floats | None) -> None:
    if sd is None:
        return
    if len(sd) != len(minutes):
        raise InputError([Fault("sd", f"has {len(sd)} rows, but minutes has {len(minutes)}")])
    require_entry_for_each_road("sd", minutes, sd)


def require_entry_for_each_road(key: str, minutes: Floats, matrix: Floats) -> None:
    unknown = np.argwhere(np.isinf(matrix) & has_road(minutes))
    if len(unknown):
        place = "{}[{}][{}]".format(key, *unknown[0])
        others = f"; so are {len(unknown) - 1:,} more" if len(unknown) > 1 else ""
        raise InputError([Fault(place, f"is null, but minutes has a road there{others}")])


def has_road(minutes: Floats) -> np.ndarray:
    """Which entries of a matrix, or of a stack of them, are roads between two different sites."""
    return np.asarray(np.isfinite(minutes) & ~np.eye(minutes.shape[-1], dtype=bool))


def require_rising(starts: Sequence[float], place: str) -> None:
    """Refuses starts that do not rise. `place` says where a start is, with `{}` for its index."""
    if not starts:
        raise ValueError("needs at least one period")
    enforce("", len(starts), MAX_PERIODS, "periods")
    faults = [
        Fault(place.format(index), f"{format_time(start)} must be later than the period before, {format_time(before)}")
        for index, (before, start) in enumerate(itertools.pairwise(starts), 1)
        if start <= before
    ]
    if faults:
        raise InputError(faults)


def period_at(starts: Floats, times: Floats | float) -> np.ndarray:
    """The period of a truck that leaves at each of the times. The first period reaches back without end."""
    return np.asarray(np.searchsorted(starts[1:] - TOLERANCE, times, side="right"))


def weighted_factors(weights: Floats, periods: np.ndarray, factors: Floats) -> Floats:
    """For each day, its row of `factors` times the row of `weights` for its period."""
    first, last = periods.min(), periods.max()
    return np.asarray((factors @ weights[first : last + 1].T)[np.arange(len(periods)), periods - first])
