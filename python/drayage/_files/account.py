"""Says what became of a table's columns and rows."""

import logging
import re
from collections.abc import Callable, Collection, Iterator

from drayage._files.box_cells import box
from drayage._files.cells import Cell, text_of
from drayage._files.columns import plain, tried
from drayage._files.trade_sheet import TradeSheet
from drayage._files.when_cells import when
from drayage._files.wording import rows_named, some_of

ACCOUNT = logging.getLogger("drayage.account")
"""Every table gets an account, so it has a log of its own, which a program can silence without losing other notes."""

_LINES = re.compile(
    r"(?:msc|maersk|cma|cosco|evergreen|hapag|one|oocl|hmm|hyundai|yang ?ming|zim|pil|wan ?hai|apl|matson|sealand"
    r"|mscu|medu|maeu|cmdu|cosu|eglv|hlcu|oney|oolu|hdmu|ymlu|zimu)(?: [a-z ]+)?"
)
# A column is judged by this many of its cells.
_SAMPLE = 50


def account_of_table(sheet: TradeSheet, title: str, explained: Collection[str] = ()) -> Iterator[str]:
    """The notes on a table. `explained` are the carried columns that have a note of their own."""
    used = {name: sheet.used[name] for name in sheet.names if name in sheet.used}
    own = [name for name, key in used.items() if name.lower() == key]
    renamed = [f"{name!r} as {key}" for name, key in used.items() if name not in own]
    carried = [name for name in sheet.names if name not in used and sheet.column(name)]
    parts = [", ".join(renamed)] * bool(renamed) + [f"{', '.join(own)} as named"] * bool(own)
    count = len(sheet.entries) - len(sheet.left_out)
    yield (
        f"{title}: read {count:,} row{'s' * (count != 1)}, with the columns {'; '.join(parts)}."
        + (f" Only carried along: {some_of(map(repr, carried), most=30)}." if carried else "")
    )
    if sheet.left_out:
        yield f"{title}: left out {rows_left_out(sheet)}."
    for name in sheet.names:
        rows = {row: why for row, why in sheet.carried.get(name, {}).items() if row not in sheet.left_out}
        if rows:
            row, why = next(iter(rows.items()))
            example = f" (row {row})" if len(set(rows.values())) > 1 else ""
            yield f"{title}: the column {name!r} is only carried along in {rows_named(rows)}: {why}{example}."
        elif name in carried and name not in explained and (looks := _looks_like(sheet.column(name))):
            example = f", as {f'{name}={looks[1]}'!r}" if sheet.knows(looks[1]) else ""
            yield (
                f"{title}: the column {name!r} looks like {looks[0]}, but binds nothing. If it should, give its key "
                f"with the option column{example}."
            )


def rows_left_out(sheet: TradeSheet) -> str:
    rows: dict[str, list[int]] = {}
    for row, why in sorted(sheet.left_out.items()):
        rows.setdefault(why, []).append(row)
    return some_of((f"{rows_named(rows[why], 10)} ({why})" for why in rows), most=12)


def _looks_like(cells: list[Cell]) -> tuple[str, str] | None:
    sample = cells[:: len(cells) // _SAMPLE + 1]
    for looks, key, test in _TESTS:
        if 2 * sum(map(test, sample)) >= len(sample):
            return looks, key
    return None


def _is_time(cell: Cell) -> bool:
    # A number alone, or with a point or a dash, is more likely a price or a phone number.
    return bool(re.search(r"(?i)[:/a-z]|\d[-.]\d+[-.]\d|^0\d{3}$", text_of(cell)) and tried(when, cell))


def _is_box(cell: Cell) -> bool:
    found = tried(box, cell)
    return bool(found and (found.size in (20, 40, 45) or found.equipment))


_TESTS: list[tuple[str, str, Callable[[Cell], bool]]] = [
    ("a time or a date", "appointment", _is_time),
    ("a container's size or kind", "equipment", _is_box),
    ("a shipping line", "line", lambda cell: bool(_LINES.fullmatch(plain(cell)))),
]
