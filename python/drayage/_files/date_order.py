"""Settles, from all of a sheet's dates together, whether the day or the month comes first, and any missing year."""

import datetime
from collections.abc import Mapping, Sequence

from drayage._errors import Fault, InputError
from drayage._files.date_cells import WrittenDate
from drayage._files.offers import Offer
from drayage._files.trade_sheet import TradeSheet
from drayage._io.notes import note

# Read in the wrong order, neighbouring days lie a month apart.
_CLOSE_DAYS = 20


def calendar_of(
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
