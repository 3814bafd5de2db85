"""Reads the XML spreadsheets of Excel 2003, which many systems export under the ending .xls."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from drayage._files.cells import Cell
from drayage._files.workbooks.number_formats import DAY_ZERO, DAY_ZERO_1904, Format, iso_cell, number_format
from drayage._files.workbooks.worksheet import UNCALCULATED, Line, Merge, Worksheet, error_cell, text_cell
from drayage._files.workbooks.xml_parts import Part, is_true

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_NAMED_FORMATS = {
    **dict.fromkeys(["General Number", "Currency", "Euro Currency", "Fixed", "Standard", "Percent", "Scientific"], ""),
    **dict.fromkeys(["Yes/No", "True/False", "On/Off"], ""),
    **dict.fromkeys(["Long Date", "Medium Date", "Short Date"], "d"),
    **dict.fromkeys(["General Date", "Long Time", "Medium Time", "Short Time"], "h"),
}


def xml_2003_sheets(part: Part) -> list[Worksheet]:
    book = part.root()
    reader, sheets = _Reader(book), []
    for element in book.iterfind(_SS + "Worksheet"):
        state = element.findtext("{*}WorksheetOptions/{*}Visible", "SheetVisible")
        sheet = Worksheet(_get(element, "Name"), state == "SheetVisible")
        sheet.lines = reader.lines(element, sheet)
        sheets.append(sheet)
    return sheets


class _Reader:
    def __init__(self, book: Element) -> None:
        self._day_zero = DAY_ZERO if book.find("{*}ExcelWorkbook/{*}Date1904") is None else DAY_ZERO_1904
        self._formats: dict[str, Format] = {}
        for style in book.iterfind(f"{_SS}Styles/{_SS}Style"):
            if (own := style.find(_SS + "NumberFormat")) is not None:
                code = _get(own, "Format")
                self._formats[_get(style, "ID")] = number_format(_NAMED_FORMATS.get(code, code), self._day_zero)
            elif _get(style, "Parent") in self._formats:
                self._formats[_get(style, "ID")] = self._formats[_get(style, "Parent")]

    def lines(self, source: Element, sheet: Worksheet) -> Iterator[Line]:
        column_styles: dict[int, str] = {}
        for places, element in _placed(source.findall(f"{_SS}Table/{_SS}Column"), "Span"):
            # The format has 256 columns, though later programs write more.
            column_styles |= dict.fromkeys(places[:256], _get(element, "StyleID"))
            if is_true(_get(element, "Hidden")):
                sheet.hidden_columns.append(places)
        for places, row in _placed(source.findall(f"{_SS}Table/{_SS}Row"), "Span"):
            number, cells = places.start + 1, {}
            for columns, element in _placed(row.findall(_SS + "Cell"), "MergeAcross"):
                style = _get(element, "StyleID") or _get(row, "StyleID") or column_styles.get(columns.start, "")
                if (cell := self._cell(element, self._formats.get(style) or number_format(""))) != "":
                    cells[columns.start] = cell
                if below := _get(element, "MergeDown"):
                    sheet.merges.append(Merge(columns.start, number, number + int(below)))
            yield number, cells, is_true(_get(row, "Hidden"))

    def _cell(self, cell: Element, shown: Format) -> Cell:
        data = cell.find(_SS + "Data")
        kind, text = ("", "") if data is None else (_get(data, "Type"), "".join(data.itertext()))
        if not text.strip():
            return UNCALCULATED if kind != "String" and _get(cell, "Formula") else ""
        match kind:
            case "Number":
                return shown(int(text) if text.isdigit() else float(text))
            case "DateTime":
                return iso_cell(text.strip(), shown, self._day_zero)
            case "Boolean":
                return str(is_true(text.strip().lower()))
            case "Error":
                return error_cell(text)
        return text_cell(text)


def _get(element: Element, name: str) -> str:
    return element.get(_SS + name) or element.get(name, "")


def _placed(elements: list[Element], extent: str) -> Iterator[tuple[range, Element]]:
    """The places, from 0, that each element takes. One without an index follows the one before it."""
    places = range(0)
    for element in elements:
        start = int(_get(element, "Index") or places.stop + 1) - 1
        places = range(start, start + 1 + int(_get(element, extent) or 0))
        yield places, element
