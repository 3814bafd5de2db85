"""A fuzz of the readers: a damaged file is either refused with `InputError`, or can be solved and written."""

import contextlib
import gzip
import io
import json
import random
import re
import shutil
import zipfile
from pathlib import Path

import pytest

import drayage
from support.claims import SCALE
from support.examples import EXAMPLES, SAMPLES, STORED

WORDS = [
    *(
        "",
        " ",
        "0",
        "-1",
        "-0",
        "1",
        "2",
        "0.5",
        "1e12",
        "1e308",
        "1e999",
        "1e-320",
        "9" * 30,
        "9" * 5000,
        "NaN",
        "inf",
    ),
    *(
        "null",
        "true",
        "[]",
        "{}",
        "[[]]",
        '""',
        '"',
        "'",
        "\n",
        ",",
        ";",
        "\t",
        ":",
        "-",
        "\0",
        "\ufeff",
        "é",
        "²",
        "٣",
    ),
    *("24:00", "99:99", "8:00 PM", "1,5", "1.000,5", "2020-02-30", "0001-01-01T00:00", "9999-12-31 23:59", "#N/A"),
    *("PORT", "PE", "import-live", "harbour", "acme", "EOF", "EXPLICIT", "DEPOT_SECTION", "\\ud800", "XFD1048576"),
    *("YARD", "DEPOT", "TERMINAL", "West Pier; Yard", " or "),
]
VALUES = [
    *(None, True, 0, -1, 1, 2, 0.5, 1e-320, 1e12, 1e308, 10**30, 10**400, float("nan"), float("inf")),
    *("", "x", "\0", "\ud800", "26:30", "harbour", "A1", "PE", [], {}, [[]], [None], [{}], [[0]], {"id": []}),
]


def with_other_words(data, draw):
    parts = re.split(draw.choice([r"(\W)", r"([\s,\"<>]+)", r"(\n)"]), data.decode())
    for _ in range(draw.choice([1, 1, 2, 4])):
        place = draw.randrange(len(parts))
        parts[place] = draw.choice([draw.choice(WORDS), draw.choice(WORDS), draw.choice(parts), 2 * parts[place]])
    return "".join(parts).encode()


def with_other_bytes(data, draw):
    start = draw.randrange(len(data))
    return data[:start] + draw.choice([b"", draw.randbytes(1) + data[start + 1 :], data[start + draw.randint(1, 40) :]])


def with_other_values(data, draw):
    def places(node):
        for key in range(len(node)) if isinstance(node, list) else node if isinstance(node, dict) else ():
            yield node, key
            yield from places(node[key])

    whole = json.loads(data)
    (node, key), (other, other_key) = draw.choices(list(places(whole)), k=2)
    node[key] = json.loads(json.dumps(draw.choice([draw.choice(VALUES), draw.choice(VALUES), other[other_key]])))
    return json.dumps(whole).encode()


def with_other_xml(data, draw):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(packed, "w") as target:
        chosen = draw.choice([*source.namelist(), *10 * ["xl/worksheets/sheet1.xml"]])
        for name in source.namelist():
            target.writestr(name, with_other_words(source.read(name), draw) if name == chosen else source.read(name))
    return packed.getvalue()


def damaged(path, draw):
    data = path.read_bytes()
    if draw.random() < 0.15:
        return with_other_bytes(gzip.compress(data, mtime=0) if draw.random() < 0.2 else data, draw)
    if path.suffix == ".xlsx":
        return with_other_xml(data, draw)
    return (with_other_values if path.suffix == ".json" and draw.random() < 0.7 else with_other_words)(data, draw)


def as_day(path, **options):
    problem = drayage.read(path, **options)
    if problem.risk.samples > 100:
        problem = problem.replace(risk=problem.risk.replace(samples=100))
    plan = drayage.solve(problem, time_limit=0.02, threads=1)
    assert {violation.rule for violation in drayage.check(problem, plan).violations} <= {"unserved"}
    drayage.write(problem, plan, "out.html")


def as_plan(path):
    problem, plan = drayage.read("plane.json"), drayage.read_plan(path)
    json.dumps(drayage.check(problem, plan).to_dict(), allow_nan=False)
    assert drayage.solve(problem, initial=plan).cost == 395
    if isinstance(plan, drayage.Plan):
        drayage.write(problem, plan, "out.html")


USES = {
    **{STORED / f"{name}.json": as_day for name in ("plane", "speed", "sd", "covariance", "periods", "inline")},
    **dict.fromkeys((EXAMPLES / "orders.csv", EXAMPLES / "orders.xlsx", EXAMPLES / "network.csv"), as_day),
    EXAMPLES / "network_fleet.csv": lambda path: as_day(EXAMPLES / "network.csv", fleet=path),
    **{SAMPLES / name: as_day for name in ("solomon.txt", "plane.vrp", "explicit.vrp")},
    **dict.fromkeys((STORED / "plane.plan.json", SAMPLES / "stops.csv", SAMPLES / "routes.sol"), as_plan),
    **{
        SAMPLES / name: lambda path: as_day("globe.json", matrix=path)
        for name in ("square.csv", "long.csv", "osrm.json")
    },
    EXAMPLES / "fleet.csv": lambda path: as_day("globe.json", fleet=path),
    STORED / "times.csv": lambda path: as_day("globe.json", traffic=path),
}


@pytest.mark.parametrize("sample", USES, ids=lambda path: path.name)
def test_a_damaged_file_is_used_or_refused(sample, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path / "stored"))
    USES[sample](sample)
    path = Path(f"damaged{sample.suffix}")
    for seed in range(10 * SCALE):
        path.write_bytes(damaged(sample, random.Random(f"{sample.name} {seed}")))
        with contextlib.suppress(drayage.InputError):
            USES[sample](path)
