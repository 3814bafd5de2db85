"""Every layout of a matrix, every kind of distance, and fleets that have several depots or kinds."""

import math
from pathlib import Path

import pytest

import drayage
from support.bad_input import only_fault
from support.examples import SHARED_DATA

MATRIX = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
LAYOUTS = {
    "FULL_MATRIX": "0 1 2 3 1 0 4 5 2 4 0 6 3 5 6 0",
    "UPPER_ROW": "1 2 3 4 5 6",
    "LOWER_ROW": "1 2 4 3 5 6",
    "UPPER_COL": "1 2 4 3 5 6",
    "LOWER_COL": "1 2 3 4 5 6",
    "UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6 0",
    "LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6 0",
    "UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
    "LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
}
# Nodes 1 and 2 are depots, 100 apart. Node 3 is 5 from the first, and nodes 4 and 5 are 10 and 20 from the second.
MIXED = """TYPE: MDVRPTW
EDGE_WEIGHT_TYPE: EUC_2D
DIMENSION: 5
VEHICLES: 4
VEHICLES_MAX_DURATION: 250
NODE_COORD_SECTION
1 0 0
2 100 0
3 3 4
4 100 10
5 100 20
DEMAND_SECTION
1 0
2 0
3 5
4 5
5 5
TIME_WINDOW_SECTION
1 0 1000
2 0 900
3 500 600
4 0 900
5 0 900
CAPACITY_SECTION
1 10
2 10
3 10
4 5
VEHICLES_DEPOT_SECTION
1 1
2 1
3 2
4 2
VEHICLES_ALLOWED_CLIENTS_SECTION
1 3 4
2 3 4
3 3 4 5
4 5
DEPOT_SECTION
1
2
EOF
"""


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read_text(text, **options):
        Path("day.vrp").write_text(text)
        return drayage.read("day.vrp", **options)

    return read_text


def checked(problem, solution):
    Path("day.sol").write_text(solution)
    return drayage.check(problem, drayage.read_plan("day.sol"))


def explicit(layout, numbers, size=4, kind="CVRP"):
    head = f"TYPE : {kind}\nDIMENSION : {size}\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : {layout}\n"
    return f"{head}EDGE_WEIGHT_SECTION\n{numbers}\nDEPOT_SECTION\n1\n-1\nEOF\n"


def test_upper_row(cli):
    plan = cli("solve upper_row.vrp --json").plan
    assert (plan["status"], plan["cost"]) == ("optimal", 113)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("width", [1, 5, 99])
def test_every_layout_gives_the_same_matrix_wherever_its_lines_break(read, layout, width):
    words = LAYOUTS[layout].split()
    lines = "\n".join("  " + "\t".join(words[at : at + width]) for at in range(0, len(words), width))
    assert read(explicit(layout, lines)).travel.minutes.tolist() == MATRIX


def test_the_first_customers_of_a_triangle(read):
    problem = read(explicit("UPPER_ROW", LAYOUTS["UPPER_ROW"]), customers=2)
    assert problem.travel.minutes.tolist() == [row[:3] for row in MATRIX[:3]]


def test_a_salesman_is_one_truck_on_a_matrix_that_may_be_asymmetric(read):
    problem = read(explicit("FULL_MATRIX", "9999 1 2\n1 9999 50\n3 70 9999", size=3, kind="ATSP"))
    assert drayage.solve(problem).cost == 1 + 50 + 3


