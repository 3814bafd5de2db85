"""Reads a cell that says when: a date, a time of day or a window, perhaps with a time zone."""

import re
from typing import NamedTuple

from drayage._files.cells import Cell, text_of
from drayage._files.clock_cells import bare_number, clock_time, hours_or_minutes, military_time, time_of_day
from drayage._files.date_cells import WrittenDate, numbered_date, split_date
from drayage._model.times import DAY

NIGHTFALL = 15 * 60
"""A window that opens this late, and closes earlier in the day, runs through the night."""

_ZONES = {"z": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "cest": 2, "est": -5, "edt": -4, "cst": -6, "cdt": -5}
_ZONES |= {"mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_OFFSET = r"(?P<sign>[-+])(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?"
_NAMED_ZONE = re.compile(rf"(?<=[\dm.]) ?\(?(?P<name>{'|'.join(_ZONES)})(?: ?{_OFFSET})?\)?$")
# A minus sign also joins the two times of a window. It begins an offset only after seconds, as programs write them.
_BARE_OFFSET = re.compile(rf"(?P<clock>[^-+]+(?=\+)|t?\d\d:\d\d:\d\d(?:\.\d+)? ?(?=-(?:0\d|1[0-2]))){_OFFSET}")
_BETWEEN = re.compile(r" ?[-\u2010-\u2015\u2212~] ?| (?:to|until|till|and|bis) ")
_FIRST_COME = re.compile(r"\(?\bfcfs\b\)?", re.I)
_ONE_SIDE = re.compile(r"(.* |)(by|before|until|after|from) (.+)", re.I)
_HALF = re.compile(r"([ap])\.? ?(?:m\.?)?$")
_WORDS = {"noon": "12:00", "midnight": "24:00"}
# No day's minutes come near this, and every timestamp since 2001 is above it.
_UNIX_TIME = 1e9


class Moment(NamedTuple):
    date: WrittenDate | None
    """None if it has only a time."""
    minutes: float | None
    """The time of day, or None if it has only a date."""
    offset: int | None = None
    """The minutes by which its clock is ahead of UTC, if it says so."""
    is_bare: bool = False
    """Whether `minutes` is a number that stood alone, and so might be a clock time such as 1330."""


When = tuple[Moment] | tuple[Moment, Moment]
"""One moment, or the two that begin and end a window."""


def moment(cell: Cell, decimal: str | None) -> When:
    """Reads a column that has our own name. It has one moment, and a number in it is minutes."""
    date, text = split_date(_tidied(cell)) if isinstance(cell, str) else (None, "")
    clock, offset = _split_zone(text.lower())
    # A number of minutes in a cell with a date's format shows as a day around 1900.
    if date and not text and (date.year or 2000) >= 2000:
        return (Moment(date, None),)
    if (minutes := clock_time(clock.removeprefix("t"))) is not None:
        return (Moment(date, minutes, offset),)
    minutes = time_of_day(cell, decimal)
    if minutes >= _UNIX_TIME:
        raise ValueError(_unix_time(cell, minutes))
    return (Moment(None, minutes, is_bare=bare_number(cell) is not None),)


def when(cell: Cell, decimal: str | None) -> When:
    """Reads a column of the trade, such as an appointment: "12/28/2026 07:00-08:00", "0700", "1-3 PM"."""
    text = _FIRST_COME.sub("", _tidied(cell)).strip() or text_of(cell)
    if not re.fullmatch(r"0\d{3}", text) and (number := bare_number(cell)) is not None:
        return (_numbered(cell, number),)
    if single := _stamp(text):
        return (single,)
    if (side := _ONE_SIDE.fullmatch(text)) and (time := _stamp(side[1] + side[3])) and time.minutes is not None:
        whole_day = Moment(time.date, None)
        return (time, whole_day) if side[2].lower() in ("after", "from") else (whole_day, time)
    for mark in _BETWEEN.finditer(text.lower()):
        if window := _window(text[: mark.start()], text[mark.end() :]):
            return window
    raise ValueError(f"must be a date, a time or a window, such as 2026-12-28 8:00-10:00, not {text_of(cell)!r}")


def plain_time(cell: Cell, decimal: str | None) -> float:
    """Reads a time that holds on any day, such as when a site opens or a shift starts."""
    first, *others = _plain_times(cell, decimal)
    if others:
        raise ValueError(f"must be one time, such as 6:00, not {text_of(cell)!r}")
    return first


def plain_hours(cell: Cell, decimal: str | None) -> tuple[float, ...]:
    """Reads a window that holds on any day. It has no times if it never closes."""
    if re.fullmatch(r"(?i)(?:open )?24 ?(?:/ ?7|x7|h|hrs?|hours)", text_of(cell)):
        return ()
    if len(times := _plain_times(cell, decimal)) < 2:
        raise ValueError(f"must be two times, such as 6:00-18:00, not {text_of(cell)!r}")
    return times[0], past_midnight(*times)


def past_midnight(start: float, end: float) -> float:
    """The end of "22:00-02:00" or "7:00-3:00" is tomorrow. "8:00-5:00" more likely lacks a PM, and is left as it is."""
    return end + DAY * (end < start < DAY and (start >= NIGHTFALL or end <= 3.5 * 60))


def _plain_times(cell: Cell, decimal: str | None) -> tuple[float, ...]:
    times, expected = [], f"must be a time such as 6:00, without a date or a zone, not {text_of(cell)!r}"
    try:
        moments = when(cell, decimal)
    except ValueError as error:
        raise ValueError(expected if str(error).startswith("must be") else error) from None
    for date, minutes, offset, is_bare in moments:
        if date or minutes is None or offset is not None:
            raise ValueError(expected)
        # A number alone is minutes only if it cannot be a clock time. `note_bare_hours` says how it was read.
        times.append((is_bare and military_time(minutes)) or minutes)
    return tuple(times)


def _tidied(cell: Cell) -> str:
    return " ".join(text_of(cell)[:200].split())


def _unix_time(cell: Cell, number: float) -> str:
    unit = "seconds" if number < 100 * _UNIX_TIME else "milliseconds"
    return f"{text_of(cell)!r} looks like {unit} since 1970, and a number is read as minutes; write a time such as 8:00"


def _numbered(cell: Cell, number: float) -> Moment:
    # A spreadsheet counts days, so the fraction is the time. It shows when a cell has lost its format.
    minutes = round(number % 1 * DAY * 60) / 60
    if date := numbered_date(number):
        return Moment(date, minutes or None)
    if number >= _UNIX_TIME:
        raise ValueError(_unix_time(cell, number))
    if not 0 <= number < 10_000:
        raise ValueError(f"must be a date or a time, not {text_of(cell)!r}")
    if 0 < number < 1:
        return Moment(None, minutes)
    if 0 < number <= 24:
        raise ValueError(hours_or_minutes(cell))
    return Moment(None, number, is_bare=True)


def _split_zone(text: str) -> tuple[str, int | None]:
    if match := _NAMED_ZONE.search(text):
        clock, offset = text[: match.start()], 60 * _ZONES[match["name"]]
    elif match := _BARE_OFFSET.fullmatch(text):
        clock, offset = match["clock"].strip(), 0
    else:
        return text, None
    shift = 60 * int(match["hours"] or 0) + int(match["minutes"] or 0)
    return clock, offset - shift if match["sign"] == "-" else offset + shift


def _stamp(text: str, half: str = "") -> Moment | None:
    """`half` is the AM or PM that a time without one takes."""
    date, rest = split_date(text)
    if not rest:
        return Moment(date, None) if date else None
    clock, offset = _split_zone(rest.lower())
    clock = re.sub(r"^t(?=\d)| ?(?:hrs?|hours)$", "", _WORDS.get(clock, clock))
    clock = _HALF.sub(r"\1m", clock) if _HALF.search(clock) else clock + half
    if re.fullmatch(r"\d{3,4}", clock):
        minutes = military_time(int(clock))
    else:
        minutes = clock_time(re.sub(r"^(\d\d?)\.(?=\d\d$)", r"\1:", clock))
    return None if minutes is None else Moment(date, minutes, offset)


def _window(opening: str, closing: str) -> When | None:
    # In "8-10" the numbers are hours, but in "1-3" they could be of the night or of the afternoon.
    if re.fullmatch(r"(?:.* )?(?:0?[6-9]|1\d|2[0-3])", opening) and re.fullmatch(r"0?[7-9]|1\d|2[0-4]", closing):
        opening, closing = f"{opening}:00", f"{closing}:00"
    first, last = _stamp(opening), _stamp(closing)
    if last is None:
        return None
    if last.minutes is not None and not last.date and _HALF.search(_split_zone(closing.lower())[0]):
        # In "1-3 PM" and "11-1 PM" the first time is in whichever half of the day puts it closest before the second.
        halves = [each for half in ("pm", "am") if (each := _stamp(opening, half)) and each.minutes is not None]
        first = next((each for each in halves if (each.minutes or 0) <= last.minutes), first)
    if first is None or (first.minutes is None and not last.date):
        return None
    if last.date or first.minutes is None or last.minutes is None:
        return first, last
    if re.search(r"\dT\d", opening) and re.fullmatch(r"(?:0\d|1[0-2]):?[03]0", closing):
        if last.minutes > first.minutes:
            raise ValueError(f"ends in -{closing}, which could close a window or be a time zone; add the seconds")
        return (first._replace(offset=-round(last.minutes)),)
    # "22:00-02:00" runs through the night, but "10:00-2:00" more likely lacks a PM, and is left to be refused.
    is_overnight = last.minutes < first.minutes and (first.minutes >= NIGHTFALL or last.minutes == 0)
    last = last._replace(date=first.date, minutes=last.minutes + DAY * is_overnight)
    return first._replace(offset=last.offset if first.offset is None else first.offset), last
