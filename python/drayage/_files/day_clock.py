"""Settles what a sheet's dates and times leave open: the order of day and month, the year, the zone, bare numbers."""

import datetime
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from drayage._errors import Fault, InputError
from drayage._files.cells import text_of
from drayage._files.clock_cells import hours_or_minutes, military_time
from drayage._files.date_cells import WrittenDate, numbered_date, split_date, written
from drayage._files.trade_sheet import Offer, TradeSheet
from drayage._files.when_cells import DAY, Moment
from drayage._files.wording import rows_named
from drayage._io.notes import note
from drayage._model.faults import suggestion
from drayage._model.times import format_time

# 8.30 and 08.15 look like clock times, because nobody writes a number of minutes with such a zero.
_DOTTED_CLOCK = re.compile(r"\d\d?[.,][0-5]0|0\d[.,][0-5]\d")
# Read in the wrong order, neighbouring days lie a month apart.
_CLOSE_DAYS = 20
_AS_CLOCK = " If they are clock times, write them like 8:00."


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
        self._dates = _calendar(sheet, dates, given, options.get("day_first"))
        self.day = given and self._dates[given]
        """The day that the user chose, if any."""
        self._texts: dict[datetime.date | None, str] = {
            self._dates[date]: date.text for date in dates if len(date.orders()) > 1 and date.mark
        }
        self._zone: datetime.tzinfo | None = options.get("time_zone") or _only_zone(sheet, cells)
        has_zones = any(each.offset is not None for _, offer in cells for each in offer.value)
        if "time_zone" in options and not has_zones and "traffic" not in options:
            note("No time states its zone, so the option time_zone has no effect.")
        _check_own_numbers(sheet, [(row, offer) for row, offer in cells if offer.is_own])
        self._is_military = _are_military(sheet, [(row, offer) for row, offer in cells if not offer.is_own])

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


def _calendar(
    sheet: TradeSheet, dates: Mapping[WrittenDate, tuple[int, Offer]], given: WrittenDate | None, day_first: bool | None
) -> dict[WrittenDate, datetime.date | None]:
    everything = [*dates, *filter(None, [given])]
    if day_first is None:
        day_first = _has_day_first(sheet, dates, everything)
    calendar = _read(everything, day_first)
    for date, (row, offer) in dates.items():
        if calendar[date] is None:
            cause = f"{date.text!r} is no date with the {'day' if day_first else 'month'} first, as the others have it"
            sheet.complain(row, offer.header, cause)
    if given and calendar[given] is None:
        # The option need not be spelt like the sheet.
        calendar[given] = _read(everything, not day_first)[given]
    return calendar


def _read(dates: Sequence[WrittenDate], day_first: bool) -> dict[WrittenDate, datetime.date | None]:
    """A date without a year gets the one that puts it nearest to the others, or to today."""
    whole = (date.read(day_first, 1) for date in reversed(dates) if date.year)
    near = next(filter(None, whole), datetime.date.today())

    def nearest(date: WrittenDate) -> datetime.date | None:
        readings = filter(None, (date.read(day_first, near.year + step) for step in (-1, 0, 1)))
        return min(readings, key=lambda reading: abs(reading - near), default=None)

    return {date: nearest(date) for date in dates}


def _has_day_first(
    sheet: TradeSheet, dates: Mapping[WrittenDate, tuple[int, Offer]], everything: Sequence[WrittenDate]
) -> bool:
    numeric = [date for date in everything if date.mark and date.first != date.second]
    if proven := [next(iter(date.orders())) for date in numeric if date in dates and len(date.orders()) == 1]:
        return 2 * sum(proven) > len(proven)
    doubtful = [date for date in numeric if len(date.orders()) > 1]
    if not doubtful or all(date.mark == "." for date in doubtful):
        return bool(doubtful)
    month_first, day_first = (_span(_read(everything, order)) for order in (False, True))
    if month_first == day_first == 0:
        return False
    if min(month_first, day_first) <= _CLOSE_DAYS < max(month_first, day_first):
        first = "day" if day_first < month_first else "month"
        note(
            f"Dates such as {doubtful[0].text!r} are read with the {first} first, as they then lie closest together. "
            "The option day_first settles it."
        )
        return day_first < month_first
    row, offer = dates.get(doubtful[0]) or next(iter(dates.values()))
    cause = f"{doubtful[0].text!r} may have the month or the day first; say which with the option day_first"
    raise InputError([Fault(sheet.place(row, offer.header), cause)])


def _span(calendar: Mapping[WrittenDate, datetime.date | None]) -> int:
    days = [date.toordinal() for date in calendar.values() if date]
    return max(days, default=0) - min(days, default=0)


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


def _bare(cells: Sequence[tuple[int, Offer]]) -> list[tuple[int, Offer, float]]:
    return [(row, offer, offer.value[0].minutes) for row, offer in cells if offer.value[0].is_bare]


def _check_own_numbers(sheet: TradeSheet, cells: Sequence[tuple[int, Offer]]) -> None:
    """Under our own headers a number is minutes. It is refused if it may be an hour."""
    bare = _bare(cells)
    # A textbook day has x and y, whole numbers and no clock times. Only there does a small number surely mean minutes.
    is_real_day = (
        "lat" in sheet.keys or sheet.is_export or len(bare) < len(cells) or any(value % 1 for *_, value in bare)
    )
    all_are_small = all(value <= 24 for *_, value in bare)
    for row, offer, value in bare:
        if 0 < value <= 24 and ((is_real_day and all_are_small) or _DOTTED_CLOCK.fullmatch(text_of(offer.cell))):
            sheet.complain(row, offer.header, hours_or_minutes(offer.cell))
    if _could_be_military(bare):
        _note_numbers(bare, "minutes after midnight", _AS_CLOCK)


def _are_military(sheet: TradeSheet, cells: Sequence[tuple[int, Offer]]) -> bool:
    """Under the trade's headers, 800 is 08:00 if every number could be a clock time."""
    bare = _bare(cells)
    is_military = _could_be_military(bare) and "x" not in sheet.keys
    if is_military:
        _note_numbers([(row, offer, military_time(value) or 0) for row, offer, value in bare], "clock times")
    elif any(text_of(offer.cell)[0] == "0" and len(text_of(offer.cell)) == 4 for _, offer in cells):
        for row, offer, value in bare:
            if military_time(value) is None:
                sheet.complain(row, offer.header, f"{text_of(offer.cell)!r} is no clock time like the others")
        return True
    elif bare:
        _note_numbers(bare, "minutes after midnight", _AS_CLOCK)
    return is_military


def _could_be_military(bare: Sequence[tuple[int, Offer, float]]) -> bool:
    return any(value >= 100 for *_, value in bare) and all(military_time(value) is not None for *_, value in bare)


def _note_numbers(bare: Sequence[tuple[int, Offer, float]], meaning: str, advice: str = "") -> None:
    _, offer, minutes = next((each for each in bare if each[2] >= 100), bare[0])
    rows = rows_named({row: None for row, *_ in bare})
    note(f"The numbers in {rows} are read as {meaning}: {text_of(offer.cell)} is {format_time(minutes)}.{advice}")
