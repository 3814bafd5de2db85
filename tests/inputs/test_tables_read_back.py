"""A plan's table gives its routes back, whatever the carrier's columns beside them are called."""

import pandas as pd
import pytest

import drayage
from support.bad_input import only_fault
from support.driver_plans import port_day
from support.network_plans import network_day, network_plan
from support.plans import plan_of, small_day

WORDS = ["truck", "kind", "fleet", "stop", "request", "action", "type", "box", "site", "driver", "departure", "status"]
OPTIONAL = ["Choice", "Windows", "After Break", "Exact Start", "Progress", "Replanned At"]
HEADERS = [
    *(spell(word) for word in WORDS for spell in (str, str.title)),
    *OPTIONAL,
    *("exact_start", "after_break", "choice", "windows"),
    "progress",
    "change",
    "TRUCK #",
    "Drivr",
]


def plain_port_day():
    problem = small_day(requests=[{"id": name, "site": "acme"} for name in "VW"], fleet=[{"name": "own", "count": 2}])
    return problem, plan_of(problem, drayage.check(problem, [["V"], ["W"]]).routes)


def plain_network_day():
    return network_day(), network_plan(network_day())


def with_details(problem, text):
    details = dict.fromkeys(HEADERS, text)
    requests, fleet = ([part.replace(details=details) for part in parts] for parts in (problem.requests, problem.fleet))
    return problem.replace(requests=requests, fleet=fleet)


DAYS = [plain_port_day, plain_network_day, port_day]


@pytest.mark.parametrize("day", DAYS)
@pytest.mark.parametrize(
    ("form", "text"), [("csv", "1"), ("csv", "take"), ("xlsx", "1"), ("pandas", "1"), ("polars", "1")]
)
def test_no_column_of_the_carrier_is_taken_for_the_plans(tmp_path, day, form, text):
    problem, plan = day()
    problem, source = with_details(problem, text), tmp_path / f"plan.{form}"
    if form in ("csv", "xlsx"):
        drayage.write(problem, plan, source)
    else:
        source = getattr(plan, f"to_{form}")("stops", problem)
    verdict = drayage.check(problem, drayage.read_plan(source))
    assert (verdict.valid, verdict.routes) == (True, plan.routes)


@pytest.mark.parametrize("day", DAYS)
def test_the_carriers_columns_may_be_moved_to_the_front(tmp_path, day):
    problem, plan = day()
    drayage.write(with_details(problem, "1"), plan, tmp_path / "plan.csv")
    frame = pd.read_csv(tmp_path / "plan.csv", dtype=str).iloc[:, ::-1]
    assert drayage.check(problem, drayage.read_plan(frame)).routes == plan.routes


def test_they_do_not_stand_in_for_a_column_that_is_gone():
    problem, plan = plain_port_day()
    frame = plan.to_pandas("stops", with_details(problem, "1")).drop(columns="truck")
    assert only_fault(drayage.read_plan, frame).endswith("needs a column truck")


def test_the_table_of_orders_is_no_table_of_stops():
    problem, plan = plain_port_day()
    assert "has no header row" in only_fault(drayage.read_plan, plan.to_pandas("orders", with_details(problem, "1")))


def test_a_frame_that_names_no_kind_needs_a_fleet_of_one():
    problem = network_day(requests=[{"id": "V", "site": "acme"}], fleet=[{"home": "yard"}])
    plan = plan_of(problem, drayage.check(problem, [["V"]]).routes)
    routes = drayage.read_plan(plan.to_pandas("stops", problem).drop(columns="fleet"))
    assert drayage.check(problem, routes).routes == plan.routes
    two_kinds = problem.replace(fleet=[*problem.fleet, {"home": "pier"}])
    assert "needs a column kind or fleet" in only_fault(drayage.check, two_kinds, routes)


def test_the_frame_of_a_day_under_way_is_refused():
    problem, plan = plain_network_day()
    later = drayage.solve(problem, initial=plan, now=plan.routes[0].stops[1].start)
    assert "made during the day" in only_fault(drayage.read_plan, later.to_pandas("stops", problem))
