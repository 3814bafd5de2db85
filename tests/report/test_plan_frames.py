import sys

import pandas as pd
import polars as pl
import pytest

import drayage
from drayage import Plan
from support.bad_input import only_fault
from support.driver_plans import day_under_way, port_day
from support.network_plans import network_day, network_plan
from support.plans import AWKWARD_TEXTS, SMALL_ROUTES, day_named, plan_of, small_day, uncertain_day

TABLES = ["stops", "routes", "unserved", "orders"]
DAY = small_day(fleet=[{"name": "Ana", "count": 1, "start": "06:00", "max_trips": 2, "details": {"Phone": "0155"}}])
PLAN = plan_of(DAY, SMALL_ROUTES)


def other_days():
    yield network_day(), network_plan(network_day())
    yield uncertain_day(), plan_of(uncertain_day(), [["A1"]])
    yield port_day()
    yield day_under_way()
    yield DAY, drayage.solve(DAY, initial=PLAN, now="08:30")
    yield small_day(requests=[]), Plan(status="optimal", cost=0)


def test_the_stops_are_the_trucks_rows_of_the_table_of_stops():
    stops = PLAN.to_polars(problem=DAY)
    assert stops.select("trip", "request", "action", "latest", "arrival", "booking", "Phone").rows() == [
        (1, None, "leave port", None, None, None, "0155"),
        (1, "A1", "live unload", 600, 410, None, "0155"),
        (1, "B1", "live load", None, 580, "007", "0155"),
        (2, None, "turn at port", None, 640, None, "0155"),
        (2, "B2", "drop import", None, 670, None, "0155"),
        (2, None, "back at port", None, 710, None, "0155"),
    ]


def test_the_routes_and_the_unserved_orders():
    routes = PLAN.to_polars("routes", DAY).select(
        "truck", "driver", "requests", "start", "end", "cost", "locked", "Phone"
    )
    assert routes.rows() == [(1, "Ana", 3, 360, 710, 180, False, "0155")]
    unserved = PLAN.to_polars("unserved", DAY).select("request", "cause", "reason", "type", "site", "booking")
    assert unserved.rows() == [("A2", "not-placed", "left out", "PE", "acme", None)]


def test_a_plan_alone_leaves_out_what_only_its_problem_knows():
    assert {"earliest", "size", "x", "booking", "Phone"}.isdisjoint(PLAN.to_polars().columns)
    assert PLAN.to_polars()["arrival"].equals(PLAN.to_polars("stops", DAY)["arrival"])
    assert PLAN.to_polars("routes")["driver"].to_list() == ["Ana"]
    assert PLAN.to_polars("unserved").rows() == [("A2", "not-placed", "left out")]


def test_the_types():
    keys = ["request", "booking", "stop", "arrival", "risk", "after_break"]
    in_pandas, in_polars = PLAN.to_pandas("stops", DAY)[keys], PLAN.to_polars("stops", DAY)[keys]
    assert list(in_pandas.dtypes) == [pd.StringDtype(), pd.StringDtype(), pd.Int64Dtype(), float, float, bool]
    assert in_polars.dtypes == [pl.String, pl.String, pl.Int64, pl.Float64, pl.Float64, pl.Boolean]


def test_every_day_has_the_same_columns_and_both_libraries_the_same_values():
    bare = {table: PLAN.to_polars(table).schema for table in TABLES}
    whole = {table: plan_of(uncertain_day(), []).to_polars(table, uncertain_day()).schema for table in TABLES}
    for problem, plan in other_days():
        for table in TABLES:
            assert plan.to_polars(table).schema == bare[table]
            in_polars, in_pandas = plan.to_polars(table, problem), plan.to_pandas(table, problem)
            assert whole[table].items() <= in_polars.schema.items()
            values = {key: [None if pd.isna(cell) else cell for cell in in_pandas[key]] for key in in_pandas}
            assert values == in_polars.to_dict(as_series=False)


def test_a_break_is_a_flag():
    _, plan = port_day()
    breaks = sum(stop.after_break for route in plan.routes for stop in route.stops)
    assert plan.to_pandas()["after_break"].sum() == breaks > 0


@pytest.mark.parametrize("text", [*AWKWARD_TEXTS[3:5], "007", "NA", "*", "^a$", "\x1b\r\n"])
def test_text_is_unchanged(text):
    problem, plan = day_named(text)
    assert plan.to_pandas("orders", problem).loc[0, [text, "plan_request"]].tolist() == [text, text]
    assert plan.to_polars("orders", problem).row(0)[:2] == (text, text)


def test_a_plan_written_by_hand_gets_its_times_from_the_problem():
    plan = Plan(status="unknown", cost=0, routes=[{"stops": [{"request": "A1"}]}])
    assert plan.to_polars()["arrival"].to_list() == [None] * 3
    assert plan.to_polars("stops", DAY)["arrival"].to_list() == [None, 410, 590]


def test_bad_arguments_are_named():
    assert "must be one of 'stops', 'routes', 'unserved', 'orders', not" in only_fault(PLAN.to_pandas, "stop")
    assert "problem=" in only_fault(PLAN.to_pandas, DAY)
    assert "must be a Problem" in only_fault(PLAN.to_polars, "stops", "orders.csv")
    with pytest.raises(drayage.InputError, match="is not for this problem"):
        PLAN.to_polars("stops", small_day(requests=[]))


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_missing_library_says_what_to_install(monkeypatch, library):
    monkeypatch.setitem(sys.modules, library, None)
    assert f"pip install 'drayage-routing[{library}]'" in only_fault(getattr(PLAN, f"to_{library}"))
