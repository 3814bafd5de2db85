"""A place that trucks drive to."""

from typing import TYPE_CHECKING, Annotated, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from drayage._limits import MAX_NUMBER
from drayage._model.fields import Amount, Flag, Id, Real, Time
from drayage._model.record import Record
from drayage._model.times import not_before

_Coordinate = Annotated[Real, Field(ge=-MAX_NUMBER, le=MAX_NUMBER)]


class Site(Record):
    """A place that trucks drive to. It has `x` and `y`, or `lat` and `lon`, or neither if travel times are given."""

    id: Id
    """The name by which the rest of the problem refers to it. No two sites may share one."""
    x: _Coordinate | None = None
    """Its first coordinate on a plane. Unless the travel times are given, one unit takes one minute."""
    y: _Coordinate | None = None
    """Its second coordinate on a plane, in the unit of `x`."""
    lat: Annotated[Real, Field(ge=-90, le=90)] | None = None
    """Its latitude in degrees, from -90 to 90. North is positive."""
    lon: Annotated[Real, Field(ge=-180, le=180)] | None = None
    """Its longitude in degrees, from -180 to 180. East is positive."""
    turn: Amount = 0
    """On a network day, the minutes that each call here takes, however many containers are exchanged in it."""
    opens: Time | None = None
    """On a network day, the earliest start of an exchange here, in minutes after midnight or as "HH:MM". It does not
    bind a request's own stop.
    """
    closes: Time | None = None
    """On a network day, the latest start of an exchange here, in the same form. None means that it never closes."""
    depot: Flag = False
    """On a network day, whether it gives and takes any empty whose request names no place for it."""

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            id: str,
            x: float | None = ...,
            y: float | None = ...,
            lat: float | None = ...,
            lon: float | None = ...,
            turn: float = ...,
            opens: float | str | None = ...,
            closes: float | str | None = ...,
            depot: bool = ...,
        ) -> None: ...

    @field_validator("closes")
    @classmethod
    def _closes_after_opening(cls, closes: float | None, info: ValidationInfo) -> float | None:
        return not_before(closes, info.data.get("opens"), "the site closes at {}, before it opens at {}")

    @model_validator(mode="after")
    def _has_one_whole_position(self) -> Self:
        for first, second in (("x", "y"), ("lat", "lon")):
            if (getattr(self, first) is None) != (getattr(self, second) is None):
                raise ValueError(f"give both {first} and {second}, or neither")
        if self.x is not None and self.lat is not None:
            raise ValueError("give x and y, or lat and lon, not both")
        return self
