"""Reads OpenDocument spreadsheets: .ods, its template, and the flat .fods."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from drayage._errors import InputError
from drayage._files.cells import Cell
from drayage._files.workbooks.number_formats import DAY_ZERO, LONGEST_CODE, iso_days, number_format
from drayage._files.workbooks.worksheet import (
    MOST_COLUMNS,
    UNCALCULATED,
    Line,
    Merge,
    Worksheet,
    error_cell,
    text_cell,
)
from drayage._files.workbooks.xml_parts import PASSWORD, Archive, Part, is_true

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_ROW, _COLUMN, _SHEET, _NULL_DATE = (_TABLE + tag for tag in ("table-row", "table-column", "table", "null-date"))
_CELL_STYLE, _DEFAULT_STYLE, _FORMULA = (_TABLE + key for key in ("style-name", "default-cell-style-name", "formula"))
_REPEATED, _SPANNED = _TABLE + "number-columns-repeated", _TABLE + "number-rows-spanned"
_TYPE, _VALUE, _PARAGRAPH = _OFFICE + "value-type", _OFFICE + "value", _TEXT + "p"
_STYLE_LISTS = _OFFICE + "styles", _OFFICE + "automatic-styles"
_WANTED = {_ROW, _COLUMN, _SHEET, _NULL_DATE, *_STYLE_LISTS}
_DATE_CODES = {"year": "y", "month": "m", "day": "d", "hours": "h", "minutes": "h", "seconds": "s"}
# A run of spaces is stored as a count, which a damaged file could make huge.
_MOST_SPACES = 100


class _Rows(NamedTuple):
    """Equal rows and equal cells are stored once. They are written out only for a sheet that is read."""

    numbers: range
    cells: list[tuple[range, Cell]]
    is_hidden: bool


def ods_sheets(archive: Archive) -> list[Worksheet]:
    manifest = "META-INF/manifest.xml"
    if manifest in archive and archive[manifest].root().find(".//{*}encryption-data") is not None:
        raise InputError(PASSWORD)
    return open_document_sheets(*(archive[name] for name in ("styles.xml", "content.xml") if name in archive))


def open_document_sheets(*parts: Part) -> list[Worksheet]:
    reader = _Reader()
    for part in parts:
        for element in part.elements(_WANTED):
            reader.take(element)
    return reader.sheets


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[Worksheet] = []
        self._day_zero = DAY_ZERO
        self._codes: dict[str | None, str] = {}
        self._hidden_styles: set[str | None] = set()
        self._styles: dict[str | None, Element] = {}
        self._data_styles: dict[str | None, Element] = {}
        self._begin_sheet()

    def _begin_sheet(self) -> None:
        self._rows: list[_Rows] = []
        self._sheet = Worksheet("", lines=_lines(self._rows))
        self._column_styles: list[str | None] = []
        self._next_row = 1

    def take(self, element: Element) -> None:
        if element.tag == _ROW:
            self._take_row(element)
            element.clear()
        elif element.tag == _COLUMN:
            first = len(self._column_styles)
            columns = range(first, min(first + int(element.get(_REPEATED, 1)), MOST_COLUMNS))
            self._column_styles += [element.get(_DEFAULT_STYLE)] * len(columns)
            if _is_hidden(element):
                self._sheet.hidden_columns.append(columns)
        elif element.tag == _SHEET:
            self._sheet.name = element.get(_TABLE + "name", f"Sheet{len(self.sheets) + 1}")
            self._sheet.is_visible = element.get(_CELL_STYLE) not in self._hidden_styles
            self.sheets.append(self._sheet)
            self._begin_sheet()
        elif element.tag == _NULL_DATE:
            self._day_zero = datetime.datetime.fromisoformat(element.get(_TABLE + "date-value", "1899-12-30"))
        else:
            self._take_styles(element)

    def _take_styles(self, styles: Element) -> None:
        for style in styles:
            name = style.get(_STYLE + "name")
            if style.tag.startswith(_NUMBER):
                self._data_styles[name] = style
            elif style.get(_STYLE + "family") == "table-cell":
                self._styles[name] = style
            elif any(properties.get(_TABLE + "display") == "false" for properties in style):
                self._hidden_styles.add(name)

    def _take_row(self, row: Element) -> None:
        numbers = range(self._next_row, self._next_row + int(row.get(_TABLE + "number-rows-repeated", 1)))
        cells, column = [], 0
        for element in row:
            count = int(element.get(_REPEATED, 1))
            if count < 1:
                raise ValueError("a cell is repeated less than once")
            if (cell := self._cell(element, row, column)) != "":
                if column + count > MOST_COLUMNS:
                    raise ValueError("a cell is beyond the last column")
                cells.append((range(column, column + count), cell))
            if height := element.get(_SPANNED):
                self._sheet.merges.append(Merge(column, numbers.start, numbers.start + int(height) - 1))
            column += count
        if cells:
            self._rows.append(_Rows(numbers, cells, _is_hidden(row)))
        self._next_row = numbers.stop

    def _cell(self, cell: Element, row: Element, column: int) -> Cell:
        kind = cell.get(_TYPE)
        if kind in ("float", "percentage", "currency"):
            number, usual = float(cell.attrib[_VALUE]), ""
        elif kind in ("date", "time"):
            text = cell.attrib[f"{_OFFICE}{kind}-value"]
            number, usual = iso_days(text, self._day_zero), "h" if "T" in text else "d"
        else:
            return _other_cell(cell, kind)
        style = cell.get(_CELL_STYLE) or row.get(_DEFAULT_STYLE)
        if style is None and column < len(self._column_styles):
            style = self._column_styles[column]
        if style not in self._codes:
            self._codes[style] = self._code(style)
        code = self._codes[style]
        return number_format(code if not usual or code.isalpha() else usual, self._day_zero)(number)

    def _code(self, name: str | None) -> str:
        """The number format of a cell style, which may inherit it, in Excel's notation."""
        seen = set()
        while name in self._styles and name not in seen:
            seen.add(name)
            style = self._styles[name]
            if (data := self._data_styles.get(style.get(_STYLE + "data-style-name"))) is not None:
                cases = [
                    f"[{case.attrib[_STYLE + 'condition'].removeprefix('value()').replace('!=', '<>')}]"
                    + _section(self._data_styles.get(case.get(_STYLE + "apply-style-name"), data))
                    for case in data.findall(_STYLE + "map")
                ]
                # Cases by sign only say how zero and negative numbers look.
                if cases and cases[0].startswith(("[>0]", "[>=0]")):
                    return cases[0].partition("]")[2]
                return ";".join([*cases, _section(data)])
            name = style.get(_STYLE + "parent-style-name")
        return ""


