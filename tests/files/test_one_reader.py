"""A matrix and a file of observations that are written in the same way are read in the same way."""

import json
import math

import pytest

import drayage
from support.bad_input import faults, only_fault

ORDERS = [{"id": "P", "type": "PORT"}, {"id": "1", "type": "DLO", "site": "Łódź"}]
HEADER = "origin,destination,minutes"


def table(option, time, *, header=HEADER, site="Łódź", delimiter=",", back="20"):
    """The way out takes `time`. For the option traffic each row is there on two days, in a column put in front."""
    rows = [header.split(","), ["P", site, time], [site, "P", back]]
    if option == "traffic":
        rows = [["departure", *rows[0]], *([f"2026-03-0{day} 08:00", *row] for day in (2, 3) for row in rows[1:])]
    return "".join(delimiter.join(row) + "\n" for row in rows)


@pytest.fixture(params=["matrix", "traffic"])
def option(request):
    return request.param


@pytest.fixture
def way_out(save, option):
    """The minutes from the port, as read from the content."""

    def read(content, **options):
        travel = drayage.read(ORDERS, **{option: save(content, "t.csv")}, **options).travel
        return travel.minutes[0, 1] if option == "matrix" else travel.observations.minutes[0, 0, 0, 1]

    return read


@pytest.mark.parametrize(
    ("time", "spelling", "minutes"),
    [
        ('"1,234"', {"back": "20.5"}, 1234),
        ('"1,234"', {"back": '"20,5"'}, 1.234),
        ("1,234", {"delimiter": ";"}, 1.234),
        ("1.234", {"delimiter": ";", "back": "20,5"}, 1234),
        ("1.234", {}, 1.234),
        ('"1,234.5"', {}, 1234.5),
        ("1 234", {}, 1234),
        ("1:30", {}, 90),
        ("1.5 h", {}, 90),
        ('="12"', {}, 12),
        ("\xa012", {}, 12),
        (' "12"', {}, 12),
        ("12", {"header": "From,To,Min"}, 12),
        ("12", {"header": "origin,destination,Minutes (min)"}, 12),
        ("90", {"header": "origin,destination,seconds"}, 1.5),
        ("12", {"site": "ŁÓDŹ"}, 12),
        ("12", {"site": "Ło\u0301dz\u0301"}, 12),
    ],
)
def test_a_time_is_read_alike(way_out, option, time, spelling, minutes):
    assert way_out(table(option, time, **spelling)) == minutes


@pytest.mark.parametrize("word", ["", "-", "\u2013", "\u2014", "N/A", "na", "None", "NULL"])
def test_the_same_words_mean_that_there_is_no_time(way_out, option, word):
    assert way_out(table(option, word)) == math.inf


@pytest.mark.parametrize(
    ("time", "spelling", "fault"),
    [
        ('"1,234"', {}, "row 2, column minutes: '1,234' could be 1.234 or 1234; name the decimal mark"),
        ("1.234", {"delimiter": ";"}, "row 2, column minutes: '1.234' could be 1.234 or 1234; name the decimal mark"),
        ("1_0", {}, "row 2, column minutes: must be a number, not '1_0'"),
        ("#N/A", {}, "row 2, column minutes: has a formula without a result (#N/A)"),
        ("-1", {"header": "From,To,Min"}, "row 2, column Min: must be from 0 to 1e+12 minutes"),
        ("1:30", {"header": "origin,destination,seconds"}, "row 2, column seconds: must be a number, not '1:30'"),
        ('"12', {}, 'row 2: a cell opens with " and does not close with it'),
        ("12", {"header": "origin,destination,minuts"}, "row 1: needs a column minutes, or seconds; is it 'minuts'?"),
    ],
)
def test_a_fault_is_told_alike(way_out, option, time, spelling, fault):
    assert faults(way_out, table(option, time, **spelling))[0].startswith(f"t.csv, {fault}")


def test_a_row_that_is_cut_off_is_refused(way_out, option):
    assert ", and the header has " in only_fault(way_out, table(option, "12").removesuffix(",20\n"))


def test_a_long_title_and_a_repeated_header_are_passed_over(way_out, option):
    text = table(option, "12")
    assert way_out("A line of the title\n" * 30 + text + "\f" + text) == 12


def test_a_row_has_the_number_that_a_spreadsheet_shows(way_out, option):
    assert faults(way_out, '"Two\nlines"\n' + table(option, "x"))[0].startswith("t.csv, row 3, column minutes")


def test_the_option_decimal_applies(way_out, option):
    assert [way_out(table(option, '"1,234"'), decimal=mark) for mark in ".,"] == [1234, 1.234]


def test_the_option_encoding_applies(way_out, option):
    assert way_out(table(option, "12").encode("cp1250"), encoding="cp1250") == 12


def test_the_options_apply_to_the_observations_that_a_problem_names(save):
    save(table("traffic", '"1,234"').encode("cp1250"), "t.csv")
    day = {"port": "P", "sites": [{"id": "P"}, {"id": "Łódź"}], "travel": {"observations": "t.csv", "at": 480}}
    travel = drayage.read(save(json.dumps(day), "day.json"), encoding="cp1250", decimal=".").travel
    assert (travel.observations.minutes[0, 0, 0, 1], travel.at) == (1234, 480)


def test_a_workbook_is_read(way_out, option, tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for line in table(option, "12.5").splitlines():
        *cells, time = line.split(",")
        book.active.append([*cells, time if time == "minutes" else float(time)])
    book.save(tmp_path / "book.xlsx")
    assert way_out((tmp_path / "book.xlsx").read_bytes()) == 12.5


def test_a_pair_that_is_left_out_gets_a_note(way_out, option, caplog, save):
    text = table(option, "12")
    way_out(text)
    assert not caplog.text
    one_way = "".join(line.replace("Łódź", "B") + "\n" for line in text.splitlines()[1:])
    drayage.read([*ORDERS, {"id": "B", "type": "DLO"}], **{option: save(text + one_way, "t.csv")})
    assert "no time for 2 pairs, such as Łódź to B; they count as no road" in caplog.text
