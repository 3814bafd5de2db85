"""Puts the dates and times of a sheet on one clock, that of the day."""

import datetime
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from drayage._errors import Fault, InputError
from drayage._files.bare_times import are_military, check_own_numbers
from drayage._files.clock_cells import military_time
from drayage._files.date_cells import WrittenDate, numbered_date, split_date, written
from drayage._files.date_order import calendar_of
from drayage._files.offers import Offer
from drayage._files.trade_sheet import TradeSheet
from drayage._files.when_cells import Moment
from drayage._io.notes import note
from drayage._model.faults import suggestion
from drayage._model.times import DAY


class Stamp(NamedTuple):
    """A moment on the day's clock. A part that is None was not stated."""

    date: datetime.date | None
    minutes: float | None


def date_option(value: Any) -> WrittenDate:
    if isinstance(value, datetime.date) and value == value:
        return written(datetime.date(value.year, value.month, value.day))
    text = value.strip() if isinstance(value, str) else ""
    if text.lower() in ("today", "tomorrow"):
        return written(datetime.date.today() + datetime.timedelta(text.lower() == "tomorrow"))
    date, rest = (numbered_date(int(text)), "") if re.fullmatch("[0-9]{8}", text) else split_date(text)
    if date is None or rest:
        raise ValueError(f"must be a date such as 2026-12-28, or today or tomorrow, not {value!r}")
    return date


def zone_option(name: Any) -> datetime.tzinfo:
    try:
        return name if isinstance(name, datetime.tzinfo) else ZoneInfo(name)
    except (ZoneInfoNotFoundError, OSError, TypeError, ValueError):
        hint = suggestion(name, available_timezones()) if isinstance(name, str) else ""
        raise ValueError(f"must name a zone such as America/Chicago or UTC, not {name!r}{hint}") from None


class Clock:
    """Made from every cell that says when, with its row, because some doubts show only when all are compared."""

    def __init__(self, sheet: TradeSheet, cells: Sequence[tuple[int, Offer]], options: Mapping[str, Any]) -> None:
        self._sheet = sheet
        dates = {each.date: (row, offer) for row, offer in reversed(cells) for each in offer.value if each.date}
        # Programs write 1899, 1900 or 1970 where they have no date.
        dates = {date: cell for date, cell in dates.items() if (date.year or 2000) > 1970}
        given: WrittenDate | None = options.get("date")
        self._dates = calendar_of(sheet, dates, given, options.get("day_first"))
        self.day = given and self._dates[given]
        """The day that the user chose, if any."""
        self._texts: dict[datetime.date | None, str] = {
            self._dates[date]: date.text for date in dates if len(date.orders()) > 1 and date.mark
        }
        self._zone: datetime.tzinfo | None = options.get("time_zone") or _only_zone(sheet, cells)
        has_zones = any(each.offset is not None for _, offer in cells for each in offer.value)
        if "time_zone" in options and not has_zones and "traffic" not in options:
            note("No time states its zone, so the option time_zone has no effect.")
        check_own_numbers(sheet, [(row, offer) for row, offer in cells if offer.is_own])
        self._is_military = are_military(sheet, [(row, offer) for row, offer in cells if not offer.is_own])

    def date(self, moment: Moment) -> datetime.date | None:
        return moment.date and self._dates.get(moment.date)

    def shown(self, date: datetime.date) -> str:
        """A date that could be read in two ways is shown as it was typed, so that the note claims neither."""
        return self._texts.get(date, date.isoformat())

    def stamp(self, row: int, offer: Offer, moment: Moment, lent: datetime.date | None) -> Stamp:
        """`lent` is the date that the row gives a time without one."""
        date, minutes = self.date(moment) or lent, moment.minutes
        if minutes is not None and moment.is_bare and self._is_military and not offer.is_own:
            minutes = military_time(minutes)
        if minutes is None or moment.offset is None or self._zone is None:
            return Stamp(date, minutes)
        start = datetime.datetime.combine(date or self.day or datetime.date.today(), datetime.time())
        try:
            utc = start.replace(tzinfo=datetime.UTC) + datetime.timedelta(minutes=minutes - moment.offset)
            minutes = (utc.astimezone(self._zone).replace(tzinfo=None) - start).total_seconds() / 60
            days = int(minutes // DAY) if minutes != moment.minutes else 0
            return Stamp(date and date + datetime.timedelta(days), minutes - DAY * days)
        except OverflowError:
            self._sheet.complain(row, offer.header, "lies outside the calendar")
            return Stamp(None, None)


def _only_zone(sheet: TradeSheet, cells: Sequence[tuple[int, Offer]]) -> datetime.tzinfo | None:
    """UTC is how systems store times, so any other zone beside it is the one that the trucks work in."""
    first = {
        each.offset: (row, offer) for row, offer in reversed(cells) for each in offer.value if each.offset is not None
    }
    if not first:
        return None
    local = sorted(first.keys() - {0}, key=lambda offset: first[offset][0]) or [0]
    zone = datetime.timezone(datetime.timedelta(minutes=local[0]))
    for offset in local[1:2]:
        row, offer = first[offset]
        cause = f"is in another time zone than row {first[local[0]][0]}; name the day's own with the option time_zone"
        raise InputError([Fault(sheet.place(row, offer.header), cause)])
    converted = "; the times in UTC are converted to it" * (len(first) > 1)
    note(
        f"The day's clock is {zone}, as the orders' times state{converted}. Shifts and opening hours are taken to be "
        "on that clock too. The option time_zone sets another."
    )
    return zone
