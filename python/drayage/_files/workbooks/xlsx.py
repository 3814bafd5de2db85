"""Reads Office Open XML: .xlsx, .xlsm and their templates, strict or not."""

import posixpath
import re
from collections.abc import Iterator
from functools import lru_cache
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from drayage._errors import InputError
from drayage._files.cells import Cell
from drayage._files.workbooks.number_formats import BUILT_IN, DAY_ZERO, DAY_ZERO_1904, iso_cell, number_format
from drayage._files.workbooks.worksheet import UNCALCULATED, Line, Merge, Worksheet, error_cell, text_cell
from drayage._files.workbooks.xml_parts import Archive, is_true

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_AREA = re.compile(r"([A-Z]+)(\d+):[A-Z]+(\d+)")
_GENERAL = number_format("")


def xlsx_sheets(archive: Archive) -> list[Worksheet]:
    path = dict(_links(archive, "").values()).get("officeDocument", "xl/workbook.xml")
    if path.lower().endswith(".bin"):
        raise InputError("is a binary .xlsb workbook, which cannot be read; save it as .xlsx or .csv")
    if path not in archive or not (book := archive[path].root()).tag.endswith("workbook"):
        raise InputError("is a zip archive, but no workbook; unpack it, or save the table as .xlsx or .csv")
    links = _links(archive, path)
    usual = {"styles": "xl/styles.xml", "sharedStrings": "xl/sharedStrings.xml"}
    reader = _Reader(archive, book, usual | dict(links.values()))
    sheets = {}
    for entry in book.iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in entry.items() if key.endswith("}id")), None)
        if link and links[link][0] == "worksheet":
            sheet = Worksheet(_unescaped(entry.attrib["name"]), entry.get("state", "visible") == "visible")
            sheet.lines = reader.lines(links[link][1], sheet)
            # With one sheet to a part, the limit on size also limits the work.
            sheets[links[link][1].lower()] = sheet
    return list(sheets.values())


def _links(archive: Archive, path: str) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that this one refers to, by the id of the link."""
    folder, name = posixpath.split(path)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    links = {}
    for link in archive[listing].root() if listing in archive else ():
        target = posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"].replace("\\", "/")))
        kind = posixpath.basename(link.attrib["Type"])
        links[link.attrib["Id"]] = kind, target if target in archive else unquote(target)
    return links


class _Reader:
    def __init__(self, archive: Archive, book: Element, paths: dict[str, str]) -> None:
        self._archive = archive
        settings = {key: value for tag in ("workbookPr", "calcPr") for key, value in _attributes(book, tag).items()}
        self._day_zero = DAY_ZERO_1904 if is_true(settings.get("date1904")) else DAY_ZERO
        # A library that cannot calculate stores 0 for each formula, and leaves the work to whoever opens the file.
        is_manual = settings.get("calcMode") == "manual" and "calcChain" not in paths
        self._has_placeholders = is_true(settings.get("fullCalcOnLoad")) or is_manual
        self._strings = list(self._shared_strings(paths["sharedStrings"]))
        codes = _format_codes(archive[paths["styles"]].root()) if paths["styles"] in archive else []
        self._formats = {str(style): number_format(code, self._day_zero) for style, code in enumerate(codes) if code}

    def lines(self, path: str, sheet: Worksheet) -> Iterator[Line]:
        part = self._archive[path]
        row, columns, merged = (part.namespace + tag for tag in ("row", "col", "mergeCell"))
        number = 0
        for element in part.elements({row, columns, merged}):
            if element.tag == row:
                number = int(float(element.get("r", number + 1)))
                yield number, self._cells(element, part.namespace), _is_hidden(element, "ht")
                element.clear()
            elif element.tag == columns and _is_hidden(element, "width"):
                sheet.hidden_columns.append(range(int(element.attrib["min"]) - 1, int(element.attrib["max"])))
            elif element.tag == merged and (area := _AREA.fullmatch(element.attrib["ref"].replace("$", "").upper())):
                sheet.merges.append(Merge(_column(area[1]), int(area[2]), int(area[3])))

    def _shared_strings(self, path: str) -> Iterator[Cell]:
        if path in self._archive:
            part = self._archive[path]
            for element in part.elements({part.namespace + "si"}):
                yield _rich_text(element, part.namespace)
                element.clear()

    def _cells(self, row: Element, namespace: str) -> dict[int, Cell]:
        cells = {}
        column = -1
        tags = namespace + "v", namespace + "f", namespace + "is"
        for element in row.findall(namespace + "c"):
            reference = element.get("r")
            column = _column(reference.rstrip("0123456789")) if reference else column + 1
            if len(element) and (cell := self._cell(element, namespace, *tags)) != "":
                cells[column] = cell
        return cells

    def _cell(self, cell: Element, namespace: str, value: str, formula: str, inline: str) -> Cell:
        kind, text = cell.get("t", "n"), cell.findtext(value)
        if (rich := cell.find(inline)) is not None:
            return _rich_text(rich, namespace)
        if cell.find(formula) is not None and not self._is_result(text, kind):
            return UNCALCULATED
        if not text:
            return ""
        match kind:
            case "s":
                return self._strings[int(text)]
            case "n":
                return self._formats.get(cell.get("s", "0"), _GENERAL)(int(text) if text.isdigit() else float(text))
            case "d":
                return iso_cell(text, self._formats.get(cell.get("s", "0"), _GENERAL), self._day_zero)
            case "b":
                return str(is_true(text.strip().lower()))
            case "e":
                return error_cell(text)
        return text_cell(_unescaped(text))

    def _is_result(self, text: str | None, kind: str) -> bool:
        if not text:
            return text is not None and kind == "str"
        return not (self._has_placeholders and kind == "n" and float(text) == 0)


def _attributes(parent: Element, tag: str) -> dict[str, str]:
    child = parent.find("{*}" + tag)
    return {} if child is None else child.attrib


def _format_codes(styles: Element) -> list[str]:
    """The number format of each cell style."""
    own = {int(e.attrib["numFmtId"]): e.get("formatCode", "") for e in styles.iterfind("{*}numFmts/{*}numFmt")}
    codes = BUILT_IN | own
    return [codes.get(int(style.get("numFmtId", 0)), "") for style in styles.iterfind("{*}cellXfs/{*}xf")]


def _is_hidden(element: Element, size: str) -> bool:
    return is_true(element.get("hidden")) or element.get(size) in ("0", "0.0")


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters := letters.strip("$").upper()):
        raise ValueError("no column has these letters")
    return sum(26**place * (ord(letter) - ord("A") + 1) for place, letter in enumerate(reversed(letters))) - 1


def _rich_text(item: Element, namespace: str) -> Cell:
    """The text of all runs, without the hints on pronunciation that may follow them."""
    tag = namespace + "t"
    text = (item.findtext(tag) or "") + "".join([run.findtext(tag) or "" for run in item.findall(namespace + "r")])
    return text_cell(_unescaped(text))


def _unescaped(text: str) -> str:
    """A character that XML cannot hold is stored by its UTF-16 code, as in _x000D_."""
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
