"""Tells the plan's own columns from the carrier's, which stand beside them and may have any name."""

from collections.abc import Sequence

from drayage._files.cells import Cell
from drayage._files.columns import Column, Columns, plain
from drayage._files.sheet import as_text
from drayage._files.table import Layout, Table

_NEEDED = Columns(dict.fromkeys(["truck", "stop", "request"], Column(as_text)))
# Not every table has these, so an order's detail may bear their exact names. The plan fills them where a truck leaves.
_OF_A_TRUCK = ("fleet", "exact_start", "progress")


def _is_written(header: Sequence[Cell]) -> bool:
    """Whether drayage wrote this table of stops. Nobody would type these headers, as they are never read."""
    return any(name in header for name in ("on_board", "sampled_risk"))


def _score(row: Sequence[Cell]) -> int:
    """A workbook also has a table of orders, in which a column Truck or Request is the carrier's."""
    if _is_written(row):
        return 2 * _NEEDED.score(row)
    return 0 if "plan_request" in row else _NEEDED.score(row)


STOPS = Layout(_score, "with the columns truck and request, and is neither JSON nor a VRPLIB solution")


def with_own_headers(table: Table) -> Table:
    """The table with each header as a key, such as "after_break", or empty where it cannot be the plan's.

    Of several spellings of a key, the exact one counts, or else the first. In a table that drayage wrote, only the
    exact one counts. A dispatcher may add a Driver to it, which is safe as that is read in a row without an order.
    """
    keys = [plain(name).replace(" ", "") for name in table.header]
    is_strict, chosen = _is_written(table.header), dict[str, int]()
    for index, name in enumerate(table.header):
        if name == plain(name).replace(" ", "_"):
            chosen.setdefault(keys[index], index)
    for index, key in enumerate(keys):
        if not is_strict or key == "driver":
            chosen.setdefault(key, index)
    header = [plain(name).replace(" ", "_") * (chosen.get(keys[n]) == n) for n, name in enumerate(table.header)]
    table = table._replace(header=header)
    details = [key for key in _OF_A_TRUCK if is_strict and _is_of_orders(table, key)]
    return table._replace(header=["" if key in details else key for key in header])


def _is_of_orders(table: Table, key: str) -> bool:
    """Whether the column is filled in the rows of orders, and in no others."""
    rows = zip(cells_under(table, key), cells_under(table, "request"), strict=True)
    return {request != "" for cell, request in rows if cell != ""} == {True}


def cells_under(table: Table, key: str) -> list[Cell]:
    """The cell of each row in this column. All are empty if there is no such column."""
    return table.column(table.header.index(key)) if key in table.header else [""] * len(table.rows)