def _section(style: Element) -> str:
    tags = [part.tag.removeprefix(_NUMBER) for part in style]
    if date := "".join(_DATE_CODES.get(tag, "") for tag in tags):
        return "[h]" if style.get(_NUMBER + "truncate-on-overflow") == "false" else date
    if style.tag == _NUMBER + "percentage-style":
        return "0%"
    pieces = zip(tags, style, strict=True)
    return "".join(_digits(part) if tag == "number" else _quoted(part) if tag == "text" else "" for tag, part in pieces)


def _digits(number: Element) -> str:
    zeros = min(int(number.get(_NUMBER + "min-integer-digits", 0)), LONGEST_CODE)
    # Texts stand between the digits at a position that is counted from the right.
    texts = {min(int(text.get(_NUMBER + "position", 0)), LONGEST_CODE): _quoted(text) for text in number}
    places = range(max(zeros, max(texts, default=0) + 1))
    whole = "".join(("0" if place < zeros else "#") + texts.get(place, "") for place in reversed(places))
    has_decimals = int(number.get(_NUMBER + "decimal-places", 0)) > 0
    is_scaled = float(number.get(_NUMBER + "display-factor", 1)) != 1
    return "#," * is_true(number.get(_NUMBER + "grouping")) + whole + ".0" * has_decimals + "," * is_scaled


def _quoted(element: Element) -> str:
    return '"' + (element.text or "").replace('"', "") + '"'


def _other_cell(cell: Element, kind: str | None) -> Cell:
    if kind == "boolean":
        return str(is_true(cell.get(_OFFICE + "boolean-value")))
    paragraphs = cell.findall(_PARAGRAPH)
    if kind is None and not paragraphs:
        return UNCALCULATED if _FORMULA in cell.attrib else ""
    text = "\n".join(map(_text, paragraphs))
    if cell.get(_CALC_TYPE) == "error":
        return error_cell(text)
    return text_cell(cell.get(_OFFICE + "string-value") or text)


def _text(element: Element) -> str:
    if not len(element) and element.text:
        return element.text
    match element.tag.removeprefix(_TEXT):
        case "s":
            return " " * min(int(element.get(_TEXT + "c", 1)), _MOST_SPACES)
        case "tab":
            return "\t"
        case "line-break":
            return "\n"
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)


def _is_hidden(element: Element) -> bool:
    return element.get(_TABLE + "visibility", "visible") != "visible"


def _lines(rows: list[_Rows]) -> Iterator[Line]:
    for numbers, runs, is_hidden in rows:
        cells = {column: cell for columns, cell in runs for column in columns}
        for number in numbers:
            yield number, cells, is_hidden
