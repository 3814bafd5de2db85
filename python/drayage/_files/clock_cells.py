"""Reads times of day and durations, as people type them, into minutes."""

import re

from drayage._files.cells import Cell, number, plain_decimal, text_of
from drayage._files.date_cells import split_date

_CLOCK = re.compile(r"(\d{1,9})[:h]([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?:\s?(?:h|uhr))?")
_TWELVE_HOURS = re.compile(r"(0?[1-9]|1[0-2])(?:[:.]([0-5]\d)(?::([0-5]\d))?)?\s?([ap])\.?\s?m\.?")
_UNIT = re.compile(r"(?:(?<=\d)|(?<=\d\s))(?:(h|hrs?|hours?)|m|mins?|minutes?)\.?$")


def duration(cell: Cell, decimal: str | None) -> float:
    """The minutes in a cell such as 90, "90 min", "1.5 h" or "1:30"."""
    if not isinstance(cell, str):
        return cell
    if (plain := plain_decimal(cell)) is not None:
        return plain
    text = cell.lower()
    if clock := _CLOCK.fullmatch(text):
        return _minutes(*clock.groups())
    if unit := _UNIT.search(text):
        return number(text[: unit.start()], decimal) * (60 if unit[1] else 1)
    return number(cell, decimal)


def long_duration(cell: Cell, decimal: str | None) -> float:
    """A limit on a driver's hours. A number up to 24 is refused, as it is more likely hours than minutes."""
    if 0 < (bare_number(cell) or 0) <= 24 and (value := duration(cell, decimal)) <= 24:
        raise ValueError(f"{text_of(cell)!r} could be hours or minutes; write {value:g}h or {value:g}min")
    return duration(cell, decimal)


def time_of_day(cell: Cell, decimal: str | None) -> float:
    """The minutes after midnight in "8:00", "8:00 AM" or 480."""
    if not isinstance(cell, str):
        return cell
    if (clock := clock_time(cell)) is not None:
        return clock
    if re.fullmatch(r"0\d{3}", cell):
        raise ValueError(f"{cell!r} could be {cell[:2]}:{cell[2:]} or {int(cell)} minutes; write one of those")
    # Hours are not accepted as a unit, because "8.30 h" is half past eight to some and 8.3 hours to others.
    minutes = cell.lower().removesuffix("min")
    if bare_number(minutes) is None:
        raise ValueError(f"must be a time such as 8:00, 8:00 AM or 480 (minutes), not {cell!r}")
    return number(minutes, decimal)


def clock_time(text: str) -> float | None:
    """The minutes after midnight in "8:00" or "8 AM". None for any other text, a bare number too."""
    if match := _TWELVE_HOURS.fullmatch(text.lower()):
        return _minutes(*match.groups()[:3]) % 720 + (720 if match[4] == "p" else 0)
    return _minutes(*clock.groups()) if (clock := _CLOCK.fullmatch(text.lower())) else None


def military_time(number: float) -> float | None:
    """The minutes after midnight if the number's digits are hours and minutes, as 1330 is 13:30."""
    hours, minutes = divmod(number, 100)
    return 60 * hours + minutes if number % 1 == 0 and 0 <= number <= 2400 and minutes < 60 else None


def shift_time(cell: Cell, decimal: str | None) -> float:
    """A time of day with no others beside it. A number up to 24 is refused, as it could be an hour or minutes."""
    if 0 < (bare_number(cell) or 0) <= 24:
        raise ValueError(hours_or_minutes(cell))
    if split_date(text_of(cell))[0]:
        raise ValueError(f"must be a time without a date, not {cell!r}; for a time tomorrow, add 24 hours (26:30)")
    return time_of_day(cell, decimal)


def bare_number(cell: Cell) -> float | None:
    """The value of a cell that is only a number, or else None. Any comma is taken for the decimal mark."""
    try:
        return number(cell, "," if "," in text_of(cell) else ".")
    except ValueError:
        return None


def hours_or_minutes(cell: Cell) -> str:
    return f"{text_of(cell)!r} could be an hour of the day or minutes; write it like 8:30, or like 8 min"


def _minutes(hours: str, minutes: str | None, seconds: str | None) -> float:
    return 60 * int(hours) + int(minutes or 0) + float((seconds or "0").replace(",", ".")) / 60
