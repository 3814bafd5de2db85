"""Gets chosen columns of a data frame that may have millions of rows, without a step in Python for each row."""

import datetime
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from drayage._errors import InputError
from drayage._files.cells import Cell
from drayage._files.long_table import Choice, CodedColumn, LongTable, rows_with
from drayage._files.table import Layout, cell_of, table_of
from drayage._files.tables import is_frame
from drayage._limits import enforce

# The distinct values of a column, and each row's place among them.
_Coded = tuple[list[Any], np.ndarray]


def long_frame(frame: Any, layout: Layout, choose: Choice) -> LongTable:
    """The columns that `choose` asks for, from a pandas or Polars frame or from a list of dictionaries."""
    enforce("", len(frame), layout.most_rows, "rows")
    header, column_at = _opened(frame)
    head = table_of([(-1, list(map(cell_of, header)))], layout)
    columns = []
    for position in choose(head):
        values, codes = column_at(position)
        columns.append(CodedColumn(head.header[position], list(map(_cell, values)), codes.astype(np.uint32)))
    rows = np.flatnonzero(~rows_with(columns, [""] * len(columns))).astype(np.uint32)
    return LongTable(head, rows, [column._replace(codes=column.codes[rows]) for column in columns])


def _opened(frame: Any) -> tuple[list[Any], Callable[[int], _Coded]]:
    """The header, and a function that gives the column at a position."""
    if not is_frame(frame):
        if not all(isinstance(row, Mapping) for row in frame):
            raise InputError("as a list, it must have a dictionary for each row")
        header = list({key: None for row in frame for key in row})
        return header, lambda position: _of_list([row.get(header[position]) for row in frame])
    if hasattr(frame, "iter_rows"):
        return list(frame.columns), lambda position: _of_polars(frame.to_series(position))
    # The levels of an index are columns like any other, if they have names of their own.
    if levels := [name for name in frame.index.names if name is not None and name not in list(frame.columns)]:
        frame = frame.reset_index(levels)
    return list(frame.columns), lambda position: _of_pandas(frame.iloc[:, position])


def _cell(value: Any) -> Cell:
    """`cell_of`, with shortcuts for times and departures, which may all be different in a log of trips."""
    if type(value) is float and value == value:
        return value
    return value.isoformat(" ") if type(value) is datetime.datetime else cell_of(value)


def _of_list(values: list[Any]) -> _Coded:
    # Python counts True as equal to 1, and a moment as equal to itself in another zone.
    keys = [(value, type(value), getattr(value, "tzinfo", None)) for value in values]
    try:
        code_of = {key: code for code, key in enumerate(dict.fromkeys(keys))}
    except TypeError:
        # A cell such as a list cannot be looked up.
        return values, np.arange(len(values))
    return [key[0] for key in code_of], np.fromiter(map(code_of.__getitem__, keys), np.uint32, len(keys))


def _of_pandas(column: Any) -> _Coded:
    if column.dtype == object:
        return _of_list(column.tolist())
    codes, values = column.factorize(use_na_sentinel=False)
    return list(values.to_pydatetime()) if hasattr(values, "to_pydatetime") else values.tolist(), codes


def _of_polars(column: Any) -> _Coded:
    if column.dtype.is_nested() or column.dtype.is_object() or column.null_count() == len(column):
        return _of_list(column.to_list())
    first = column.arg_unique().to_numpy()
    ranks = column.to_physical().rank("dense").fill_null(0).to_numpy()
    code_of = np.zeros(len(first) + 1, np.uint32)
    code_of[ranks[first]] = range(len(first))
    return column.gather(first).to_list(), code_of[ranks]