@pytest.mark.parametrize(
    ("kind", "first", "second", "distance"),
    [
        ("EXACT_2D", "0 0", "2 3", math.sqrt(13)),
        ("EUC_2D", "0 0", "2 3", 4),
        ("FLOOR_2D", "0 0", "2 3", 3),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("EUC_3D", "0 0 0", "2 3 6", 7),
        ("MAN_2D", "0 0", "2.3 -3.3", 6),
        ("MAN_3D", "0 0 1", "2 3 -5", 11),
        ("MAX_2D", "0 0", "2 -3.3", 3),
        ("MAX_3D", "0 0 1", "2 3 -5", 6),
        ("ATT", "0 0", "30 10", 10),
        ("ATT", "0 0", "30 11", 11),
        # Half a degree on either side of the equator is 111.3 km. At 60 degrees north, a degree to the east is half.
        ("GEO", "-0.30 7", "0.30 7", 112),
        ("GEO", "60 7", "60 8", 56),
        ("GEO", "60 7", "60 7", 1),
    ],
)
def test_each_kind_of_distance(read, kind, first, second, distance):
    problem = read(f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 {first}\n2 {second}\n")
    assert problem.travel.minutes.tolist() == [[0, distance], [distance, 0]]
    assert "see the option rounding" in problem.notes[0]


def test_alike_vehicles_are_one_kind_and_may_leave_late(read):
    problem = read(MIXED)
    kinds = [(truck.name, truck.count, truck.home, truck.capacity, truck.end) for truck in problem.fleet]
    assert kinds == [("vehicles 1-2", 2, "0", 10, 1000), ("vehicle 3", 1, "1", 10, 900), ("vehicle 4", 1, "1", 5, 900)]
    plan = drayage.solve(problem)
    assert (plan.status, plan.cost) == ("optimal", 50)
    assert "1,000 times" in problem.notes[0]


@pytest.mark.parametrize(
    ("solution", "cost", "rules"),
    [
        ("Route #1:\nRoute #2: 2\nRoute #3: 3 4\nRoute #4:\nCost: 50000", 50, []),
        ("Route #3: 3 4\nRoute #1: 2", 50, []),
        ("Route #1: 3\nRoute #2: 2\nRoute #4: 4", 2 * 100.499 + 50, []),
        ("Route #1: 2\nRoute #4: 3 4", 50, ["capacity", "skills"]),
        ("Route #1: 2\nRoute #5: 3 4", 50, ["fleet"]),
    ],
)
def test_the_number_of_a_route_names_its_vehicle(read, solution, cost, rules):
    stored = drayage.Problem.from_dict(read(MIXED).to_dict())
    verdict = checked(stored, solution)
    assert (verdict.cost, sorted(violation.rule for violation in verdict.violations)) == (pytest.approx(cost), rules)


def test_numbers_do_not_bind_a_fleet_that_is_not_numbered(read):
    problem = read(MIXED)
    problem = problem.replace(fleet=[truck.replace(name=None) for truck in problem.fleet])
    assert checked(problem, "Route #4: 2\nRoute #9: 3 4").valid


ONE_CUSTOMER = "DIMENSION: 2\n{}\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nSERVICE_TIME_SECTION\n1 0\n2 7\n"


@pytest.mark.parametrize(
    ("keyword", "least"), [("DISTANCE", 17), ("VEHICLES_MAX_DURATION", 17), ("VEHICLES_MAX_DISTANCE", 10)]
)
def test_a_limit_on_a_route_binds(read, keyword, least):
    for limit in (least, least - 1):
        assert checked(read(ONE_CUSTOMER.format(f"{keyword}: {limit}")), "Route #1: 1").valid == (limit == least)


def test_a_vehicle_has_its_own_costs(read):
    sections = "VEHICLES_FIXED_COST_SECTION\n1 100\n2 0\nVEHICLES_UNIT_DISTANCE_COST_SECTION\n1 1\n2 3\n"
    problem = read(ONE_CUSTOMER.format("VEHICLES: 2") + sections)
    assert [checked(problem, f"Route #{number}: 1").cost for number in (1, 2)] == [110, 30]


def test_without_vehicles_each_depot_has_enough(read):
    problem = read("DIMENSION: 3\nNODE_COORD_SECTION\n1 0 0\n2 50 0\n3 53 4\nDEPOT_SECTION\n1\n2\n-1\n")
    assert (drayage.solve(problem).cost, "each depot has as many" in problem.notes[0]) == (10, True)


def test_service_at_a_depot_gets_a_note(read):
    problem = read(ONE_CUSTOMER.format("").replace("1 0\n2 7", "1 9\n2 7"), rounding="none")
    assert problem.notes == ("The number that SERVICE_TIME_SECTION gives for a depot has no effect.",)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (explicit("UPPER_ROW", LAYOUTS["UPPER_DIAG_ROW"]), "has 10 numbers, and UPPER_ROW needs 6 for 4 nodes"),
        (explicit("UPPER_ROW", "1 2 3 4 5 6,5"), "EDGE_WEIGHT_SECTION: must have only numbers, not '6,5'"),
        (explicit("UPPER_ROW", "1 2 3 4 5 nan"), "travel.minutes"),
        (explicit("UPPER", "1"), "EDGE_WEIGHT_FORMAT: must be one of FULL_MATRIX"),
        (explicit("UPPER_ROW", "1").replace("EXPLICIT", "EUC_2D"), "EDGE_WEIGHT_TYPE: must be EXPLICIT"),
        (MIXED.replace("VEHICLES: 4\n", ""), "VEHICLES: must give the number of vehicles"),
        (
            MIXED.replace("VEHICLES: 4", "VEHICLES: 5"),
            "CAPACITY_SECTION: must have 1 number for each of the 5 vehicles",
        ),
        (MIXED.replace("3 2\n4 2", "4 2\n3 2"), "line 32: must be that of vehicle 3"),
        (MIXED.replace("3 2\n4 2", "3 2\n4 3"), "VEHICLES_DEPOT_SECTION: names node 3, which is no depot"),
        (MIXED.replace("4 5\nDEPOT", "4 6\nDEPOT"), "CLIENTS_SECTION: must name nodes by their numbers from 1 to 5"),
        (MIXED.replace("4 5\nDEPOT", "DEPOT"), "CLIENTS_SECTION: must have a line for each of the 4 vehicles"),
        (MIXED.replace("VEHICLES_DEPOT_SECTION\n1 1\n2 1\n3 2\n4 2\n", ""), "VEHICLES_DEPOT_SECTION: is required"),
        (MIXED.replace("VEHICLES_MAX_DURATION", "DISTANCE"), "DISTANCE: is unclear beside time windows"),
        (MIXED.replace("DEMAND_SECTION", "BACKHAUL_SECTION"), "BACKHAUL_SECTION: is not supported"),
    ],
    ids=lambda text: text[-20:],
)
def test_what_would_be_misread_is_refused(read, text, expected):
    with pytest.raises(drayage.InputError, match=expected):
        read(text)


def test_a_damaged_route_is_refused(read):
    assert "line 2: is not a route" in only_fault(checked, read(MIXED), "Route #1: 2\nRoute #2: 3, 4")


@pytest.mark.skipif(not SHARED_DATA.is_dir(), reason="the published instances are not part of the project")
@pytest.mark.parametrize("name", ["MD-PR11A", "MD-PR17A", *(f"SD-PR{n:02}" for n in (1, 2, 3, 7, 8, 11, 12, 13))])
def test_published_solutions_of_mixed_fleets_have_their_published_cost(name):
    instance, solution = (SHARED_DATA / "fleets" / f"{name}.{suffix}" for suffix in ("vrp", "sol"))
    verdict = drayage.check(drayage.read(instance), drayage.read_plan(solution))
    assert (verdict.valid, round(1000 * verdict.cost)) == (True, int(solution.read_text().split()[-1]))


def test_a_name_may_be_repeated_and_a_section_be_in_lower_case(tmp_path):
    head = "NAME: a\nNAME: b\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    (path := tmp_path / "day.vrp").write_text(head + "EDGE_WEIGHT_SECTION\n0 1\n2 0\ndemand_SECTION\n1 0\n2 7\n")
    assert [request.demand for request in drayage.read(path).requests] == [7]
