"""From a synthetic workbook of 14 columns to its table: ten times the rows take about ten times as long."""

import datetime
import zipfile

import pytest
import xlsxwriter
import xlwt

from drayage._files.table import Layout
from drayage._files.tables import content_of, file_table


def orders(count):
    yield ["id", *"abcdefghijklm"]
    for n in range(count):
        opens = datetime.datetime(2026, 12, 28, 6) + datetime.timedelta(minutes=n % 600)
        place = [f"Site {n}", 33 + n / 7000, -118 + n / 9000, opens, opens + datetime.timedelta(hours=2)]
        yield [f"BOX{n:07}", "import-live", *place, 40, "Blue", 60, f"BK-{n}", 20_000 + n, "Dock 4", "yes"]


def write_xlsx(path, rows):
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


def write_xls(path, rows):
    book, styles = xlwt.Workbook(), [xlwt.easyxf(), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")]
    sheet = book.add_sheet("Orders")
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(number, column, value, styles[isinstance(value, datetime.datetime)])
    book.save(path)


def write_ods(path, rows):
    def cell(value):
        if isinstance(value, datetime.datetime):
            stored = f'"date" office:date-value="{value.isoformat()}"'
        else:
            stored = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={stored}><text:p>{value}</text:p></table:table-cell>"

    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    content = f"<office:document-content {spaces}><table:table>{body}</table:table></office:document-content>"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", content)


WRITERS = {"xlsx": write_xlsx, "xls": write_xls, "ods": write_ods}


@pytest.mark.parametrize("count", [500, 5000])
@pytest.mark.parametrize("ending", WRITERS)
def test_table(benchmark, ending, count, tmp_path):
    WRITERS[ending](path := tmp_path / f"day.{ending}", orders(count))
    layout = Layout(lambda row: int("id" in row), "with the column id")
    assert len(benchmark.pedantic(lambda: file_table(content_of(path), layout), rounds=5).rows) == count
