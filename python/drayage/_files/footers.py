"""Leaves out the rows that a report adds below its table: totals and remarks."""

import re
from collections.abc import Iterable

from drayage._files.sheet import Entry
from drayage._files.trade_sheet import TradeSheet

_TOTAL = re.compile(r"(?:grand |sub[- ]?)?(?:totals?|totale|sum|summe|count)(?:\W*$|\W+\d| (?:for|of)\b|[ \w]*:)", re.I)


def is_total(text: str) -> bool:
    """Whether a text is like "Total", "Subtotal: 7" or "Total loads:". "Total Logistics" is a name."""
    return bool(_TOTAL.match(text) or re.fullmatch(r"(?i)totals? (?:loads|orders|containers|moves|weight)", text))


def leave_out_footers(sheet: TradeSheet, candidates: Iterable[Entry], *, with_remarks: bool = True) -> None:
    """The `candidates` are the rows that lack what every real row of this table has."""
    for entry in candidates:
        texts = list(sheet.typed(entry).values())
        if any(map(is_total, texts)):
            sheet.left_out[entry.row] = "it is a row of totals"
        elif with_remarks and len(texts) == 1 and len(texts[0].split()) > 2:
            sheet.left_out[entry.row] = f"it has only the remark {texts[0][:60]!r}"
