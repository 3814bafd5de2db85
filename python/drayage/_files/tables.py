"""Gets a table from a file or from a data frame."""

import itertools
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from drayage._errors import InputError
from drayage._files.cells import text_of
from drayage._files.csv_table import csv_table
from drayage._files.table import Layout, Row, Table, cell_of, filled_rows, is_list, table_of
from drayage._files.workbooks.formats import is_workbook
from drayage._files.workbooks.workbook import Workbook
from drayage._io.source import read_bytes
from drayage._io.text import decode

Content = str | Workbook
"""A file's text, or a workbook."""


class Spelling(NamedTuple):
    """What the user has said about how the files are written."""

    encoding: str | None = None
    """The code page, such as "cp1250". None leaves it to be found out."""
    decimal: str | None = None
    """The decimal mark, "." or ",". None leaves it to be found out."""


def content_of(path: Path, encoding: str | None = None) -> Content:
    data = read_bytes(path)
    return Workbook(data, path, encoding) if is_workbook(data, path) else decode(data, encoding, path)


def file_table(content: Content, layout: Layout, sheet: str | None = None) -> Table:
    return csv_table(content, layout) if isinstance(content, str) else content.table(layout, sheet)


def sheet_tops(content: Content) -> dict[str, list[Row]]:
    """The first filled rows of each visible sheet, by its name. A text has no sheets."""
    return {} if isinstance(content, str) else content.tops()


def is_frame(value: Any) -> bool:
    return hasattr(value, "columns") and (hasattr(value, "iter_rows") or hasattr(value, "itertuples"))


def is_table(value: Any) -> bool:
    """Whether the value is a data frame, or a list of rows."""
    return is_frame(value) or isinstance(value, list | tuple)


def frame_table(frame: Any, layout: Layout) -> Table:
    """The table in a pandas or polars data frame, or in a list of dictionaries. Its rows are numbered from 0."""
    if hasattr(frame, "iter_rows"):
        header, rows = list(frame.columns), frame.iter_rows()
    elif hasattr(frame, "itertuples"):
        # An index that has a name, or labels, is a column like any other.
        labelled = frame.index.name not in list(frame.columns) and (frame.index.name or frame.index.dtype.kind == "O")
        header = [frame.index.name, *frame.columns] if labelled else list(frame.columns)
        rows = frame.itertuples(index=bool(labelled), name=None)
    elif all(isinstance(row, Mapping) for row in frame):
        header = list({key: None for row in frame for key in row})
        rows = ([row.get(key) for key in header] for row in frame)
    else:
        raise InputError("a list of orders must have a dictionary for each row")
    if "windows" in header:
        column = header.index("windows")
        rows = ([*row[:column], _in_brackets(row[column]), *row[column + 1 :]] for row in rows)
    return table_of(filled_rows(itertools.chain([header], rows), cell_of, first=-1), layout)


def _in_brackets(windows: Any) -> Any:
    """A cell joins a list's items, which would lose the pairs in a list of windows."""
    if not is_list(windows):
        return windows
    return [f"[{', '.join(text_of(cell_of(time)) for time in pair)}]" if is_list(pair) else pair for pair in windows]
