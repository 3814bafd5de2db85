"""Travel times as they were measured, day by day."""

import functools
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
from pydantic import Field, PlainSerializer, PlainValidator, field_validator, model_validator

from drayage._errors import Fault, InputError, LimitError
from drayage._limits import MAX_OBSERVED_DAYS, MAX_PERIODS, MAX_TRAVEL_TIMES, enforce
from drayage._model.fields import Items, Time
from drayage._model.matrix import Floats, array_schema, as_matrix, is_list, to_lists
from drayage._model.periods import period_at, require_rising
from drayage._model.record import Record

_MOST_FAULTS = 50


def enforce_size(days: int, periods: int, sites: int) -> None:
    enforce("", days, MAX_OBSERVED_DAYS, "days")
    enforce("", periods, MAX_PERIODS, "periods")
    enforce("", days * periods * sites**2, MAX_TRAVEL_TIMES, "travel times (days x periods x sites x sites)")


def _as_readings(value: Any) -> Floats:
    """A read-only copy, with infinity where there is no reading."""
    days = np.asarray(value) if hasattr(value, "__array__") else value
    if not is_list(days) or not len(days) or not all(is_list(day) and len(day) for day in days):
        raise ValueError("must be a list of days, each a list with a matrix for each period")
    periods, sites = len(days[0]), len(days[0][0]) if is_list(days[0][0]) else 0
    enforce_size(len(days), periods, sites)
    readings, faults = np.empty((len(days), periods, sites, sites)), list[Fault]()
    for index, day in enumerate(days):
        if len(day) != periods:
            faults.append(Fault(f"[{index}]", f"has {len(day)} periods, but the first day has {periods}"))
        for period, matrix in enumerate(day[:periods]):
            try:
                readings[index, period] = _matrix_of_readings(matrix, sites)
            except LimitError:
                raise
            except ValueError as error:
                found = error.faults if isinstance(error, InputError) else [Fault("", str(error))]
                faults += [Fault(f"[{index}][{period}]{fault.place}", fault.cause) for fault in found]
            if len(faults) > _MOST_FAULTS:
                raise InputError([*faults, Fault("", "the rest was not examined")])
    if faults:
        raise InputError(faults)
    readings.flags.writeable = False
    return readings


def _matrix_of_readings(value: Any, sites: int) -> Floats:
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        value = np.where(np.isnan(value), np.inf, value)
    matrix = as_matrix(value, null="no reading")
    if len(matrix) != sites:
        raise ValueError(f"has {len(matrix)} rows, but the first matrix has {sites}")
    return matrix


class Observations(Record):
    """Travel times that were measured on several days. Each day is one sample of the traffic."""

    starts: Items[Time] = Field(alias="from")
    """When each period begins, in rising order, as minutes after midnight or "HH:MM". Its key is `from`."""
    minutes: Annotated[Floats, PlainValidator(_as_readings), PlainSerializer(to_lists), array_schema(4, minimum=0)]
    """The readings in minutes, as `[day][period][origin][destination]`. None, or NaN in an array, is no reading, and is
    kept as infinity.
    """

    @functools.cached_property
    def _counts(self) -> np.ndarray:
        """On how many days each leg has a reading. Validation, the fit and the advice on the law all ask."""
        return np.asarray(np.isfinite(self.minutes).sum(axis=0))

    @field_validator("starts")
    @classmethod
    def _rise(cls, starts: tuple[float, ...]) -> tuple[float, ...]:
        require_rising(starts, "[{}]")
        return starts

    @model_validator(mode="after")
    def _has_a_start_for_each_period(self) -> Self:
        if len(self.starts) != self.minutes.shape[1]:
            raise ValueError(f"from lists {len(self.starts)} periods, but each day has {self.minutes.shape[1]}")
        return self


class Centred(NamedTuple):
    """Observations as means and deviations. The arrays are indexed `[period][origin][destination]`, then by day."""

    starts: Floats
    means: Floats
    """Infinity where an arc was never observed."""
    deviations: Floats
    """Each reading less its mean, and 0 where there is no reading."""
    is_read: np.ndarray


def centred(observations: Observations, at: float | None) -> Centred:
    """With `at`, only that period is kept. An arc with too few readings in a period takes those of a stand-in."""
    starts, legs = _fitted_legs(observations, at)
    days = np.moveaxis(observations.minutes, 0, -1)[legs]
    is_read = np.isfinite(days)
    # The least reading is subtracted first, so that rounding cannot give equal readings a variance.
    least = days.min(axis=-1)
    excess = np.subtract(days, least[..., None], out=np.zeros_like(days), where=is_read)
    shift = excess.sum(axis=-1) / np.maximum(observations._counts[legs], 1)
    np.subtract(excess, shift[..., None], out=excess, where=is_read)
    return Centred(starts, least + shift, excess, is_read)


def most_readings(observations: Observations, at: float | None) -> int:
    """The most days on which any one leg between two sites was measured in one of the periods that are fitted."""
    _, (periods, origins, destinations) = _fitted_legs(observations, at)
    return int(observations._counts[periods, origins, destinations][:, origins != destinations].max(initial=0))


def _fitted_legs(observations: Observations, at: float | None) -> tuple[Floats, tuple[np.ndarray, ...]]:
    """The starts of the fitted periods, and for each of their legs the index of its readings within a day."""
    starts, periods = np.array(observations.starts), stand_in_periods(observations._counts >= 2)
    if at is not None:
        period = period_at(starts, at)
        starts, periods = starts[period][None], periods[period][None]
    return starts, (periods, *np.indices(periods.shape[1:]))


def days_with_readings(observations: Observations) -> np.ndarray:
    """The indices of the days on which some leg between two sites was measured."""
    is_between_sites = ~np.eye(observations.minutes.shape[-1], dtype=bool)
    return np.flatnonzero((np.isfinite(observations.minutes) & is_between_sites).any(axis=(1, 2, 3)))


def arcs_without_spread(readings: Floats) -> np.ndarray:
    """The origin and destination of each arc that was observed, but never on two days in the same period."""
    most_days = np.isfinite(readings).sum(axis=0).max(axis=0)
    np.fill_diagonal(most_days, 0)
    return np.argwhere(most_days == 1)


def stand_in_periods(usable: np.ndarray) -> np.ndarray:
    """For each period and arc, the period whose readings stand in for it.

    That is the period itself if it is `usable`, or else the last usable one before it, or else the first usable one.
    """
    periods = np.arange(len(usable)).reshape(-1, 1, 1)
    return np.asarray(np.maximum.accumulate(np.where(usable, periods, usable.argmax(axis=0)), axis=0))
