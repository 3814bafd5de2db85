"""Gives each order its container: the size, the equipment, the line and the weight."""

from collections import Counter
from collections.abc import Sequence

from drayage._files.box_cells import Weight
from drayage._files.cells import spelling_aside, text_of
from drayage._files.offers import Offer
from drayage._files.sheet import Entry
from drayage._files.trade_sheet import TradeSheet
from drayage._files.wording import rows_named
from drayage._io.notes import note


def read_boxes(sheet: TradeSheet, orders: Sequence[Entry]) -> None:
    unknown: dict[int, str] = {}
    for order in orders:
        offers = sheet.take(order, "size")
        for key in ("iso_code", "equipment", "reefer"):
            others = sheet.take(order, key)
            if offers and offers[0].is_own:
                # The size is known, so a cell that cannot be read is more likely a chassis than a mistyped code.
                for offer in others:
                    sheet.carry(order, [offer] if offer.fault else [], offer.fault or "")
                others = [offer for offer in others if not offer.fault]
            offers += sheet.readable(order, key, others)
        _merge(sheet, order, offers)
        if odd := [offer for offer in offers if offer.value.unknown]:
            unknown[order.row] = text_of(odd[0].cell)
        sheet.adopt(order, "line", "street_turn")
    if unknown:
        example = next(iter(unknown.values()))
        note(f"In {rows_named(unknown)}, a code such as {example!r} names no known equipment, and counts as dry.")
    _unify_lines(orders)


def weight_unit_of(sheet: TradeSheet) -> str | None:
    """The unit in which the day's weights are kept: the one that most orders state."""
    units = Counter(_weight(sheet, entry).unit for entry in sheet.entries)
    return next((unit for unit, _ in units.most_common() if unit), None)


def read_weights(sheet: TradeSheet, orders: Sequence[Entry], unit: str | None) -> None:
    for order in orders:
        amount = _weight(sheet, order).converted(unit)
        sheet.adopt(order, "weight", "weight_unit")
        order.values.pop("weight_unit", None)
        if "weight" in order.values:
            order.values["weight"] = amount


def _weight(sheet: TradeSheet, entry: Entry) -> Weight:
    offered = sheet.offered(entry)
    weights, units = ([offer.value for offer in offered.get(key, ())[:1]] for key in ("weight", "weight_unit"))
    found: Weight = entry.values.get("weight") or next(iter(weights), None) or Weight(0, None)
    return found._replace(unit=units[0]) if units and not found.unit else found


def _merge(sheet: TradeSheet, order: Entry, offers: Sequence[Offer]) -> None:
    first: dict[str, Offer] = {}
    for offer in offers:
        said = {key: value for key in ("size", "equipment") if (value := getattr(offer.value, key)) is not None}
        if clash := next((first[key] for key in said if order.values.get(key, said[key]) != said[key]), None):
            cause = f"{text_of(offer.cell)!r} differs from {text_of(clash.cell)!r} in the column {clash.header!r}"
            if clash.is_own:
                sheet.carry(order, [offer], f"{cause}, which holds")
            else:
                sheet.complain(order.row, offer.header, cause)
            continue
        sheet.used.setdefault(offer.header, "size and equipment" if "size" in said else "equipment")
        for key, value in said.items():
            sheet.accept(order, key, first.setdefault(key, offer)._replace(value=value))


def _unify_lines(orders: Sequence[Entry]) -> None:
    """Gives each line its most common spelling, so that MSC and msc share their empties."""
    lines = Counter(order.values["line"] for order in orders if "line" in order.values)
    usual = {spelling_aside(line): line for line, _ in reversed(lines.most_common())}
    for order in orders:
        if "line" in order.values:
            order.values["line"] = usual[spelling_aside(order.values["line"])]
