"""Reads dates, as people and their programs write them."""

import datetime
import re
from typing import NamedTuple

_MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
SHORT_MONTHS = [month[:3] for month in _MONTHS]
_MONTH = rf"(?P<name>{'|'.join(_MONTHS)}|sept|{'|'.join(SHORT_MONTHS)})\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
# After a month's name, two digits are a year only if a mark ties them to it. "28 Dec 10 AM" has no year.
_YEAR = r"(?:(?:[-/]|,? ?(?=(?:19|20)\d\d(?!\d)))(?P<year>\d{4}|\d\d))?"
_FORMS = [
    re.compile(
        rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?(?P<date>{form})(?:$|(?=t\d)|,? (?:at |[@-] ?)?)", re.I
    )
    for form in (
        r"(?P<year>\d{4})[-/.年](?P<month>\d\d?)[-/.月](?P<day>\d\d?)日?",
        r"(?P<first>\d\d?)(?P<mark>[-/.])(?P<second>\d\d?)(?P=mark)(?P<year>\d{4}|\d\d)",
        r"(?P<first>\d\d)(?P<mark>\.)(?P<second>\d\d)\.",
        r"(?P<first>\d\d?)(?P<mark>/)(?P<second>\d\d?)",
        rf"{_DAY}[-/ ]?{_MONTH}{_YEAR}",
        rf"{_MONTH}[-/ ]?{_DAY}{_YEAR}",
    )
]


class WrittenDate(NamedTuple):
    """What one cell says. The order of month and day, and a missing year, can be settled only from the others."""

    text: str
    """The date as it was typed."""
    year: int | None
    """None if it was left out."""
    first: int
    """The month, unless the order is open."""
    second: int
    """The day, unless the order is open."""
    mark: str | None = None
    """The mark between the numbers, if they could be in either order."""

    def read(self, is_day_first: bool, year: int) -> datetime.date | None:
        """None if there is no such date. `year` stands in for a missing one."""
        month, day = (self.second, self.first) if is_day_first and self.mark else (self.first, self.second)
        try:
            return datetime.date(self.year or year, month, day)
        except ValueError:
            return None

    def orders(self) -> set[bool]:
        """For each order in which this is a date, whether it has the day first."""
        return {is_day_first for is_day_first in (False, True) if self.read(is_day_first, 2000)}


def written(date: datetime.date) -> WrittenDate:
    return WrittenDate(date.isoformat(), date.year, date.month, date.day)


def split_date(text: str) -> tuple[WrittenDate | None, str]:
    """The date at the start of a text, if any, and the rest. It raises `ValueError` for one that no calendar has."""
    match = next(filter(None, (form.match(text) for form in _FORMS)), None)
    if match is None:
        return None, text
    parts = match.groupdict()
    year = int(digits) + 2000 * (len(digits) == 2) if (digits := parts.get("year")) else None
    month = SHORT_MONTHS.index(name[:3].casefold()) + 1 if (name := parts.get("name")) else None
    first, second = month or int(parts.get("month") or parts["first"]), int(parts.get("day") or parts["second"])
    date = WrittenDate(parts["date"], year, first, second, parts.get("mark"))
    if not date.orders():
        raise ValueError(f"there is no date {date.text!r}")
    return date, text[match.end() :]


def numbered_date(number: float) -> WrittenDate | None:
    """The date that a number such as 20261228 stands for, or a spreadsheet's count of days such as 46384."""
    if 36526 <= number < 73051:
        return written(datetime.date(1899, 12, 30) + datetime.timedelta(int(number)))
    if 2e7 < number < 2.1e7 and number % 1 == 0:
        date = WrittenDate(f"{number:.0f}", int(number // 10000), int(number // 100 % 100), int(number % 100))
        return date if date.orders() else None
    return None
