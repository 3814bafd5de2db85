import pytest

from drayage._files.box_cells import sized_box
from drayage._files.cells import degrees, number
from drayage._files.clock_cells import duration, time_of_day


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12", 12), ("-1,5", -1.5), ("\u22121.5", -1.5), (".5", 0.5), ("0,125", 0.125), ("1234,567", 1234.567),
        ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1\xa0234,5", 1234.5), ("1'234", 1234), ("1,234,567", 1234567),
        ("1.5E+03", 1500), ("$90", 90), ("90,00 €", 90),
    ],
)  # fmt: skip
def test_a_number_with_one_reading_needs_no_decimal_mark(text, value):
    assert number(text, None) == value


def test_three_digits_after_a_mark_are_read_by_the_decimal_mark():
    assert [number("1,234", ","), number("1,234", "."), number("1.234", ",")] == [1.234, 1234, 1234]
    with pytest.raises(ValueError, match=r"could be 1\.234 or 1234"):
        number("1,234", None)
    assert degrees("33,755", ".") == 33.755


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "1_000", "1,2,3", "12 34", "50%", "0x10", "", "."])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match="must be a number"):
        number(text, ".")


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("8:00", 480), ("08:00:00", 480), ("8:00:30", 480.5), ("8:00 AM", 480), ("8:00:00\u202fAM", 480), ("8am", 480),
        ("2:30 p.m.", 870), ("12:00 AM", 0), ("12:30 PM", 750), ("8h30", 510), ("26:30", 1590), ("480", 480),
        ("8 min", 8),
    ],
)  # fmt: skip
def test_times_of_day(text, minutes):
    assert time_of_day(text, ".") == minutes


@pytest.mark.parametrize("text", ["8:60", "13:00 PM", "0800", "noon", "8.30 h", "2026-03-02", "8:00-10:00", "8:00Z"])
def test_what_is_no_clear_time_is_refused(text):
    with pytest.raises(ValueError, match=r"must be|could be"):
        time_of_day(text, ".")


@pytest.mark.parametrize("text", ["90", "90 min", "90m", "1:30", "01:30:00", "1h30", "1,5 h", "1.5 hours"])
def test_durations(text):
    assert duration(text, None) == 90


@pytest.mark.parametrize(
    ("cell", "size"),
    [
        (40.0, 40),
        ("40'", 40),
        ("40\u2019 HC", 40),
        ("40HC", 40),
        ("20 ft", 20),
        ("20DV", 20),
        ("22G1", 20),
        ("22GP", 20),
        ("45G1", 40),
        *((cell, 45) for cell in ("45", "45HC", "45' GP", "L5G1")),
        ("53'", 53),
        ("10 ft", 10),
    ],
)
def test_container_sizes(cell, size):
    assert sized_box(cell).size == size


@pytest.mark.parametrize("cell", ["9", "54", "2x20", "400"])
def test_other_sizes_are_refused(cell):
    with pytest.raises(ValueError, match="from 10 to 53"):
        sized_box(cell)


@pytest.mark.parametrize("cell", ["42HC", "45GP", "45RT", "12m"])
def test_a_code_whose_digits_are_no_length_is_refused(cell):
    with pytest.raises(ValueError, match="may not mean"):
        sized_box(cell)
