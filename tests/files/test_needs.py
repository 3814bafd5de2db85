"""The orders' column `needs`, the fleet's column `skills`, and the option."""

import json

import pandas as pd
import pytest

import drayage
from drayage import Truck
from support.bad_input import only_fault
from support.claims import star


def orders(cell, header="needs", port=""):
    return f'id,type,x,y,{header},booking\n,PORT,0,0,{port},\nA,DLO,3,4,"{cell}",007\n'


@pytest.mark.parametrize(
    ("cell", "names"),
    [
        *((f"hazmat{mark}tank", ("hazmat", "tank")) for mark in (",", " ; ", "/", "|", "\n", " AND ", " & ", " + ")),
        ("['hazmat', 'tank']", ("hazmat", "tank")),
        ("hazmat, Hazmat,", ("hazmat",)),
        ("sand blasting, C+E, N", ("sand blasting", "C+E", "N")),
        ("3,8", ("3", "8")),
        *((nothing, ()) for nothing in ("", "-", "n/a", "None", "[]")),
    ],
)
def test_several_skills_fit_in_a_cell_or_the_option(cell, names, save):
    problem = drayage.read(save(orders(cell)), fleet=save(f'count,skills\n1,"{cell}"\n', "fleet.csv"))
    [request], [truck] = problem.requests, problem.fleet
    assert (request.needs, truck.skills, request.details) == (names, names, {"booking": "007"})
    assert drayage.read("day.csv", skills=cell).fleet[0].skills == names


def test_every_column_of_needs_counts(save):
    text = "id,type,x,y,needs,Skills,Hazmat\n,PORT,0,0,,,\nA,DLO,3,4,tank,twic,Y"
    assert drayage.read(save(text), skills="tank").requests[0].needs == ("tank", "twic", "hazmat")


def test_a_data_frame_may_hold_lists():
    frame = pd.DataFrame({"id": ["P", "A"], "type": ["PORT", "DLO"], "x": 0, "y": 0, "needs": [[], ["a", "b"]]})
    assert drayage.read(frame, skills=["a"]).requests[0].needs == ("a", "b")


def test_spreadsheets_take_the_fleet_s_first_spelling(save, caplog):
    problem = drayage.read(save(orders("HAZ MAT")), fleet=save("count,skills\n1,Hazmat\n1,hazmat\n", "fleet.csv"))
    assert [problem.requests[0].needs, *(truck.skills for truck in problem.fleet)] == [("Hazmat",)] * 3
    assert not caplog.messages


def test_json_keeps_its_spelling_and_gets_a_note(save, caplog):
    problem = drayage.read(save(json.dumps(star({"needs": ["Hazmat"]}).to_dict()), "day.json"), skills="hazmat")
    assert problem.requests[0].needs == ("Hazmat",)
    assert caplog.messages == ["The skills 'hazmat' and 'Hazmat' look alike, but are different."]


@pytest.mark.parametrize("fleet", [None, [Truck().replace(count=2)], [{"count": 2, "skills": None}]])
@pytest.mark.parametrize("header", ["Needs", "skills"])
def test_without_skills_in_the_fleet_the_column_stays_a_detail_with_a_note(header, fleet, save, caplog):
    [request] = drayage.read(save(orders("yes, call ahead", header, port="a pass")), fleet=fleet).requests
    assert (request.needs, request.details) == ((), {header: "yes, call ahead", "booking": "007"})
    [note] = caplog.messages
    assert note.startswith(f"The column '{header}' is only carried along, and any truck may serve any order")


@pytest.mark.parametrize(("cell", "header"), [("", "needs"), ("ramp", "special needs"), ("no", "seeds")])
def test_an_empty_column_or_a_similar_one_is_no_concern_of_a_day_without_skills(cell, header, save, caplog):
    assert drayage.read(save(orders(cell, header))).requests[0].needs == ()
    assert not caplog.messages


@pytest.mark.parametrize(
    "options", [{"skills": []}, {"skills": "none"}, {"fleet": [Truck(), Truck(skills=["x"])]}, {"fleet": "fleet.csv"}]
)
@pytest.mark.parametrize("header", ["needs", "Required Skills"])
def test_any_word_on_skills_makes_the_column_a_rule(header, options, save):
    save("count,skills\n1,\n", "fleet.csv")
    assert drayage.read(save(orders("hazmat", header)), **options).requests[0].needs == ("hazmat",)


def test_skills_without_a_column_of_needs_get_a_note(save, caplog):
    assert drayage.read(save(orders("Y", "Fragile")), skills="hazmat").requests[0].details["Fragile"] == "Y"
    assert caplog.messages == ["The orders have no column needs, so the trucks' skills have no effect."]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (orders("Yes", "Needs"), "row 3, column Needs: must name skills, such as hazmat, and 'Yes' does not say which"),
        (orders("#N/A"), "row 3, column needs: has a formula without a result"),
        (orders("", port="twic"), "row 2, column needs: must be empty for the port"),
        (orders("hazmat", "neeeds"), "row 1, column neeeds: unknown column; did you mean 'needs'?"),
        (orders("hazmat", "driver skills"), "row 1, column driver skills: unknown column; did you mean 'needs'?"),
    ],
)
def test_a_fault_has_its_row_and_column(text, fault, save):
    assert only_fault(drayage.read, save(text), skills="hazmat").startswith(f"day.csv, {fault}")


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        ({"skills": "yes"}, "option skills: must name skills"),
        ({"skills": 3}, "option skills: must be a list, not int"),
        ({"skills": ["a", 3]}, "option skills: must be text in quotes, not 3"),
        ({"fleet": [{"skills": "tank"}]}, "option fleet, fleet[0].skills: must be a list"),
        ({"fleet": 3}, "option fleet, fleet: must be a list"),
        ({"fleet": "fleet.csv"}, "fleet.csv, row 2, column skills: must name skills"),
    ],
)
def test_a_fault_in_the_skills_names_its_source(options, fault, save):
    save("count,skills\n1,TRUE\n", "fleet.csv")
    assert only_fault(drayage.read, save(orders("hazmat")), **options).startswith(fault)
