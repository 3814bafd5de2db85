"""The cells of an Excel workbook, as they are shown.

openpyxl's `load_workbook` warns of all that it could not save again, and warnings cannot be silenced for one thread.
Its streaming reader also shows merged cells and uncalculated formulas as empty. So only its parts are used here.
"""

import datetime
import io
import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils import coordinate_to_tuple
from openpyxl.utils.datetime import from_excel, from_ISO8601
from openpyxl.xml.constants import ARC_STYLE, SHEET_MAIN_NS
from openpyxl.xml.functions import fromstring, iterparse

from drayage._files.cells import Cell
from drayage._files.table import cell_of
from drayage._limits import MAX_WORKBOOK_BYTES, refuse_more_bytes

_ROW, _MERGED, _VALUE, _FORMULA, _INLINE = (f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("row", "mergeCell", "v", "f", "is"))


class Worksheet(NamedTuple):
    name: str
    is_visible: bool
    path: str


class XlsxFile:
    def __init__(self, data: bytes) -> None:
        self._reader: Any = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
        # The declared sizes can be trusted, because zipfile unpacks no more than an entry declares.
        size = sum(entry.file_size for entry in self._reader.archive.infolist())
        refuse_more_bytes(size, MAX_WORKBOOK_BYTES, "the unpacked workbook")
        self._reader.read_manifest()
        self._reader.read_strings()
        self._reader.read_workbook()
        self._formats = self._number_formats()
        parser = self._reader.parser
        self.sheets = [
            Worksheet(sheet.name, sheet.state == "visible", parser.rels[sheet.id].target)
            for sheet in parser.sheets
            if sheet.id and parser.rels[sheet.id].Type.endswith("/worksheet")
        ]

    def rows(self, sheet: Worksheet, merged: list[str] | None = None) -> Iterator[list[Cell]]:
        """Every row from the first. By the end, `merged` has gained the sheet's merged areas, such as "A1:A3"."""
        last = 0
        with self._reader.archive.open(sheet.path) as xml:
            for _, element in iterparse(xml):
                if element.tag == _ROW:
                    number = int(float(element.get("r", last + 1)))
                    if number <= last:
                        raise ValueError("the rows are out of order")
                    yield from ([] for _ in range(last + 1, number))
                    yield self._cells(element)
                    last = number
                    element.clear()
                elif element.tag == _MERGED and merged is not None:
                    merged.append(element.attrib["ref"])

    def _number_formats(self) -> dict[int, str]:
        """The number format of each cell style, by the style's index."""
        if ARC_STYLE not in self._reader.valid_files:
            return {}
        styles = fromstring(self._reader.archive.read(ARC_STYLE))
        own = {int(entry.get("numFmtId")): entry.get("formatCode") for entry in styles.findall("{*}numFmts/{*}numFmt")}
        codes = BUILTIN_FORMATS | own
        used = (int(style.get("numFmtId", 0)) for style in styles.findall("{*}cellXfs/{*}xf"))
        return {index: codes.get(code, "") for index, code in enumerate(used)}

    def _cells(self, row: Element) -> list[Cell]:
        cells: list[Cell] = []
        column = 0
        for cell in row:
            column = coordinate_to_tuple(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
            put(cells, column - 1, self._shown(cell))
        return cells

    def _shown(self, cell: Element) -> Cell:
        kind, text, inline = cell.get("t", "n"), cell.findtext(_VALUE), cell.find(_INLINE)
        if inline is not None:
            return cell_of(Text.from_tree(inline).content)  # type: ignore[arg-type, union-attr]
        if not text:
            return "#UNCALCULATED!" if kind != "str" and cell.find(_FORMULA) is not None else ""
        style = self._formats.get(int(cell.get("s") or 0), "")
        match kind:
            case "s":
                return cell_of(self._reader.shared_strings[int(text)])
            case "b":
                return cell_of(bool(int(text)))
            case "d":
                return _moment(from_ISO8601(text), style)
            case "n":
                return self._number(float(text) if re.search("[.eE]", text) else int(text), style)
        return cell_of(text)

    def _number(self, number: float, style: str) -> Cell:
        if is_date_format(style):
            try:
                return _moment(from_excel(number, self._reader.wb.epoch, is_timedelta_format(style)), style)
            except (OverflowError, ValueError):
                return "#VALUE!"
        if isinstance(number, int) and re.fullmatch("00+", style):
            return str(number).zfill(len(style))
        return cell_of(number)


def put(cells: list[Cell], column: int, cell: Cell) -> None:
    cells += [""] * (column + 1 - len(cells))
    cells[column] = cell


def _moment(value: object, style: str) -> Cell:
    if isinstance(value, datetime.datetime):
        if value.year <= 1900:
            # A time past midnight is stored as a day at the start of the calendar.
            return cell_of(value - datetime.datetime(1899, 12, 31))
        if value.time() == datetime.time() and "h" not in style.lower():
            return str(value.date())
    return cell_of(value)
