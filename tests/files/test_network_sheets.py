"""Spreadsheets of network days: the rows of places, the ends, and the trucks' homes."""

import csv
import io
import json

import openpyxl
import pandas as pd
import pytest

import drayage
from drayage import End, Problem, Site, Truck
from support.bad_input import faults, only_fault
from support.examples import EXAMPLES

EXAMPLE = EXAMPLES / "network.csv"
YARD = {"type": "YARD", "site": "yard", "x": 0, "y": 0}
PIER = {"type": "TERMINAL", "site": "pier", "x": 10, "y": 0}
STACK = {"type": "DEPOT", "site": "stack", "x": 5, "y": 5}
IMPORT = {"id": "A", "type": "import-live", "site": "acme", "x": 30, "y": 40, "origin": "pier"}


@pytest.fixture
def sheet(save):
    """Saves these rows. The first is row 2."""

    def write(*rows, name="day.csv"):
        text = io.StringIO()
        writer = csv.DictWriter(text, list({key: None for row in ({"id": ""}, *rows) for key in row}))
        writer.writeheader()
        writer.writerows(rows)
        return save(text.getvalue(), name)

    return write


def test_the_example_means_what_it_says(caplog):
    problem = drayage.read(EXAMPLE, fleet=EXAMPLES / "network_fleet.csv")
    requests = {request.id: request for request in problem.requests}
    assert (problem.port, len(requests), caplog.text) == (None, 10, "")
    assert problem.sites[1] == Site(id="West Pier", lat=33.735, lon=-118.255, turn=50, opens=420, closes=1020)
    assert [site.id for site in problem.sites if site.depot] == ["East Pier", "Box Depot"]
    assert requests["101"].origin == End(site="West Pier", earliest=420, latest=480)
    assert (requests["101"].destination, requests["101"].weight) == (None, 19500)
    assert requests["102"].destination == End(site="West Pier", latest=900)
    assert requests["107"].destination == (End(site="West Pier"), End(site="Box Depot"))
    assert requests["107"].details == {"booking": "BK-3107"}
    assert [(truck.home, truck.returns, truck.max_weight) for truck in problem.fleet] == [
        ("Yard", True, 30000),
        ("Box Depot", False, 24000),
    ]


def test_a_workbook_and_a_frame_give_the_same_day(tmp_path):
    book = openpyxl.Workbook()
    for row in csv.reader(io.StringIO(EXAMPLE.read_text("utf-8"))):
        book.active.append([float(cell) if cell.isdigit() else cell or None for cell in row])
    book.save(tmp_path / "network.xlsx")
    assert drayage.read(tmp_path / "network.xlsx") == drayage.read(EXAMPLE)
    assert drayage.read(pd.read_csv(EXAMPLE)).replace(name="network") == drayage.read(EXAMPLE)


@pytest.mark.parametrize(
    "cell",
    ["pier, stack", "pier;stack", "Pier / STACK", "pier|stack", "pier\nstack", "pier or stack", "['pier', 'stack']"],
)
def test_a_cell_may_list_sites_and_its_times_hold_for_each(sheet, cell):
    order = IMPORT | {"destination": cell, "Destination Latest": "3 PM", "destination_service": "5 min"}
    ends = drayage.read(sheet(YARD, PIER, STACK, order)).requests[0].destination
    assert ends == (End(site="pier", latest=900, service=5), End(site="stack", latest=900, service=5))


@pytest.mark.parametrize("name", ["Long Beach, Pier T", "APM / 400", "Smith & Sons", "NA", "[7]", "007"])
def test_the_name_of_a_site_is_not_divided(sheet, name):
    order = IMPORT | {"origin": name, "destination": f"{name}; stack"}
    [request] = drayage.read(sheet(YARD, PIER | {"site": name}, STACK, order)).requests
    assert (request.origin, request.destination) == (End(site=name), (End(site=name), End(site="stack")))


