"""Points in time, as minutes and as people write them."""

import re

TOLERANCE = 1.01e-6
"""A time or a demand may pass its limit by this much, so that rounding alone breaks no rule.

Users are promised 1e-6. The rest makes sure that an excess of exactly 1e-6 is allowed however its sum rounds. The core
has the same number, in `rounding.rs`.
"""

DAY = 24 * 60

CLOCK_TIME = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)


def parse_time(text: str) -> float:
    """Minutes after midnight for "HH:MM" or "HH:MM:SS". Hours past 23 lie in the following days."""
    match = CLOCK_TIME.fullmatch(text.strip())
    if not match:
        raise ValueError(f'{text!r} is not a time; write a number of minutes, or "HH:MM"')
    hours, minutes, seconds = (int(part or 0) for part in match.groups())
    return 60 * hours + minutes + seconds / 60


def format_time(minutes: float) -> str:
    """The nearest "HH:MM"; "26:30" is tomorrow."""
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:02}:{rest:02}"


def format_apart(first: float, second: float) -> tuple[str, str]:
    """Formats two different times, with as much precision as it takes to see that they differ."""
    if format_time(first) != format_time(second):
        return format_time(first), format_time(second)
    return f"minute {round(first, 6):.15g}", f"minute {round(second, 6):.15g}"


def not_before(end: float | None, start: float | None, message: str) -> float | None:
    """Returns `end`, or raises `message` with both times if it lies more than the tolerance before `start`."""
    if end is not None and start is not None and start > end + TOLERANCE:
        raise ValueError(message.format(*format_apart(end, start)) + '; for a time tomorrow, add 24 hours ("26:30")')
    return end
