import pytest

from drayage._files.workbooks.number_formats import BUILT_IN, DAY_ZERO, DAY_ZERO_1904, iso_cell, number_format

MONDAY = 46384


@pytest.mark.parametrize(
    ("code", "number", "cell"),
    [
        (r"00\:00", 800, "08:00"),
        (r"00\:00", 0, "00:00"),
        ('0":"00', 30, "0:30"),
        ("#0:00", 2530.0, "25:30"),
        ('[Blue]00"h"00;;', 815, "08h15"),
        (r"00\:00\:00", 81530, "08:15:30"),
        (r"00\:00", 0.25, 0.25),
        (r"00\:00", -5, "-5"),
        ("00000", 7, "00007"),
        ("00000_)", 7, "00007"),
        ("000", 12345, "12345"),
        ('"ORD-"0000', 7, "ORD-0007"),
        (r"[<=9999999]###\-####;\(###\)\ ###\-####", 5550100, "555-0100"),
        (r"[<=9999999]###\-####;\(###\)\ ###\-####", 3105550100, "(310) 555-0100"),
        ('0.0" h"', 1.25, "1.25 h"),
        ('00" h"', 1.5, "1.5 h"),
        (r"General\ \h", 2, "2 h"),
        ('0" s"', 5400, "5400 s"),
        ('0" min"', 90, "90"),
        ('#,##0" lbs"', 44000, "44000"),
        (r"#\ ##0", 44000, "44000"),
        ('[$USD-409] #,##0.00;[Red]"minus"0', 12.5, 12.5),
        ('_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)', 0, "0"),
        ("0", 33.755, 33.755),
        ("0%", 0.25, 0.25),
        ("0.00E+00", 1500, "1500"),
        ("# ??/??", 2, "2"),
        ("@", 8.0, "8"),
        ("General", 12345678901234567891, "12345678901234567891"),
        ("General", float("nan"), "#NUM!"),
        ("h:mm", 1, "24:00"),
        ("[h]:mm", 400, "9600:00"),
        ("hh:mm:00", 0.5, "12:00"),
        ("h:mm:ss.000", 0.5 + 30 / 86400, "12:00:30"),
        ('[$-411]h"時"mm"分"', 0.5, "12:00"),
        ("h:mm", -1 / 24, "-01:00"),
        ("h:mm", MONDAY + 0.5, "2026-12-28 12:00"),
        ("[$-F800]dddd, mmmm dd, yyyy", MONDAY, "2026-12-28"),
        ('d/m/yy" Schicht"', MONDAY, "2026-12-28"),
        ("d/m/yy h:mm", MONDAY, "2026-12-28 00:00"),
        ("d/m/yy h:mm", MONDAY + 0.99999999, "2026-12-29 00:00"),
        ("d/m/yy", 90, "1900-03-30"),
    ],
)
def test_a_format_counts_where_it_changes_the_meaning(code, number, cell):
    assert number_format(code)(number) == cell


@pytest.mark.parametrize("key", [*range(18, 22), *range(32, 36), 45, 46, 47, 55, 56, 75, 76, 78, 79, 80])
def test_every_built_in_time_format(key):
    assert number_format(BUILT_IN[key])(1 / 3) == "08:00"


def test_dates_from_1904():
    assert number_format("d/m/yy h:mm", DAY_ZERO_1904)(MONDAY - 1462 + 0.5) == "2026-12-28 12:00"


@pytest.mark.parametrize("day_zero", [DAY_ZERO, DAY_ZERO_1904])
@pytest.mark.parametrize(
    ("text", "code", "cell"),
    [
        ("2026-12-28T07:00:00Z", "", "2026-12-28 07:00"),
        ("2026-12-28", "d/m/yy", "2026-12-28"),
        ("07:59:59.99999999999997150", "h:mm", "08:00"),
        ("1899-12-30T08:00:00", "h:mm", "08:00"),
        ("1899-12-31T08:00:00.000", "h:mm", "08:00"),
        ("1900-01-01T01:00:00", "h:mm", "25:00"),
        ("PT26H30M", "[h]:mm", "26:30"),
    ],
)
def test_times_that_are_stored_as_text(text, code, cell, day_zero):
    assert iso_cell(text, number_format(code, day_zero), day_zero) == cell
