"""Travel times as they were measured, day by day."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, PlainSerializer, PlainValidator, field_validator, model_validator

from drayage._errors import Fault, InputError, LimitError
from drayage._limits import MAX_OBSERVED_DAYS, MAX_PERIODS, MAX_TRAVEL_TIMES, enforce
from drayage._model.fields import Items, Time
from drayage._model.matrix import Floats, array_schema, as_matrix, is_list, to_lists
from drayage._model.periods import require_rising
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
