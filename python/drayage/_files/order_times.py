"""Picks the day, leaves out the orders of other days, and gives the rest their windows."""

import datetime
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from drayage._errors import Fault, InputError
from drayage._files.cells import text_of
from drayage._files.day_clock import Clock
from drayage._files.order_bounds import BOTH, EARLIEST, LATEST, ROLES, STOP, Bound, bounds_of
from drayage._files.sheet import Entry
from drayage._files.trade_sheet import Offer, TradeSheet
from drayage._files.when_cells import DAY
from drayage._files.wording import some_of
from drayage._io.notes import note
from drayage._model.times import TOLERANCE


def read_times(
    sheet: TradeSheet, orders: Sequence[Entry], places: Sequence[Entry], shift_end: float, options: Mapping[str, Any]
) -> str | None:
    """Returns the day's date, if it has one. `shift_end` decides whether an order in the small hours is tonight's."""
    offers = {entry.row: _offers(sheet, entry) for entry in (*places, *orders)}
    cells = [(row, offer) for row, by_term in offers.items() for each in by_term.values() for offer in each]
    clock = Clock(sheet, cells, options)
    bounds = {row: bounds_of(row, by_term, clock) for row, by_term in offers.items()}
    days = {order.row: days for order in orders if (days := _days_of(bounds[order.row]))}
    day = _day(sheet, clock, days, [bound for each in bounds.values() for bound in each])
    for place in places:
        _bind(sheet, place, bounds[place.row], day)
        if "latest" in place.values:
            shift_end = max(shift_end, place.values["latest"])
    for order in orders:
        if why := day and _why_not(bounds[order.row], days.get(order.row), day, max(DAY, shift_end), clock):
            sheet.left_out[order.row] = why
        else:
            _bind(sheet, order, bounds[order.row], day)
            _read_windows(sheet, order)
    if clock.day and days and all(order.row in sheet.left_out for order in orders):
        dates = some_of(map(clock.shown, sorted({first for first, _ in days.values()})))
        raise InputError(
            [Fault("", f"has no order for {clock.day}, the day of the option date; its dates are {dates}")]
        )
    return clock.shown(day) if day else None


def _offers(sheet: TradeSheet, entry: Entry) -> dict[str, list[Offer]]:
    """Where our own columns give a window, the trade's have most likely been copied into them, and do not bind."""
    filled = {*entry.values, *sheet.offered(entry)}
    offers = {term: sheet.take(entry, term) for term in ROLES if term in filled}
    own = {ROLES[term].part + side for term, each in offers.items() if each[0].is_own for side in ROLES[term].sides}
    for term, each in offers.items():
        role = ROLES[term]
        if term != "date" and role.is_booked and own & {role.part + side for side in role.sides}:
            others = [offer for offer in each if not offer.is_own]
            sheet.carry(entry, others, f"{role.part}earliest and {role.part}latest give the window")
            each = [offer for offer in each if offer.is_own]
        offers[term] = sheet.readable(entry, term, each)
        for offer in offers[term]:
            sheet.used.setdefault(offer.header, term)
    return {term: each for term, each in offers.items() if each}


def _days_of(bounds: Sequence[Bound]) -> tuple[datetime.date, datetime.date] | None:
    """The first and last date that an order is booked for. Its stop's decide, then an appointment at an end."""
    booked = [bound for bound in bounds if bound.date and ROLES[bound.term].is_booked]
    at_stop = [bound for bound in booked if ROLES[bound.term].part == STOP and bound.term != "date"]
    at_ends = [bound for bound in booked if ROLES[bound.term].part != STOP and _is_appointment(bound, booked)]
    dates = [
        bound.date
        for bound in at_stop or at_ends or booked
        if bound.date and (at_stop or at_ends or bound.term == "date")
    ]
    return (min(dates), max(dates)) if dates else None


def _is_appointment(bound: Bound, bounds: Sequence[Bound]) -> bool:
    """An end with only one of its two times has a release or a deadline, which does not fix the day."""
    return {other.side for other in bounds if ROLES[other.term].part == ROLES[bound.term].part} == {*BOTH}


def _day(
    sheet: TradeSheet, clock: Clock, days: Mapping[int, tuple[datetime.date, datetime.date]], bounds: Sequence[Bound]
) -> datetime.date | None:
    dated = {bound.date: bound for bound in reversed(bounds) if bound.date}
    if clock.day:
        if not dated:
            note("The orders have no dates, so the option date has no effect.")
        return clock.day
    counts = Counter(first for first, _ in days.values())
    if len(dated) > 1 and not counts:
        header = next(iter(dated.values())).offer.header
        cause = "has deadlines on several dates, and no order says which day is planned; name it with the option date"
        raise InputError([Fault(f"column {header}", cause)])
    day = min(counts or dated, key=lambda date: (-counts[date], date), default=None)
    if day and len(counts) > 1:
        note(
            f"The orders are for {len(counts)} days, and {clock.shown(day)} is planned. The option date picks another."
        )
    elif day:
        note(f"The day planned is {clock.shown(day)}, the only one that the orders name.")
    return day


