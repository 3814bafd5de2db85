import json
import os
import shutil
from pathlib import Path

import pytest

import drayage
from drayage._files.settings import read_settings

ORDERS = "id,type,x,y\nport,PORT,0,0\nA,DLO,30,40\n"


@pytest.fixture
def settings(cli):
    """Writes office/s.toml beside office/orders.csv, whose one round trip takes 100 minutes."""
    Path("office").mkdir()
    Path("office/orders.csv").write_text(ORDERS)

    def write(text="", orders='orders = "orders.csv"\n', encoding="utf-8"):
        Path("office/s.toml").write_bytes((orders + text).encode(encoding))
        return Path("office/s.toml")

    return write


def solved(cli, flags=""):
    status, out, err = cli(f"solve --settings office/s.toml --json {flags}")
    assert status == 0, err
    return json.loads(out)


def test_the_file_gives_orders_options_and_outputs_and_says_so(cli, settings):
    path = settings('fixed_cost = 7\noutput = "plan.json"\nstart = "06:00"')
    status, out, err = cli("solve --settings office/s.toml --json")
    plan = json.loads(out)
    assert (status, plan["cost"], plan["routes"][0]["end"]) == (0, 107, 460)
    assert json.loads(Path("office/plan.json").read_text()) == plan
    said = f"Taken from {path}: orders = 'orders.csv', fixed_cost = 7, output = ['plan.json'], start = '06:00'."
    assert plan["notes"][0] == said
    assert err.count(f"note: {said}\n") == 1


def test_flags_and_the_argument_override_the_file(cli, settings):
    settings('fixed_cost = 7\ndriving_cost = 3\noutput = ["plan.json"]')
    plan = solved(cli, "day.json --fixed-cost 0 -o mine.json")
    assert (plan["cost"], '"B"' in json.dumps(plan["routes"])) == (300, True)
    assert plan["notes"][0].endswith(": driving_cost = 3. Overridden: orders, fixed_cost, output.")
    assert Path("mine.json").exists()
    assert not Path("office/plan.json").exists()


def test_a_flag_that_equals_its_default_overrides_too(cli, settings, monkeypatch):
    settings('time_limit = 5\nseed = 3\ngap = 0.5\nmethod = "thesis-enumeration"\nthreads = 1')
    calls, solve = [], drayage.solve
    monkeypatch.setattr(drayage, "solve", lambda day, **given: calls.append(given) or solve(day, **given))
    solved(cli)
    solved(cli, "--time-limit 60 --seed 0 --gap 0 --method auto")
    keys = ("time_limit", "seed", "gap", "method", "threads")
    assert [[call[key] for key in keys] for call in calls] == [
        [5, 3, 0.5, "thesis-enumeration", 1],
        [60, 0, 0, "auto", 1],
    ]


def test_travel_times_from_a_flag_replace_those_of_the_other_kind(cli, settings):
    settings('traffic = "absent.csv"')
    Path("times.csv").write_text(",port,acme\nport,0,4\nacme,5,0\n")
    assert solved(cli, "day.json --matrix times.csv")["cost"] == 9


@pytest.mark.parametrize("orders", ["", "office/orders.csv"])
def test_check_takes_a_plan_with_or_without_the_orders(cli, settings, orders):
    settings('fixed_cost = 7\noutput = "plan.json"\nseed = 2')
    Path("mine.json").write_text('[["A"]]')
    status, out, err = cli(f"check {orders} mine.json --settings office/s.toml --json")
    assert (status, json.loads(out)["cost"]) == (0, 107)
    assert "Not used here: output, seed." in err
    assert not Path("office/plan.json").exists()


def test_the_other_commands_read_it(cli, settings):
    Path("office/day.json").write_text(json.dumps(drayage.generate(3, uncertain=True).to_dict()))
    settings('max_stops = 1\nsamples = 500\ntime_limit = 30\noutput = "plan.json"', orders='orders = "day.json"\n')
    assert len(solved(cli)["routes"]) == 3
    for line in ("simulate office/plan.json --samples 50", "frontier --samples 50 --epsilon 0.2"):
        status, _, err = cli(f"{line} --settings office/s.toml")
        assert (status, "max_stops = 1" in err) == (0, True)
    counts = [
        cli(f"count {flags} --settings office/s.toml --json").out for flags in ("day.json", "day.json --max-stops 2")
    ]
    assert [json.loads(count)["routes"] for count in counts] == [2, 3]
    assert cli("count --settings office/s.toml").status == 0


