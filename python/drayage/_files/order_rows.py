"""Decides which rows of a sheet are orders to plan, and what each is called."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from drayage._files.columns import plain
from drayage._files.sheet import Entry
from drayage._files.trade_sheet import TradeSheet
from drayage._files.wording import rows_named, some_of
from drayage._io.notes import note
from drayage._limits import MAX_REQUESTS, enforce

_CALLED_OFF = re.compile(r"(?!not? )(?:\w+ )?(?:cancel\w*|canc|cxl\w*|cncl\w*|void|voided|deleted|rejected)\b")
_HELD = re.compile(r"(?!not? |off )(?:\w+ ){0,2}(?:hold|held)$")
_FINISHED = re.compile(r"(?:completed?|delivered|done|finished|closed|invoiced|billed|paid)$")
_CONTAINER_NUMBER = re.compile(r"[A-Z]{3}U ?\d{6}-? ?\d")
# A larger quantity counts pallets or cartons.
_MOST_COPIES = 50


def leave_out_by_status(sheet: TradeSheet, orders: Sequence[Entry]) -> None:
    statuses = {}
    for order in orders:
        for offer in sheet.take(order, "status"):
            sheet.used.setdefault(offer.header, "status")
            status = plain(offer.value)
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
    counts = [(order, offer.value) for order, offer in offers if offer.fault is None]
    why = None
    if all(order.values.get("type", "VISIT") == "VISIT" for order in orders):
        why = "no order moves a container"
    elif any(count > 1 and _CONTAINER_NUMBER.fullmatch(order.values.get("id", "")) for order, count in counts):
        why = "a row with a container's number is one container, so this counts something else"
    elif not counts or max(count for _, count in counts) > _MOST_COPIES:
        why = f"a count of containers is a whole number up to {_MOST_COPIES}, so this counts something else"
    copies = {}
    for order, offer in offers:
        if why:
            sheet.carry(order, [offer], why)
        elif sheet.readable(order, "quantity", [offer]):
            sheet.used.setdefault(offer.header, "quantity")
            if offer.value == 0:
                sheet.left_out[order.row] = "the quantity is 0"
            elif offer.value > 1:
                copies[order.row] = offer.value
    enforce("", sum(copies.get(order.row, order.row not in sheet.left_out) for order in orders), MAX_REQUESTS, "orders")
    if copies:
        note(f"The quantity in {rows_named(copies)} gives that many orders, whose ids end in /1, /2 and so on.")
    return copies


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
    if unnamed:
        note(f"The id is empty in {rows_named(unnamed)}, so the row's number stands for it.")
    if renamed:
        note(f"In {rows_named(renamed)}, orders of different types share an id, so the type is added to it.")


def refuse_repeated_ids(sheet: TradeSheet, orders: Sequence[Entry], copies: dict[int, int]) -> None:
    first: dict[str, int] = {}
    for order in orders:
        for name in ids_of_copies(order.values["id"], copies.get(order.row, 1)) if "id" in order.values else ():
            if first.setdefault(name, order.row) != order.row:
                sheet.complain(order.row, "id", f"{name!r} is also the id in row {first[name]}")
