"""Decides, from a table of orders as a whole, which kind of day it is and how its columns are to be read."""

from drayage._files.box_cells import box
from drayage._files.cells import Cell, is_blank
from drayage._files.column_choices import DETAILS, Choices
from drayage._files.columns import Reader
from drayage._files.order_columns import NETWORK_DAY, PORT_DAY
from drayage._files.table import Table
from drayage._files.trade_sheet import TradeSheet
from drayage._files.type_cells import known_type, type_name
from drayage._files.wording import some_of

AS_NETWORK_DAY = "replace the row of type PORT by rows of type TERMINAL, DEPOT and YARD"
ORDERS_DESCRIPTION = "with columns such as id, type, and lat and lon or x and y"


def types_in(table: Table, choices: Choices) -> set[str]:
    """What stands in the columns that may give a type. It decides which columns the table is then read with."""
    keys = NETWORK_DAY.keys_of(table.header, choices)
    return {type_name(cell) for index, key in enumerate(keys) if key == "type" for cell in _cells(table, index)}


def order_sheet(table: Table, decimal: str | None, choices: Choices, is_network: bool) -> tuple[TradeSheet, list[str]]:
    """The sheet, and on a port day the filled columns that only a network day can use."""
    choices.meet(table.header, NETWORK_DAY.keys)
    keys = NETWORK_DAY.keys_of(table.header, choices)
    idle = [] if is_network else [index for index, key in enumerate(keys) if key and key not in PORT_DAY.keys]
    assumed = {table.header[index]: DETAILS for index in idle} | _other_meaning_of_type(table, keys)
    sheet = TradeSheet(table, NETWORK_DAY if is_network else PORT_DAY, ["id", "type"], decimal, choices.over(assumed))
    return sheet, [sheet.names[index] for index in idle if _cells(table, index)]


def only_for_network_days(headers: list[str]) -> str:
    names = some_of(map(repr, headers), most=30)
    return f"On a port day these columns are only carried along: {names}. To use them, {AS_NETWORK_DAY}."


def _cells(table: Table, index: int) -> set[Cell]:
    return {cells[index] for _, cells in table.rows if index < len(cells) and not is_blank(cells[index])}


def _other_meaning_of_type(table: Table, keys: list[str | None]) -> dict[str, str]:
    """Beside a column such as Direction, a column Type may be the container's."""
    columns = [index for index, key in enumerate(keys) if key == "type"]
    own = next((index for index in columns if PORT_DAY.columns.key_of(table.header[index])), None)
    if own is None or len(columns) == 1 or not (cells := _cells(table, own)):
        return {}
    if not any(_reads(known_type, cell) for cell in cells):
        return {table.header[own]: "equipment" if any(_reads(box, cell) for cell in cells) else DETAILS}
    return {}


def _reads(read: Reader, cell: Cell) -> bool:
    try:
        read(cell, None)
    except ValueError:
        return False
    return True
