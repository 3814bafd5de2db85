import csv
import io
import re

import pytest

import drayage
from drayage import Alternative, LimitError, Request, Site, Truck
from support.bad_input import faults, only_fault
from support.examples import EXAMPLES

CLEAN = (EXAMPLES / "orders.csv").read_text(encoding="utf-8")
ROWS = list(csv.reader(io.StringIO(CLEAN)))
HEAD = "id,type,x,y"
PORT = ",PORT,0,0"


def written(change=lambda key, cell: cell, header=ROWS[0], **dialect):
    text = io.StringIO()
    rows = [[cell and change(key, cell) for key, cell in zip(ROWS[0], row, strict=True)] for row in ROWS[1:]]
    csv.writer(text, **dialect).writerows([header, *rows])
    return text.getvalue()


def in_columns(keys, change, **dialect):
    return written(lambda key, cell: change(cell) if key in keys.split() else cell, **dialect)


def twelve_hours(time):
    hours = int(time[:2])
    return f"{(hours - 1) % 12 + 1}:{time[3:]} {'AM' if hours < 12 else 'PM'}"


SAVED_AGAIN = {
    **{codec: CLEAN.encode(codec) for codec in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "tabs": written(delimiter="\t").encode("utf-16"),
    "semicolons": written(delimiter=";"),
    "semicolons and decimal commas": in_columns("lat lon", lambda cell: cell.replace(".", ","), delimiter=";"),
    "quoted decimal commas": in_columns("lat lon", lambda cell: cell.replace(".", ",")),
    "all quoted, with spaces": written(quoting=csv.QUOTE_ALL).replace('","', '" , "'),
    "stray spaces": written(lambda key, cell: f" {cell}\xa0"),
    "loud header": written(header=[f" {key.upper()} " for key in ROWS[0][:-2]] + ROWS[0][-2:]),
    "wordy header": CLEAN.replace("id,type,site,lat,lon", "Order ID,Type,Site,Latitude,Longitude", 1),
    "loud types": in_columns("type", lambda cell: cell.title().replace("-", " ")),
    "title": 'sep=,\n"Orders, by type; Tuesday",,\n\n' + CLEAN,
    "empty rows and columns": CLEAN.replace("\n", ",,\n,,,\n\n"),
    "header on each page": CLEAN.replace("\n009", f"\n{','.join(ROWS[0])}\n009"),
    "old line ends": CLEAN.replace("\n", "\r"),
    "guarded ids": in_columns("id", '="{}"'.format),
    "seconds": in_columns("earliest latest", "{}:00".format),
    "twelve hours": in_columns("earliest latest", twelve_hours),
    "dates": in_columns("earliest latest", "2026-03-02 {}".format),
    "minutes": in_columns("earliest latest", lambda time: 60 * int(time[:2]) + int(time[3:])),
    "sizes": in_columns("size", lambda size: {"20": "20'", "40": "40HC"}[size]),
    "lines in mixed case": CLEAN.replace("40,Red", "40,RED"),
    "a line spelt in three ways": CLEAN.replace("20,Red", "20,RED", 1).replace("40,Red", "40,\uff32ed.", 1),
    "dashes for nothing": CLEAN.replace(",,,,BK", ",-,-,-,BK"),
}


@pytest.mark.parametrize("way", SAVED_AGAIN)
def test_each_way_of_saving_gives_the_clean_problem(save, way):
    assert drayage.read(save(SAVED_AGAIN[way], "orders.csv")) == drayage.read(EXAMPLES / "orders.csv")


def test_the_example_means_what_it_says():
    problem = drayage.read(EXAMPLES / "orders.csv")
    assert (problem.name, problem.port, len(problem.requests), len(problem.sites)) == ("orders", "Harbour", 16, 16)
    assert problem.sites[1] == Site(id="Ontario", lat=34.045, lon=-117.585)
    assert problem.requests[6] == Request(
        id="007", site="Anaheim", type="DLSWO", line="Blue", earliest=450, latest=570, service=45,
        alternatives=[Alternative(type="DLO", service=15)], details={"booking": "BK-2046"},
    )  # fmt: skip
    assert (problem.requests[0].size, problem.requests[8].type, problem.requests[9].penalty) == (40, "DLS", 90)


def test_rows_at_the_same_coordinates_share_a_site(save):
    problem = drayage.read(save(f"{HEAD}\nA,DLO,1,2\n{PORT}\nB,PLO,1.0,2\nC,PE,0,0\nport,DE,5,5"))
    assert [request.site for request in problem.requests] == ["A", "A", "port", "port (row 6)"]
    assert problem.port == "port"


def test_an_unnamed_site_does_not_take_the_name_of_a_later_one(save):
    problem = drayage.read(save(f"{HEAD},site\n{PORT}\nA,DLO,1,2\nB,DLO,3,4,A"))
    assert [(site.id, site.x) for site in problem.sites[1:]] == [("A (row 3)", 1), ("A", 3)]


def test_a_site_needs_its_coordinates_only_once(save):
    problem = drayage.read(save(f"{HEAD},site\n{PORT}\nA,DLO,,,acme\nB,PLO,3,4,acme"))
    assert problem.sites[1:] == (Site(id="acme", x=3, y=4),)


def test_the_port_s_window_is_the_shift_unless_an_option_replaces_it(save):
    path = save(f"{HEAD},earliest,latest\n{PORT},6:00,14:00")
    assert drayage.read(path).fleet == (Truck(start=360, end=840),)
    assert drayage.read(path, end="4 PM").fleet == (Truck(start=360, end=960),)


def test_extra_columns_stay_as_typed(save):
    text = f'{HEAD},Notes,Notes,,state,date\n{PORT}\nA,DLO,1,2,"=1+1\n<b>",007,[red],CA,1/2/26'
    details = {"Notes": "=1+1\n<b>", "Notes (F)": "007", "column G": "[red]", "state": "CA", "date": "1/2/26"}
    assert drayage.read(save(text)).requests[0].details == details


@pytest.mark.parametrize(
    ("header", "key"),
    [
        ("earlist", "earliest"), ("Lastest", "latest"), ("sevrice", "service"), ("szie", "size"), ("lines", "line"),
        ("penality", "penalty"), ("Service (sec)", "service"), ("due date", "latest"), ("ready time", "earliest"),
    ],
)  # fmt: skip
def test_a_header_that_resembles_a_key_is_reported(save, header, key):
    fault = only_fault(drayage.read, save(f"{HEAD},{header}\n{PORT}\nA,DLO,1,2,30"))
    assert fault.startswith(f"day.csv, row 1, column {header}: unknown column; did you mean '{key}'?")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a,b\n1,2", "day.csv: has no header row"),
        ("id,x,y\nA,1,2", "row 1: needs a column type"),
        (f"{HEAD},X\n{PORT}", "row 1: the columns C and E both give x"),
        ("id,type\n,PORT", "needs the columns lat and lon, or x and y"),
        (f"{HEAD}\nA,DLO,1,2", "one row must have the type PORT"),
        (f"{HEAD}\n{PORT}\n{PORT}", "row 3, column type: row 2 is the port already"),
        (f"{HEAD},service\n{PORT},30", "row 2, column service: must be empty for the port"),
        (f"{HEAD}\n{PORT}\n,DLO,1,2", "row 3, column id: is required"),
        (f"{HEAD}\n{PORT}\nA,DLO,1,2\n\nA,DLO,1,2", "row 5, column id: 'A' is also the id in row 3"),
        (f"{HEAD}\n{PORT}\nA,import-drp,1,2", "column type: unknown type 'import-drp'; did you mean 'import-drop'"),
        (f"{HEAD}\n{PORT}\nA,DLO,1,2\nB,,1,2", "row 4, column type: is empty"),
        (f"{HEAD}\n{PORT}\nA,DLO,NaN,2", "row 3, column x: must be a number, not 'NaN'"),
        (f"{HEAD}\n{PORT}\nA,DLO,1,", "row 3: give both x and y"),
        (f"{HEAD}\n{PORT}\nA,DLO,1,5,2,5", "row 3: '2' in column E has no header"),
        (f'{HEAD}\n{PORT}\nA,DLO,"1,500",2', "row 3, column x: '1,500' could be 1.5 or 1500"),
        (f'{HEAD},notes\n{PORT}\nA,DLO,1,2,"ring\nB,DLO,1,2', 'row 3: a cell opens with " and does not close'),
        (f"{HEAD},line\n{PORT}\nA,DLO,1,2,#N/A", "row 3, column line: has a formula without a result"),
        (f"{HEAD},site\n{PORT}\nA,DLO,1,2,s\nB,DLO,1,3,s", "row 4, column site: 's' has other coordinates in row 3"),
        (f"{HEAD},site\n{PORT}\nA,DLO,1,2,acme\nB,DLO,,,acne", "needs x and y; did you mean 'acme'?"),
        (f"{HEAD},earliest,latest\n{PORT}\nA,DLO,1,2,22:00,2:00", "row 3, column latest: the window closes at 02:00"),
        (f"{HEAD},earliest,latest\n{PORT}\nA,DLO,1,2,8:00,10", "row 3, column latest: '10' could be an hour"),
        (f"{HEAD},latest\n{PORT}\nA,DLO,1,2,8.30", "'8.30' could be an hour"),
        (f"{HEAD},latest\n{PORT}\nA,DLO,1,2,8.00", "'8.00' could be an hour"),
        (f"{HEAD},earliest,latest\n{PORT}\nA,DLO,1,2,8.30,600", "'8.30' could be an hour"),
        (f"{HEAD},earliest,latest\n{PORT}\nA,DLO,1,2,1/2/26 8:00,3/4/26 9:00", "may have the month or the day first"),
        (f"{HEAD},alternatives\n{PORT}\nA,DLO,1,2,DLO", "column alternatives: DLO is already a way"),
        ("id,type,lat,lon\n,PORT,-118,33", "row 2, column lat: must be at least -90"),
    ],
)  # fmt: skip
def test_a_fault_has_its_row_column_and_cause(save, text, expected):
    assert expected in only_fault(drayage.read, save(text))


