"""Reads the binary .xls of Excel up to 2003. This module needs the extra `xlsx`."""

import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd.compdoc import SIGNATURE, CompDoc

from drayage._errors import InputError
from drayage._files.cells import Cell
from drayage._files.workbooks.number_formats import BUILT_IN, DAY_ZERO, DAY_ZERO_1904, Format, number_format
from drayage._files.workbooks.worksheet import UNCALCULATED, Line, Merge, Worksheet, error_cell, text_cell
from drayage._files.workbooks.xml_parts import PASSWORD

_FORMULA, _END, _SHEET = 0x06, 0x0A, 0x85
# The stored result of a formula is the number 0, or an empty text.
_PLACEHOLDERS = bytes(8), b"\x03\0\0\0\0\0\xff\xff"


class _Chain(dict[int, int]):
    """Lets each link between sectors be followed once, because xlrd would follow a damaged chain in circles."""

    def __getitem__(self, sector: int) -> int:
        return self.pop(sector)


def xls_sheets(data: bytes) -> list[Worksheet]:
    stream, is_calculated = _stream(data)
    try:
        # xlrd prints its remarks unless it is given a log.
        book = xlrd.open_workbook(
            file_contents=stream, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise InputError(PASSWORD) from None
        raise
    day_zero = DAY_ZERO_1904 if book.datemode else DAY_ZERO
    codes = BUILT_IN | {key: entry.format_str for key, entry in book.format_map.items() if entry.format_str}
    formats = [number_format(codes.get(style.format_key, ""), day_zero) for style in book.xf_list]
    entries = [body for kind, body in _records(stream, 0) if kind == _SHEET and body[5] == 0]
    sheets = []
    for index, name in enumerate(book.sheet_names()):
        # The oldest files have one sheet and no list of sheets.
        start, state = struct.unpack_from("<IB", entries[index]) if entries else (0, 0)
        sheet = Worksheet(name, state == 0)
        sheet.lines = _lines(book, index, sheet, formats, iter(()) if is_calculated else _placeholders(stream, start))
        sheets.append(sheet)
    return sheets


def _stream(data: bytes) -> tuple[bytes, bool]:
    """The workbook's records, and whether it has the summary that spreadsheet programs add and libraries leave out."""
    if not data.startswith(SIGNATURE):
        return data, False
    document = CompDoc(data, logfile=io.StringIO())
    document.SSAT = _Chain(enumerate(document.SSAT))
    names = {entry.name for entry in document.dirlist}
    if "EncryptedPackage" in names:
        raise InputError(PASSWORD)
    if not (stream := document.get_named_stream("Workbook") or document.get_named_stream("Book")):
        raise InputError("is an Office document, but no workbook; save the table as .xlsx or .csv")
    return stream, "\x05SummaryInformation" in names


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    kind = None
    while kind != _END and position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        position += 4 + size
        yield kind, stream[position - size : position]


def _placeholders(stream: bytes, start: int) -> Iterator[tuple[int, ...]]:
    """The row and column of each formula whose result may only stand in for one. xlrd does not tell of formulas."""
    for kind, body in _records(stream, start):
        if kind == _FORMULA and body[6:14] in _PLACEHOLDERS:
            yield struct.unpack_from("<HH", body)


def _lines(
    book: Any, index: int, sheet: Worksheet, formats: list[Format], placeholders: Iterator[tuple[int, ...]]
) -> Iterator[Line]:
    source, uncalculated = book.sheet_by_index(index), set(placeholders)
    sheet.merges += [Merge(left, top + 1, bottom) for top, bottom, left, _ in source.merged_cells]
    sheet.hidden_columns += [range(n, n + 1) for n, info in source.colinfo_map.items() if info.hidden or not info.width]

    def cell(row: int, column: int, kind: int, value: Any) -> Cell:
        if (row, column) in uncalculated:
            return UNCALCULATED
        match kind:
            case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
                style = source.cell_xf_index(row, column)
                return (formats[style] if style < len(formats) else number_format(""))(value)
            case xlrd.XL_CELL_BOOLEAN:
                return str(bool(value))
            case xlrd.XL_CELL_ERROR:
                return error_cell(xlrd.error_text_from_code.get(value, ""))
        return text_cell(value)

    for row in range(source.nrows):
        stored = enumerate(zip(source.row_types(row), source.row_values(row), strict=True))
        cells = {column: cell(row, column, kind, value) for column, (kind, value) in stored if kind}
        info = source.rowinfo_map.get(row)
        yield row + 1, {column: cell for column, cell in cells.items() if cell != ""}, bool(info and info.hidden)
