"""Reads the tables of a web page, which many systems export under the ending .xls."""

import re
from html.parser import HTMLParser

from drayage._files.cells import Cell
from drayage._files.workbooks.worksheet import MOST_COLUMNS, Line, Merge, Worksheet, text_cell


def html_sheet(text: str) -> Worksheet | None:
    """All tables stand below each other on one sheet, as in Excel, because a report may have one for each page."""
    parser = _Parser()
    parser.feed(text)
    parser.close()
    if parser.open_tables:
        # An export that was cut off would otherwise lose its last orders in silence.
        raise ValueError("a table has no end")
    return parser.sheet if parser.lines else None


class _Table:
    def __init__(self, sheet: Worksheet, lines: list[Line]) -> None:
        self._sheet, self._lines = sheet, lines
        self._number = 0
        self.text: list[str] | None = None
        """The pieces of the open cell."""
        self._column = self._next_column = 0
        self._taken: dict[int, tuple[int, int]] = {}
        """For a column where a cell spans rows: the last of them, and the column that follows the cell."""

    def begin_row(self, is_hidden: bool) -> None:
        self.end_cell()
        self._number, self._next_column = len(self._lines) + 1, 0
        self._lines.append((self._number, dict[int, Cell](), is_hidden))

    def begin_cell(self, width: int, height: int, is_hidden: bool) -> None:
        self.end_cell()
        if not self._number:
            self.begin_row(False)
        number, column = self._number, self._next_column
        while self._taken.get(column, (0, 0))[0] >= number:
            column = self._taken[column][1]
        if column >= MOST_COLUMNS:
            raise ValueError("a cell is beyond the last column")
        self.text, self._column, self._next_column = [], column, column + width
        if height > 1:
            self._taken[column] = number + height - 1, column + width
            self._sheet.merges.append(Merge(column, number, number + height - 1))
        if is_hidden:
            self._sheet.hidden_columns.append(range(column, column + width))

    def end_cell(self) -> None:
        if self.text and (cell := text_cell(re.sub(" *\n *", "\n", re.sub("  +", " ", "".join(self.text))))) != "":
            self._lines[self._number - 1][1][self._column] = cell
        self.text = None


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[Line] = []
        self.sheet = Worksheet("Sheet1", lines=self.lines)
        self.open_tables: list[_Table] = []
        self._is_code = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._is_code = tag in ("script", "style")
        if tag == "table":
            self.open_tables.append(_Table(self.sheet, self.lines))
        elif self.open_tables:
            table, given = self.open_tables[-1], dict(attrs)
            is_hidden = "hidden" in given or "display:none" in (given.get("style") or "").lower().replace(" ", "")
            if tag == "tr":
                table.begin_row(is_hidden)
            elif tag in ("td", "th"):
                table.begin_cell(_span(given.get("colspan")), _span(given.get("rowspan")), is_hidden)
            elif tag in ("br", "p", "div") and table.text:
                table.text.append("\n")

    def handle_endtag(self, tag: str) -> None:
        self._is_code = False
        if self.open_tables and tag in ("td", "th", "tr", "table", "body", "html"):
            self.open_tables[-1].end_cell()
            if tag in ("table", "body", "html"):
                self.open_tables.pop()

    def handle_data(self, data: str) -> None:
        if self.open_tables and not self._is_code and (text := self.open_tables[-1].text) is not None:
            text.append(data.replace("\n", " ").replace("\t", " "))


def _span(text: str | None) -> int:
    return min(max(int(text), 1), MOST_COLUMNS) if text and text.strip().isdecimal() else 1
