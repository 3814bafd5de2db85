import math

import pytest

import drayage
from drayage import Request, Truck
from support.bad_input import only_fault
from support.examples import SAMPLES, SHARED_DATA

SOLOMON = (SAMPLES / "solomon.txt").read_text()
VRPLIB = (SAMPLES / "plane.vrp").read_text()


def test_a_solomon_file(save):
    problem = drayage.read(save(SOLOMON, "tiny.txt"))
    assert problem.fleet == (Truck(count=2, capacity=50, start=5, end=200),)
    assert problem.requests[0] == Request(id="1", site="1", demand=10, earliest=20, latest=60, service=9)
    assert len(drayage.read("tiny.txt", customers=1).requests) == 1
    assert "has 2 customers" in only_fault(drayage.read, "tiny.txt", customers=3)


@pytest.mark.parametrize(
    ("text", "rounding", "minutes"),
    [(SOLOMON, None, 2.8), (VRPLIB, None, 3), (SOLOMON, "none", math.sqrt(8)), (VRPLIB, "down", 2)],
    ids=["solomon", "vrplib", "none", "down"],
)
def test_the_rounding_is_the_one_asked_for_or_is_logged(save, caplog, text, rounding, minutes):
    assert drayage.read(save(text, "tiny.txt"), rounding=rounding).travel.minutes[0, 1] == minutes
    assert ("rounded by the rule" in caplog.text) == (rounding is None)


def test_a_solution_names_customers_from_1(save):
    routes = drayage.read_plan(save("Route #1:\t1\t2\nRoute #2:\nCost 10\n", "tiny.sol"))
    assert routes == [["1", "2"]]
    assert drayage.check(drayage.read(save(VRPLIB, "tiny.vrp")), routes).cost == 3 + 2 + 5


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (SOLOMON.replace(" 60 ", " 60.5 "), "line 11: must have seven whole numbers"),
        (SOLOMON[: SOLOMON.index("    1 ")], "needs a line for the depot, and one for each customer"),
        (VRPLIB.replace("2 10\n3 30", "3 30\n2 10"), "line 12: must be that of node 2"),
        (VRPLIB.replace("3 30\n", ""), "DEMAND_SECTION: must have 1 number for each of the 3 nodes"),
        (VRPLIB.replace("EUC_2D", "XRAY1"), "EDGE_WEIGHT_TYPE: must be one of"),
        (VRPLIB.replace("CAPACITY", "SALESMEN"), "SALESMEN: is not supported"),
        (VRPLIB.replace("CVRP", "PDPTW"), "TYPE: must be one of CVRP"),
        (VRPLIB.replace("1\n-1", "1\n4\n-1"), "DEPOT_SECTION: must name nodes by their numbers from 1 to 3"),
        (VRPLIB.replace("1\n-1", "1\n1\n-1"), "DEPOT_SECTION: must name at least one node, and none twice"),
        (VRPLIB.replace("CAPACITY : 50", "CAPACITY : 50\nCAPACITY : 9"), "line 6: gives CAPACITY a second time"),
        (VRPLIB.replace("DIMENSION : 3", "DIMENSION : 9999999"), "more than the limit"),
    ],
    ids=lambda text: text[-20:],
)
def test_what_would_be_misread_is_refused(save, text, expected):
    assert expected in only_fault(drayage.read, save(text, "tiny.txt"))


@pytest.mark.skipif(not SHARED_DATA.is_dir(), reason="the published instances are not part of the project")
@pytest.mark.parametrize(("name", "cost"), [("6a265c9a-d1-n201-k13", 126521), ("cc05bba4-d1-n200-k15", 121959)])
def test_published_solutions_have_their_published_cost(name, cost):
    stem = SHARED_DATA / "roads" / f"ORTEC-VRPTW-ASYM-{name}"
    verdict = drayage.check(drayage.read(f"{stem}.txt"), drayage.read_plan(f"{stem}.sol"))
    assert (verdict.valid, verdict.cost) == (True, cost)
