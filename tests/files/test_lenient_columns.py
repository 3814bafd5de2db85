"""The orders' columns `windows`, `equipment` and `street_turn`, whose headers may also mean something else."""

import pandas as pd
import pytest

import drayage
from support.bad_input import only_fault

TWO = ((480, 600), (780, 900))


def orders(header, *cells, place="PORT"):
    rows = "".join(f'r{row},VISIT,3,4,"{cell}"\n' for row, cell in enumerate(cells, 3))
    return f"id,type,x,y,{header}\nP,{place},0,0,\n{rows}"


@pytest.mark.parametrize("place", ["PORT", "YARD"])
@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("08:00-10:00; 13:00-15:00", TWO),
        ("8 AM to 10 AM or 1:00 pm \u2013 3:00 pm", TWO),
        ("480 min - 600 min,\n13h00-15h00", TWO),
        ("[[480, 600], ['13:00', '15:00']]", TWO),
        ("-10:00 / 25:00-", ((None, 600), (1500, None))),
        ("[(None, 5), (9, null)]", ((None, 5), (9, None))),
    ],
)
def test_several_windows_fit_in_a_cell(save, place, cell, expected):
    first, second = drayage.read(save(orders("Windows", cell, "", place=place))).requests
    assert (first.windows, first.details, second.windows) == (expected, {}, None)


def test_a_data_frame_may_hold_pairs():
    windows = [None, [[480, "10:00"], (780.5, None)], ["8:00-10:00", "13:00-15:00"]]
    frame = pd.DataFrame({"id": [*"PAB"], "type": ["PORT", "DLO", "DLO"], "x": 0, "y": 0, "windows": windows})
    assert [request.windows for request in drayage.read(frame).requests] == [((480, 600), (780.5, None)), TWO]


@pytest.mark.parametrize("cell", ["800-1000", "8-10", "1:00-3:00 PM", "9:00-5:00", "8:00", "8:00-10:00; 13:0-15:00"])
def test_an_unclear_window_among_clear_ones_is_refused(save, cell):
    fault = only_fault(drayage.read, save(orders("windows", "8:00-9:00", "call ahead", cell)))
    assert fault.startswith("day.csv, row 5, column windows: ")


def test_earliest_and_latest_still_decide_their_row(save):
    problem = drayage.read(save("id,type,x,y,latest,windows\nP,PORT,0,0,,\nA,DLO,3,4,9:00,6:00-18:00"))
    [request] = problem.requests
    assert (request.latest, request.windows, request.details) == (540, None, {"windows": "6:00-18:00"})
    assert "only carried along in row 3: takes the place of earliest and latest" in " ".join(problem.notes)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("equipment", ["TSXZ 401234", "401235"]),
        ("Street Turn", ["r4", "r3"]),
        ("windows", ["12", "Mon-Fri 8:00-17:00"]),
        ("street turns", ["no", "no"]),
    ],
)
def test_a_column_that_means_something_else_is_carried_along(save, header, cells):
    problem = drayage.read(save(orders(header, *cells)))
    requests = problem.requests
    plain = drayage.read(save(orders("remark", *cells))).requests
    assert [*requests] == [request.replace(details={header: cell}) for request, cell in zip(plain, cells, strict=True)]
    assert problem.notes[0].endswith(f"Only carried along: {header!r}.")


def test_kinds_of_equipment_bind(save):
    problem = drayage.read(save(orders("equipment", "Reefer", "refrigerated", "OPEN-TOP", "Dry", "", "chassis 7")))
    assert [request.equipment for request in problem.requests] == ["reefer", "reefer", "open top", None, None, None]
    assert problem.notes[1].startswith("Orders: the column 'equipment' is only carried along in row 8: must be a size")


def test_no_forbids_a_street_turn(save):
    requests = drayage.read(save(orders("street_turn", "No", "yes", ""))).requests
    assert [request.street_turn for request in requests] == [False, True, True]