@pytest.mark.parametrize(
    ("line", "missing"), [("solve", "FILE"), ("check day.json", "PLAN"), ("check --settings office/s.toml", "PLAN")]
)
def test_an_argument_is_still_needed(cli, settings, line, missing):
    settings()
    status, _, err = cli(line)
    assert (status, f"Missing argument '{missing}'" in err) == (2, True)


def test_read_takes_the_file_too(settings):
    path = settings("fixed_cost = 7\nslots = 1\ntime_limit = 5")
    problem = drayage.read(None, settings=path, slots=2, fixed_cost=None)
    assert problem == drayage.read("office/orders.csv", fixed_cost=7, slots=2)
    assert problem.notes[0].endswith("fixed_cost = 7. Overridden: slots. Not used here: time_limit.")
    assert drayage.read("day.json", settings=str(path)).fleet[0].fixed_cost == 7


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_it_may_be_saved_in_any_way(settings, encoding):
    path = settings('# Größe\r\nskills = "Kühlung"\r\n', orders='orders = "orders.csv"\r\n', encoding=encoding)
    assert drayage.read(None, settings=path).fleet[0].skills == ("Kühlung",)


def test_the_encoding_of_the_tables_does_not_garble_it(settings):
    for saved_as in ("utf-8", "cp1250"):
        path = settings('skills = "Łódź"', encoding=saved_as)
        assert drayage.read(None, settings=path, encoding="cp1250").fleet[0].skills == ("Łódź",)


