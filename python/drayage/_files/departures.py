"""Dates with a time of day, as people and their programs write them."""

import datetime
import re
from collections.abc import Iterator, Sequence

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_STAMP = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
    r"(?P<first>\d{1,4}|[a-z]{3,9})(?P<mark>[-/. ]) ?(?P<second>\d{1,2}|[a-z]{3,9})[-/., ] ?(?P<third>\d{1,4})"
    r"(?:t|,? )(?P<hour>\d{1,2})(?::00|(?= ?[ap]m)) ?(?P<half>[ap]m)?"
    r" ?(?:z|utc|[-+]\d\d(?::?\d\d)?)?",
    re.ASCII,
)
_WITHIN_HOUR = re.compile(r":[0-5]\d(?::[0-5]\d(?:[.,]\d+)?)?", re.ASCII)


def parse_departures(texts: Sequence[str]) -> list[tuple[int, int] | str]:
    """For each text, the ordinal of its date and its clock hour as written, or else the cause of its fault.

    Dates such as 5/1/2012 are read day first or month first for the whole list, whichever makes more of them valid.
    """
    # Minutes and seconds are dropped first, which leaves thousands of texts to parse instead of millions.
    hours = [_WITHIN_HOUR.sub(":00", text, count=1) for text in texts]
    distinct = list(dict.fromkeys(hours))
    stamps = dict(zip(distinct, _read_all(distinct), strict=True))
    return [
        f"{text[:40]!r} {stamp}; write it like 2012-05-01T06:00" if isinstance(stamp := stamps[hour], str) else stamp
        for text, hour in zip(texts, hours, strict=True)
    ]


def _read_all(texts: Sequence[str]) -> Iterator[tuple[int, int] | str]:
    matches = [_STAMP.fullmatch(" ".join(text.lower().split())) for text in texts]
    month_first, day_first = ([_read(match, order) for match in matches] for order in (False, True))
    read = min(month_first, day_first, key=lambda stamps: stamps.count(None))
    # A date only says which rows share a day. So the order of day and month is in doubt only if both orders are valid
    # and group the rows differently, which takes a file that spells its dates in two ways.
    is_open = month_first.count(None) == day_first.count(None) and _grouping(month_first) != _grouping(day_first)
    for stamp, other in zip(read, day_first, strict=True):
        if stamp is None:
            yield "is not a date with a time of day"
        elif is_open and stamp != other:
            yield "may have the day or the month first"
        else:
            yield stamp


def _grouping(stamps: Sequence[tuple[int, int] | None]) -> list[int]:
    days: dict[int | None, int] = {}
    return [days.setdefault(stamp[0] if stamp else None, len(days)) for stamp in stamps]


def _read(match: re.Match[str] | None, day_first: bool) -> tuple[int, int] | None:
    if match is None:
        return None
    first, second, third = match["first"], match["second"], match["third"]
    if first.isdigit() and len(first) == 4:
        year, month, day = first, second, third
    elif first.isdigit() and (day_first or match["mark"] == "." or second.isalpha()):
        day, month, year = first, second, third
    else:
        month, day, year = first, second, third
    hour = int(match["hour"])
    if hour > (12 if match["half"] else 23):
        return None
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "pm" else 0)
    try:
        number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
        return datetime.date(int(year) + (2000 if len(year) == 2 else 0), number, int(day)).toordinal(), hour
    except ValueError:
        return None
