"""The tables of stops and of orders, and the totals, as a workbook."""

import io
from typing import Any

from drayage._limits import enforce
from drayage._report.order_table import order_table_of
from drayage._report.report import Report
from drayage._report.rows import Table, day_of
from drayage._report.table import table_of
from drayage._report.totals import totals_of
from drayage._report.words import cell_text

# These are the limits of XLSX. They are checked here, because XlsxWriter would cut off the excess in silence.
_MOST_COLUMNS = 16_384
_LONGEST_TEXT = 32_767

# The format "@" keeps 007 a text even after someone has edited its cell.
_NUMBER_FORMATS = {"time": "[hh]:mm", "share": "0.0#%", "text": "@", "detail": "@"}


def as_xlsx(report: Report) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as workbook:
        _add_table(workbook, "Stops", table_of(report), hides_unused=True)
        _add_totals(workbook, report)
        _add_table(workbook, "Orders", order_table_of(day_of(report)), hides_unused=False)
    return data.getvalue()


def _add_table(workbook: Any, name: str, table: Table, *, hides_unused: bool) -> None:
    """The carrier's own columns are never hidden, so that a block of them is pasted as it is seen."""
    columns, rows = table
    enforce("the workbook", len(columns), _MOST_COLUMNS, "columns")
    sheet = workbook.add_worksheet(name)
    formats = {kind: workbook.add_format({"num_format": code}) for kind, code in _NUMBER_FORMATS.items()}
    places = {header: place for place, header in enumerate(columns)}
    widths = {header: len(header) + 2 for header in columns}
    for number, row in enumerate(rows, 1):
        for header, value in row.items():
            kind = columns[header]
            if isinstance(value, str):
                _write_text(sheet, number, places[header], value, formats.get(kind))
                widths[header] = max(widths[header], len(value))
            else:
                amount = round(value) / 1440 if kind == "time" else value
                sheet.write_number(number, places[header], amount, formats.get(kind))
    used = {header for row in rows for header in row}
    for header, place in places.items():
        _write_text(sheet, 0, place, header)
        is_hidden = hides_unused and bool(rows) and header not in used and columns[header] != "detail"
        sheet.set_column(place, place, min(widths[header] + 2, 60), None, {"hidden": is_hidden})
    sheet.set_row(0, None, workbook.add_format({"bold": True}))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), len(columns) - 1)
    # Excel would otherwise flag each 007, and offer to turn it into 7.
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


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


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    text = cell_text(text)
    enforce(f"sheet {sheet.name}, row {row + 1}, column {column + 1}", len(text), _LONGEST_TEXT, "characters")
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy such a text unescaped, as its own markup. Written in pieces, it stays text.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    else:
        # Older versions of Excel show a long text as #### in the format "@".
        sheet.write_string(row, column, text, style if len(text) <= 255 else None)
