"""Gives the orders of the day their windows, and leaves out the others."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any

from drayage._errors import InputError
from drayage._files.account import rows_left_out
from drayage._files.day_clock import Clock
from drayage._files.offers import Offer
from drayage._files.order_bounds import BOTH, ROLES, STOP, Bound, bounds_of
from drayage._files.order_days import day_to_plan, days_of, opens_too_late, why_left_out
from drayage._files.order_types import contents_of, ways_of
from drayage._files.order_windows import Windows, why_waived, windows_on
from drayage._files.sheet import Entry
from drayage._files.trade_sheet import TradeSheet
from drayage._files.wording import rows_named
from drayage._io.notes import note
from drayage._model.times import DAY


def read_times(
    sheet: TradeSheet, orders: Sequence[Entry], places: Sequence[Entry], shift_end: float, options: Mapping[str, Any]
) -> str | None:
    """Returns the day's date, if it has one. `shift_end` decides whether an order in the small hours is tonight's."""
    offers = {entry.row: _offers(sheet, entry) for entry in (*places, *orders)}
    cells = [(row, offer) for row, by_term in offers.items() for each in by_term.values() for offer in each]
    clock = Clock(sheet, cells, options)
    groups = _alike(orders, offers)
    bounds = {row: bounds_of(row, offers[row], clock) for row in (*groups, *(place.row for place in places))}
    days = {row: days_of(bounds[row]) for row in groups}
    booked = [first for row, group in groups.items() for first in (days[row] or ())[:1] for _ in group]
    day = day_to_plan(clock, booked, [bound for each in bounds.values() for bound in each])
    for place in places:
        _bind(sheet, [place], windows_on(day, bounds[place.row]))
    end = max(DAY, shift_end, *(place.values.get("latest", 0) for place in places))
    waiting: dict[str, list[int]] = {}
    for row, group in groups.items():
        own = _without_waived(sheet, group, bounds[row], day, end) if day else bounds[row]
        if why := day and why_left_out(own, days[row], day, end, clock):
            sheet.left_out |= {order.row: why for order in group}
            continue
        _bind(sheet, group, windows_on(day, own))
        for bound in own:
            if opens_too_late(bound, day, end):
                waiting.setdefault(bound.offer.header, []).extend(order.row for order in group)
    for order in orders if sheet.has("windows") else ():
        _read_windows(sheet, order)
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


def _alike(orders: Sequence[Entry], offers: Mapping[int, Mapping[str, Sequence[Offer]]]) -> dict[int, list[Entry]]:
    """Groups the orders that have the same type and times, by the row of the first. Long sheets have many such."""
    groups: dict[object, list[Entry]] = {}
    for order in orders:
        cells = [(term, offer.header, offer.cell) for term, each in offers[order.row].items() for offer in each]
        groups.setdefault((*ways_of(order), *cells), []).append(order)
    return {group[0].row: group for group in groups.values()}


def _without_waived(
    sheet: TradeSheet, group: Sequence[Entry], bounds: Sequence[Bound], day: datetime.date, end: float
) -> list[Bound]:
    contents = contents_of(group[0])
    waived = {bound.offer: why for bound in bounds if (why := why_waived(bound, bounds, day, end, contents))}
    for offer, why in waived.items():
        for order in group:
            sheet.carry(order, [offer], why)
    return [bound for bound in bounds if bound.offer not in waived] if waived else list(bounds)


def _bind(sheet: TradeSheet, entries: Sequence[Entry], windows: Windows) -> None:
    for entry in entries:
        for header, cause in windows.faults.items():
            sheet.complain(entry.row, header, cause)
        for key, offer in windows.values.items():
            sheet.accept(entry, key, offer)


def _read_windows(sheet: TradeSheet, order: Entry) -> None:
    if order.values.keys() & {*BOTH}:
        why = "takes the place of earliest and latest, so empty those to use it"
        sheet.carry(order, sheet.take(order, "windows"), why)
    sheet.adopt(order, "windows")
