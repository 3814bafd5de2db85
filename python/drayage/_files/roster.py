"""Says how many trucks each row of a fleet's table stands for, and who drives them."""

import re

from drayage._files.cells import is_blank, spelling_aside, text_of
from drayage._files.columns import plain
from drayage._files.footers import is_total, leave_out_footers
from drayage._files.sheet import Entry
from drayage._files.trade_sheet import TradeSheet
from drayage._files.wording import some_of
from drayage._io.notes import note

_AT_WORK = ("active", "available", "working", "on", "on duty", "yes", "y", "true", "1", "x", "ok")
_AWAY = re.compile(
    r"no|n|false|0|not \w+|.*\b(?:inactive|unavailable|off|out|oos|vacation|leave|holiday|pto|sick|terminated"
    r"|suspended|shop|repair|maintenance)\b.*"
)
_NOBODY = ("unassigned", "open", "vacant", "spare", "no driver")


def count_trucks(sheet: TradeSheet) -> list[Entry]:
    """Gives each row a name and a count, and returns those that stand for trucks."""
    for entry in sheet.entries:
        sheet.adopt(entry, "count", *["driver"] * ("name" not in sheet.keys))
    _leave_out_other_rows(sheet)
    entries = [entry for entry in sheet.entries if entry.row not in sheet.left_out]
    has_counts = any("count" in entry.cells for entry in entries)
    first: dict[str, Entry] = {}
    for entry in entries:
        is_kind = "driver" not in sheet.keys and entry.values.get("count", 1) not in (0, 1)
        if is_kind and "driver" in entry.values:
            entry.values["name"] = entry.values.pop("driver")
        if not is_blank(driver := entry.values.pop("driver", "")):
            _name_driver(sheet, entry, driver, first.setdefault(spelling_aside(driver), entry))
        elif "count" not in entry.cells and has_counts and len(sheet.typed(entry)) == 1:
            # Among kinds of truck, a name alone is more likely a remark than a truck that may work at any hour.
            sheet.complain(entry.row, "count", "must be a number, or the word unlimited")
        elif "count" not in entry.cells and sheet.has("driver") and "name" not in entry.values:
            sheet.complain(entry.row, "driver", "is empty; name the driver, or give a count for a kind of truck")
        entry.values.setdefault("count", 1)
    _read_statuses(sheet, entries)
    bare = [entry for entry in entries if len(sheet.typed(entry)) == 1 and "name" in entry.values]
    if bare and any(
        entry.cells.keys() - {"driver", "name", "skills", "count"} or sheet.offered(entry) for entry in entries
    ):
        row, name = bare[0].row, bare[0].values["name"]
        note(f"Row {row} of the fleet has only the text {name!r}, which is read as a driver's name.")
    return entries


def _leave_out_other_rows(sheet: TradeSheet) -> None:
    for entry in sheet.entries:
        if plain(entry.values.get("driver", "")) in _NOBODY:
            sheet.left_out[entry.row] = "it has no driver"
        # A kind of truck may be called Total. Only if it counts all the others would it double the fleet.
        if "name" in entry.values and "count" in entry.values:
            if entry is not sheet.entries[-1]:
                continue
            others = sum(other.values.get("count") or 0 for other in sheet.entries if other is not entry)
            if not is_total(entry.values["name"]) or entry.values["count"] != others:
                continue
        # A name may have three words, but a remark mostly has a digit or a mark too.
        texts = sheet.typed(entry).values()
        leave_out_footers(sheet, [entry], with_remarks=any(re.search(r"[:/*]|\d{4}|\d of \d", text) for text in texts))


def _name_driver(sheet: TradeSheet, entry: Entry, driver: str, first: Entry) -> None:
    if not is_blank(entry.values.get("name", "")):
        sheet.complain(entry.row, "name", "must be empty in a driver's row, as the truck takes the driver's name")
    if entry.values.get("count", 1) not in (0, 1):
        sheet.complain(entry.row, "count", "must be 1 or empty in a driver's row, or 0 for a day off")
    if not plain(driver):
        sheet.complain(entry.row, "driver", f"must be a name with a letter or a digit, not {driver!r}")
    if first is not entry:
        sheet.complain(entry.row, "driver", f"{driver!r} is also the driver in row {first.row}")
    entry.values["name"] = driver


def _read_statuses(sheet: TradeSheet, entries: list[Entry]) -> None:
    """A driver who is away stays in the fleet with no truck, so that an earlier plan still knows the name."""
    away = {}
    for entry in entries:
        offers = sheet.readable(entry, "status", sheet.take(entry, "status"))
        for key in ("shift", "start", "end"):
            if any(_AWAY.fullmatch(plain(offer.cell)) and offer.fault for offer in sheet.offered(entry).get(key, ())):
                offers += sheet.take(entry, key)
        for offer in offers:
            if _AWAY.fullmatch(plain(offer.cell)):
                entry.values["count"], away[entry.row] = 0, f"row {entry.row} ({text_of(offer.cell)!r})"
            elif plain(offer.cell) not in _AT_WORK:
                sheet.carry(entry, [offer], f"{offer.value!r} is not known to mean a day off, so the driver works")
                continue
            if not offer.fault:
                sheet.used.setdefault(offer.header, "status")
    if away:
        note(f"Fleet: no truck goes out for {some_of(away.values(), most=10)}.", "fleet")
