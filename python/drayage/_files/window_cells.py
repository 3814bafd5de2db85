"""Reads several windows from one cell."""

import re

from drayage._files.cells import is_blank
from drayage._files.clock_cells import bare_number, shift_time, time_of_day
from drayage._model.times import not_before

Window = tuple[float | None, float | None]

_PAIR = re.compile(r"[\[(]([^\[\](),]*),([^\[\](),]*)[\])]")
_BETWEEN_WINDOWS = re.compile(r"[;,|/\r\n]|\s(?:or|and|&)\s", re.IGNORECASE)
_BETWEEN_TIMES = re.compile(r"[-\u2010-\u2015\u2212]|\bto\b", re.IGNORECASE)
_HALF_OF_DAY = re.compile(r"[ap]\.?\s?m\.?$", re.IGNORECASE)


def windows(text: str) -> list[Window]:
    """Reads a text such as "8:00-10:00; 13:00-", or pairs as JSON and Python write them."""
    if (pairs := _PAIR.findall(text)) and not _PAIR.sub("", text).strip("[](),; "):
        found = [(_listed_time(opens), _listed_time(closes)) for opens, closes in pairs]
    else:
        found = [_span(part.strip()) for part in _BETWEEN_WINDOWS.split(text) if part.strip()]
    if not found:
        raise ValueError(_expected(text))
    for opens, closes in found:
        not_before(closes, opens, "a window closes at {}, before it opens at {}")
    return found


def _listed_time(text: str) -> float | None:
    text = text.strip(" '\"")
    return None if is_blank(text) else shift_time(text, ".") if bare_number(text) is None else time_of_day(text, ".")


def _span(text: str) -> Window:
    times = [time.strip() for time in _BETWEEN_TIMES.split(text)]
    # In "800-1000" and "8-10" the numbers could be times of day or minutes.
    if len(times) != 2 or not any(times) or any(bare_number(time) is not None for time in times):
        raise ValueError(_expected(text))
    if len({bool(_HALF_OF_DAY.search(time)) for time in times if time}) > 1:
        raise ValueError(f"{text!r} needs AM or PM after both times, or after neither")
    opens, closes = (shift_time(time, ".") if time else None for time in times)
    return opens, closes


def _expected(text: str) -> str:
    return f"must be windows such as 8:00-10:00; 13:00-15:00, not {text!r}"
