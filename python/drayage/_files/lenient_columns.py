"""Reads the orders' columns `windows`, `equipment` and `street_turn`.

Sheets also use these headers for other things, such as chassis numbers or the other order of a street turn. So a cell
binds only if it has one of the key's values. Any other stays among the details, and notes say which did what.
"""

import logging
import re
from collections.abc import Sequence

from drayage._files.cells import Cell, flag, is_blank, text_of
from drayage._files.columns import Column, Columns, plain
from drayage._files.sheet import Entry, Sheet
from drayage._files.window_cells import windows
from drayage._model.request import Request

_log = logging.getLogger(__name__)

_KINDS = ("reefer", "tank", "open top", "flat rack", "hard top", "open side", "bulk", "ventilated", "insulated")
_EQUIPMENT: dict[str, str | None] = {
    **{kind.replace(" ", ""): kind for kind in _KINDS},
    **{"refrigerated": "reefer", "isotank": "tank", "flat": "flat rack"},
    **dict.fromkeys(["dry", "dryvan", "standard", "highcube", "generalpurpose"]),
}


def _equipment(cell: Cell, decimal: str | None) -> str | None:
    """A dry container has no equipment, so that it shares its pool with those whose cell is empty."""
    if (name := plain(cell).replace(" ", "")) not in _EQUIPMENT:
        raise ValueError(f"must be dry, {', '.join(_KINDS[:-1])} or {_KINDS[-1]}, not {text_of(cell)!r}")
    return _EQUIPMENT[name]


_COLUMNS = Columns(
    {
        "windows": Column(lambda cell, _: windows(text_of(cell)), ["time windows"]),
        "equipment": Column(_equipment),
        "street_turn": Column(lambda cell, _: flag(cell), ["street turn allowed"]),
    }
)
_EFFECTS = {
    "windows": "service starts within one of the windows",
    "equipment": "an empty goes only to an order with the same equipment",
    "street_turn": "no street turn is made",
}


def read_lenient_columns(sheet: Sheet, orders: Sequence[Entry]) -> None:
    """Moves what binds from the orders' extras to their values."""
    headers = list({header: None for entry in sheet.entries for header in entry.extras})
    keys = _COLUMNS.keys(headers)
    for index, (header, key) in enumerate(zip(headers, keys, strict=True)):
        if key and keys.index(key) == index:
            _read_column(sheet, orders, header, key)
        elif likely := _COLUMNS.likely_meant(header, keys):
            _log.warning("The column %a is only carried along. To make it a rule, name it %s.", header, likely)


def _read_column(sheet: Sheet, orders: Sequence[Entry], header: str, key: str) -> None:
    rows, default = {order.row for order in orders}, Request.model_fields[key].default
    understood, carried = [], {}
    for entry in sheet.entries:
        if is_blank(text := entry.extras.get(header, "")):
            continue
        if entry.row not in rows:
            carried[entry.row] = "is for orders only"
        elif key == "windows" and entry.values.keys() & {"earliest", "latest"}:
            carried[entry.row] = "takes the place of earliest and latest, so empty those to use it"
        else:
            try:
                understood.append((entry, _COLUMNS.by_key[key].read(text, ".")))
            except ValueError as error:
                carried[entry.row] = str(error)
    if bound := [entry.row for entry, value in understood if value != default]:
        for entry, value in understood:
            entry.values[key] = value
            del entry.extras[header]
        if key == "windows":
            _refuse_mistyped_windows(sheet, orders, header, carried)
        _log.warning("The column %a binds in %s: %s.", header, _rows(bound), _EFFECTS[key])
    if carried:
        row, cause = next(iter(carried.items()))
        rows_and_first = _rows([*carried]) + f"; see row {row}" * (len(carried) > 1)
        _log.warning("The column %a is only carried along in %s: %s.", header, rows_and_first, cause)


def _refuse_mistyped_windows(sheet: Sheet, orders: Sequence[Entry], header: str, carried: dict[int, str]) -> None:
    """Among real windows, a cell with a digit is no remark. Carried along, it would leave its order with no window."""
    for order in orders:
        is_unbounded = order.row in carried and not order.values.keys() & {"earliest", "latest"}
        if is_unbounded and re.search(r"\d", order.extras[header]):
            sheet.complain(order.row, header, carried.pop(order.row))


def _rows(rows: Sequence[int]) -> str:
    more = f" and {len(rows) - 3} more" if len(rows) > 3 else ""
    return f"row{'s' * (len(rows) > 1)} {', '.join(map(str, rows[:3]))}{more}"
