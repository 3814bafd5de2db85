"""A kind of truck."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

from pydantic import ValidationInfo, field_validator

from drayage._model.fields import Amount, Count, Names, Text, Time, one_of
from drayage._model.record import Record
from drayage._model.times import not_before


class Truck(Record):
    """`count` identical trucks. None means no limit, and 0 means 0."""

    name: Text | None = None
    count: Count | None = None
    start: Time = 0
    end: Time | None = None
    max_stops: Count | None = None
    capacity: Amount | None = None
    slots: Annotated[Count, one_of(1, 2)] = 2
    max_trips: Count = 1
    turn: Amount = 0
    fixed_cost: Amount = 0
    skills: Names = ()
    """What the truck and its driver are fit for, such as `["hazmat"]`. It may serve a request only if it has all of
    that request's `needs`. By default it has none."""

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            name: str | None = ...,
            count: int | None = ...,
            start: float | str = ...,
            end: float | str | None = ...,
            max_stops: int | None = ...,
            capacity: float | None = ...,
            slots: int = ...,
            max_trips: int = ...,
            turn: float = ...,
            fixed_cost: float = ...,
            skills: Sequence[str] | None = ...,
        ) -> None: ...

    @field_validator("end")
    @classmethod
    def _ends_after_starting(cls, end: float | None, info: ValidationInfo) -> float | None:
        return not_before(end, info.data.get("start"), "the shift ends at {}, before it starts at {}")
