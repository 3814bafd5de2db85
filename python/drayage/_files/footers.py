"""Leaves out the rows that a report adds to its table: totals and remarks."""

import re
from collections.abc import Iterable, Sequence

from drayage._files.clock_cells import bare_number
from drayage._files.sheet import Entry
from drayage._files.trade_sheet import TradeSheet

_THINGS = "(?:loads|orders|containers|moves|records?|rows?|drivers|sites|weight)"
_TOTAL = re.compile(
    rf"(?:\w+ ){{0,2}}(?:sub[- ]?)?(?:totals?|totale|summe)(?:\W*$|\W+\d| (?:for|of|{_THINGS})\b|[ \w]*:)"
    rf"|(?:sum|count)(?:\W*$|\W+\d)|\d+ {_THINGS}\b",
    re.I,
)
_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d+|\d+ [A-Z][a-z]+ \d{4}|[A-Z][a-z]+ \d+, \d{4}")


def is_total(text: str) -> bool:
    """Whether a text is like "Total", "Import subtotal: 7" or "7 records". "Total Logistics" is a name."""
    return bool(_TOTAL.match(text))


def leave_out_footers(sheet: TradeSheet, candidates: Iterable[Entry], *, with_remarks: bool = True) -> None:
    """The `candidates` are the rows that lack what every real row of this table has."""
    dates: dict[str, int] = {}
    for entry in candidates:
        texts = list(sheet.typed(entry).values())
        if _is_a_row_of_totals(sheet, entry, texts):
            sheet.left_out[entry.row] = "it is a row of totals"
        elif with_remarks and len(texts) == 1 and len(texts[0].split()) > 2:
            sheet.left_out[entry.row] = f"it has only the remark {texts[0][:60]!r}"
            if (date := _DATE.search(texts[0])) and entry is not sheet.entries[-1]:
                dates.setdefault(date[0], entry.row)
    for row in list(dates.values())[1:2]:
        del sheet.left_out[row]
        sheet.complain(row, "", "seems to begin another day's rows; give each row its day in a column Date")


def _is_a_row_of_totals(sheet: TradeSheet, entry: Entry, texts: Sequence[str]) -> bool:
    """It begins with such a label, or has only numbers beside one, or has only numbers and none that names it."""
    words = [text for text in texts if bare_number(text) is None]
    if words:
        return is_total(texts[0]) or (len(words) == 1 and is_total(words[0]) and len(words[0].split()) <= 2)
    return not (entry.cells.keys() & {"id", "site", "name", "driver", "count"} or "id" in sheet.offered(entry))
