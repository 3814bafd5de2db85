"""Reads the column `epsilon`, which gives an order its own limit on the chance of being late."""

import re
from collections.abc import Sequence

from drayage._files.cells import Cell, number, text_of
from drayage._files.sheet import Entry
from drayage._files.trade_sheet import TradeSheet
from drayage._files.wording import rows_named
from drayage._io.notes import note

_SIGN = re.compile(r"\s*[%\uff05]$")
_IN_PER_CENT = re.compile(r"[%\uff05]|per ?cent|pct", re.IGNORECASE)
_EVEN_ODDS = 0.5


def chance(cell: Cell, decimal: str | None) -> float:
    """Reads 0.001 or 0.1%. A chance never reaches a thousand, so any mark in the cell is the decimal one."""
    text = text_of(cell)
    digits = _SIGN.sub("", text)
    try:
        value = number(digits, "," if "," in digits else ".")
    except ValueError:
        raise ValueError(f"must be the accepted chance of being late, such as 0.05 or 5%, not {text!r}") from None
    # Dividing alone would turn 0.7% into 0.006999999999999999.
    share = value if digits == text else float(f"{value / 100:.15g}")
    if not 0 < share < 1:
        hint = f"; if per cent is meant, write {text}%" if digits == text and 1 <= value < 100 else ""
        raise ValueError(f"must be a chance above 0 and below 1, such as 0.05 or 5%, not {text!r}{hint}")
    return share


def check_limits(sheet: TradeSheet, orders: Sequence[Entry]) -> None:
    """Under the header "epsilon %", 0.1 may be a typed 0.1%, or a workbook's cell that shows 10%."""
    limited = [order for order in orders if "epsilon" in order.values]
    for order in limited:
        text = text_of(order.cells["epsilon"])
        if _IN_PER_CENT.search(sheet.header(order.row, "epsilon")) and not _SIGN.search(text):
            readings = f"{text!r} could be {text}% or {100 * order.values['epsilon']:g}%"
            sheet.complain(order.row, "epsilon", f"{readings}; call the column epsilon, and write 0.05 or 5% for 5%")
    if lax := [order.row for order in limited if order.values["epsilon"] >= _EVEN_ODDS]:
        note(
            f"In {rows_named(lax)}, epsilon lets a truck be late on half of the days or more. It is the chance of "
            "being late, so for 95% on time write 5%.",
            "requests",
        )
