"""The carrier's own columns come back beside the plan's."""

import csv
from datetime import timedelta

import openpyxl
import pytest

import drayage
from drayage._model.account import Account
from drayage._model.problem import with_account
from support.network_plans import network_day, network_plan
from support.plans import SMALL_ROUTES, plan_of, small_day

HEADERS = ("Container #", "Notes", "Type", "site", "Driver", "Status", "Never filled")
TYPED = ["007", "1E5", "=SUM(1)", "+1 555", "12/28/2026", "42,000", "12345678901234567890", "TRUE", "08:00", "1.50"]


def exported(problem, phone="Phone"):
    """As if it were read from an export, in which only the last order has a note."""
    last = problem.requests[-1]
    requests = [
        request.replace(
            details={"Container #": request.id, "Type": "Import", "site": "Dock 4", "Driver": "TBA", "Status": "Open"}
            | ({"Notes": "call first"} if request is last else {})
        )
        for request in problem.requests
    ]
    fleet = [
        truck.replace(name=f"Unit {number}", count=1, details={phone: f"555-010{number}"})
        for number, truck in enumerate(problem.fleet, 1)
    ]
    return with_account(problem.replace(requests=requests, fleet=fleet), Account(headers=HEADERS))


@pytest.fixture
def table(tmp_path):
    """The rows of the CSV file or of a sheet. An empty cell is None."""

    def rows_of(problem, plan, name):
        drayage.write(problem, plan, path := tmp_path / ("plan.csv" if name == "csv" else "plan.xlsx"))
        if name == "csv":
            with open(path, encoding="utf-8-sig", newline="") as file:
                header, *rows = csv.reader(file)
        else:
            header, *rows = openpyxl.load_workbook(path)[name].values
        assert len(set(header)) == len(header)
        return [{key: None if cell == "" else cell for key, cell in zip(header, row, strict=True)} for row in rows]

    return rows_of


def columns(rows, *keys):
    def shown(cell):
        return round(cell.total_seconds() / 60) if isinstance(cell, timedelta) else cell

    return [tuple(shown(row[key]) for key in keys) for row in rows]


@pytest.mark.parametrize("name", ["csv", "Stops"])
def test_they_follow_the_stops_in_their_order_on_every_row_of_an_order(table, name):
    problem = exported(network_day())
    rows = table(problem, network_plan(problem), name)
    assert list(rows[0])[-8:] == [*(key.replace("site", "site (order)") for key in HEADERS), "Phone"]
    assert {"take", "hand in", "unserved"} <= {row["action"] for row in rows if row["Container #"]}
    assert columns(rows, "Container #") == columns(rows, "request")
    assert columns(rows[-1:], "site", "site (order)", "Notes") == [("bolt", "Dock 4", "call first")]
    assert {(row["kind"], row["Phone"]) for row in rows} == {
        ("Unit 1", "555-0101"),
        ("Unit 2", "555-0102"),
        (None, None),
    }


def test_a_workbook_hides_none_of_them(table, tmp_path):
    problem = exported(small_day())
    header = list(table(problem, plan_of(problem, SMALL_ROUTES), "Stops")[0])
    spans = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Stops"].column_dimensions.values()
    hidden = {name for span in spans if span.hidden for name in header[span.min - 1 : span.max]}
    assert hidden == {"risk", "sampled_risk"}


def test_the_orders_of_a_network_day(table):
    problem = exported(network_day())
    rows = table(
        problem, network_plan(problem, ["D -D@stack", "+A@pier A B -B@pier +C@pier#1 C"], status="unknown"), "Orders"
    )
    assert tuple(rows[0])[:8] == (*HEADERS, "plan_request")
    assert columns(rows, "Container #", "plan_status", "plan_driver", "Phone", "plan_action", "plan_reason") == [
        ("A", "planned", "Unit 2", "555-0102", "live unload", None),
        ("B", "planned", "Unit 2", "555-0102", "live load", None),
        ("C", "planned", "Unit 2", "555-0102", "drop import", None),
        ("D", "planned", "Unit 1", "555-0101", "pick up empty", None),
        ("E", "unserved", None, None, None, "left out"),
        ("F", "unserved", None, None, None, "left out"),
    ]
    keys = ["origin", "origin_time", "site", "start", "departure", "destination", "destination_time"]
    assert columns(rows[:2], *(f"plan_{key}" for key in [*keys, "empty_from", "empty_to"])) == [
        ("pier", 450, "acme", 545, 605, None, None, None, "B"),
        (None, None, "bolt", 635, 665, "pier", 705, "A", None),
    ]


def test_the_orders_of_a_port_day_have_their_times_at_the_port(table):
    rows = table(small_day(), plan_of(small_day(), SMALL_ROUTES), "Orders")
    keys = ["request", "origin", "origin_time", "arrival", "start", "destination", "destination_time", "empty_to"]
    assert columns(rows, *(f"plan_{key}" for key in keys)) == [
        ("A1", "harbour", 360, 410, 480, None, None, "B1"),
        ("B1", None, None, 580, 580, "harbour", 640, None),
        ("B2", "harbour", 640, 690, 690, None, None, None),
        ("A2", *[None] * 7),
    ]


def test_an_order_that_is_cancelled_during_the_day_comes_last(table):
    problem = exported(small_day())
    later = problem.replace(requests=[request for request in problem.requests if request.id != "B2"])
    plan = drayage.solve(later, initial=plan_of(problem, SMALL_ROUTES), now="06:30")
    rows = table(later, plan, "Orders")
    assert tuple(rows[0])[:7] == HEADERS
    assert [row["plan_request"] for row in rows] == ["A1", "B1", "A2", "B2"]
    assert columns([rows[0], rows[3]], "plan_status", "plan_origin_time") == [("planned", 360), ("cancelled", None)]


def test_on_the_sheet_of_orders_the_plan_s_header_gives_way(table):
    problem = small_day(requests=[{"id": "A", "site": "acme", "details": {"plan_status": "yesterday's"}}])
    rows = table(problem, plan_of(problem, [["A"]]), "Orders")
    assert columns(rows, "plan_status", "plan_status (plan)") == [("yesterday's", "planned")]


@pytest.mark.parametrize("key", ["Driver", "After Break", "CHOICE", "Notes"])
def test_a_truck_s_column_is_not_taken_for_the_plan_s_or_an_order_s(table, tmp_path, key):
    problem = exported(small_day(), phone=key)
    rows = table(problem, plan_of(problem, SMALL_ROUTES), "csv")
    assert rows[0][f"{key} (truck)"] == "555-0101"
    assert drayage.check(problem, drayage.read_plan(tmp_path / "plan.csv")).valid


def test_text_stays_as_it_was_typed(table, tmp_path):
    details = {f"column {number}": text for number, text in enumerate([*TYPED, "gate 4\r\nring twice"])}
    problem = small_day(requests=[{"id": "A", "site": "acme", "details": details}])
    plan, texts = plan_of(problem, [["A"]]), [*TYPED, "gate 4\nring twice"]
    guarded = ["'" + text if text[0] in "=+" else text for text in texts]
    assert columns(table(problem, plan, "csv"), *details)[1] == tuple(guarded)
    assert columns(table(problem, plan, "Stops"), *details)[1] == tuple(texts)
    cells = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Orders"][2][: len(texts)]
    assert [(cell.value, cell.data_type, cell.number_format) for cell in cells] == [(text, "s", "@") for text in texts]
