import json

import pytest

import drayage
from drayage import Costs, Risk, Travel, Truck
from support.bad_input import faults, only_fault
from support.examples import EXAMPLES

ORDERS = "id,type,lat,lon\nP,PORT,52.5,13.4\nA,DLO,52.6,13.4"
TRAFFIC = "origin,destination,departure,minutes\n" + "".join(
    f"{pair},2026-03-0{day}T08:00,{10 * day}\n" for pair in ("P,A", "A,P") for day in (2, 3)
)
TWO_KINDS = {"port": "p", "sites": [{"id": "p"}], "fleet": [{"slots": 1, "end": 600}, {"count": 2}]}


def test_options_give_what_a_spreadsheet_lacks(save):
    truck = {"max_stops": 4, "capacity": 9, "slots": 1, "max_trips": 2, "turn": 30, "fixed_cost": 5}
    others = {"driving_cost": 2, "waiting_cost": 0.5, "speed_kmh": 70, "detour": 1.2}
    problem = drayage.read(save(ORDERS), trucks=0, start="6:00", end=840, **truck, **others)
    assert problem.fleet == (Truck(count=0, start=360, end=840, **truck),)
    assert (problem.costs, problem.travel) == (Costs(driving=2, waiting=0.5), Travel(speed_kmh=70, detour=1.2))


def test_traffic_and_risk(save):
    risk = {"epsilon": 0.1, "constraint": "joint", "truncate": True, "samples": 0}
    problem = drayage.read(
        save(ORDERS), traffic=save(TRAFFIC, "t.csv"), at="8 AM", correlated=False, risk_seed=3, **risk
    )
    assert problem.risk == Risk(seed=3, **risk)
    assert (problem.travel.at, problem.travel.correlated) == (480, False)
    assert problem.travel.observations.minutes[:, 0, 0, 1].tolist() == [20, 30]


def test_observations_are_found_beside_the_problem_file(save):
    save(TRAFFIC, "days/t.csv")
    day = {"port": "P", "sites": [{"id": "P"}, {"id": "A"}], "travel": {"observations": "t.csv"}}
    assert drayage.read(save(json.dumps(day), "days/day.json")).travel.observations.minutes.shape == (2, 1, 2, 2)


def test_risk_without_uncertain_travel_is_logged(save, caplog):
    drayage.read(save(ORDERS), epsilon=0.1)
    assert "option epsilon has no effect" in caplog.text


def test_an_option_changes_every_kind_of_truck_and_keeps_the_rest(save):
    fleet = drayage.read(save(json.dumps(TWO_KINDS), "day.json"), end=700, trucks=None).fleet
    assert fleet == (Truck(slots=1, end=700), Truck(count=2, end=700))
    assert "there are 2 kinds of truck" in only_fault(drayage.read, "day.json", trucks=3)


def test_a_fleet_comes_from_a_table_from_json_or_from_objects(save):
    fleet = drayage.read(save(ORDERS), fleet=EXAMPLES / "fleet.csv").fleet
    assert fleet[0] == Truck(name="day", count=4, start=360, end=1020, max_trips=3, turn=30, fixed_cost=100)
    listed = save(json.dumps([truck.to_dict() for truck in fleet]), "fleet.json")
    assert drayage.read("day.csv", fleet=listed).fleet == drayage.read("day.csv", fleet=fleet).fleet == fleet


@pytest.mark.parametrize(
    ("fleet", "expected"),
    [
        ("count,slots\n1,3", "f.csv, row 2, column slots: must be 1 or 2"),
        ("name,count\nday,unlimited\nchecked on Monday", "row 3, column count: must be a number, or the word"),
        ("name,count", "has no kind of truck"),
        ("count,start\n1,6", "row 2, column start: '6' could be an hour"),
        ("count,end,strat\n1,16:00,6:00", "f.csv, row 1, column strat: unknown column; did you mean 'start'?"),
        ("start,end\n6:00,16:00", "f.csv, row 1: needs a column driver, name or count"),
        ('[{"count": -1}]', "f.csv, fleet[0].count: must be at least 0"),
    ],
)
def test_a_bad_fleet_names_its_own_file(save, fleet, expected):
    assert expected in only_fault(drayage.read, save(ORDERS), fleet=save(fleet, "f.csv"))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"truck": 3}, "option truck: unknown option; did you mean 'trucks'?"),
        ({"trucks": -1}, "option trucks: must be at least 0"),
        ({"start": "6"}, "option start: '6' could be an hour"),
        ({"start": "dawn"}, "option start: must be a time"),
        ({"start": "9:00", "end": "8:00"}, "option end: the shift ends at 08:00"),
        ({"waiting_cost": float("nan")}, "option waiting_cost: must be a finite number"),
        ({"epsilon": 5}, "option epsilon: must be less than 1"),
        ({"encoding": "rot13"}, "option encoding: 'rot13' is not a known encoding"),
        ({"decimal": ";"}, "option decimal: must be '.' or ','"),
        ({"rounding": "nearest"}, "option rounding is only for Solomon and VRPLIB"),
        ({"matrix": "a", "traffic": "b"}, "option matrix: cannot be combined"),
        ({"matrix": "absent.csv"}, "absent.csv: cannot be read"),
        ({"traffic": "caf\udce9.csv"}, "caf\\udce9.csv: cannot be read"),
        ({"traffic": "absent.csv"}, "absent.csv: cannot be read"),
    ],
)
def test_a_bad_option_is_named(save, options, expected):
    assert expected in only_fault(drayage.read, save(ORDERS), **options)


def test_an_option_for_several_kinds_is_blamed_once(save):
    assert faults(drayage.read, save(json.dumps(TWO_KINDS), "day.json"), slots=3) == [
        "option slots: must be 1 or 2, not 3"
    ]


def test_a_row_of_totals_is_not_a_kind_of_truck(save):
    day = save("id,type,x,y\n,PORT,0,0")
    for text in ("name,count\nday,2\nnight,1\nTotal:,3", "driver\nAna\nBo\nTotal"):
        problem = drayage.read(day, fleet=save(text, "fleet.csv"))
        assert len(problem.fleet) == 2
        assert "Fleet: left out row 4 (it is a row of totals)." in problem.notes
    assert len(drayage.read(day, fleet=save("name,count\nShell,2\nTotal,1", "fleet.csv")).fleet) == 2
