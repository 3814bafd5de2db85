import datetime
import io
import re
import sys
import warnings
import zipfile
from pathlib import Path

import openpyxl
import pytest

import drayage
from drayage import LimitError
from support.bad_input import only_fault
from support.examples import EXAMPLES


@pytest.fixture
def book():
    book = openpyxl.Workbook()
    for row in (["id", "type", "x", "y", "latest"], [None, "PORT", 0, 0], ["A", "DLO", 1.234, 2], ["B", "DLO", 3, 4]):
        book.active.append(row)
    return book


@pytest.fixture
def read(save):
    def read_book(book, **options):
        data = io.BytesIO()
        book.save(data)
        return drayage.read(save(data.getvalue(), "day.xlsx"), **options)

    return read_book


def test_the_example_workbook_is_the_example_csv():
    assert drayage.read(EXAMPLES / "orders.xlsx") == drayage.read(EXAMPLES / "orders.csv")


@pytest.mark.parametrize(
    ("value", "style", "minutes"),
    [
        (datetime.time(8, 20), "h:mm AM/PM", 500),
        (0.347222222, "hh:mm", 500),
        (26.5 / 24, "[h]:mm", 1590),
        (26.5 / 24, "h:mm", 1590),
        (datetime.datetime(2026, 3, 2, 8, 20), "yyyy-mm-dd hh:mm", 500),
        (datetime.datetime(2026, 3, 2, 8, 20), "yyyy-mm-dd", 500),
        (500, "General", 500),
    ],
)
def test_time_cells(book, read, value, style, minutes):
    book.active["E3"] = value
    book.active["E3"].number_format = style
    assert read(book).requests[0].latest == minutes


def test_numbers_as_ids_read_as_they_are_shown(book, read):
    book.active["A3"], book.active["A4"] = 7, 8.0
    book.active["A3"].number_format = "000"
    assert [request.id for request in read(book).requests] == ["007", "8"]


def test_a_number_cell_has_no_decimal_mark_to_doubt(book, read):
    assert read(book, decimal=",").sites[1].x == 1.234


def test_a_merged_cell_holds_for_each_of_its_rows(book, read):
    book.active["E3"] = "9:00"
    book.active.merge_cells("E3:E4")
    assert [request.latest for request in read(book).requests] == [540, 540]


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("=8*60", "has a formula without a result"),
        ("#REF!", "has a formula without a result"),
        (0.3333, "'0.3333' could be an hour"),
        (datetime.date(1901, 4, 24), "must be a time"),
    ],
)
def test_a_cell_without_a_clear_value_is_not_read_as_empty(book, read, value, expected):
    book.active["E3"] = value
    assert f"day.xlsx, row 3, column latest: {expected}" in only_fault(read, book)


def test_the_orders_are_found_behind_a_cover_sheet(book, read):
    book.create_sheet("Cover", 0).append(["Orders of Tuesday"])
    assert len(read(book).requests) == 2


def test_one_of_several_days_must_be_chosen(book, read):
    other = book.copy_worksheet(book.active)
    other.title = "Tuesday"
    other.delete_rows(4)
    assert "several sheets ('Sheet', 'Tuesday')" in only_fault(read, book)
    assert "did you mean 'Tuesday'?" in only_fault(read, book, sheet="tusday")
    assert len(read(book, sheet="Tuesday").requests) == 1


def test_a_stray_cell_in_the_last_corner_costs_no_memory(book, read):
    book.active["XFD200000"] = " "
    assert len(read(book).requests) == 2


@pytest.mark.parametrize(
    ("content", "expected"),
    [((EXAMPLES / "orders.xlsx").read_bytes()[:-200], "is damaged"), (b"\xd0\xcf\x11\xe0" + bytes(99), "is damaged")],
    ids=["cut off", "xls"],
)
def test_what_is_no_workbook_is_refused(save, content, expected):
    assert expected in only_fault(drayage.read, save(content, "day.xlsx"))


def test_a_workbook_that_unpacks_to_too_much_is_past_a_limit(tmp_path):
    with zipfile.ZipFile(tmp_path / "day.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(50_000_001))
    with pytest.raises(LimitError, match="unpacked workbook is larger than the limit of 50 MB"):
        drayage.read(tmp_path / "day.xlsx")


def test_a_missing_extra_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "xlrd", None)
    old = Path(__file__).parent / "saved_by_libreoffice" / "cells.xls"
    assert "pip install 'drayage-routing[xlsx]'" in only_fault(drayage.read, old)
    assert drayage.read(EXAMPLES / "orders.xlsx").requests


def edited(book, part, old, new):
    """The workbook's bytes, with a change that openpyxl would not write."""
    saved, changed = io.BytesIO(), io.BytesIO()
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(changed, "w") as target:
        assert re.search(old, source.read(part))
        for name in source.namelist():
            target.writestr(name, re.sub(old, new, source.read(name)) if name == part else source.read(name))
    return changed.getvalue()


SHEET = "xl/worksheets/sheet1.xml"


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [
        (SHEET, b"</worksheet>", b'<extLst><ext uri="{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}"/></extLst></worksheet>'),
        (SHEET, b"</worksheet>", b"<headerFooter><oddHeader>plain</oddHeader></headerFooter></worksheet>"),
        (SHEET, rb'(?<=<row) r="\d+"|(?<=<c) r="[A-Z][134]"', b""),
        (SHEET, b'<c r="A3".*?</c>', b'<c r="A3" t="inlineStr"><is><r><t>A</t></r></is></c>'),
        (SHEET, b'<c r="A3".*?</c>', b'<c r="A3" t="str"><f>UPPER("a")</f><v>A</v></c>'),
        ("xl/styles.xml", b"<cellStyles.*</cellStyles>", b""),
    ],
    ids=["extension", "header", "no references", "inline text", "formula", "no default style"],
)
def test_what_other_programs_write_is_read_without_touching_the_warnings(book, read, save, monkeypatch, part, old, new):
    clean, other = read(book), edited(book, part, old, new)
    with monkeypatch.context() as patch:
        patch.delattr(warnings, "catch_warnings")
        assert drayage.read(save(other, "day.xlsx")) == clean


def test_a_date_beyond_the_calendar_is_a_fault_of_its_cell(book, read):
    book.active["E3"] = 1e12
    book.active["E3"].number_format = "yyyy-mm-dd"
    assert "row 3, column latest" in only_fault(read, book)
