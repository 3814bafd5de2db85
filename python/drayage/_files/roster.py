"""Reads the column `driver` of a fleet's table, which makes a row one truck with that name."""

import logging

from drayage._files.cells import is_blank, spelling_aside
from drayage._files.columns import plain
from drayage._files.sheet import Entry, Sheet

_log = logging.getLogger(__name__)

TOTALS = ("total", "totals", "grand total", "sum")


def name_drivers(sheet: Sheet) -> None:
    """Replaces each row's `driver` by a name and a count."""
    first: dict[str, Entry] = {}
    for entry in sheet.entries:
        if is_blank(driver := entry.values.pop("driver", "")):
            continue
        if not is_blank(entry.values.get("name", "")):
            sheet.complain(entry.row, "name", "must be empty in a driver's row, as the truck takes the driver's name")
        if entry.values.setdefault("count", 1) not in (0, 1):
            sheet.complain(entry.row, "count", "must be 1 or empty in a driver's row, or 0 for a day off")
        if plain(driver) in TOTALS:
            sheet.complain(entry.row, "driver", "looks like a row of totals; delete it")
        elif not plain(driver):
            sheet.complain(entry.row, "driver", f"must be a name with a letter or a digit, not {driver!r}")
        if (other := first.setdefault(spelling_aside(driver), entry)) is not entry:
            sheet.complain(entry.row, "driver", f"{driver!r} is also the driver in row {other.row}")
        entry.values["name"] = driver
    # A remark below the table would be a driver who may work at any hour.
    bare = [entry for entry in first.values() if entry.cells.keys() == {"driver"}]
    if bare and any(entry.cells.keys() - {"driver", "skills", "count"} for entry in sheet.entries):
        name, row = bare[0].values["name"], bare[0].row
        _log.warning("Row %d of the fleet has only the text %a, which is read as a driver's name.", row, name)
