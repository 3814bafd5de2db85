"""Turns a row's appointments, deadlines and dates into bounds on its stop and on its two ends."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from drayage._files.day_clock import Clock
from drayage._files.offers import Offer
from drayage._model.times import DAY

STOP = ""
EARLIEST, LATEST = BOTH = ("earliest", "latest")


class Role(NamedTuple):
    part: str
    """What a column bounds, as the prefix of the keys: the stop, "origin_" or "destination_"."""
    sides: Sequence[str]
    """The keys that it bounds."""
    is_booked: bool = True
    """Whether it says when the order is done, and not only from or until when it could be."""


ROLES = {
    **{
        part + name: Role(part, sides)
        for part in (STOP, "origin_", "destination_")
        for name, sides in (("appointment", BOTH), (EARLIEST, [EARLIEST]), (LATEST, [LATEST]))
    },
    "date": Role(STOP, BOTH),
    "deliver_by": Role(STOP, [LATEST], is_booked=False),
    "available": Role("origin_", [EARLIEST], is_booked=False),
    "last_free_day": Role("origin_", [LATEST], is_booked=False),
    "earliest_return": Role("destination_", [EARLIEST], is_booked=False),
    "cut_off": Role("destination_", [LATEST], is_booked=False),
    # These two are a place's hours. They are here because they may have a date or a zone like any other time.
    "opens": Role(STOP, ["opens"], is_booked=False),
    "closes": Role(STOP, ["closes"], is_booked=False),
}


class Bound(NamedTuple):
    term: str
    """The key of its column, in `ROLES`."""
    side: str
    """Whether it is the earliest or the latest."""
    offer: Offer
    """Its cell."""
    date: datetime.date | None
    """None means the day that is planned."""
    minutes: float | None
    """The time of day. None means the whole of its date."""

    @property
    def key(self) -> str:
        return ROLES[self.term].part + self.side

    def on(self, day: datetime.date | None) -> float:
        """The minutes after the midnight that begins `day`."""
        minutes = DAY * (self.side == LATEST) if self.minutes is None else self.minutes
        return minutes + DAY * (self.date - day).days if self.date and day else minutes


def bounds_of(row: int, offers: Mapping[str, Sequence[Offer]], clock: Clock) -> list[Bound]:
    """A time without a date takes the nearest: one beside it, one of the same appointment, or the row's."""
    dates = {
        term: date
        for term, cells in offers.items()
        for offer in reversed(cells)
        if (date := clock.date(offer.value[0]))
    }

    def lent_to(term: str) -> datetime.date | None:
        part = ROLES[term].part
        near = [other for other in dates if ROLES[other].is_booked and other != "date"]
        same = [other for other in near if ROLES[other].part == part and ROLES[term].is_booked]
        for other in (term, *same, "date", *sorted(near, key=lambda other: ROLES[other].part != STOP)):
            if other in dates:
                return dates[other]
        return None

    bounds = [bound for term in offers for bound in _bounds(row, term, offers[term], clock, lent_to(term))]
    return [bound for bound in bounds if not _is_superseded(bound, bounds)]


def _bounds(row: int, term: str, offers: Sequence[Offer], clock: Clock, lent: datetime.date | None) -> Iterator[Bound]:
    for offer in offers:
        for side in ROLES[term].sides:
            date, minutes = clock.stamp(row, offer, offer.value[-(side == LATEST)], lent)
            # A workbook or a frame keeps a date as its midnight. Nobody books that minute, or ends a day with it.
            is_date = minutes == 0 and len(offer.value) == 1 and offer.value[0].date and not offer.is_own
            if date or minutes is not None:
                yield Bound(term, side, offer, date, None if is_date or term == "date" else minutes)


def _is_superseded(bound: Bound, bounds: Sequence[Bound]) -> bool:
    """A date alone has done its work once a time has taken it. The row's date yields to any date of the stop."""
    role = ROLES[bound.term]
    if bound.minutes is not None or not role.is_booked:
        return bound.minutes is None and any(other.term == bound.term and other.minutes is not None for other in bounds)
    others = (other for other in bounds if ROLES[other.term].is_booked and ROLES[other.term].part == role.part)
    if bound.term == "date":
        return bound.date is None or any(other.term != "date" for other in others)
    return any(other.minutes is not None and other.offer.value[0].date is None for other in others)
