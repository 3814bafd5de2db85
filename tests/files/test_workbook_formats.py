"""Every format of workbook gives the same cells, notes and refusals. All files here are synthetic."""

import io
import re
import struct
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
import xlwt

import drayage
from drayage import InputError, LimitError
from drayage._files.table import Layout
from drayage._files.tables import content_of, file_table, sheet_tops
from drayage._io.notes import collecting_notes
from support.bad_input import only_fault
from support.examples import EXAMPLES

SAVED = Path(__file__).parent / "saved_by_libreoffice"
WITH_ID = Layout(lambda row: int("id" in row), "with the column id")
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def rows(save):
    def read(data, name="day.xls", sheet=None):
        return [cells for _, cells in file_table(content_of(Path(save(data, name))), WITH_ID, sheet).rows]

    return read


def zipped(parts):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name).decode(errors="replace") for name in archive.namelist()}


def xlsx(fill=lambda book, sheet: None):
    """A column with the title id, and 08:00 below it."""
    with xlsxwriter.Workbook(data := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet("Orders")
        sheet.write(0, 0, "id")
        sheet.write(1, 0, 1 / 3, book.add_format({"num_format": "h:mm"}))
        fill(book, sheet)
    return data.getvalue()


def xls(value, style="General", dates_1904=False):
    book = xlwt.Workbook()
    book.dates_1904 = dates_1904
    sheet = book.add_sheet("Orders")
    sheet.write(0, 0, "id")
    sheet.write(1, 0, value, xlwt.easyxf(num_format_str=style))
    book.save(data := io.BytesIO())
    return data.getvalue()


def ods(rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    header = "<table:table-row><table:table-cell><text:p>id</text:p></table:table-cell></table:table-row>"
    table = f'<table:table table:name="Orders">{header}{rows}</table:table>'
    return zipped({"content.xml": f"<office:document-content {spaces}>{table}</office:document-content>"})


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_one_sheet_saved_in_each_format(ending):
    with collecting_notes() as notes:
        content = content_of(SAVED / f"cells.{ending}")
        cells = [[*row, "", ""][1:3] for _, row in file_table(content, WITH_ID).rows]
    assert [value for value, _ in cells] == [
        *["08:00", "007", "26:30", "26:30", "08:20", "2026-12-28 07:00", "2026-12-28", "#DIV/0!", "#N/A", "60", ""],
        # In this file LibreOffice stored the truth value as the number 1.
        "1" if ending == "ods" else "True",
        *[1.2345678, "1.5 h", "two  spaces\nand line", 0.25, 12.5, "90731-1234", "01:30", "00:01:30"],
        *["44000 lbs", "12345678901234", "2026-12-28 00:00", "-01:00", "08:00"],
    ]
    assert [merged for _, merged in cells[:4]] == ["m", "m", "m", ""]
    assert list(sheet_tops(content)) == ["Cells"]
    assert [re.search("'Cells': (.*) hidden", note.text)[1] for note in notes] == ["row 3 is", "column C is"]


def prefixed(parts):
    def with_prefix(text):
        return re.sub(r"<(/?)(?=\w+[\s/>])", r"<\1x:", text).replace('xmlns="', 'xmlns:x="')

    return {name: with_prefix(text) if re.fullmatch(r"xl/.*\.xml", name) else text for name, text in parts.items()}


def replaced(old, new):
    return lambda parts: {name.replace(old, new): text.replace(old, new) for name, text in parts.items()}


@pytest.mark.parametrize(
    "change",
    [
        prefixed,
        replaced("workbook.xml", "book 1.xml"),
        replaced("sharedStrings.xml", "texts.xml"),
        replaced("styles.xml", "looks.xml"),
        replaced('Target="worksheets/', 'Target="/xl/worksheets/'),
        replaced('Target="worksheets/sheet1', 'Target="../xl/worksheets/sheet%31'),
        replaced("spreadsheetml.sheet.main", "spreadsheetml.template.main"),
        replaced("openxmlformats-officedocument.spreadsheetml.sheet.main", "ms-excel.sheet.macroEnabled.main"),
        replaced("<t>id</t>", "<r><t>i</t></r><r><t>d</t></r><rPh><t>sound</t></rPh>"),
        lambda parts: {name.upper().replace("/", "\\"): text for name, text in parts.items()},
        lambda parts: {name: text.replace("UTF-8", "UTF-16").encode("utf-16") for name, text in parts.items()},
    ],
)
def test_other_forms_of_xlsx(rows, change):
    usual = parts_of(xlsx())
    assert change(usual) != usual
    assert rows(zipped(change(usual))) == [["08:00"]]


@pytest.mark.parametrize(
    ("stored", "text"), [("_x005F_x000D_", "_x000D_"), ("_xD83D__xDE9A_", "\U0001f69a"), ("a_xD83D_", "a\ufffd")]
)
def test_escapes(rows, stored, text):
    parts = parts_of(xlsx(lambda book, sheet: sheet.write("A2", "TEXT")))
    assert rows(zipped(replaced("TEXT", stored)(parts))) == [[text]]


@pytest.mark.parametrize("mode", ["auto", "manual"])
@pytest.mark.parametrize(("result", "cell"), [(0, "#UNCALCULATED!"), ("", "#UNCALCULATED!"), (60, "60"), ("a", "a")])
def test_a_formula_that_a_library_wrote(rows, mode, result, cell):
    def fill(book, sheet):
        book.set_calc_mode(mode)
        sheet.write_formula("A2", "=B1", None, result)
        sheet.write("B2", 0)

    assert rows(xlsx(fill)) == [[cell, "0"]]


def test_a_formula_whose_result_is_zero(rows):
    parts = parts_of(xlsx(lambda book, sheet: sheet.write_formula("A2", "=1-1")))
    assert rows(zipped(replaced('fullCalcOnLoad="1"', "")(parts))) == [["0"]]


def test_formulas_without_a_result_in_other_formats(rows):
    assert rows(xls(xlwt.Formula("2*30"))) == [["#UNCALCULATED!"]]
    formula = '<table:table-row><table:table-cell table:formula="of:=2*30"/></table:table-row>'
    assert rows(ods(formula)) == [["#UNCALCULATED!"]]


def test_xls_with_dates_from_1904(rows):
    assert rows(xls(44922.5, "d/m/yy h:mm", dates_1904=True)) == [["2026-12-28 12:00"]]


def test_xls_as_bare_records(rows):
    def label(row, text):
        return struct.pack("<6H", 0x204, 8 + len(text), row, 0, 0, len(text)) + text

    start, end = struct.pack("<6H", 0x809, 8, 0, 0x10, 0, 0), struct.pack("<2H", 0x0A, 0)
    assert rows(start + label(0, b"id") + label(1, b"A") + end) == [["A"]]


def test_hidden_rows_are_named_in_runs_and_hidden_columns_only_if_filled(rows):
    def fill(book, sheet):
        sheet.write_row("B1", ["rate", "unused"])
        sheet.write_column("B3", range(7))
        for row in (1, 3, 4, 5, 20):
            sheet.set_row(row, options={"hidden": True})
        sheet.set_column("B:C", options={"hidden": True})

    with collecting_notes() as notes:
        assert len(rows(xlsx(fill))) == 8
    assert [note.text.partition(" hidden")[0] for note in notes] == [
        "day.xls, sheet 'Orders': rows 2 and 4 to 6 are",
        "day.xls, sheet 'Orders': column B ('rate') is",
    ]


def test_a_hidden_truck_gets_a_note_too(save):
    def fill(book, sheet):
        sheet.write_row("A1", ["name", "count"])
        sheet.write_row("A2", ["Spare", 9])
        sheet.set_row(1, options={"hidden": True})

    notes = drayage.read(EXAMPLES / "orders.csv", fleet=save(xlsx(fill), "fleet.xlsx")).notes
    assert any(note.startswith("fleet.xlsx, sheet 'Orders': row 2 is hidden") for note in notes)


def test_a_sheet_is_named_in_any_case_and_a_hidden_one_only_by_name(rows):
    def fill(book, sheet):
        book.add_worksheet("Cover").activate()
        sheet.hide()

    assert "only on the hidden sheet 'Orders'" in only_fault(rows, xlsx(fill))
    assert rows(xlsx(fill), sheet=" ORDERS ") == [["08:00"]]


def test_a_damaged_sheet_is_refused_each_time_and_spoils_no_other(save):
    parts = parts_of(xlsx(lambda book, sheet: book.add_worksheet("Sites").write_column("A1", ["id", "B"])))
    parts[SHEET] = parts[SHEET].partition("</sheetData>")[0]
    content = content_of(Path(save(zipped(parts), "day.xlsx")))
    for _ in range(2):
        assert "is damaged" in only_fault(file_table, content, WITH_ID, "Orders")
    assert file_table(content, WITH_ID, "Sites").rows == [(2, ["B"])]


def test_repeats_in_open_document(rows):
    row = (
        '<table:table-row table:number-rows-repeated="{}"><table:table-cell table:number-columns-repeated="{}">'
        "{}</table:table-cell></table:table-row>"
    ).format
    assert rows(ods(row(2, 2, "<text:p>A</text:p>") + row(10**9, 16_384, ""))) == [["A", "A"], ["A", "A"]]
    with pytest.raises(LimitError, match="rows are more than the limit"):
        rows(ods(row(10**9, 1, "<text:p>A</text:p>")))
    assert "is damaged" in only_fault(rows, ods(row(1, 10**9, "<text:p>A</text:p>")))


XML_2003 = """
<?xml version="1.0"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="t"><NumberFormat ss:Format="Short Time"/></Style>
<Style ss:ID="n"><NumberFormat ss:Format="Fixed"/></Style></Styles>
<Worksheet ss:Name="Orders"><Table><Row><Cell><Data ss:Type="String">id</Data></Cell></Row>
<Row ss:Index="3"><Cell ss:MergeDown="1" ss:MergeAcross="1"><Data ss:Type="String">Łódź</Data></Cell>
<Cell ss:StyleID="t"><Data ss:Type="DateTime">1899-12-31T08:00:00.000</Data></Cell></Row>
<Row ss:Hidden="1"><Cell ss:Index="3" ss:StyleID="n"><Data ss:Type="Number">1.5</Data></Cell>
<Cell ss:Formula="=1+1"/></Row></Table></Worksheet></Workbook>"""
HTML = """<html><meta charset="windows-1250"><style>td {}</style><table><tr><th>id</table>
<TABLE><tr><td></td></tr><tr><td rowspan=2 colspan="2"><b>Łódź</b>&nbsp;<td>
08:00</tr><tr style="DISPLAY: none"><td>1.5<td>a &amp;  b<br>c</td></tr></TABLE></html>"""


@pytest.mark.parametrize(
    ("data", "last"),
    [
        (XML_2003.encode(), [1.5, "#UNCALCULATED!"]),
        (HTML.encode("cp1250"), ["1.5", "a & b\nc"]),
        (HTML.encode(), ["1.5", "a & b\nc"]),
        (HTML.encode("utf-16"), ["1.5", "a & b\nc"]),
    ],
    ids=["XML", "HTML", "HTML in UTF-8", "HTML in UTF-16"],
)
def test_text_under_the_ending_xls(rows, data, last):
    with collecting_notes() as notes:
        assert rows(data) == [["Łódź", "", "08:00"], ["Łódź", "", *last]]
    assert ["row 4 is hidden" in note.text for note in notes] == [True]


def test_tabs_under_the_ending_xls(rows):
    assert rows("id\tx\nA\t1\n") == [["A", "1"]]


def with_stream(name):
    """A compound document whose only stream has this name."""
    entry = struct.Struct("<64sH")
    old, new = (entry.pack(text.encode("utf-16-le"), 2 * len(text) + 2) for text in ("Workbook", name))
    return xls("A").replace(old, new)


def with_password_record():
    return xls("A").replace(struct.pack("<2H", 0xE1, 2), struct.pack("<2H", 0x2F, 2), 1)


def with_circular_chain():
    data = bytearray((SAVED / "cells.xls").read_bytes())
    [short_links] = struct.unpack_from("<i", data, 60)
    struct.pack_into("512x", data, 512 * (short_links + 1))
    # The stream is read by its short links only if it is below this size.
    struct.pack_into("<i", data, 56, 1 << 20)
    return bytes(data)


def with_entity():
    declaration = '<!DOCTYPE worksheet [<!ENTITY a "b">]><worksheet '
    return zipped(replaced("<worksheet ", declaration)(parts_of(xlsx())))


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda: with_stream("EncryptedPackage"), "is protected by a password"),
        (with_password_record, "is protected by a password"),
        (lambda: zipped({"content.xml": "?", "META-INF/manifest.xml": "<m><encryption-data/></m>"}), "a password"),
        (lambda: with_stream("WordDocument"), "is an Office document, but no workbook"),
        (lambda: zipped(replaced("workbook.xml", "workbook.bin")(parts_of(xlsx()))), ".xlsb workbook"),
        (lambda: zipped({"orders.csv": "id"}), "is a zip archive, but no workbook"),
        (lambda: '<html><frameset><frame src="sheet001.htm"></frameset></html>', "without a readable table"),
        (lambda: "MIME-Version: 1.0\n\n<table><tr><td>id</table>", "without a readable table"),
        (lambda: HTML.partition("<br>")[0], "is damaged"),
        (lambda: XML_2003[:-30], "is damaged"),
        (lambda: xls("A")[:2000], "is damaged"),
        (with_circular_chain, "is damaged"),
        (with_entity, "is damaged"),
    ],
)
def test_what_cannot_be_read_is_told_apart(rows, capsys, make, expected):
    with pytest.raises(InputError, match=expected):
        rows(make())
    assert capsys.readouterr() == ("", "")