@pytest.mark.parametrize(
    ("line", "options"),
    [
        *((line, {"max_trips": 3}) for line in ("max-trips = 3", "--max-trips = 3.0", '"Max Trips" = "3"')),
        *((f"start = {time}", {"start": 390}) for time in ("06:30:00", "06:30", "6:30 # early", "390", '"6:30 AM"')),
        ("slots\xa0=\xa01", {"slots": 1}),
        ("end = 26:00", {"end": 1560}),
        ("max_driving = 09:00:00", {"max_driving": 540}),
        ('skills = ["hazmat", "tank"]', {"skills": "hazmat, tank"}),
    ],
)
def test_it_may_be_typed_in_several_ways(settings, line, options):
    assert drayage.read(None, settings=settings(line)) == drayage.read("office/orders.csv", **options)


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("date = 2026-12-28", "2026-12-28"),
        ('date = "tomorrow"', "tomorrow"),
        ('day_first = "no"', False),
        ('sites = "Sites v1.2"', "Sites v1.2"),
        ('sites = "absent.csv"', Path("office/absent.csv")),
        ('fleet = "roster"', Path("office/roster")),
        (r"fleet = 'lists\drivers.csv'", Path("office/lists/drivers.csv")),
        ('matrix = "~/times.csv"', Path.home() / "times.csv"),
        ('[column]\n"Ship To" = "site"', ["Ship To=site"]),
        ('column = "Ship To=site"', ["Ship To=site"]),
    ],
)
def test_values_become_those_of_the_flags(settings, line, value):
    Path("office/roster").touch()
    assert list(read_settings(settings(line, orders="")).values.values()) == [value]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("max_trip = 3", "max_trip: unknown key; did you mean 'max_trips'?"),
        ('drivers = "d.csv"', "drivers: unknown key; did you mean 'fleet'?"),
        ("zzz = 3", "zzz: unknown key; the file that drayage init writes lists every key"),
        ("no-returns = true", "no-returns: unknown key; write returns = false"),
        ('[columns]\na = "b"', "columns: unknown table; did you mean 'column'?"),
        ("[solve]\ngap = 0", "solve: unknown table; settings stand at the top"),
        ("[column]\ntrucks = 3", "column: the header 'trucks' needs a key in quotes, not 3; every line below"),
        ('now = "11:00"', "now: is about one run, so give it as the flag --now"),
        ('settings = "s.toml"', "settings: one settings file cannot name another"),
        ("max-trips = 3\nmax_trips = 2", "max_trips: is given twice"),
        ("slots = 1\nslots = 2", "line 3, slots: is given twice"),
        ("trucks = 2.5", "trucks: must be a whole number, not 2.5"),
        ("trucks = true", "trucks: must be a whole number, not true"),
        ("trucks = -1", "trucks: must be at least 0, not -1"),
        ('time_limit = "soon"', "time_limit: must be a number, not 'soon'"),
        ("time_limit = -1", "time_limit: must be"),
        ('method = "fast"', "method: "),
        ("start = 6", "start: '6' could be an hour of the day or minutes"),
        ("start = [6]", "start: must be text in quotes, not [6]"),
        ('start = ""', "start: is empty"),
        ("returns = 2", "returns: must be true or false, not 2"),
        ('sheet = "Orders"', "sheet: is only for workbooks"),
        ("matrix = 3", "matrix: must be the path of a file in quotes, not 3"),
        ('matrix = "absent.csv"', f"matrix, {Path('office/absent.csv')}: cannot be read"),
        ('fleet = "Absent"', "fleet, Absent: cannot be read"),
        ('output = "plan.pdf"', f"output, {Path('office/plan.pdf')}: the ending picks the format"),
        (r'fleet = "C:\Users\me\drivers.csv"', "line 2, fleet: in double quotes a backslash starts an escape"),
        (r'fleet = "lists\new.csv"', r"fleet: 'lists\new.csv' is no path: in double quotes"),
        ("date = tomorrow", 'line 2, date: text needs quotes, as in date = "tomorrow"'),
        ("max_duration = 12h", 'line 2, max_duration: text needs quotes, as in max_duration = "12h"'),
        ("hours = \u201cus\u201d", "line 2, hours: has curly quotes"),
        ("returns = False", "line 2, returns: write false in lower case"),
        ("detour = 1,4", "line 2, detour: write a number with a decimal point"),
        ("trucks: 3", "line 2, trucks: must be a key, = and a value"),
        ("max trips = 3", 'line 2, max trips: a key with a space needs quotes, as in "max trips"'),
        ("trucks =", "line 2, trucks: has no value"),
        ('hours = "us', "line 2, hours: is not valid TOML: unterminated string"),
    ],
)
def test_a_fault_names_the_file_and_the_key(cli, settings, line, message):
    path = settings(line)
    status, out, err = cli("solve --settings office/s.toml")
    assert (status, out) == (2, "")
    assert f"error: {path}, {message}" in err


@pytest.mark.skipif(os.name == "nt", reason="It is a path there.")
def test_a_path_with_a_drive_is_refused_where_there_are_no_drives(cli, settings):
    settings(r"fleet = 'C:\lists\drivers.csv'")
    assert "is a path on Windows" in cli("solve --settings office/s.toml").err


def test_a_bad_flag_is_not_blamed_on_the_file(cli, settings):
    settings("trucks = 2\ngap = 0.1")
    assert "error: --trucks: " in cli("solve --settings office/s.toml --trucks -1").err
    assert "error: --gap: " in cli("solve --settings office/s.toml --gap -1").err


def test_what_is_no_settings_file_or_has_no_orders(cli, settings):
    path = settings("trucks = 2", orders="")
    assert f"error: {path}: names no orders" in cli("solve --settings office/s.toml").err
    assert cli("solve office/s.toml").err == f"error: {path}: is a settings file; give it with --settings\n"
    assert cli("solve --settings absent.toml").err.startswith("error: absent.toml: cannot be read")
    settings("a = " + "[" * 5000)
    assert "nested too deeply" in cli("solve --settings office/s.toml").err


@pytest.mark.parametrize("output", ["office/s.json", "office/orders.csv"])
def test_no_output_is_written_over_it_or_over_a_file_that_it_names(cli, settings, output):
    shutil.move(settings(), "office/s.json")
    before = Path(output).read_bytes()
    status, _, err = cli(f"solve day.json --settings office/s.json -o {output}")
    assert (status, "is an input" in err, Path(output).read_bytes()) == (2, True, before)
