"""Dates with a time of day, as people and their programs write them."""

import datetime
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from drayage._errors import InputError
from drayage._files.date_cells import SHORT_MONTHS
from drayage._files.wording import some_of
from drayage._io.notes import note

_STAMP = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
    r"(?P<first>\d{1,4}|[a-z]{3,9})(?P<mark>[-/. ]) ?(?P<second>\d{1,2}|[a-z]{3,9})[-/., ] ?(?P<third>\d{1,4})"
    r"(?:t|,? )(?P<hour>\d{1,2})(?::(?P<minute>[0-5]\d)|(?= ?[ap]m)) ?(?P<half>[ap]m)?"
    r" ?(?P<zone>z|utc|(?P<sign>[-+])(?P<hours>[01]\d)(?::?(?P<minutes>[0-5]\d))?)?",
    re.ASCII,
)
_WITHIN_HOUR = re.compile(r":([0-5]\d)(?::[0-5]\d(?:[.,]\d+)?)?", re.ASCII)
# Summer time moves a clock by this many minutes at most.
_SUMMER_TIME = 60


class Calendar(NamedTuple):
    """What the user has said about the dates and the clock."""

    zone: datetime.tzinfo | None = None
    """The zone of the day's clock. With None, each hour counts as it is written."""
    day_first: bool | None = None


class Departure(NamedTuple):
    day: int
    """The ordinal of the date."""
    hour: int
    offset: int | None
    """The minutes by which the clock that was written is ahead of UTC, if it says so."""


def parse_departures(texts: Sequence[str], calendar: Calendar) -> list[Departure | str]:
    """For each text its departure, or else the cause of its fault.

    Dates such as 5/1/2012 are read day first or month first for the whole list, whichever makes more of them valid.
    """
    # Minutes and seconds are dropped first, which leaves thousands of texts to parse instead of millions. Zones differ
    # by quarters of an hour, so those are kept for converting.
    rounded = ":00" if calendar.zone is None else lambda match: f":{int(match[1]) // 15 * 15:02}"
    hours = [_WITHIN_HOUR.sub(rounded, text, count=1) for text in texts]
    distinct = list(dict.fromkeys(hours))
    stamps = dict(zip(distinct, _read_all(distinct, calendar), strict=True))
    return [
        f"{text[:40]!r} {stamp}; write it like 2012-05-01T06:00" if isinstance(stamp := stamps[hour], str) else stamp
        for text, hour in zip(texts, hours, strict=True)
    ]


def judge_zones(table: str, offsets: set[int | None], calendar: Calendar) -> None:
    """Says how the departures' zones were taken, and refuses those that cannot all be the day's clock."""
    if not (stated := sorted(offset for offset in offsets if offset is not None)):
        return
    zones = some_of([_zone_name(offset) for offset in stated] + ["no zone"] * (None in offsets))
    if calendar.zone is not None:
        rest = " Those without a zone count as written." * (None in offsets)
        note(f"{table} has departures in {zones}; they are converted to {calendar.zone}.{rest}", "travel")
    elif stated[-1] - stated[0] > _SUMMER_TIME:
        raise InputError(f"has departures in {zones}; give the zone of the day's clock with the option time_zone")
    else:
        advice = "if that is not the day's clock, give the option time_zone"
        note(f"{table} has departures in {zones}. Each hour counts as written; {advice}.", "travel")


def _zone_name(offset: int) -> str:
    return str(datetime.timezone(datetime.timedelta(minutes=offset)))


def _read_all(texts: Sequence[str], calendar: Calendar) -> Iterator[Departure | str]:
    matches = [_STAMP.fullmatch(" ".join(text.lower().split())) for text in texts]
    month_first, day_first = ([_read(match, order, calendar.zone) for match in matches] for order in (False, True))
    orders = (day_first, month_first) if calendar.day_first else (month_first, day_first)
    read = min(orders, key=lambda stamps: stamps.count(None))
    # A date only says which rows share a day, and whether it is summer. So the order of day and month is in doubt only
    # if both orders are valid and differ in that.
    is_open = calendar.day_first is None and month_first.count(None) == day_first.count(None)
    is_open = is_open and _grouping(month_first) != _grouping(day_first)
    for stamp, other in zip(read, day_first, strict=True):
        if stamp is None:
            yield "is not a date with a time of day"
        elif is_open and stamp != other:
            yield "may have the day or the month first"
        else:
            yield stamp


def _grouping(stamps: Sequence[Departure | None]) -> list[tuple[int, int] | None]:
    days: dict[int, int] = {}
    return [(days.setdefault(stamp.day, len(days)), stamp.hour) if stamp else None for stamp in stamps]


def _read(match: re.Match[str] | None, day_first: bool, zone: datetime.tzinfo | None) -> Departure | None:
    if match is None:
        return None
    first, second, third = match["first"], match["second"], match["third"]
    if first.isdigit() and len(first) == 4:
        year, month, day = first, second, third
    elif first.isdigit() and (day_first or match["mark"] == "." or second.isalpha()):
        day, month, year = first, second, third
    else:
        month, day, year = first, second, third
    hour, offset = int(match["hour"]), _offset(match)
    if hour > (12 if match["half"] else 23):
        return None
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "pm" else 0)
    try:
        number = int(month) if month.isdigit() else SHORT_MONTHS.index(month[:3]) + 1
        time = datetime.datetime(int(year) + 2000 * (len(year) == 2), number, int(day), hour, int(match["minute"] or 0))
        if zone is not None and offset is not None:
            time = time.replace(tzinfo=datetime.timezone(datetime.timedelta(minutes=offset))).astimezone(zone)
    except (ValueError, OverflowError):
        return None
    return Departure(time.toordinal(), time.hour, offset)


def _offset(match: re.Match[str]) -> int | None:
    minutes = 60 * int(match["hours"] or 0) + int(match["minutes"] or 0)
    return None if not match["zone"] else -minutes if match["sign"] == "-" else minutes