def test_a_dash_is_no_end_and_another_customer_is_one(sheet):
    move = {"id": "B", "type": "import-drop", "site": "bolt", "x": 1, "y": 1, "origin": "acme", "destination": "-"}
    request = drayage.read(sheet(YARD, PIER | {"origin": "n/a"}, IMPORT, move)).requests[1]
    assert (request.origin, request.destination) == (End(site="acme"), None)


@pytest.mark.parametrize(
    "rows",
    [
        [PIER | {"type": "terminal & depot", "turn": "0:30", "closes": "17:00"}],
        [PIER | {"turn": 30}, {"type": "Depot", "site": "pier", "turn": 30, "closes": "17:00"}],
        [PIER | {"type": "DEPOT", "site": "", "id": "pier", "turn": 30, "closes": "17:00"}],
    ],
)
def test_a_terminal_may_be_a_depot(sheet, rows):
    assert drayage.read(sheet(YARD, *rows, IMPORT)).sites[1] == Site(
        id="pier", x=10, y=0, turn=30, closes=1020, depot=True
    )


def test_two_places_at_the_same_coordinates_stay_apart(sheet):
    twin = PIER | {"type": "DEPOT", "site": "", "id": "gate"}
    sites = drayage.read(sheet(YARD, PIER, twin)).sites
    assert [(site.id, site.depot) for site in sites[1:]] == [("pier", False), ("gate", True)]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (IMPORT | {"origin": "peir"}, "row 4, column origin: unknown site 'peir'; did you mean 'pier'?"),
        (IMPORT | {"origin": "pier, T7"}, "column origin: unknown site 'T7'; give it a row of type TERMINAL"),
        (IMPORT | {"origin": "#REF!"}, "row 4, column origin: has a formula without a result"),
        (IMPORT | {"origin": ""}, "row 4, column origin: is required on a network day"),
        (IMPORT | {"origin": "", "type": "PLO"}, "row 4, column destination: is required on a network day"),
        (IMPORT | {"destination_latest": "9:00"}, "column destination: is empty, so destination_latest is for no"),
        (IMPORT | {"origin_earliest": "9:00", "origin_latest": "8:00"}, "column origin_latest: the window closes"),
        (IMPORT | {"earliest": "9:00", "origin_latest": "10"}, "column origin_latest: '10' could be an hour"),
        (IMPORT | {"latest": "1/2/26 9:00", "origin_latest": "3/4/26 8:00"}, "may have the month or the day first"),
        (IMPORT | {"origin_service": -1}, "row 4, column origin_service: must be at least 0"),
        (IMPORT | {"weight": "heavy"}, "row 4, column weight: must be a number"),
        (IMPORT | {"turn": 30}, "row 4, column turn: must be empty for an order"),
        (IMPORT | {"closes": "9:00"}, "row 4, column closes: must be empty for an order; its window is"),
        (IMPORT | {"Origin due": "9:00"}, "column Origin due: unknown column; did you mean 'origin_latest'?"),
        (IMPORT | {"Cut-off": "9:00"}, "column destination: is empty, so Cut-off is for no place"),
        (IMPORT | {"Net weight": 9}, "column Net weight: unknown column; did you mean 'weight'?"),
        (STACK | {"id": "S", "type": "DEPO"}, "row 4, column type: unknown type 'DEPO'; did you mean 'DEPOT'?"),
        (STACK | {"site": ""}, "row 4, column site: is empty; a terminal, depot or yard needs a name"),
        (STACK | {"x": "", "y": ""}, "row 4, column x: the site 'stack' needs x and y"),
        (STACK | {"latest": "17:00"}, "row 4, column latest: must be empty for a terminal, depot or yard; its hours"),
        (STACK | {"service": 20}, "row 4, column service: must be empty for a terminal, depot or yard; the minutes"),
        (STACK | {"opens": "9:00", "closes": "8:00"}, "row 4, column closes: the site closes at 08:00"),
        (STACK | {"turn": -5}, "row 4, column turn: must be at least 0"),
    ],
)
def test_a_fault_has_its_row_column_and_cause(sheet, row, expected):
    fault = only_fault(drayage.read, sheet(YARD, PIER, row))
    assert fault.startswith("day.csv, row ")
    assert expected in fault


