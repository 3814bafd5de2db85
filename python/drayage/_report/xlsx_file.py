"""The table of stops, and the totals, as a workbook."""

import io
from typing import Any

from drayage._limits import enforce
from drayage._report.report import Report
from drayage._report.table import RISKS, TIMES, table_of
from drayage._report.totals import totals_of
from drayage._report.words import visible

# These are the limits of XLSX. They are checked here, because XlsxWriter would cut off the excess in silence.
_MOST_COLUMNS = 16_384
_LONGEST_TEXT = 32_767


def as_xlsx(report: Report) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as workbook:
        _add_stops(workbook, report)
        _add_totals(workbook, report)
    return data.getvalue()


def _add_stops(workbook: Any, report: Report) -> None:
    columns, rows = table_of(report)
    enforce("the workbook", len(columns), _MOST_COLUMNS, "columns")
    sheet = workbook.add_worksheet("Stops")
    bold, time, share = map(workbook.add_format, [{"bold": True}, {"num_format": "[hh]:mm"}, {"num_format": "0.0%"}])
    places = {column: place for place, column in enumerate(columns)}
    widths = {column: len(column) + 2 for column in columns}
    for number, row in enumerate(rows, 1):
        for column, value in row.items():
            if isinstance(value, str):
                _write_text(sheet, number, places[column], value)
                widths[column] = max(widths[column], len(value))
            elif column in TIMES:
                sheet.write_number(number, places[column], round(value) / 1440, time)
            else:
                sheet.write_number(number, places[column], value, share if column in RISKS else None)
    used = {column for row in rows for column in row}
    for column, place in places.items():
        _write_text(sheet, 0, place, column)
        sheet.set_column(place, place, min(widths[column] + 2, 60), None, {"hidden": bool(rows) and column not in used})
    sheet.set_row(0, None, bold)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), len(columns) - 1)


def _add_totals(workbook: Any, report: Report) -> None:
    sheet = workbook.add_worksheet("Totals")
    remarks = [("Broken rule", "", str(violation)) for violation in report.violations]
    remarks += [("Change", change.request, change.message) for change in report.plan.changes]
    remarks += [("Note", "", note) for note in report.plan.notes]
    rows = []
    for label, value, remark, parts in totals_of(report):
        rows += [(label, value, remark)]
        rows += [(f"{label}: {part}", amount, "") for part, amount in parts if report.has_drivers_rules]
    for number, row in enumerate([*rows, *remarks]):
        for place, text in enumerate(row):
            _write_text(sheet, number, place, text)
    sheet.set_column(0, 1, 24 if report.has_drivers_rules else 18)
    sheet.set_column(2, 2, 80)


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    text = visible(text, keep="\n\t")
    enforce(f"sheet {sheet.name}, row {row + 1}, column {column + 1}", len(text), _LONGEST_TEXT, "characters")
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy such a text unescaped, as its own markup. Written in pieces, it stays text.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, column, text)
