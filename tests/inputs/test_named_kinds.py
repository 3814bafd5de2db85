"""The kind of truck that a plan's table names binds its route."""

from pathlib import Path

import pandas as pd
import polars as pl
import pytest

import drayage
from drayage import Route
from support.bad_input import only_fault
from support.network_plans import network_day
from support.plans import plan_of, small_day

VISIT = [{"id": "V", "site": "acme", "demand": 2}]
FLEET = [{"name": "big", "count": 2}, {"name": "dear", "fixed_cost": 50}, {"name": "small", "capacity": 1}, {}]


def port_day(fleet=FLEET):
    return small_day(requests=VISIT, fleet=fleet)


def day_with_yard(fleet=FLEET):
    return network_day(requests=VISIT, fleet=[truck | {"home": "yard"} for truck in fleet])


def table(**cells):
    return drayage.read_plan([{"truck": 1, "request": "V", **cells}])


def test_a_forty_does_not_fit_the_short_truck(cli):
    outcome = cli("check kind_orders.csv kind_plan.csv --fleet kind_fleet.csv --json")
    assert (outcome.status, [violation["rule"] for violation in outcome.plan["violations"]]) == (1, ["slots"])


def test_nor_does_it_fit_a_kind_of_which_there_are_several(cli):
    Path("fleet.csv").write_text("name,count,slots\nlong,2,2\nshort,3,1\n")
    outcome = cli("check kind_orders.csv kind_plan.csv --fleet fleet.csv --json")
    assert [violation["rule"] for violation in outcome.plan["violations"]] == ["slots"]


@pytest.mark.parametrize("day", [port_day, day_with_yard])
class TestByHand:
    @pytest.mark.parametrize(("kind", "index"), [("dear", 1), (" DEAR", 1), ("small", 2), ("kind 3", 3), ("", 0)])
    def test_the_route_is_on_that_kind(self, day, kind, index):
        verdict = drayage.check(day(), table(kind=kind))
        assert (verdict.routes[0].fleet, verdict.valid) == (index, kind != "small")

    def test_a_locked_route_stays_on_it(self, day):
        assert drayage.solve(day(), initial=table(kind="dear"), locked=[0]).routes[0].fleet == 1

    def test_a_start_keeps_it_among_equals(self, day):
        problem = day([{"name": "red", "count": 2}, {"name": "blue", "count": 2}])
        assert drayage.solve(problem, initial=table(kind="blue")).routes[0].fleet == 1

    def test_a_name_that_two_kinds_share_allows_both(self, day):
        problem = day([{}, {"name": "hired", "capacity": 1}, {"name": "hired", "fixed_cost": 9}])
        assert drayage.check(problem, table(kind="hired")).routes[0].fleet == 2

    def test_an_unknown_name_is_an_error(self, day):
        cause = "truck 1: the fleet has no kind 'smal'; did you mean 'small'?"
        assert only_fault(drayage.check, day(), table(kind="smal")) == f"plan: {cause}"

    def test_in_a_start_it_is_a_note(self, day):
        start = table(kind="smal")
        plan = drayage.solve(day(), initial=start)
        assert plan.status == "optimal"
        assert plan.notes == ("Route 1 of the initial plan is not held to 'smal', which the fleet does not have.",)
        assert start[0].kind == "smal"


def test_a_truck_has_one_kind():
    rows = [{"truck": 1, "request": "V", "kind": kind} for kind in ("big", None, "small")]
    assert "row 2, column kind: differs from that of the same truck in row 0" in only_fault(drayage.read_plan, rows)


def test_a_driver_whom_the_fleet_lacks_gets_a_note(caplog):
    assert drayage.check(port_day(), table(driver="Cy")).valid
    assert "no driver 'Cy'" in caplog.text


def written(problem, path):
    drayage.write(problem, plan_of(problem, [Route(fleet=1, stops=[{"request": "V"}])]), path)
    return pd.read_csv(path, dtype=str)


@pytest.mark.parametrize("day", [port_day, day_with_yard])
class TestWritten:
    def test_a_file_and_its_frames_give_the_kind_back(self, tmp_path, day):
        written(day(), path := tmp_path / "plan.csv")
        for source in (path, pd.read_csv(path), pl.read_csv(path)):
            assert drayage.check(day(), drayage.read_plan(source)).routes[0].fleet == 1

    def test_the_row_where_the_truck_leaves_decides(self, tmp_path, day):
        frame = written(day(), tmp_path / "plan.csv").drop(columns="fleet", errors="ignore")
        frame.loc[0, "kind"] = "small"
        assert [violation.rule for violation in drayage.check(day(), drayage.read_plan(frame)).violations] == [
            "capacity"
        ]

    @pytest.mark.parametrize("locked", [[], [0]])
    def test_a_driver_may_leave_the_roster_of_a_start(self, tmp_path, day, locked):
        ana, ben, cy = ({"name": name, "count": 1} for name in ("Ana", "Ben", "Cy"))
        written(day([ana, ben, cy]), path := tmp_path / "plan.csv")
        plan = drayage.solve(day([ana, cy]), initial=drayage.read_plan(path), locked=locked)
        assert (plan.status, [route.locked for route in plan.routes]) == ("optimal", [bool(locked)])
        assert "not held to 'Ben'" in plan.notes[0]
        assert "no kind 'Ben'" in only_fault(drayage.check, day([ana, cy]), drayage.read_plan(path))

    @pytest.mark.parametrize("locked", [[], [0]])
    def test_the_drivers_below_keep_their_routes(self, tmp_path, day, locked):
        ana, ben, cy = ({"name": name, "count": 1} for name in ("Ana", "Ben", "Cy"))
        written(day([ana, ben, cy]), path := tmp_path / "plan.csv")
        assert drayage.solve(day([ben, cy]), initial=drayage.read_plan(path), locked=locked).routes[0].fleet == 0

    def test_a_driver_must_be_of_the_kind(self, tmp_path, day):
        problem = day([*FLEET, {"name": "Ana", "count": 1}])
        frame = written(problem, tmp_path / "plan.csv").drop(columns="fleet", errors="ignore").assign(driver="Ana")
        [violation] = drayage.check(problem, drayage.read_plan(frame)).violations
        assert violation.message == "its driver Ana is not of its kind dear"


def test_a_kind_and_an_index_must_agree(tmp_path):
    frame = written(day_with_yard(), tmp_path / "plan.csv").assign(kind="big")
    [violation] = drayage.check(day_with_yard(), drayage.read_plan(frame)).violations
    assert violation.message == "its fleet is 1, but its kind big has the index 0"


def test_check_says_how_to_give_it_a_frame():
    assert "read_plan" in only_fault(drayage.check, port_day(), pd.DataFrame({"truck": [1], "request": ["V"]}))


def test_a_locked_route_does_not_take_the_driver_of_another():
    requests = [{"id": name, "site": "acme"} for name in "VW"]
    ana, ben, cy = ({"name": name, "count": 1, "home": "yard"} for name in ("Ana", "Ben", "Cy"))
    problem = network_day(requests=requests, fleet=[ana, ben, cy])
    plan = plan_of(problem, [Route(fleet=kind, stops=[{"request": name}]) for kind, name in enumerate("VW")])
    start = drayage.read_plan(plan.to_pandas("stops", problem))
    fault = only_fault(drayage.solve, problem.replace(fleet=[ben, cy]), initial=start, locked=[0])
    assert fault == "locked: route 1: its kind of truck is gone"