def test_two_rows_of_one_place_must_agree(sheet):
    path = sheet(YARD, PIER | {"turn": 30}, PIER | {"type": "DEPOT", "turn": 40})
    assert only_fault(drayage.read, path) == "day.csv, row 4, column turn: 'pier' has another value in row 3"


def test_a_sheet_without_any_place_is_told_of_both_kinds_of_day(sheet):
    fault = only_fault(drayage.read, sheet(IMPORT), fleet=[{"count": 2}])
    assert "one row must have the type PORT" in fault
    assert "for a network day, give each place a row of type TERMINAL, DEPOT or YARD" in fault


def test_a_port_day_carries_the_columns_of_a_network_day_along_and_says_so(sheet):
    problem = drayage.read(sheet(PIER | {"type": "PORT"}, IMPORT | {"Weight": "heavy", "Weight LBS": 1}))
    assert problem.requests[0].details == {"origin": "pier", "Weight": "heavy", "Weight LBS": "1"}
    assert "only carried along: 'origin', 'Weight' and 'Weight LBS'." in " ".join(problem.notes)


def test_a_port_day_refuses_places_and_homes(sheet):
    port = PIER | {"type": "PORT"}
    assert "row 3, column type: is for network days" in only_fault(drayage.read, sheet(port, YARD, IMPORT))
    assert only_fault(drayage.read, sheet(port), home="pier").startswith("option home: is for network days")


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        ([STACK | {"depot": "yes"}], {}, "these columns are not read: 'depot'"),
        ([YARD | {"closes": "17:00"}], {}, "The hours and the turn of the yard 'yard' apply only to containers"),
        ([IMPORT | {"weight": 9}], {}, "No truck has a max_weight"),
        ([IMPORT], {"max_weight": 9}, "No order has a weight"),
        ([IMPORT | {"type": "DE", "weight": 9}], {"max_weight": 9}, "the weight of an order such as 'A' has no effect"),
    ],
)
def test_what_has_no_effect_gets_a_note(sheet, caplog, rows, options, expected):
    drayage.read(sheet(YARD, PIER, *rows), **options)
    assert expected in caplog.text


def test_needs_bind_as_on_a_port_day(sheet):
    path = sheet(YARD, PIER, IMPORT | {"needs": "Hazmat"})
    [request] = drayage.read(path, skills="hazmat").requests
    assert (request.needs, request.origin) == (("hazmat",), End(site="pier"))
    path = sheet(YARD, PIER | {"needs": "twic"})
    assert "row 3, column needs: must be empty for a terminal" in only_fault(drayage.read, path, skills="twic")


def test_the_only_yard_is_the_home_of_every_truck_that_has_none(sheet):
    path = sheet(YARD, PIER)
    assert drayage.read(path).fleet == (Truck(home="yard"),)
    fleet = [Truck(count=1), {"home": "PIER", "finish": "Yard"}]
    assert drayage.read(path, fleet=fleet).fleet == (Truck(count=1, home="yard"), Truck(home="pier", finish="yard"))
    assert fleet[1] == {"home": "PIER", "finish": "Yard"}
    assert drayage.read(path, home="pier", returns=False, max_weight=9).fleet == (
        Truck(home="pier", returns=False, max_weight=9),
    )


def test_without_exactly_one_yard_the_home_must_be_stated(sheet):
    assert only_fault(drayage.read, sheet(PIER)).startswith("option home: is required, as no row has the type YARD")
    path = sheet(YARD, PIER | {"type": "yard"})
    assert only_fault(drayage.read, path).startswith("option home: is required, as the orders have 2 yards ('yard',")
    assert drayage.read(path, home="pier").fleet[0].home == "pier"
    assert only_fault(drayage.read, path, home="peir") == "option home: unknown site 'peir'; did you mean 'pier'?"


