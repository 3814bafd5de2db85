"""Picks the day to plan, and says which orders belong to it."""

import datetime
from collections import Counter
from collections.abc import Sequence

from drayage._errors import Fault, InputError
from drayage._files.day_clock import Clock
from drayage._files.order_bounds import BOTH, EARLIEST, LATEST, ROLES, STOP, Bound
from drayage._io.notes import note

Days = tuple[datetime.date, datetime.date]
"""The first and the last date that an order is booked for."""


def days_of(bounds: Sequence[Bound]) -> Days | None:
    """The stop decides, then an appointment at the origin, then the row's date, then one at the destination."""
    dated: dict[str, list[Bound]] = {}
    for bound in bounds:
        if bound.date and ROLES[bound.term].is_booked:
            dated.setdefault("date" if bound.term == "date" else ROLES[bound.term].part, []).append(bound)
    for part in (STOP, "origin_", "date", "destination_"):
        # An end with only one of its two times has a release or a deadline, which does not fix the day.
        if part in dated and (part == STOP or {bound.side for bound in dated[part]} == {*BOTH}):
            dates = [bound.date for bound in dated[part] if bound.date]
            return min(dates), max(dates)
    return None


def day_to_plan(clock: Clock, booked: Sequence[datetime.date], bounds: Sequence[Bound]) -> datetime.date | None:
    """`booked` has the first date of each order that has one."""
    dated = {bound.date: bound for bound in reversed(bounds) if bound.date}
    if clock.day:
        if not dated:
            note("No column that binds has a date, so the option date has no effect.")
        return clock.day
    counts = Counter(booked)
    if len(dated) > 1 and not counts:
        header = next(iter(dated.values())).offer.header
        cause = "has deadlines on several dates, and no order says which day is planned; name it with the option date"
        raise InputError([Fault(f"column {header}", cause)])
    day = min(counts or dated, key=lambda date: (-counts[date], date), default=None)
    if day and len(counts) > 1:
        note(f"Of the orders' {len(counts)} days, {clock.shown(day)} is planned. The option date picks another.")
    elif day:
        note(f"The day planned is {clock.shown(day)}, the only one that the orders are for.")
    return day


def why_left_out(
    bounds: Sequence[Bound], days: Days | None, day: datetime.date, end: float, clock: Clock
) -> str | None:
    """`end` is the end of the day, or of its last shift if that is later."""
    if days and not days[0] <= day <= days[1] and not _is_in_the_night(bounds, days[0], day, end):
        return f"it is for {clock.shown(days[0])}"
    for bound in bounds:
        if is_missed(bound, day):
            return f"its {bound.offer.header!r} passed before the day"
        if days is None and opens_too_late(bound, day, end):
            return f"its {bound.offer.header!r} is after the day"
    return None


def is_missed(bound: Bound, day: datetime.date | None) -> bool:
    has_passed = bound.date and day and bound.date < day and bound.on(day) <= 0
    return bool(has_passed) and bound.side == LATEST and bound.term != "date"


def opens_too_late(bound: Bound, day: datetime.date | None, end: float) -> bool:
    return bool(bound.date) and bound.side == EARLIEST and bound.term != "date" and bound.on(day) >= end


def _is_in_the_night(bounds: Sequence[Bound], date: datetime.date, day: datetime.date, end: float) -> bool:
    closing = [bound.on(day) for bound in bounds if bound.side == LATEST and bound.date == date]
    if date > day:
        # A window that is still open after the night shift is left to the next day's drivers.
        return bool(closing) and min(closing) <= end
    # Yesterday's 25:00 is today.
    opening = [bound.on(day) for bound in bounds if bound.side == EARLIEST and bound.minutes is not None]
    return bool(closing and opening) and min(closing) >= max(opening) >= 0
