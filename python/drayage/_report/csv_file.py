"""The table of stops as CSV."""

import csv
import io

from drayage._io.formulas import guarded
from drayage._report.report import Report
from drayage._report.table import RISKS, TIMES, Value, table_of
from drayage._report.words import clock, visible


def as_csv(report: Report) -> bytes:
    columns, rows = table_of(report)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_inert, columns))
    writer.writerows([_cell(column, row.get(column)) for column in columns] for row in rows)
    # Without a byte order mark, Excel reads the file in a Windows code page.
    return text.getvalue().encode("utf-8-sig")


def _cell(column: str, value: Value) -> Value:
    if value is None or isinstance(value, str):
        return value and _inert(value)
    return clock(value) if column in TIMES else f"{value:.6f}" if column in RISKS else value


def _inert(text: str) -> str:
    return guarded(visible(text, keep="\n\t"))