def test_a_fault_in_the_fleet_s_table_has_its_row_and_column(sheet, save):
    path = sheet(YARD, PIER | {"type": "yard"})
    fleet = save("count,Home\n1,yard\n\n1,-", "fleet.csv")
    assert only_fault(drayage.read, path, fleet=fleet).startswith("fleet.csv, row 4, column Home: is required, as")
    fleet = save("count,Home,Max trips\n1,yard,3\n1,yrad,", "fleet.csv")
    assert [fault.split(";")[0] for fault in faults(drayage.read, path, fleet=fleet)] == [
        "fleet.csv, row 2, column Max trips: is for port days",
        "fleet.csv, row 3, column Home: unknown site 'yrad'",
    ]


NAMES = ["yard", "pier", "stack", "acme"]
MINUTES = [[abs(i - j) * 10 + (i < j) for j in range(4)] for i in range(4)]
LEGS = [(a, b, MINUTES[i][j]) for i, a in enumerate(NAMES) for j, b in enumerate(NAMES) if i != j]


@pytest.fixture
def unplaced(sheet):
    return sheet(*({**row, "x": "", "y": ""} for row in (YARD, PIER, STACK, IMPORT)))


def long_table(save, km=lambda minutes: minutes / 2):
    return save("from,to,minutes,km\n" + "".join(f"{a},{b},{m},{km(m)}\n" for a, b, m in LEGS), "legs.csv")


def osrm_reply(save, **more):
    return save(json.dumps({"durations": [[60 * m for m in row] for row in MINUTES], **more}), "osrm.json")


def test_a_matrix_gives_the_times_between_all_places_and_its_km_only_if_they_cost(unplaced, save):
    for matrix in (long_table(save), osrm_reply(save, distances=[[500 * m for m in row] for row in MINUTES])):
        assert drayage.read(unplaced, matrix=matrix).travel.to_dict() == {"minutes": MINUTES}
        problem = drayage.read(unplaced, matrix=matrix, km_cost=2)
        assert (problem.costs.km, (2 * problem.travel.km).tolist()) == (2, MINUTES)


def test_a_cost_for_each_km_needs_the_distances(unplaced, save):
    fault = only_fault(drayage.read, unplaced, matrix=osrm_reply(save), km_cost=2)
    assert fault.startswith("option km_cost: needs the distances")
    fault = only_fault(drayage.read, unplaced, matrix=osrm_reply(save, distances=[[0]]), km_cost=2)
    assert fault == "osrm.json, distances: has 1 rows, and durations has 4"
    fault = only_fault(drayage.read, unplaced, matrix=long_table(save, lambda m: "" if m == 31 else m), km_cost=2)
    assert fault == "legs.csv, row 4, column km: is needed, as the row has a time"


def test_a_problem_keeps_its_distances_when_its_times_are_replaced(unplaced, save):
    day = drayage.read(unplaced, matrix=long_table(save), km_cost=2)
    slower = drayage.read(save(json.dumps(day.to_dict()), "day.json"), matrix=2 * day.travel.minutes)
    assert slower == day.replace(travel=day.travel.replace(minutes=2 * day.travel.minutes))


@pytest.mark.parametrize("site", NAMES)
def test_observations_must_reach_homes_ends_and_depots(unplaced, save, site):
    def observed(legs):
        rows = (f"{a},{b},2026-03-0{day} 08:00,{m + day}\n" for a, b, m in legs for day in (2, 3))
        return save("origin,destination,departure,minutes\n" + "".join(rows), "times.csv")

    day = drayage.read(unplaced, traffic=observed(LEGS))
    assert day == Problem.from_dict(day.to_dict() | {"travel": {"observations": "times.csv"}})
    fault = only_fault(drayage.read, unplaced, traffic=observed([leg for leg in LEGS if site not in leg]))
    assert f"has no reading between the site {site!r}" in fault
