"""The table of stops as CSV."""

import csv
import io

from drayage._io.formulas import guarded
from drayage._report.report import Report
from drayage._report.rows import Kind, Value
from drayage._report.table import table_of
from drayage._report.words import cell_text, clock


def as_csv(report: Report) -> bytes:
    columns, rows = table_of(report)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_inert, columns))
    writer.writerows([_cell(kind, row.get(header)) for header, kind in columns.items()] for row in rows)
    # Without a byte order mark, Excel reads the file in a Windows code page.
    return text.getvalue().encode("utf-8-sig")


def _cell(kind: Kind, value: Value) -> Value:
    if value is None or isinstance(value, str):
        return value and _inert(value)
    return clock(value) if kind == "time" else f"{value:.6f}" if kind == "share" else value


def _inert(text: str) -> str:
    return guarded(cell_text(text))
