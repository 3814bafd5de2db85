"""Decides, from a table of orders as a whole, which kind of day it is and how its columns are to be read."""

from drayage._files.box_cells import box
from drayage._files.cells import Cell, is_blank, text_of
from drayage._files.column_choices import DETAILS, Choices
from drayage._files.columns import plain, tried
from drayage._files.order_columns import NETWORK_DAY, PORT_DAY
from drayage._files.table import Table
from drayage._files.trade_sheet import TradeSheet
from drayage._files.type_cells import known_type, type_name
from drayage._files.when_cells import when
from drayage._files.wording import some_of

AS_NETWORK_DAY = "give the places the types TERMINAL, DEPOT and YARD in place of PORT"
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
    assumed |= _dates_of_a_port_day(table, keys, idle) | _numbers_of_rows(table, keys)
    sheet = TradeSheet(table, NETWORK_DAY if is_network else PORT_DAY, ["id", "type"], decimal, choices.over(assumed))
    return sheet, [sheet.names[index] for index in idle if _cells(table, index)]


def only_for_network_days(headers: list[str]) -> str:
    names = some_of(map(repr, headers), most=30)
    return f"On a port day these columns are only carried along: {names}. To use them, {AS_NETWORK_DAY}."


def _cells(table: Table, index: int) -> set[Cell]:
    return {cell for cell in set(table.column(index)) if not is_blank(cell)}


def _other_meaning_of_type(table: Table, keys: list[str | None]) -> dict[str, str]:
    """Beside a column such as Direction, a column Type may be the container's."""
    columns = [index for index, key in enumerate(keys) if key == "type"]
    own = next((index for index in columns if PORT_DAY.columns.key_of(table.header[index])), None)
    if own is None or len(columns) == 1 or not (cells := _cells(table, own)):
        return {}
    if not any(tried(known_type, cell) for cell in cells):
        return {table.header[own]: "equipment" if any(tried(box, cell) for cell in cells) else DETAILS}
    return {}


def _dates_of_a_port_day(table: Table, keys: list[str | None], idle: list[int]) -> dict[str, str]:
    """A pick-up's time cannot bind on a port day, but its date still says which day the order is for."""
    for index in idle if "date" not in keys else ():
        is_appointment = keys[index] in ("origin_appointment", "terminal_appointment")
        if is_appointment and any((found := tried(when, cell)) and found[0].date for cell in _cells(table, index)):
            return {table.header[index]: "date"}
    return {}


def _numbers_of_rows(table: Table, keys: list[str | None]) -> dict[str, str]:
    """Beside a column such as SSL, a column Line of numbers counts the rows."""
    lines = [index for index, key in enumerate(keys) if key == "line"]
    counting = (index for index in lines if all(text_of(cell).isdecimal() for cell in _cells(table, index)))
    return {
        table.header[index]: DETAILS for index in counting if len(lines) > 1 and plain(table.header[index]) == "line"
    }
