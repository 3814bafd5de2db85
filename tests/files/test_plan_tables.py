import pytest

import drayage
from drayage import Plan, Problem, Unserved
from support.bad_input import only_fault
from support.network_plans import network_day, network_day_named, network_plan

IDS = ["007", "=1+1", "-", "left out"]
ROUTES = [["007", None, "=1+1"], ["-"]]


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_a_written_table_gives_the_routes_back(tmp_path, name):
    requests = [{"id": id, "site": "p", "penalty": 1, "details": {"Truck": "mine", "Stop": "gate"}} for id in IDS]
    problem = Problem(port="p", sites=[{"id": "p"}], requests=requests, fleet=[{"max_trips": 2}])
    routes = drayage.check(problem, ROUTES).routes
    plan = Plan(status="feasible", cost=1, routes=routes, unserved=[Unserved(request="left out", reason="why")])
    drayage.write(problem, plan, tmp_path / name)
    assert drayage.read_plan(tmp_path / name) == ROUTES


def test_two_columns_are_enough(save):
    assert drayage.read_plan(save("Truck;Request\n2;A\n1;B\n2;C")) == [["B"], ["A", "C"]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("truck,request\n1,A\n3,B", "must be numbered from 1 to 2"),
        ("truck,stop,request\n1,2,A\n1,1,B", "row 3, column stop: comes before the stop in row 2"),
        ("id,type\nA,DLO", "has no header row with the columns truck and request"),
    ],
)
def test_an_unclear_table_is_refused(save, text, expected):
    assert expected in only_fault(drayage.read_plan, save(text))


def dearer_choices():
    """The plan takes the later of two ends at one site and the dearer truck, which a free choice would not."""
    problem = network_day(fleet=[{"home": "pier"}, {"home": "yard"}])
    return problem, network_plan(problem, ["+C@pier#0 C", "F"], [1, 1])


def visits_alone():
    problem = network_day(fleet=[{"home": "bolt"}, {"home": "yard"}])
    return problem, network_plan(problem, ["F"], [1])


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
@pytest.mark.parametrize(
    "day",
    [
        lambda: (network_day(), network_plan(network_day())),
        dearer_choices,
        visits_alone,
        *(lambda text=text: network_day_named(text) for text in ("=1+1", "007", "-")),
    ],
)
def test_a_network_day_gives_its_exchanges_ends_and_trucks_back(tmp_path, name, day):
    problem, plan = day()
    drayage.write(problem, plan, tmp_path / name)
    assert drayage.check(problem, drayage.read_plan(tmp_path / name)).routes == plan.routes


def test_details_named_like_the_columns_of_a_network_day_leave_a_port_day_alone(save):
    assert drayage.read_plan(save("truck,request,action,box,fleet\n1,A,visit,MSCU1,blue")) == [["A"]]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("1,0,,A,take,,pier,", "row 3, column box: is needed for an exchange"),
        ("1,0,,A,take,import,,", "row 3, column site: is needed for an exchange"),
        ("1,0,,,Hand-In,export,pier,", "row 3, column request: is needed for an exchange"),
        ("1,0,,A,take,full,pier,", "row 3, column box: must be import, export or empty, not 'full'"),
        ("1,0,,A,take,import,pier,-1", "row 3, column choice: must be an index"),
        ("1,0,,A,take,import,pier,0.5", "row 3, column choice: must be an index"),
        ("1,0,,A,tkae,import,pier,", "row 3, column action: must be take or hand in"),
        ("1,0,1,,live load,,acme,", "row 3, column request: is needed for a stop"),
        ("1,1,,A,,,,", "row 3, column fleet: differs from that of the same truck in row 2"),
        ("2,,,A,,,,", "row 3, column fleet: is needed in one row of each truck"),
        (",,,A,take,import,pier,", "row 3, column truck: is needed for an exchange"),
    ],
)
def test_an_unclear_row_of_a_network_day_is_refused(save, rows, expected):
    text = f"truck,fleet,stop,request,action,box,site,choice\n1,0,,,leave yard,,yard,\n{rows}"
    assert expected in only_fault(drayage.read_plan, save(text))


def test_exchanges_need_their_columns(save):
    text = "truck,fleet,request,action,site\n1,0,A,take,pier"
    assert "needs a column box" in only_fault(drayage.read_plan, save(text))