def weighed_orders(key, *cells):
    """Each cell is a number and the unit in its format."""
    with xlsxwriter.Workbook(data := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "type", "x", "y", "origin", key])
        sheet.write_row(1, 0, ["yard", "YARD", 0, 0])
        sheet.write_row(2, 0, ["pier", "TERMINAL", 1, 0])
        for row, (number, unit) in enumerate(cells, 3):
            sheet.write_row(row, 0, [f"A{row}", "DLO", row, 1, "pier"])
            sheet.write(row, 5, number, book.add_format({"num_format": f'#,##0" {unit}"'}))
    return data.getvalue()


@pytest.mark.parametrize("header", ["weight", "Gross Weight", "Weight LBS"])
def test_a_weight_keeps_the_unit_in_its_format(save, header):
    problem = drayage.read(save(weighed_orders(header, (9000, "kg"), (8000, "kg"), (19.125, "t")), "day.xlsx"))
    assert [request.weight for request in problem.requests] == [9000, 8000, 19125]


def test_a_demand_loses_it_with_a_note(save):
    problem = drayage.read(save(weighed_orders("demand", (900, "kg"), (1.125, "kgs")), "day.xlsx"), decimal=",")
    assert [request.demand for request in problem.requests] == [900, 1.125]
    assert any("column 'demand' is in kg" in note for note in problem.notes)
    with pytest.raises(InputError, match="must be a number, not '2 t'"):
        drayage.read(save(weighed_orders("demand", (900, "kg"), (2, "t")), "day.xlsx"))


def test_a_number_that_is_shown_in_thousands_does_not_get_their_unit(rows):
    data = xlsx(lambda book, sheet: sheet.write(1, 0, 19500, book.add_format({"num_format": '0.0," t"'})))
    assert rows(data) == [["19500"]]
