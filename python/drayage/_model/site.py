"""A place that trucks drive to."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from drayage._limits import MAX_NUMBER
from drayage._model.fields import Id, Real
from drayage._model.record import Record

_Coordinate = Annotated[Real, Field(ge=-MAX_NUMBER, le=MAX_NUMBER)]


class Site(Record):
    """A place that trucks drive to. It has `x` and `y`, or `lat` and `lon`, or neither if travel times are given."""

    id: Id
    """The name by which the port and the requests refer to it. No two sites may share one."""
    x: _Coordinate | None = None
    """Its first coordinate on a plane. Unless the travel times are given, one unit takes one minute."""
    y: _Coordinate | None = None
    """Its second coordinate on a plane, in the unit of `x`."""
    lat: Annotated[Real, Field(ge=-90, le=90)] | None = None
    """Its latitude in degrees, from -90 to 90. North is positive."""
    lon: Annotated[Real, Field(ge=-180, le=180)] | None = None
    """Its longitude in degrees, from -180 to 180. East is positive."""

    @model_validator(mode="after")
    def _has_one_whole_position(self) -> Self:
        for first, second in (("x", "y"), ("lat", "lon")):
            if (getattr(self, first) is None) != (getattr(self, second) is None):
                raise ValueError(f"give both {first} and {second}, or neither")
        if self.x is not None and self.lat is not None:
            raise ValueError("give x and y, or lat and lon, not both")
        return self
