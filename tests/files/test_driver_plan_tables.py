"""A plan's table gives back the driver, the start, the breaks and the windows that were chosen."""

import csv
import pickle

import pytest

import drayage
from drayage import Route
from support.bad_input import only_fault
from support.driver_plans import day_under_way, port_day
from support.network_plans import network_day
from support.plans import plan_of, small_day

HOURS = {"count": 1, "start": 300, "latest_start": 500, "breaks": {"after": 400, "minutes": 5}}


def odd_choices(problem, **home):
    """The second driver, a start between two minutes, a needless break and the later window: none would be chosen."""
    visit = {"id": "V", "site": "acme", "windows": [[0, 600], [700, 800]], "details": {"Driver": "Cy", "choice": "x"}}
    problem = problem.replace(requests=[visit], fleet=[{"name": name, **HOURS, **home} for name in ("Ana", "=Bo")])
    route = Route(fleet=1, start=400 + 1 / 4, stops=[{"request": "V", "choice": 1, "after_break": True}])
    return problem, plan_of(problem, [route])


def plain_roster():
    fleet = [{"name": name, "count": 1} for name in ("Ana", "Bo")]
    problem = small_day(requests=[{"id": "V", "site": "acme", "details": {"driver": "Ana"}}], fleet=fleet)
    return problem, plan_of(problem, [Route(fleet=1, stops=[{"request": "V"}])])


def break_at_the_port():
    problem = small_day(requests=[{"id": id, "site": "acme"} for id in "VW"], fleet=[HOURS | {"max_trips": 2}])
    stops = [{"request": "V"}, {"request": None, "after_break": True}, {"request": "W"}]
    return problem, plan_of(problem, [Route(start=310, stops=stops)])


def on_port_day():
    return odd_choices(small_day())


def on_network_day():
    return odd_choices(network_day(), home="yard")


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
@pytest.mark.parametrize("day", [port_day, day_under_way, on_port_day, on_network_day, plain_roster, break_at_the_port])
def test_a_written_table_gives_the_same_routes(tmp_path, name, day):
    problem, plan = day()
    drayage.write(problem, plan, tmp_path / name)
    verdict = drayage.check(problem, pickle.loads(pickle.dumps(drayage.read_plan(tmp_path / name))))
    assert (verdict.valid, verdict.routes) == (True, plan.routes)


@pytest.fixture(params=[on_port_day, on_network_day])
def edited(request, tmp_path):
    """Changes cells in one row of the day's table, and checks what is read back."""
    problem, plan = request.param()

    def check(row, **cells):
        drayage.write(problem, plan, path := tmp_path / "plan.csv")
        rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
        rows[row] |= {key: cell for key, cell in cells.items() if key in rows[row]}
        with path.open("w", newline="") as file:
            csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])
        return drayage.check(problem, drayage.read_plan(path))

    return check


def test_an_edited_departure_is_the_start(edited):
    assert edited(0, departure="7:00").routes[0].start == 420
    assert [violation.rule for violation in edited(0, departure="9:00").violations] == ["start"]
    assert edited(0, departure="").routes[0].start == 500


def test_an_edited_stop_changes_its_break_and_window(edited):
    [stop] = edited(1, after_break="", choice="0").routes[0].stops
    assert (stop.after_break, stop.choice) == (False, 0)


def test_an_edited_driver_takes_the_route(edited):
    verdict = edited(0, driver="Ana", fleet="")
    assert (verdict.valid, verdict.routes[0].driver) == (True, "Ana")
    assert [violation.message for violation in edited(0, driver="Cy").violations] == ["the fleet has no driver Cy"]


@pytest.mark.parametrize("row", [0, 2])
def test_a_break_needs_a_stop(edited, row):
    assert f"row {row + 2}, column after_break: must be empty here" in only_fault(edited, row, after_break="yes")


def test_a_driver_and_an_index_must_agree():
    problem, _ = on_network_day()
    [violation] = drayage.check(problem, [Route(fleet=1, driver="Ana", stops=[{"request": "V"}])]).violations
    assert violation.message == "its fleet is 1, but its driver Ana has the index 0"


def test_the_route_of_a_driver_who_is_gone_cannot_be_locked(tmp_path):
    problem, plan = on_port_day()
    drayage.write(problem, plan, tmp_path / "plan.csv")
    problem, routes = problem.replace(fleet=problem.fleet[:1]), drayage.read_plan(tmp_path / "plan.csv")
    assert only_fault(drayage.solve, problem, initial=routes, locked=[0]).endswith("the fleet has no driver =Bo")
    assert drayage.solve(problem, initial=routes).routes[0].driver == "Ana"


def test_a_table_by_hand_may_name_the_driver(save):
    problem, _ = plain_roster()
    assert drayage.check(problem, drayage.read_plan(save("truck,driver,request\n1,Bo,V"))).routes[0].driver == "Bo"


def test_the_order_of_columns_and_the_storage_of_accents_do_not_matter(save):
    problem, _ = on_port_day()
    problem = problem.replace(fleet=[problem.fleet[0], problem.fleet[1].replace(name="Zo\xe9\xa0Li")])
    table = save("choice,truck,driver,request,windows\n1,1,Zoe\u0301 Li,V,\n")
    [route] = drayage.check(problem, drayage.read_plan(table)).routes
    assert (route.fleet, route.stops[0].choice) == (1, 1)


def test_lists_that_are_changed_after_reading_count_as_changed(tmp_path):
    problem, plan = break_at_the_port()
    drayage.write(problem, plan, tmp_path / "plan.csv")
    routes = drayage.read_plan(tmp_path / "plan.csv")
    routes[0].reverse()
    assert [stop.request for stop in drayage.check(problem, routes).routes[0].stops] == ["W", None, "V"]
