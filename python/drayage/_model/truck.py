"""A kind of truck."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated

from pydantic import Field, ValidationInfo, field_validator

from drayage._model.breaks import Breaks
from drayage._model.costs import Costs
from drayage._model.fields import Amount, Count, Flag, FrozenDict, Given, Id, Names, Table, Text, Time, one_of
from drayage._model.record import Record
from drayage._model.times import not_before
from drayage._model.under_way import UnderWay

DEPARTURE_STEP = 15
"""Under uncertain travel a truck leaves at its `start`, or a multiple of this many minutes later, as in the core."""


class Truck(Record):
    """A kind of truck: `count` identical trucks with the same shift and limits."""

    name: Text | None = None
    """What the outputs call this kind, or with a `count` of 1 its driver. With None they use its index in the fleet."""
    count: Count | None = None
    """How many trucks of this kind there are. None means as many as needed, and 0 means none."""
    start: Time = 0
    """When each truck may first leave the port or its `home`, in minutes after midnight or as "HH:MM"."""
    end: Time | None = None
    """When its route must have ended, in minutes after midnight or as "HH:MM". None means at any time."""
    max_stops: Count | None = None
    """The most requests in its route, over all trips. None means no limit."""
    capacity: Amount | None = None
    """The most that the requests' `demand` may add up to in a trip, or a network day's route. None means no limit."""
    slots: Annotated[Count, one_of(1, 2)] = 2
    """How many containers of 20 ft it carries at once, 1 or 2. A longer container needs 2."""
    max_trips: Count = 1
    """On a port day, the most trips from the port and back in its route. Each trip serves at least one request."""
    turn: Amount = 0
    """On a port day, the minutes at the port between two trips. They do not count as waiting."""
    fixed_cost: Amount = 0
    """The cost of each truck of this kind that is used."""
    skills: Names = ()
    """What the truck and its driver are fit for, such as `["hazmat"]`. It may serve a request only if it has all of
    that request's `needs`. By default it has none.
    """
    home: Id | None = None
    """The id of the site where it starts, with nothing on board. A network day needs it, and a port day has none."""
    finish: Id | None = None
    """On a network day, the id of the site where it ends, with nothing on board. None means its `home`."""
    returns: Flag = True
    """On a network day, False makes its route open: it ends when its last stop is done, wherever that is."""
    max_weight: Amount | None = None
    """On a network day, the most that the loaded containers on board may weigh at one time. None means no limit."""
    latest_start: Time | None = None
    """When it must have left. It leaves between `start` and this, at a time that makes its day shortest. None means
    that it leaves at `start`. Under uncertain travel it leaves a multiple of 15 minutes after `start`.
    """
    max_duration: Amount | None = None
    """The most minutes from leaving to finishing. None means no limit. Under uncertain travel it is one more window
    that can be missed.
    """
    max_driving: Amount | None = None
    """The most minutes of driving in all, under uncertain travel the expected ones. None means no limit."""
    breaks: Breaks | None = None
    """The most driving without a break, and how long a break lasts. None means that no breaks are needed."""
    costs: Costs | None = None
    """What this kind's time and distance cost. They replace the problem's `costs` whole. None means those."""
    under_way: UnderWay | None = None
    """On a network day, the state of a truck that has already left. It is then one truck, and has a route even with
    nothing to do. None is a truck that has not left.
    """
    details: Table[Text] = Field(default_factory=FrozenDict)
    """Texts by name, such as a phone number. They are carried to the outputs, and bind nothing."""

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
            home: str | None = ...,
            finish: str | None = ...,
            returns: bool = ...,
            max_weight: float | None = ...,
            latest_start: float | str | None = ...,
            max_duration: float | None = ...,
            max_driving: float | None = ...,
            breaks: Given[Breaks] | None = ...,
            costs: Given[Costs] | None = ...,
            under_way: Given[UnderWay] | None = ...,
            details: Mapping[str, str] = ...,
        ) -> None: ...

    @field_validator("end")
    @classmethod
    def _ends_after_starting(cls, end: float | None, info: ValidationInfo) -> float | None:
        return not_before(end, info.data.get("start"), "the shift ends at {}, before it starts at {}")

    @field_validator("latest_start")
    @classmethod
    def _follows_the_start(cls, latest: float | None, info: ValidationInfo) -> float | None:
        return not_before(latest, info.data.get("start"), "the truck must leave by {}, but may not leave before {}")

    @field_validator("under_way")
    @classmethod
    def _is_one_truck(cls, under_way: UnderWay | None, info: ValidationInfo) -> UnderWay | None:
        if under_way is not None and info.data.get("count") not in (None, 1):
            raise ValueError(f"describes one truck, but the count is {info.data['count']}")
        return under_way

    @field_validator("returns")
    @classmethod
    def _agrees_with_finish(cls, returns: bool, info: ValidationInfo) -> bool:
        if not returns and info.data.get("finish") is not None:
            raise ValueError("is false, so the route ends at its last stop and cannot also have a finish")
        return returns


def last_start_of(truck: Truck) -> float:
    """When the truck must have left. Its start is free if that is after `start`."""
    return truck.start if truck.latest_start is None else max(truck.start, truck.latest_start)


def count_of(truck: Truck) -> int | None:
    """How many trucks of this kind there are. None means as many as needed."""
    return truck.count if truck.under_way is None else 1


def end_of_duty(truck: Truck, start: float) -> float | None:
    """When `max_duration` is up for a truck that leaves at `start`. None unless that is before its shift ends."""
    if truck.max_duration is None:
        return None
    end = start + truck.max_duration
    return end if truck.end is None or end < truck.end else None
