import json

import numpy as np
import pytest

import drayage
from support.bad_input import faults, only_fault

ORDERS = "id,type,site,lat,lon\n,PORT,P,52.50,13.40\n1,DLO,A,52.52,13.42\n2,DLO,B,52.54,13.38"
MINUTES = [[0, 10.5, 20], [11, 0, None], [21, 31, 0]]
SQUARE = ",P,A,B\nP,0,10.5,20\nA,11,0,-\nB,21,31,0"
LONG = "origin,destination,minutes\nP,A,10.5\nP,B,20\nA,P,11\nA,B,\nB,P,21\nB,A,31"
LOCATIONS = [[13.4001, 52.5], [13.42, 52.5201], [13.38, 52.54]]


def osrm(order=(0, 1, 2), **changes):
    waypoints = [{"location": LOCATIONS[i], "distance": 8.0, "name": ""} for i in order]
    seconds = [[MINUTES[i][j] and 60 * MINUTES[i][j] for j in order] for i in order]
    return json.dumps({"code": "Ok", "durations": seconds, "sources": waypoints, "destinations": waypoints} | changes)


@pytest.fixture
def read(save):
    def read_minutes(matrix, orders=ORDERS):
        return drayage.read(save(orders), matrix=save(matrix, "m.txt")).to_dict()["travel"]["minutes"]

    return read_minutes


@pytest.mark.parametrize(
    "matrix",
    [
        SQUARE,
        SQUARE.replace(",", ";").replace(".", ",").encode("utf-16"),
        "Minutes from P\n\nfrom" + SQUARE.lower(),
        SQUARE[1:],
        "B,A,P,site\n20,10.5,0,P\n-,0,11,A\n0,31,21,B",
        "P,site,A,B\n0,P,10.5,20\n11,A,0,-\n21,B,31,0",
        "\n".join(f",{line}," for line in SQUARE.splitlines()),
        ",B,Z,A,P\nZ,x,x,x,x\nA,,9,,11\nP,20,9,0:10:30,\nB,,9,31,21",
        LONG,
        LONG + "\nP,A,10.5\nZ,P,1\nP,P,0",
        LONG.replace("A,B,\n", ""),
        LONG.replace("P,A", "\uff30.,a"),
        "km,To,From,Seconds\n1,A,P,630\n1,B,P,1200\n1,P,A,660\n1,P,B,1260\n1,A,B,1860",
        osrm(),
        osrm(order=(2, 0, 1)),
        osrm(sources=None, destinations=None),
    ],
    ids=lambda matrix: ascii(matrix)[:25],
)
def test_every_form_gives_the_same_minutes(read, matrix):
    assert read(matrix) == MINUTES


def test_with_a_matrix_the_sites_need_no_coordinates(read):
    assert read(SQUARE, "id,type\nP,PORT\nA,DLO\nB,DLO") == MINUTES
    assert read(osrm(), "id,type\nP,PORT\nA,DLO\nB,DLO") == MINUTES


def test_a_matrix_may_be_an_array(save):
    assert drayage.read(save(ORDERS), matrix=np.ones((3, 3))).travel.minutes.sum() == 9
    assert only_fault(drayage.read, "day.csv", matrix=np.ones((2, 2))).startswith(
        "option matrix, travel.minutes: has 2"
    )


@pytest.mark.parametrize(
    ("matrix", "expected"),
    [
        ("0,1,2\n1,0,3\n2,3,0", "m.txt: has no header row"),
        (SQUARE.replace("\nB", "\nC"), "has no row for the site 'B'"),
        (SQUARE.replace("11", "-11"), "m.txt, row 3, column P: must be from 0"),
        (SQUARE.replace("11", "NaN"), "row 3, column P: must be a number"),
        (SQUARE.replace("11,", ""), "row 3: has 3 cells, and the header has 4"),
        (SQUARE.replace("10.5", "10,5"), "row 2: has 5 cells"),
        (",P,A,B\nP,0,1,2\nA,,0,3\nB,,,0", "gives no pair in both directions (A to P is missing)"),
        (LONG + "\nP,A,12", "row 8, column minutes: P to A is also given a shorter time"),
        (LONG.replace("minutes", "km"), "needs a column minutes, or seconds"),
        (LONG.replace("minutes", "departure"), "give them with the option traffic"),
        ('{"code": "TooBig", "message": "Too many table coordinates"}', "is an error from OSRM: 'TooBig'"),
        ('{"code": "Ok", "distances": [[0]]}', "has no durations"),
        (osrm(durations=0), "has no durations"),
        (osrm(durations=[[-1]]), "m.txt, durations[0][0]: must be"),
        (osrm(order=(0, 1)), "the site 'B' is 3.5 km from the nearest"),
        (osrm(order=(0, 1), sources=None), "has times for 2 places, and there are 3 sites"),
        (osrm(sources=[1, 2, 3]), "sources: must be 3 waypoints"),
    ],
    ids=lambda text: text[:25],
)
def test_a_bad_matrix_is_refused(read, matrix, expected):
    assert expected in only_fault(read, matrix)


def test_a_misspelt_label_is_suggested(read):
    [fault] = faults(read, SQUARE.replace("B", "Bremn"), ORDERS.replace(",B,", ",Bremen,"))
    assert fault == "m.txt: has no column for the site 'Bremen'; did you mean 'Bremn'?"


def test_missing_pairs_are_logged(read, caplog):
    read(LONG.replace("A,B,\n", ""))
    assert "such as A to B" in caplog.text


def test_osrm_destinations_in_another_order_than_the_sources(read):
    reply = json.loads(osrm())
    reply["destinations"].reverse()
    reply["durations"] = [row[::-1] for row in reply["durations"]]
    assert read(json.dumps(reply)) == read(osrm())
    assert "other sources than destinations" in only_fault(read, json.dumps(reply), "id,type\nP,PORT\nA,DLO\nB,DLO")


def test_times_that_osrm_estimated_get_a_note(read, caplog):
    read(osrm(fallback_speed_cells=[]))
    assert not caplog.text
    read(osrm(fallback_speed_cells=[[0, 1]]))
    assert "fallback_speed" in caplog.text
