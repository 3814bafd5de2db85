"""Travel times that do not quite fit the sites, and observations from frames and from other time zones."""

import datetime
import json
from pathlib import Path
from zoneinfo import ZoneInfo

import pandas as pd
import polars as pl
import pytest

import drayage
from support.bad_input import faults, only_fault

SITES = ["Harbour", "Acme", "Pier 12"]
ORDERS = [{"id": site, "site": site, "type": "VISIT" if index else "PORT"} for index, site in enumerate(SITES)]
PACIFIC = ZoneInfo("America/Los_Angeles")


def test_sites_that_osrm_moved_far_are_refused_by_name(cli):
    outcome = cli("solve osrm_far.csv --matrix osrm_far.json")
    assert outcome.status == 2
    assert "the site 'S2' by 93.5 km" in outcome.err
    assert "the site 'S3' by 108.9 km" in outcome.err
    assert "S1" not in outcome.err


@pytest.mark.parametrize(("has_positions", "has_distances"), [(True, True), (False, True), (True, False)])
def test_a_shorter_move_gets_a_note(tmp_path, has_positions, has_distances):
    def read(metres):
        points = [{"location": [4, 52], "distance": 3}, {"location": [5, 52 + metres / 111_195], "distance": metres}]
        points = [point if has_distances else {"location": point["location"]} for point in points]
        reply = {"durations": [[0, 60], [60, 0]], "sources": points, "destinations": points}
        (path := tmp_path / "osrm.json").write_text(json.dumps(reply))
        orders = [row | {"lat": 52, "lon": 4 + index} if has_positions else row for index, row in enumerate(ORDERS[:2])]
        return [note for note in drayage.read(orders, matrix=path).notes if "OSRM" in note]

    assert read(100) == []
    assert "OSRM moved 'Acme' by 400 m" in read(400)[0]
    assert all("'Acme'" in fault for fault in faults(read, 9000))


def test_a_misspelt_site_keeps_its_rows_and_is_named(cli):
    outcome = cli("solve traffic_orders.csv --traffic traffic_typo.csv --json")
    [note] = [note for note in outcome.plan["notes"] if "'Harbour.' is read as 'Harbour'" in note]
    assert note in " ".join(outcome.err.split())
    Path("right.csv").write_text(Path("traffic_typo.csv").read_text().replace("Harbour.", "Harbour"))
    typo, right = (drayage.read("traffic_orders.csv", traffic=name) for name in ("traffic_typo.csv", "right.csv"))
    assert typo == right


def all_pairs(places):
    return [(origin, destination) for origin in places for destination in places if origin != destination]


def observed(pairs, zone=None):
    """Two days in winter and one in summer time."""
    times = [datetime.datetime(2026, 3, day, hour, 40, tzinfo=zone) for day in (2, 3, 9) for hour in (6, 20)]
    return [
        {"origin": origin, "destination": destination, "departure": time, "minutes": time.day + time.hour + index / 4}
        for index, (origin, destination) in enumerate(pairs)
        for time in times
    ]


def long_matrix(pairs):
    return pd.DataFrame([{"origin": origin, "destination": destination, "minutes": 9} for origin, destination in pairs])


FORMS = {
    "traffic": lambda pairs: {"traffic": observed(pairs)},
    "long": lambda pairs: {"matrix": long_matrix(pairs)},
    "square": lambda pairs: {"matrix": long_matrix(pairs).pivot(index="origin", columns="destination")["minutes"]},
}


def table_notes(**options):
    notes = drayage.read(ORDERS, **options).notes
    return [note.split(" ", 2)[2].removeprefix("table ") for note in notes if note.startswith(("The traf", "The mat"))]


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
class TestLabels:
    def test_exact_labels_need_no_note(self, form):
        assert table_notes(**form(all_pairs(SITES))) == []

    def test_a_loose_match_is_named(self, form):
        [note] = table_notes(**form(all_pairs(["Harbour", "ACME", "Pier 12"])))
        assert note == "spells a site in another way: 'ACME' is read as 'Acme'."

    @pytest.mark.parametrize("slip", ["Harbor", "Habrour", "Harbour Gate"])
    def test_a_slip_is_named_among_many_other_places(self, form, slip):
        pairs = all_pairs([*SITES, *(f"Harbour {letter}" for letter in "ABCDEFG")])
        pairs[0] = (slip, "Acme")
        misspelt, others, missing = table_notes(**form(pairs))
        assert misspelt == f"may have misspelt a site: {slip!r} for 'Harbour'. Those times are left out."
        assert others.startswith("also has times for 7 places")
        assert "such as Harbour to Acme" in missing

    def test_a_slip_beyond_recognition_comes_first(self, form):
        pairs = [("Acme", "The docks"), *all_pairs([*SITES, *"ABCDEFG"])]
        assert "does not have: 'The docks', 'A', " in table_notes(**form(pairs))[0]

    def test_places_of_their_own_share_one_short_note(self, form):
        pairs = all_pairs(SITES) + [pair for n in range(30) for pair in all_pairs(["Harbour", f"Acme {n}"])]
        [note] = table_notes(**form([*pairs, ("Pier 13", "Acme")]))
        assert note.startswith("also has times for 31 places")
        assert note.endswith("and 26 more.")


