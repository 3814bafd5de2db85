"""Gives the orders of the day their windows, and leaves out the others."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any

from drayage._errors import InputError
from drayage._files.account import rows_left_out
from drayage._files.cells import text_of
from drayage._files.day_clock import Clock
from drayage._files.order_bounds import BOTH, EARLIEST, LATEST, ROLES, STOP, Bound, bounds_of
from drayage._files.order_days import day_to_plan, days_of, is_missed, opens_too_late, why_left_out
from drayage._files.order_types import contents_of
from drayage._files.sheet import Entry
from drayage._files.trade_sheet import Offer, TradeSheet
from drayage._files.when_cells import DAY, NIGHTFALL
from drayage._files.wording import rows_named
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
    days = {order.row: days for order in orders if (days := days_of(bounds[order.row]))}
    day = day_to_plan(clock, days, [bound for each in bounds.values() for bound in each])
    for place in places:
        _bind(sheet, place, bounds[place.row], day)
    end = max(DAY, shift_end, *(place.values.get("latest", 0) for place in places))
    waiting: dict[str, list[int]] = {}
    for order in orders:
        own = bounds[order.row]
        own = [bound for bound in own if not (day and _is_waived(sheet, order, bound, own, day, end))]
        if why := day and why_left_out(own, days.get(order.row), day, end, clock):
            sheet.left_out[order.row] = why
            continue
        _bind(sheet, order, own, day)
        _read_windows(sheet, order)
        for bound in own:
            if opens_too_late(bound, day, end):
                waiting.setdefault(bound.offer.header, []).append(order.row)
    if day and orders and all(order.row in sheet.left_out for order in orders):
        raise InputError(f"has no order for {clock.shown(day)}: {rows_left_out(sheet)}")
    for header, rows in waiting.items():
        note(f"In {rows_named(rows)}, {header!r} is after the day, so a truck could only wait for it overnight.")
    return clock.shown(day) if day else None


def _offers(sheet: TradeSheet, entry: Entry) -> dict[str, list[Offer]]:
    """Where our own columns give a window, the trade's were most likely copied into them. Only their dates count."""
    filled = {*entry.values, *sheet.offered(entry)}
    offers = {term: sheet.take(entry, term) for term in ROLES if term in filled}
    own = {ROLES[term].part + side for term, each in offers.items() if each[0].is_own for side in ROLES[term].sides}
    dated = []
    for term, each in offers.items():
        part, sides, is_booked = ROLES[term]
        if own and term != "date" and (is_booked or part == STOP) and own & {part + side for side in sides}:
            others = [offer for offer in each if not offer.is_own]
            sheet.carry(entry, others, f"{part}earliest and {part}latest give the window")
            dated += [offer for offer in others if is_booked and not offer.fault and offer.value[0].date]
            each = [offer for offer in each if offer.is_own]
        offers[term] = sheet.readable(entry, term, each)
        for offer in offers[term]:
            sheet.used.setdefault(offer.header, term)
    if dated:
        offers["date"] = dated[:1]
        sheet.used.setdefault(dated[0].header, "date")
    return {term: each for term, each in offers.items() if each}


def _is_waived(
    sheet: TradeSheet, order: Entry, bound: Bound, bounds: Sequence[Bound], day: datetime.date, end: float
) -> bool:
    """Carries along a time at an end that cannot be kept, if a dispatcher would move the container all the same."""
    part, why = ROLES[bound.term].part, None
    if bound.term == "last_free_day":
        opening = max((other.on(day) for other in bounds if other.key == "origin_earliest"), default=0)
        if bound.on(day) <= 0 or bound.on(day) < opening:
            why = "the last free day is over before the container can be taken"
    elif part != STOP and (is_missed(bound, day) or opens_too_late(bound, day, end)):
        is_empty, days = contents_of(order)[part.rstrip("_")] == {"empty"}, days_of(bounds)
        is_due = days is not None and days[0] <= day <= days[1]
        if is_missed(bound, day) and (is_empty or part == "origin_") and (is_due or days is None):
            why = "it passed before the day, and the container is moved all the same"
        elif is_empty and is_due:
            why = "it is after the day, and the empty is moved on the day all the same"
    if why:
        sheet.carry(order, [bound.offer], why)
    return why is not None


def _bind(sheet: TradeSheet, entry: Entry, bounds: Sequence[Bound], day: datetime.date | None) -> None:
    """Of several bounds on one side, the tightest holds."""
    tightest: dict[str, tuple[float, Offer]] = {}
    for bound in bounds:
        if _binds(bound, bounds, day) and entry.row not in sheet.carried.get(bound.offer.header, ()):
            key, minutes = bound.key, bound.on(day)
            if key not in tightest or (minutes > tightest[key][0]) == (bound.side == EARLIEST):
                tightest[key] = minutes, bound.offer
    for key, (minutes, offer) in tightest.items():
        opens, opening = tightest.get(key.replace(LATEST, EARLIEST), (minutes, offer))
        if minutes < NIGHTFALL <= opens and not (offer.is_own or offer.value[-1].date):
            minutes += DAY
        # The model's own message is the clearer one for a single cell, and for our own columns.
        if opens > minutes + TOLERANCE and opening is not offer and not (opening.is_own and offer.is_own):
            cause = f"{text_of(offer.cell)!r} is before {text_of(opening.cell)!r} in the column {opening.header!r}"
            sheet.complain(entry.row, offer.header, cause)
        sheet.accept(entry, key, Offer(offer.header, offer.cell, max(minutes, 0)))


def _binds(bound: Bound, bounds: Sequence[Bound], day: datetime.date | None) -> bool:
    if bound.side == EARLIEST:
        return not bound.date or bound.on(day) > 0 or (bound.on(day) == 0 and bound.minutes is not None)
    if bound.side != LATEST or len(ROLES[bound.term].sides) == 1:
        return True
    if bound.minutes is None:
        # A date alone says which day it is. A night shift may still finish the order after midnight.
        return False
    # Beside "From 13:00" and "To 14:00", an appointment of 13:00 only repeats the start.
    others = {other.side: other for other in bounds if other.term == ROLES[bound.term].part + other.side}
    is_repeat = LATEST in others and others.get(EARLIEST, bound).on(day) == bound.on(day)
    return not (is_repeat and len(bound.offer.value) == 1)


def _read_windows(sheet: TradeSheet, order: Entry) -> None:
    if order.values.keys() & {*BOTH}:
        why = "takes the place of earliest and latest, so empty those to use it"
        sheet.carry(order, sheet.take(order, "windows"), why)
    sheet.adopt(order, "windows")
