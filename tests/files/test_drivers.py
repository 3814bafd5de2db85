"""Drivers' hours, presets, rates and rosters, from options and from a fleet's table."""

import json

import pytest

import drayage
from drayage import Breaks, Costs, Truck
from support.bad_input import only_fault

ORDERS = "id,type,x,y\nP,PORT,0,0\nA,DLO,3,4\n"
TRAFFIC = "origin,destination,departure,minutes\n" + "".join(
    f"{arc},2026-01-0{day} 08:00,{20 + day}\n" for arc in ("P,A", "A,P") for day in (1, 2)
)
EU = {"max_duration": 780, "max_driving": 540, "breaks": Breaks(after=270, minutes=45)}


@pytest.fixture
def read(save):
    def read_day(table=None, **options):
        return drayage.read(save(ORDERS), fleet=table and save(table, "f.csv"), **options)

    return read_day


def stored(save, **parts):
    return save(json.dumps({"port": "P", "sites": [{"id": "P"}], **parts}), "day.json")


def test_options_and_columns_give_the_same_truck(read):
    texts = {"latest_start": "9 AM", "max_duration": "12h", "max_driving": "600", "break_after": "4:30"}
    texts["break_minutes"] = "20"
    expected = Truck(count=2, latest_start=540, max_duration=720, max_driving=600, breaks={"after": 270, "minutes": 20})
    assert read(trucks=2, **texts).fleet == (expected,)
    assert read(f"count,{','.join(texts)}\n2,{','.join(texts.values())}").fleet == (expected,)


@pytest.mark.parametrize(
    ("name", "limits"),
    [
        ("us", {"max_duration": 840, "max_driving": 660, "breaks": {"after": 480, "minutes": 30}}),
        ("US short haul", {"max_duration": 840, "max_driving": 660}),
        ("EU", EU),
    ],
)
def test_a_preset_is_stored_as_its_numbers(read, name, limits, caplog):
    expected = Truck(count=1, **limits)
    assert drayage.with_hours(Truck(count=1), name) == expected
    assert read(trucks=1, hours=name).fleet == read(f"count,hours\n1,{name}").fleet == (expected,)
    assert not caplog.messages


def test_a_stated_limit_overrides_a_preset(read, save, caplog):
    expected = Truck(count=1, **EU | {"max_driving": 0, "breaks": {"after": 270, "minutes": 60}})
    assert drayage.with_hours(Truck(count=1, max_driving=0, breaks=expected.breaks), "eu") == expected
    assert read(trucks=1, hours="eu", max_driving=0, break_minutes=60).fleet == (expected,)
    assert read("count,hours,max_driving,break_minutes\n1,us,0,60", hours="eu").fleet == (expected,)
    assert read("count,hours\n1,eu", max_driving=0, break_minutes=60).fleet == (expected,)
    assert not caplog.messages
    assert drayage.read(stored(save), hours="eu").fleet == (Truck(**EU),)


@pytest.mark.parametrize(("column", "key"), [("max_driving", "max_driving"), ("break_after", "breaks")])
def test_a_limit_that_is_looser_than_the_preset_gets_a_note(read, caplog, column, key):
    read(f"driver,{column}\nAna,4h\nBo,10h", hours="eu")
    assert caplog.messages == [f"'Bo' keeps its own {key}, which allows more than the preset 'eu' does."]


def test_a_preset_needs_a_truck_and_a_known_name():
    assert only_fault(drayage.with_hours, Truck(), "uk").startswith("preset: must be 'us' or 'us-short-haul' or 'eu'")
    assert only_fault(drayage.with_hours, {}, "eu") == "truck: must be a Truck, not dict"


def test_pay_by_the_hour_is_three_rates_a_minute(read):
    assert read(hourly_cost=90).costs == Costs(driving=1.5, waiting=1.5, service=1.5)
    assert read(hourly_cost=90, service_cost=0, km_cost=2).costs == Costs(driving=1.5, waiting=1.5, km=2)


def test_a_row_s_rates_are_completed_by_the_problem_s(save):
    table = save("driver,hourly_cost,waiting_cost,km_cost\nAna,$30,0,\nBo,,,2\nCy,,,", "f.csv")
    fleet = drayage.read(stored(save, costs={"driving": 3, "km": 1}), fleet=table).fleet
    assert [truck.costs for truck in fleet] == [Costs(driving=0.5, service=0.5, km=1), Costs(driving=3, km=2), None]