def _why_not(
    bounds: Sequence[Bound],
    days: tuple[datetime.date, datetime.date] | None,
    day: datetime.date,
    horizon: float,
    clock: Clock,
) -> str | None:
    if days and not days[0] <= day <= days[1]:
        closing = [bound.on(day) for bound in bounds if bound.side == LATEST and bound.date == days[0]]
        opening = [bound.on(day) for bound in bounds if bound.side == EARLIEST and bound.minutes is not None]
        # A window that opens during a night shift is tonight's, unless it leaves the next day's drivers time too.
        is_tonight = days[0] > day and closing and min(closing) <= horizon
        is_tonight = is_tonight or (days[0] < day and closing and opening and min(closing) >= max(opening) >= 0)
        if not is_tonight:
            return f"it is for {clock.shown(days[0])}"
    for bound in bounds:
        if bound.term != "date" and bound.date:
            is_missed = bound.side == LATEST and bound.date < day and bound.on(day) <= 0
            if is_missed and bound.term != "last_free_day":
                return f"its {bound.offer.header!r} passed before the day"
            if days is None and bound.side == EARLIEST and bound.on(day) >= horizon:
                return f"its {bound.offer.header!r} is after the day"
    return None


def _bind(sheet: TradeSheet, entry: Entry, bounds: Sequence[Bound], day: datetime.date | None) -> None:
    """Of several bounds on one side, the tightest holds."""
    tightest: dict[str, tuple[float, Offer]] = {}
    for bound in bounds:
        if bound.term == "last_free_day" and _is_overdue(bound, bounds, day):
            sheet.carry(entry, [bound.offer], "the last free day is over before the container can be taken")
        elif _binds(bound, bounds, day):
            key, minutes = bound.key, bound.on(day)
            if key not in tightest or (minutes > tightest[key][0]) == (bound.side == EARLIEST):
                tightest[key] = minutes, bound.offer
    for key, (minutes, offer) in tightest.items():
        opens, opening = tightest.get(key.replace(LATEST, EARLIEST), (minutes, offer))
        # The model's own message is the clearer one for a single cell, and for our own columns.
        if opens > minutes + TOLERANCE and opening is not offer and not (opening.is_own and offer.is_own):
            cause = f"{text_of(offer.cell)!r} is before {text_of(opening.cell)!r} in the column {opening.header!r}"
            sheet.complain(entry.row, offer.header, cause)
        sheet.accept(entry, key, Offer(offer.header, offer.cell, max(minutes, 0)))


def _is_overdue(deadline: Bound, bounds: Sequence[Bound], day: datetime.date | None) -> bool:
    """A container that is past its last free day costs demurrage, and is fetched all the same."""
    opening = [bound.on(day) for bound in bounds if bound.key == "origin_earliest"]
    return deadline.on(day) <= 0 or deadline.on(day) < max(opening, default=0)


def _binds(bound: Bound, bounds: Sequence[Bound], day: datetime.date | None) -> bool:
    if bound.side == EARLIEST and bound.date and (bound.on(day) < 0 or (bound.minutes is None and not bound.on(day))):
        return False
    if (
        bound.minutes is None
        and bound.side == LATEST
        and ROLES[bound.term].is_booked
        and len(ROLES[bound.term].sides) > 1
    ):
        # A date alone says which day it is. A night shift may still finish it after midnight.
        return False
    if bound.side == LATEST and len(bound.offer.value) == 1 and bound.term.endswith("appointment"):
        # Beside "From 13:00" and "To 14:00", an appointment of 13:00 only repeats the start.
        others = {other.side: other for other in bounds if other.term == ROLES[bound.term].part + other.side}
        return not (LATEST in others and others.get(EARLIEST, bound).on(day) == bound.on(day))
    return True


def _read_windows(sheet: TradeSheet, order: Entry) -> None:
    """Only among real windows is a cell with a digit a mistyped one. Otherwise the column may hold anything."""
    for offer in sheet.take(order, "windows")[:1]:
        if order.values.keys() & {*BOTH}:
            sheet.carry(order, [offer], "takes the place of earliest and latest, so empty those to use it")
        elif offer.fault and not sheet.has_a_value(offer.header):
            sheet.carry(order, [offer], offer.fault)
        elif sheet.readable(order, "windows", [offer]):
            sheet.accept(order, "windows", offer)
