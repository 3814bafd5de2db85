"""What a read says of the columns, the rows and its assumptions, and where those notes go."""

import logging
import pickle

import pytest

import drayage
from support.exports import SITES, export, notes_of

DAY = "id,type,lat,lon,Appt,booking\n,PORT,33.7,-118.2\nA,DLO,33.8,-118.2,9:00,007\nTotal"


def test_a_read_ends_with_its_account(save):
    assert drayage.read(save(DAY), trucks=2).notes == (
        "Orders: read 2 rows, with the columns 'Appt' as appointment; id, type, lat, lon as named. "
        "Only carried along: 'booking'.",
        "Orders: left out row 4 (it is a row of totals).",
        "Assumed of the trucks: they start at midnight, 00:00 (the option start); their day has no end "
        "(the option end); each makes one trip (the option max_trips).",
        "Assumed of the orders: a container is 20 ft where no size is given, as in row 3; a stop takes no time where "
        "no service is given, as in row 3.",
        "Assumed of travel: straight lines times 1.3 at 50 km/h, not real roads (the option matrix).",
    )


def test_what_is_stated_is_not_assumed(save):
    text = "id,type,size,service\nP,PORT\nA,DLO,40,15"
    options = {"trucks": 1, "start": "0:00", "end": "18:00", "max_trips": 1, "matrix": [[0, 1], [1, 0]]}
    assert "Assumed" not in notes_of(drayage.read(save(text), **options))


def test_the_notes_reach_the_log_once_and_then_the_plan(save, monkeypatch):
    logged = []
    monkeypatch.setattr(logging.getLogger("drayage").handlers[0], "handle", lambda record: logged.append(record))
    problem = drayage.read(save(DAY))
    plan = drayage.solve(pickle.loads(pickle.dumps(problem)))
    warnings = tuple(record.getMessage() for record in logged if record.levelno == logging.WARNING)
    assert warnings == plan.notes == problem.notes != ()


def test_the_notes_are_no_part_of_the_problem_and_go_with_what_they_describe(save):
    problem = drayage.read(save(DAY))
    stored = drayage.Problem.from_dict(problem.to_dict())
    assert (stored, stored.notes) == (problem, ())
    kept = problem.replace(fleet=[{"start": "6:00"}]).notes
    assert [note[:21] for note in problem.notes if note not in kept] == ["Assumed of the trucks"]


@pytest.mark.parametrize(
    ("cell", "looks"),
    [
        *((cell, "a time or a date") for cell in ("13:00", "12/28/2026", "8-10 AM", "2026-12-28", "0800")),
        *((cell, "a container's size or kind") for cell in ("40HC", "22G1", "Reefer")),
        *((cell, "a shipping line") for cell in ("MSC", "Hapag-Lloyd")),
        *((cell, None) for cell in ("555-0100", "1200", "12.50", "BK-2041", "1 Dock Road")),
    ],
)
def test_a_carried_column_that_may_matter_is_called_out(cell, looks):
    notes = [note for note in export({"Info": cell}).notes if "looks like" in note]
    assert [note.split(", but")[0] for note in notes] == [f"Orders: the column 'Info' looks like {looks}"] * bool(looks)


@pytest.mark.parametrize(
    ("row", "options", "expected"),
    [
        ({"service": 2}, {}, "Orders: the column 'service' is implausible in row 0, where '2' is 120 seconds"),
        ({"service": 3600}, {}, "where '3600' is 60 hours"),
        ({"latest": 28_800}, {}, "where '28800' is 20 days after midnight"),
        ({"Weight KGS": 19}, {}, "where '19' is 19 kg"),
        ({"Size/Type": "40ZZ"}, {}, "In row 0, a code such as '40ZZ' names no known equipment"),
        ({"Appt": "1:00-3:00"}, {}, "where '1:00-3:00' is in the night. For the afternoon, add PM"),
        ({}, {"fleet": [{"Driver": "Unit 1", "Start": 600, "End": 1800}]}, "600 as 10:00 and 1800 as 30:00"),
        ({"Appt": 800}, {}, "The numbers in row 0 are read as clock times: 800 is 08:00"),
        ({}, {"fleet": [{"Driver": "Unit 1", "Max Hours": 70}]}, "Fleet: the column 'Max Hours' is implausible"),
        ({}, {"sites": [SITES[0], SITES[1] | {"Turn": 1.5}, *SITES[2:]]}, "Sites: the column 'Turn' is implausible"),
        ({}, {"sites": [SITES[0] | {"Lat": 0, "Lon": 0}, *SITES[1:]]}, "'Yard' in row 0 of the sites is implausibly"),
    ],
)
def test_an_implausible_value_is_named_by_its_row(row, options, expected):
    assert expected in notes_of(export(row, **options))
    assert "implausibl" not in notes_of(export({"service": 30, "latest": 600, "Weight KGS": 19_000}))
