"""Gives each order its type, from our own column or from the trade's words."""

import re
from collections.abc import Sequence

from drayage._files.cells import text_of
from drayage._files.columns import tried
from drayage._files.offers import Offer
from drayage._files.sheet import Entry
from drayage._files.trade_sheet import TradeSheet
from drayage._files.type_cells import ORDER_TYPES, ROLES, Words, is_named, type_called, ways_in, words_of, words_of_name
from drayage._files.wording import rows_named, some_of
from drayage._io.notes import note
from drayage._model.faults import suggestion
from drayage._model.request_types import RequestType

_KEYS = ("type", "live_drop", "live", "drop")
_OTHER_MOVES = re.compile("bobtail|chassis|pull|repo|shuttle|transload|dry run", re.I)


def name_types(sheet: TradeSheet) -> None:
    """Gives a type to the rows in which one of the trade's columns has one of our names, such as PORT."""
    for entry in sheet.entries:
        named = (offer for offer in sheet.offered(entry).get("type", ()) if not offer.fault and is_named(offer.value))
        if "type" not in entry.values and (offer := next(named, None)):
            sheet.accept(entry, "type", offer)


def has_a_type(sheet: TradeSheet, entry: Entry) -> bool:
    name = entry.values.get("type", "")
    if any(not offer.fault for offer in sheet.offered(entry).get("type", ())):
        return True
    return is_named(name) or tried(words_of, name) is not None


class Types:
    """Reads the types, and remembers how it understood the trade's words."""

    def __init__(self, sheet: TradeSheet, orders: Sequence[Entry], is_network: bool) -> None:
        self._sheet, self._known = sheet, [*ORDER_TYPES, *ROLES] if is_network else ORDER_TYPES
        self._understood: dict[int, tuple[str, tuple[str, ...]]] = {}
        untyped = [order for order in orders if not self._read(order)]
        if any(order.values.get("type", "VISIT") != "VISIT" for order in orders) or sheet.headers_of("type"):
            for order in untyped:
                sheet.complain(order.row, "type", "is empty; for a stop that moves no container, write VISIT")

    def are_the_trades(self) -> bool:
        return bool(self._understood)

    def tell(self) -> None:
        kept = {row: reading for row, reading in self._understood.items() if row not in self._sheet.left_out}
        if readings := dict(kept.values()):
            listed = (f"{text!r} as {' or '.join(ways)}" for text, ways in readings.items())
            note(f"The types are read so: {some_of(listed, most=12)}.")
        if either := [row for row, (_, ways) in kept.items() if len(ways) > 1]:
            note(
                f"Neither live nor drop is settled in {rows_named(either)}, so the plan takes the cheaper. That is "
                "mostly a drop, whose other half is no part of this day."
            )

    def _read(self, order: Entry) -> bool:
        """Returns whether the row says anything of its type."""
        sheet, name = self._sheet, order.values.get("type", "")
        offers = [(key, offer) for key in _KEYS for offer in sheet.offered(order).pop(key, ())]
        if name in ORDER_TYPES:
            self._compare(order, name, offers)
            return True
        if name:
            offers.insert(0, ("type", Offer(sheet.header(order.row, "type"), name, name, is_own=True)))
        said = [(key, offer, words) for key, offer in offers if (words := _words(offer)) is not None]
        ways = ways_in(frozenset().union(*(words for *_, words in said)))
        # An unknown word in the main column may change what the others mean.
        is_doubtful = any(key == "type" and _is_another_move(sheet, offer) for key, offer in offers[:1])
        if not ways or is_doubtful:
            for _, offer in offers[:1]:
                self._refuse(order, offer)
            return bool(offers) or "type" in order.cells
        for key, offer, _ in said:
            sheet.used.setdefault(offer.header, key)
        for _, offer in offers:
            if _words(offer) is None:
                sheet.carry(order, [offer], offer.fault or "it names no type")
        order.values["type"] = ways[0]
        if len(ways) > 1:
            order.values.setdefault("alternatives", [{"type": way} for way in ways[1:]])
        self._understood[order.row] = ", ".join(text_of(offer.cell) for _, offer, _ in said), ways
        return True

    def _compare(self, order: Entry, name: str, offers: Sequence[tuple[str, Offer]]) -> None:
        """Our own name settles the type. A column that says otherwise must not pass unnoticed."""
        own = words_of_name(name) if offers else frozenset()
        for key, offer in offers:
            if own and (words := _words(offer)) and ways_in(own | words) != ways_in(own):
                self._sheet.carry(order, [offer], f"{text_of(offer.cell)!r} differs from the type {name}, which holds")
            elif offer.fault is None:
                self._sheet.used.setdefault(offer.header, key)

    def _refuse(self, order: Entry, offer: Offer) -> None:
        text = text_of(offer.cell)
        advice = f"; write Import, Export or Empty Return, or one of the types {', '.join(self._known)}"
        self._sheet.complain(order.row, offer.header, f"unknown type {text!r}{suggestion(text, self._known) or advice}")
        order.values.pop("type", None)
        order.values.pop("alternatives", None)


def ways_of(order: Entry) -> list[RequestType]:
    """What may happen at the order's stop. A type that is not valid is left out, as it is reported elsewhere."""
    names = [order.values.get("type", "VISIT"), *(way["type"] for way in order.values.get("alternatives", ()))]
    return [kind for name in names if (kind := type_called(name))]


def contents_of(order: Entry) -> dict[str, set[str]]:
    """What may be taken at the origin, and handed in at the destination."""
    ways = ways_of(order)
    return {"origin": {way.gives for way in ways if way.gives}, "destination": {way.gets for way in ways if way.gets}}


def _words(offer: Offer) -> Words | None:
    return None if offer.fault else offer.value if isinstance(offer.value, frozenset) else tried(words_of, offer.value)


def _is_another_move(sheet: TradeSheet, offer: Offer) -> bool:
    """A cell that cannot be read names a move that we do not know, unless its whole column means something else."""
    if _words(offer) is not None:
        return False
    text = text_of(offer.cell)
    has_a_known_word = any(tried(words_of, word) for word in text.replace("-", " ").split())
    return offer.is_own or has_a_known_word or sheet.has_a_value(offer.header) or bool(_OTHER_MOVES.search(text))