def test_all_faults_are_listed_in_the_order_of_the_rows(save):
    text = f"Tuesday\n{HEAD},Size,service\n{PORT}\nA,DLO,1,2,55,-5\nB,XYZ,one,2"
    places = [re.match(r"day.csv, (.*?):", fault)[1] for fault in faults(drayage.read, save(text))]
    assert places == ["row 4, column Size", "row 4, column service", "row 5, column x", "row 5, column type"]


@pytest.mark.parametrize(
    ("text", "options", "x"),
    [
        ('id,type,x,y\n,PORT,"1,500",2.5', {}, 1500),
        ('id,type,x,y\n,PORT,"1,500","2,5"', {}, 1.5),
        ('id,type,x,y\n,PORT,"1,500",2', {"decimal": ","}, 1.5),
        ("id,type,x,y\n,PORT,1.500,2", {}, 1.5),
        ("id;type;x;y\n;PORT;1,500;2", {}, 1.5),
        ("id;type;x;y\n;PORT;1.500;2,5", {}, 1500),
    ],
)
def test_the_rest_of_the_file_settles_the_decimal_mark(save, text, options, x):
    assert drayage.read(save(text), **options).sites[0].x == x


@pytest.mark.parametrize(("name", "encoding"), [("Łódź", "cp1250"), ("Москва", "cp1251"), ("横浜港", "gbk")])
def test_another_code_page_is_asked_for_and_then_read(save, name, encoding):
    path = save(f"{HEAD}\n{name},PORT,0,0".encode(encoding))
    assert "line 2, column 1: the text is not UTF-8" in only_fault(drayage.read, path)
    assert drayage.read(path, encoding=encoding).port == name


def test_a_stray_byte_in_utf8_is_pointed_at(save):
    data = f"{HEAD}\nMüller,PORT,0,0\n".encode() + "Café,DLO,1,1".encode("cp1252")
    assert only_fault(drayage.read, save(data)).startswith("day.csv, line 3: is not valid UTF-8")


def test_a_guessed_code_page_is_logged(save, caplog):
    drayage.read(save(f"{HEAD}\nMüller,PORT,0,0".encode("cp1252")))
    assert "Windows-1252. If 'Müller' is misspelt" in caplog.text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{HEAD}\n{PORT}\n" + "A,DLO,1,2\n" * 5001, "5,001 orders"),
        (f"{HEAD}\n" + "A\n" * 30_000, "20,001 or more rows"),
        (HEAD + ",note" * 1000, "1,004 columns"),
    ],
    ids=["orders", "rows", "columns"],
)
def test_too_large_a_table_is_past_a_limit(save, text, expected):
    with pytest.raises(LimitError, match=expected):
        drayage.read(save(text))
