import pytest

import drayage
from support.claims import star

IMPORT_40 = {"type": "DLO", "size": 40}
NIGHT = {"start": "18:00", "end": "28:00"}


def reason_in(problem):
    [entry] = drayage.solve(problem).unserved
    return entry.reason


def test_a_single_trip_is_named_as_the_obstacle_once(cli):
    status, out, _ = cli("solve defaults.csv --trucks 1")
    assert status == 1
    assert (
        "no truck left: the only truck that could serve it is in use, and one more would serve it for 33.29; "
        "a truck may make only one trip, so try a higher max_trips (--max-trips 2)"
    ) in " ".join(out.split())
    assert out.count("no truck") == 1
    assert cli("solve defaults.csv --trucks 1 --max-trips 2").status == 0


@pytest.mark.parametrize(
    ("truck", "is_advised"),
    [({"end": 180}, True), ({"end": 179}, False), ({"end": 190, "turn": 6}, False), ({"max_stops": 2}, False)],
)
def test_more_trips_are_advised_only_where_a_truck_has_room_for_one(truck, is_advised):
    reason = reason_in(star(*[IMPORT_40] * 3, fleet=[{"count": 1, "max_trips": 2} | truck]))
    assert reason.endswith("only 2 trips, so try a higher max_trips (--max-trips 3)") == is_advised


def test_a_window_in_the_night_is_to_be_written_past_24_hours(cli):
    status, out, _ = cli("solve night.csv --fleet shifts_fleet.csv")
    assert status == 1
    assert "; if the next day is meant, write 25:00-26:00 for its window" in " ".join(out.split())


@pytest.mark.parametrize(
    ("times", "advice"),
    [
        ({"latest": "02:00"}, "26:00 for its window"),
        ({"earliest": "01:00", "latest": "01:00"}, "25:00 for its window"),
        ({"windows": [["01:00", "02:00"], ["10:00", "11:00"]]}, "25:00-26:00 for its window"),
        ({"earliest": "10:00", "latest": "11:00"}, None),
        # It would open within the shift, but the truck could not be back in time.
        ({"earliest": "03:45", "latest": "04:00"}, None),
        ({"latest": "18:10"}, None),
        ({"latest": "02:00", "needs": ["tank"]}, None),
    ],
)
def test_only_what_would_fit_a_day_later_is_advised(times, advice):
    assert reason_in(star(times, fleet=[NIGHT])).partition("; if the next day is meant, write ")[2] == (advice or "")


def test_the_advice_is_also_given_under_uncertain_travel():
    travel = {"minutes": [[0, 30], [30, 0]], "sd": [[0, 3], [3, 0]]}
    assert reason_in(star({"latest": "02:00"}, fleet=[NIGHT], travel=travel)).endswith("write 26:00 for its window")


def network_day(origin=(None, None), window=(None, None), cut_off=None, pier=None):
    request = {"id": "A", "site": "acme", "type": "import-live", "earliest": window[0], "latest": window[1]}
    request["origin"] = {"site": "pier", "earliest": origin[0], "latest": origin[1]}
    request["destination"] = [{"site": "pier", "latest": cut_off}]
    sites = [{"id": name, "x": 10 * x, "y": 0} for x, name in enumerate(["yard", "pier", "acme"])]
    sites[1] |= pier or {}
    return drayage.Problem(sites=sites, requests=[request], fleet=[NIGHT | {"home": "yard"}])


def test_a_network_day_is_advised_on_appointments_windows_and_cut_offs():
    assert reason_in(network_day(("00:30", "01:00"), ("01:00", "02:00"), "03:00")).endswith(
        "write 24:30-25:00 for its appointment at pier, and 25:00-26:00 for its window, "
        "and 27:00 for its cut-off at pier"
    )
    assert drayage.solve(network_day(("24:30", "25:00"), ("25:00", "26:00"), "27:00")).status == "optimal"
    assert reason_in(network_day(("22:00", "23:00"), cut_off="03:00")).endswith("write 27:00 for its cut-off at pier")
    assert "next day" not in reason_in(network_day(("00:30", "01:00"), pier={"closes": "22:00"}))