@pytest.mark.parametrize("pair", [("ACME", "Acme"), ("Harbour", "ACME")])
def test_two_places_are_not_taken_for_one(pair):
    refused = faults(drayage.read, ORDERS, traffic=observed([*all_pairs(SITES), pair]))
    assert refused[0].startswith("option traffic, row 36, column destination: ")
    assert "both fit the site 'Acme'" in refused[0]


FRAMES = {
    "list": list,
    "pandas": pd.DataFrame,
    "indexed": lambda rows: pd.DataFrame(rows).set_index(["departure", "origin"]),
    "categories": lambda rows: pd.DataFrame(rows).astype({"origin": "category", "minutes": "Float32"}),
    "polars": pl.DataFrame,
    "polars categories": lambda rows: pl.DataFrame(rows).cast({"origin": pl.Categorical}),
}


@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
class TestFrames:
    @pytest.mark.parametrize("zone", [None, PACIFIC])
    def test_a_frame_gives_what_its_file_gives(self, tmp_path, frame, zone):
        rows = observed(all_pairs(SITES), zone)
        rows[1]["minutes"] = None
        pd.DataFrame(rows).to_csv(tmp_path / "times.csv")
        problem = drayage.read(ORDERS, traffic=frame([*rows, dict.fromkeys(rows[0])]))
        assert problem == drayage.read(ORDERS, traffic=tmp_path / "times.csv")
        assert problem.travel.observations.starts == (360, 1200)

    def test_faults_count_rows_from_0(self, frame):
        rows = observed(all_pairs(SITES))
        rows[2]["departure"], rows[4]["minutes"] = None, -1.0
        first, second = faults(drayage.read, ORDERS, traffic=frame(rows))
        assert first == "option traffic, row 2, column departure: is empty"
        assert second.startswith("option traffic, row 4, column minutes: must be from 0")


@pytest.mark.parametrize(
    ("traffic", "expected"),
    [
        (long_matrix(all_pairs(SITES)), "option traffic, header: needs a column departure"),
        (pd.DataFrame(observed(all_pairs(SITES))).head(0), "option traffic: has no rows"),
        (pl.DataFrame({"a": [1]}), "option traffic: has no header row"),
        ([[0, 1]], "option traffic: as a list, it must have a dictionary for each row"),
    ],
)
def test_a_frame_of_something_else_is_refused(traffic, expected):
    assert only_fault(drayage.read, ORDERS, traffic=traffic).startswith(expected)


def in_zones(*zones):
    """The same departures, written in each of the zones in turn."""
    rows = observed(all_pairs(SITES), PACIFIC)
    return [row | {"departure": str(row["departure"].astimezone(zones[n % len(zones)]))} for n, row in enumerate(rows)]


@pytest.mark.parametrize(("zone", "words"), [(PACIFIC, "UTC-08:00 and UTC-07:00"), (datetime.UTC, "UTC")])
def test_one_zone_counts_as_written_with_a_note(zone, words):
    [note] = table_notes(traffic=in_zones(zone))
    assert note.startswith(f"has departures in {words}. Each hour counts as written")


def test_several_zones_need_that_of_the_day():
    rows = in_zones(PACIFIC, datetime.UTC, ZoneInfo("Asia/Kathmandu"))
    assert only_fault(drayage.read, ORDERS, traffic=rows).endswith("with the option time_zone")
    problem = drayage.read(ORDERS, traffic=rows, time_zone="America/Los_Angeles")
    assert problem == drayage.read(ORDERS, traffic=observed(all_pairs(SITES)))
    assert any("converted to America/Los_Angeles" in note for note in problem.notes)


def test_converting_needs_to_know_the_month():
    """The 3rd of April is in summer time, and the 4th of March is not."""
    rows = [row | {"departure": f"0{n % 2 + 3}/04/2026 14:00Z"} for n, row in enumerate(observed(all_pairs(SITES)))]
    options = {"traffic": rows, "time_zone": "America/Los_Angeles"}
    assert "may have the day or the month first" in faults(drayage.read, ORDERS, **options)[0]
    assert drayage.read(ORDERS, day_first=True, **options).travel.observations.starts == (420,)
