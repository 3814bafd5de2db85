"""Where the travel times come from."""

import functools
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Field, field_serializer, field_validator, model_validator

from drayage._errors import Fault, InputError
from drayage._limits import MAX_TRAVEL_TIMES, enforce
from drayage._model.covariance import Covariance, factorise
from drayage._model.fields import Amount, Flag, Given, Items, Time
from drayage._model.matrix import Floats, Matrix, Rows
from drayage._model.observations import Observations, arcs_without_spread
from drayage._model.periods import Period, require_rising, require_sd_for_each_road
from drayage._model.record import Record

# Each key that only refines a form, and the keys of which it needs one.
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

    The times are `minutes` (fixed, or normal with `sd` or `covariance`), `periods`, or `observations`.
    """

    speed_kmh: Annotated[Amount, Field(ge=1e-3)] | None = None
    detour: Annotated[Amount, Field(gt=0, le=1e3)] | None = None
    minutes: Matrix | None = None
    sd: Matrix | None = None
    covariance: Covariance | None = None
    periods: Items[Period] | None = None
    correlation: Annotated[Amount, Field(le=1)] | None = None
    observations: Observations | str | None = None
    """Readings, or the path of a file of them, which the problem reads when it is built."""
    at: Time | None = None
    correlated: Flag | None = None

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
        # Leaving out defaults would compare an array with None.
        return self.model_dump(mode="json", by_alias=True, exclude_none=True)

    def _given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    @functools.cached_property
    def _covariance_factors(self) -> Floats | None:
        """Kept, as finding them is both the check of the matrix and the costly part of using it."""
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
        return self
