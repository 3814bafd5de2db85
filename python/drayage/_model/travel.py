"""Where the travel times come from."""

import functools
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Self

import numpy as np
from pydantic import Field, field_serializer, field_validator, model_validator

from drayage._errors import Fault, InputError
from drayage._limits import MAX_TRAVEL_TIMES, enforce
from drayage._model.covariance import Covariance, factorise
from drayage._model.fields import Amount, Flag, Given, Items, Time
from drayage._model.matrix import Floats, Matrix, Rows
from drayage._model.observations import Observations, arcs_without_spread
from drayage._model.periods import Period, require_entry_for_each_road, require_rising, require_sd_for_each_road
from drayage._model.record import Record

# These keys mean nothing alone. Each needs at least one of the keys listed for it.
_NEEDS = {
    "sd": ("minutes",),
    "covariance": ("minutes",),
    "correlation": ("sd", "periods"),
    "at": ("observations",),
    "correlated": ("sd", "covariance", "periods", "observations"),
}
_EXCLUSIVE = (("minutes", "periods", "observations"), ("sd", "covariance"))


class Travel(Record):
    """A speed for sites that have `lat` and `lon`, or times in the order of the sites.

    The times are `minutes` (fixed, or normal with `sd` or `covariance`), `periods`, or `observations`. A field that is
    None is not in use. Without any, sites with `x` and `y` are a straight line apart, at one unit a minute.
    """

    speed_kmh: Annotated[Amount, Field(ge=1e-3)] | None = None
    """The speed between sites that have `lat` and `lon`, in km/h. None means 50."""
    detour: Annotated[Amount, Field(gt=0, le=1e3)] | None = None
    """The length of a road divided by the great-circle distance, for sites that have `lat` and `lon`. None means 1.3.
    """
    minutes: Matrix | None = None
    """The travel times in minutes, as `[origin][destination]`. With `sd` or `covariance` they are the means. An entry
    of None or infinity is no road. The matrix may be asymmetric, and may break the triangle inequality.
    """
    sd: Matrix | None = None
    """The standard deviation of each entry of `minutes`, in minutes. It makes the times normally distributed."""
    covariance: Covariance | None = None
    """The covariance of the arcs, in minutes squared, instead of `sd`. The arc from site i to site j has the index `i *
    len(sites) + j`.
    """
    periods: Items[Period] | None = None
    """Times that change during the day, in order of their start. The period in which a leg begins holds for all of it.
    The first period reaches back without end, and the last one forward.
    """
    correlation: Annotated[Amount, Field(le=1)] | None = None
    """The correlation between any two legs, from 0 to 1, for `sd` or `periods`. None means 0."""
    observations: Observations | str | None = None
    """Measured times, or the path of a table with the columns origin, destination, departure and minutes. A `Problem`
    reads that file when it is built, and keeps the readings. Each date is one sample, and each clock hour one period.
    """
    at: Time | None = None
    """A time of day, as minutes after midnight or "HH:MM", whose period of the `observations` holds all day. None means
    that each period holds at its own time.
    """
    correlated: Flag | None = None
    """False makes the legs independent, and keeps the variance of each. None means true."""
    km: Matrix | None = None
    """The distances in kilometres, as `[origin][destination]`, beside any form of times. `Costs.km` pays for them.
    Without it, `x` and `y` give the straight line, and `lat` and `lon` the great circle times `detour`.
    """

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            speed_kmh: float | None = ...,
            detour: float | None = ...,
            minutes: Rows | None = ...,
            sd: Rows | None = ...,
            covariance: Rows | None = ...,
            periods: Sequence[Given[Period]] | None = ...,
            correlation: float | None = ...,
            observations: Given[Observations] | str | os.PathLike[str] | None = ...,
            at: float | str | None = ...,
            correlated: bool | None = ...,
            km: Rows | None = ...,
        ) -> None: ...

    @property
    def has_times(self) -> bool:
        """Whether the times are given, so that the sites need no coordinates."""
        return self.minutes is not None or self.is_uncertain

    @property
    def is_uncertain(self) -> bool:
        """Whether a leg's time depends on chance or on the time of day."""
        return bool(self._given(*_NEEDS["correlated"]))

    def to_dict(self) -> dict[str, Any]:
        """The fields that are in use, as plain lists and numbers, ready for `json.dump`."""
        # `exclude_defaults` would compare each array with its default None, which gives no single truth value.
        return self.model_dump(mode="json", by_alias=True, exclude_none=True)

    def _given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    @functools.cached_property
    def _covariance_factors(self) -> Floats | None:
        """The factors are cached, because validation has to compute them and they are costly to compute again."""
        return None if self.minutes is None or self.covariance is None else factorise(self.minutes, self.covariance)

    @field_validator("observations", mode="plain", json_schema_input_type=Observations | str | None)
    @classmethod
    def _is_a_path_or_readings(cls, value: Any) -> Observations | str | None:
        if value is None or isinstance(value, str | os.PathLike):
            return None if value is None else os.fsdecode(value)
        if not isinstance(value, Mapping | Observations):
            raise ValueError('must be the path of a file, or an object with the keys "from" and "minutes"')
        observations = value if isinstance(value, Observations) else Observations.from_dict(value)
        for origin, destination in arcs_without_spread(observations.minutes)[:1]:
            cause = f"the arc from site {origin} to site {destination} has no period with readings on two days"
            raise InputError([Fault("minutes", f"{cause}, so its variance is unknown")])
        return observations

    @field_serializer("observations")
    def _as_given(self, value: Observations | str | None) -> Any:
        return value.to_dict() if isinstance(value, Observations) else value

    @field_validator("periods")
    @classmethod
    def _follow_each_other(cls, periods: tuple[Period, ...] | None) -> tuple[Period, ...] | None:
        if periods is not None:
            require_rising([period.start for period in periods], "[{}].from")
            sites = len(periods[0].minutes)
            faults = [
                Fault(f"[{index}].minutes", f"has {len(period.minutes)} rows, but the first period has {sites}")
                for index, period in enumerate(periods)
                if len(period.minutes) != sites
            ]
            if faults:
                raise InputError(faults)
            enforce("", len(periods) * sites**2, MAX_TRAVEL_TIMES, "travel times (periods x sites x sites)")
        return periods

    @model_validator(mode="after")
    def _is_one_form(self) -> Self:
        faults = [
            Fault("", f"{' and '.join(given)} cannot be combined")
            for keys in _EXCLUSIVE
            if len(given := self._given(*keys)) > 1
        ]
        faults += [
            Fault(key, f"needs {' or '.join(_NEEDS[key])}")
            for key in self._given(*_NEEDS)
            if not self._given(*_NEEDS[key])
        ]
        if self.has_times and self._given("speed_kmh", "detour"):
            faults.append(
                Fault("", "speed_kmh and detour are for lat and lon, and cannot be combined with given times")
            )
        if faults:
            raise InputError(faults)
        if self.minutes is not None and self.is_uncertain:
            enforce("minutes", self.minutes.size, MAX_TRAVEL_TIMES, "uncertain travel times")
            require_sd_for_each_road(self.minutes, self.sd)
            _ = self._covariance_factors
        self._require_km_for_each_road()
        return self

    def _require_km_for_each_road(self) -> None:
        if self.km is None:
            return
        if isinstance(self.observations, Observations):
            times = self.observations.minutes.min(axis=(0, 1))
        elif self.periods:
            times = np.min([period.minutes for period in self.periods], axis=0)
        else:
            times = np.zeros_like(self.km) if self.minutes is None else self.minutes
        # A file of observations is not read yet, and a matrix of the wrong size is reported with the sites.
        if not isinstance(self.observations, str) and times.shape == self.km.shape:
            require_entry_for_each_road("km", times, self.km)
