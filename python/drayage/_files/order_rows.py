"""Decides which rows of a sheet are orders to plan, and what each is called."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from drayage._files.columns import plain
from drayage._files.offers import Offer
from drayage._files.sheet import Entry
from drayage._files.trade_sheet import TradeSheet
from drayage._files.wording import rows_named, some_of
from drayage._io.notes import note
from drayage._limits import MAX_REQUESTS, enforce

_STATUSES = ("status", "cancelled", "hold")
_CALLED_OFF = re.compile(r"(?!not? )(?:\w+ )?(?:cancel\w*|canc|cxl\w*|cncl\w*|void|voided|deleted|rejected)\b")
_HELD = re.compile(r"(?!.*\b(?:not?|off|released?|cleared|lifted)\b).*\b(?:hold|held)\b")
_FINISHED = re.compile(r"(?:completed?|delivered|done|finished|closed|invoiced)$")
_CONTAINER_NUMBER = re.compile(r"[A-Z]{3}U ?\d{6}-? ?\d")
# A larger quantity counts pallets or cartons.
_MOST_COPIES = 12


def leave_out_by_status(sheet: TradeSheet, orders: Sequence[Entry]) -> None:
    statuses = {}
    for order in orders:
        offers = [(key, offer) for key in _STATUSES for offer in sheet.readable(order, key, sheet.take(order, key))]
        for key, offer in offers:
            sheet.used.setdefault(offer.header, key)
            if not (status := plain(offer.value)):
                continue
            if order.row not in statuses or _CALLED_OFF.match(status) or _HELD.match(status):
                statuses[order.row] = offer, status
    called_off = {row for row, (_, status) in statuses.items() if _CALLED_OFF.match(status) or _HELD.match(status)}
    finished = {row for row, (_, status) in statuses.items() if _FINISHED.match(status)}
    if finished and len(finished | called_off) == len(orders):
        note(
            "Every order is finished or called off, so this is taken for a past day, and the finished ones are planned."
        )
        finished = set()
    for row in called_off | finished:
        sheet.left_out[row] = f"the status is {statuses[row][0].value!r}"
    kept = {offer.value: None for row, (offer, _) in statuses.items() if row not in sheet.left_out}
    if unusual := [status for status in kept if plain(status) not in ("open", "new", "active")]:
        note(f"Orders with the status {some_of(map(repr, unusual), 'or')} are planned like any other.")


def count_copies(sheet: TradeSheet, orders: Sequence[Entry]) -> dict[int, int]:
    """The number of containers in each row that does not have one. A row with none is left out."""
    offers = [(order, offer) for order in orders for offer in sheet.take(order, "quantity")[:1]]
    why = _why_goods(orders, offers) if offers and not sheet.is_chosen(offers[0][1].header) else None
    copies = {}
    for order, offer in offers:
        if why:
            sheet.carry(order, [offer], f"{why}; if it counts containers, say so with the option column")
        elif offer.fault:
            sheet.complain(order.row, offer.header, offer.fault)
        else:
            sheet.used.setdefault(offer.header, "quantity")
            if offer.value == 0:
                sheet.left_out[order.row] = "the quantity is 0"
            elif offer.value > 1:
                copies[order.row] = offer.value
    enforce("", sum(copies.get(order.row, order.row not in sheet.left_out) for order in orders), MAX_REQUESTS, "orders")
    if copies:
        note(f"The quantity in {rows_named(copies)} gives that many orders, whose ids end in /1, /2 and so on.")
    return copies


def _why_goods(orders: Sequence[Entry], offers: Sequence[tuple[Entry, Offer]]) -> str | None:
    """Why a column of quantities seems to count goods, if it does."""
    if all(order.values.get("type", "VISIT") == "VISIT" for order in orders):
        return "no order moves a container"
    if any(offer.fault or offer.value > _MOST_COPIES for _, offer in offers):
        return f"it seems to count goods, as it is not always a whole number up to {_MOST_COPIES}"
    if any(offer.value > 1 and _CONTAINER_NUMBER.fullmatch(order.values.get("id", "")) for order, offer in offers):
        return "it seems to count goods, as a row with a container's number is one container"
    return None


def ids_of_copies(name: str, count: int) -> Iterator[str]:
    return iter([name]) if count == 1 else (f"{name}/{number}" for number in range(1, count + 1))


def name_orders(sheet: TradeSheet, orders: Sequence[Entry]) -> None:
    """An export's row takes the first of its container, load and reference that it has, so that its id is stable."""
    if not sheet.headers_of("id"):
        return
    for order in orders:
        sheet.adopt(order, "id")
    moves = Counter((order.values.get("id"), order.values.get("type")) for order in orders)
    uses = Counter(name for name, _ in moves if name)
    unnamed, renamed = [], []
    for order in orders:
        if "id" not in order.values:
            order.values["id"] = f"row {order.row}"
            unnamed.append(order.row)
        elif uses[order.values["id"]] > 1:
            order.values["id"] += f" {order.values.get('type')}"
            renamed.append(order.row)
    _number_the_containers(sheet, orders)
    if unnamed:
        note(f"The id is empty in {rows_named(unnamed)}, so the row's number stands for it.")
    if renamed:
        note(f"In {rows_named(renamed)}, orders of different types share an id, so the type is added to it.")


def _number_the_containers(sheet: TradeSheet, orders: Sequence[Entry]) -> None:
    """Several containers may travel under one load or reference. A container's own number is refused if repeated."""
    rows: dict[str, list[Entry]] = {}
    for order in orders:
        if not re.search("(?i)cont|cntr|ctr|box", sheet.header(order.row, "id")):
            rows.setdefault(order.values["id"], []).append(order)
    shared = [(name, same) for name, same in rows.items() if len(same) > 1]
    for name, same in shared:
        for order, numbered in zip(same, ids_of_copies(name, len(same)), strict=True):
            order.values["id"] = numbered
    if shared:
        where = rows_named([order.row for _, same in shared for order in same])
        note(f"In {where}, orders share a number. Each is planned, and their ids end in /1, /2 and so on.")


def refuse_repeated_ids(sheet: TradeSheet, orders: Sequence[Entry], copies: dict[int, int]) -> None:
    first: dict[str, int] = {}
    for order in orders:
        for name in ids_of_copies(order.values["id"], copies.get(order.row, 1)) if "id" in order.values else ():
            if first.setdefault(name, order.row) != order.row:
                sheet.complain(order.row, "id", f"{name!r} is also the id in row {first[name]}")
