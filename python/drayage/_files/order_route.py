"""Works out which of a row's places is the stop, and which are the ends. That depends on the order's type."""

from collections.abc import Callable, Collection, Mapping

from drayage._files.cells import is_blank, spelling_aside
from drayage._files.columns import plain
from drayage._files.offers import Offer
from drayage._files.order_bounds import ROLES
from drayage._files.order_columns import ENDS
from drayage._files.order_types import contents_of, ways_of
from drayage._files.sheet import Entry
from drayage._files.trade_sheet import TradeSheet

IsFacility = Callable[[str], bool | None]
"""Whether a name is a terminal's or a depot's, and not a customer's. None if the sites do not say."""

_TERMS = {end: {end, f"{end}_service", *(term for term in ROLES if ROLES[term].part == f"{end}_")} for end in ENDS}
_ABSENCE = {"origin": "is brought no container", "destination": "has no container taken away"}
_WINDOW = ("appointment", "earliest", "latest")


def name_site(sheet: TradeSheet, entry: Entry) -> None:
    """An import goes to its consignee and an export comes from its shipper. The customer may be only who pays."""
    is_outbound = any(way.gets == "export" or way.long_name == "empty-drop" for way in ways_of(entry))
    sheet.adopt(entry, "site")
    for key in ("shipper", "customer", "consignee") if is_outbound else ("consignee", "customer", "shipper"):
        if "site" in entry.cells:
            return
        if offers := sheet.readable(entry, key, sheet.take(entry, key)[:1]):
            sheet.accept(entry, "site", offers[0])
        elif not sheet.has("site"):
            sheet.blame(entry, "site", key)


def assign_places(sheet: TradeSheet, order: Entry, is_facility: IsFacility) -> None:
    """For an order of a network day."""
    contents = contents_of(order)
    if contents["destination"] and "import" not in contents["origin"]:
        _deliver_to_the_destination(sheet, order, is_facility)
    _assign_by_contents(sheet, order, contents)
    for end in ENDS:
        if sheet.is_export and not contents[end] - {"empty"} and _is_the_stop(sheet, order, end, contents, is_facility):
            _move_to_the_stop(sheet, order, end)
    name_site(sheet, order)
    for end in ENDS:
        if contents[end]:
            sheet.adopt(order, end)
            continue
        for key in [key for key in (*order.values, *sheet.offered(order)) if key in _TERMS[end]]:
            offers = [offer for offer in sheet.take(order, key) if not is_blank(offer.cell)]
            sheet.carry(order, offers, f"an order of this type {_ABSENCE[end]}")


def _deliver_to_the_destination(sheet: TradeSheet, order: Entry, is_facility: IsFacility) -> None:
    """To a dispatcher, an export or an empty may be "delivered" to the terminal."""
    offered = sheet.offered(order)
    if "site" in offered and is_facility(offered["site"][0].value or ""):
        offered["destination"] = [*offered.pop("site")[:1], *offered.get("destination", ())]
        for key in _WINDOW:
            if key in offered and plain(offered[key][0].header).startswith(("del", "dlv")):
                _move(sheet, order, key, f"destination_{key}")


def _assign_by_contents(sheet: TradeSheet, order: Entry, contents: Mapping[str, Collection[str]]) -> None:
    """The terminal is where a loaded container is, and the depot where an empty one is."""
    offered = sheet.offered(order)
    empty = next((end for end in ENDS if "empty" in contents[end]), None)
    terminal = next((end for end in ENDS if {*contents[end]} - {"empty"}), empty)
    for key, to in (
        ("terminal", terminal),
        ("terminal_appointment", terminal and f"{terminal}_appointment"),
        ("empty_depot", empty),
        ("last_free_day", "last_free_day" if "import" in contents["origin"] else None),
    ):
        if key in offered and to:
            _move(sheet, order, key, to)
        elif key in offered:
            sheet.carry(order, offered.pop(key), "an order of this type has no use for it")


def _move(sheet: TradeSheet, order: Entry, key: str, to: str) -> None:
    offers = sheet.offered(order).pop(key)
    for offer in offers:
        sheet.used.setdefault(offer.header, key)
    sheet.offered(order).setdefault(to, []).extend(offers)


def _named(sheet: TradeSheet, order: Entry, *keys: str) -> str | None:
    offers: list[Offer] = [offer for key in keys for offer in sheet.offered(order).get(key, ())]
    names = [*(order.values.get(key) for key in keys), *(offer.value for offer in offers)]
    return next((name for name in names if name and not is_blank(name)), None)


def _is_the_stop(
    sheet: TradeSheet, order: Entry, end: str, contents: Mapping[str, Collection[str]], is_facility: IsFacility
) -> bool:
    """To a dispatcher, the pick-up of an export or of an empty is often the stop at the customer."""
    if (name := _named(sheet, order, end)) is None:
        return end == "origin" and not contents[end]
    if is_facility(name):
        return False
    payer = _named(sheet, order, "customer")
    site = _named(sheet, order, "site", *("shipper", "consignee")[:: 1 if end == "origin" else -1])
    if spelling_aside(name) == spelling_aside(site or payer or ""):
        return True
    if site or order.values.keys() & {"lat", "x"}:
        return False
    return is_facility(name) is False or (is_facility(name) is None and not payer and not contents[end])


def _move_to_the_stop(sheet: TradeSheet, order: Entry, end: str) -> None:
    offered = sheet.offered(order)
    offers = sheet.readable(order, end, sheet.take(order, end))
    if offers and "site" not in order.values:
        sheet.accept(order, "site", offers[0], end)
    if offers[1:]:
        offered[end] = offers[1:]
    if not any(key in offered or key in order.values for key in _WINDOW):
        for key in _WINDOW:
            if f"{end}_{key}" in offered:
                _move(sheet, order, f"{end}_{key}", key)