def test_a_rate_in_an_option_reaches_a_kind_with_costs_of_its_own(read, save):
    expected = Costs(driving=2, waiting=7, service=2)
    assert read("count,hourly_cost,waiting_cost\n1,120,5", waiting_cost=7).fleet[0].costs == expected
    own = Truck(costs={"driving": 2, "service": 2})
    assert drayage.read(stored(save), fleet=[own], waiting_cost=7).fleet[0].costs == expected


def test_a_kind_s_cost_of_a_kilometre_reads_the_matrix_s_distances(read, save):
    matrix = save("origin,destination,minutes,km\nP,A,10,7\nA,P,10,8", "m.csv")
    assert read("count,km_cost\n1,2", matrix=matrix).travel.km.tolist() == [[0, 7], [8, 0]]


def test_a_driver_is_one_truck(read, caplog):
    fleet = read('Driver,name,count,start\n"Ortiz, Ana",,,6:00\n007,,0,\n-,hired,unlimited,').fleet
    assert fleet == (Truck(name="Ortiz, Ana", count=1, start=360), Truck(name="007", count=0), Truck(name="hired"))
    assert read("driver\nAna\nBo").fleet == (Truck(name="Ana", count=1), Truck(name="Bo", count=1))
    assert not caplog.messages


def test_a_remark_below_a_roster_gets_a_note(read, caplog):
    read("driver,start\nAna,6:00\nchecked on Monday")
    assert caplog.messages[0].startswith("Row 3 of the fleet has only the text 'checked on Monday'")


@pytest.mark.parametrize(
    ("table", "options", "expected"),
    [
        (None, {"max_driving": "11"}, "option max_driving: '11' could be hours or minutes; write 11h or 11min"),
        (None, {"max_duration": -1, "hours": "eu"}, "option max_duration: must be at least 0"),
        (None, {"hours": 12}, "option hours: must be 'us' or"),
        (None, {"hourly_cost": -60}, "option hourly_cost: must be at least 0, not -60"),
        (None, {"hourly_cost": "a"}, "option hourly_cost: must be a number"),
        (None, {"break_after": 270}, "option break_minutes: is required"),
        (None, {"start": "9:00", "latest_start": "8:00"}, "option latest_start: the truck must leave by 08:00"),
        ("count\n1", {"break_minutes": 30}, "option break_after: is required"),
        ("count,km_cost\n1,1", {"service_cost": -1}, "option service_cost: must be at least 0"),
        ("count,break_after\n1,4h", {}, "f.csv, row 2, column break_minutes: is required"),
        ("count,Max Duration\n1,12", {}, "f.csv, row 2, column Max Duration: '12' could be hours or minutes"),
        ("count,hours\n1,12", {}, "f.csv, row 2, column hours: must be 'us' or"),
        ("count,Waiting cost\n1,\n1,-2", {}, "f.csv, row 3, column Waiting cost: must be at least 0"),
        ("driver,count\nAna,2", {}, "f.csv, row 2, column count: must be 1 or empty"),
        ("driver,count\nAna,unlimited", {}, "f.csv, row 2, column count: must be 1 or empty"),
        ("driver,name\nAna,day", {}, "f.csv, row 2, column name: must be empty in a driver's row"),
        ("driver,start\n,6:00", {}, "f.csv, row 2, column driver: is empty"),
        ("driver\nAna\n***", {}, "f.csv, row 3, column driver: must be a name with a letter or a digit"),
        ("driver\nAna\nANA", {}, "f.csv, row 3, column driver: 'ANA' is also the driver in row 2"),
    ],
)
def test_a_fault_names_its_option_or_cell(read, table, options, expected):
    assert only_fault(read, table, **options).startswith(expected)


def test_a_preset_is_blamed_only_for_its_own_limits(read, save):
    fault = only_fault(read, "count,latest_start\n1,99999", hours="eu", traffic=save(TRAFFIC, "t.csv"))
    assert fault.startswith("f.csv, row 2, column latest_start")
    fault = only_fault(drayage.read, stored(save, fleet=[{"max_driving": -1}]), hours="eu")
    assert fault.startswith("day.json, fleet[0].max_driving")
