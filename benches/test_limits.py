"""Every stated limit is passed, in a process of its own with 2 GB of memory and 30 s of processor time."""

import gzip
import json
import random
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import numpy as np
import pytest

import drayage
from drayage import Problem

resource = pytest.importorskip("resource", reason="the caps are those of POSIX")
MEMORY, SECONDS = 2 * 10**9, 30
ORDERS = "id,type,x,y\n,PORT,0,0\n"


def day(orders=1, places=2, request=lambda n: {}, **parts):
    sites = [{"id": str(n), "x": n % 97, "y": n // 97} for n in range(places)]
    requests = [{"id": str(n), "site": str(1 + n % (places - 1)), **request(n)} for n in range(orders)]
    return {"port": "0", "sites": sites, "requests": requests, **parts}


def saved(name, *parts):
    with open(name, "wb") as file:
        for part in parts:
            file.write(part.encode())
    return name


def read_day(*arguments, **parts):
    return drayage.read(saved("day.json", json.dumps(day(*arguments, **parts))))


def huge_file():
    with open("day.json", "wb") as file:
        file.truncate(10**10)
    return "day.json"


def packed_gigabyte():
    Path("day.json.gz").write_bytes(100 * gzip.compress(b" " * 10**7))
    return "day.json.gz"


def packed_workbook():
    with zipfile.ZipFile("day.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/sharedStrings.xml", b" " * 51_000_000)
    return "day.xlsx"


def with_traffic(places, days, hours):
    dates = np.datetime64("2000-01-01") + np.arange(days)
    rows = [f"0,{1 + n % (places - 1)},{dates[n % days]}T{n % hours:02}:00,5\n" for n in range(max(places, days))]
    return read_day(1, places, travel={"observations": saved("t.csv", "origin,destination,departure,minutes\n", *rows)})


def line_of(n):
    return {"type": ("PE", "DE")[n % 2], "line": str(n // 2)}


def three_ways(n):
    return {"type": "DLO", "alternatives": [{"type": "DLSWO"}, {"type": "PE"}]}


def appointments(orders, each):
    """A network day on which no two appointments are alike, so that each is an exchange of its own."""

    def request(n):
        return {"type": "DLO", "origin": [{"site": "0", "latest": each * n + k} for k in range(each)]}

    return read_day(orders, 2, request, port=None, fleet=[{"home": "0"}])


def network_day(requests):
    return drayage.generate(requests, network=True, empty_pickups=requests // 10, empty_drops=requests // 10)


PAST_A_LIMIT = {
    "requests": lambda: read_day(200_000),
    "sites": lambda: read_day(1, 6001),
    "kinds of truck": lambda: read_day(fleet=[{}] * 501),
    "ways": lambda: drayage.solve(read_day(2001, 2002, three_ways)),
    "kinds times ways": lambda: drayage.solve(read_day(1000, 1001, fleet=[{"start": n} for n in range(500)])),
    "ways of a network day": lambda: drayage.solve(network_day(5000)),
    "exchanges": lambda: drayage.solve(appointments(700, 100)),
    "kinds on a network day": lambda: drayage.solve(
        network_day(1000).replace(fleet=[{"home": "yard1", "start": n} for n in range(100)])
    ),
    "lines": lambda: drayage.solve(read_day(2000, 2001, line_of)),
    "periods": lambda: read_day(travel={"periods": [{"from": n, "minutes": [[0, 1], [1, 0]]} for n in range(289)]}),
    "observed days": lambda: with_traffic(2, 2001, 1),
    "travel times": lambda: with_traffic(1000, 100, 24),
    "covariance": lambda: Problem(**day(1, 61, travel={"minutes": np.ones((61, 61)), "covariance": np.eye(61**2)})),
    "samples": lambda: read_day(risk={"samples": 10**12}),
    "simulated days": lambda: drayage.simulate(read_day(), [["0"]], samples=10**12),
    "file": lambda: drayage.read(huge_file()),
    "gzip": lambda: drayage.read(packed_gigabyte()),
    "workbook": lambda: drayage.read(packed_workbook()),
    "nesting": lambda: drayage.read(saved("day.json", "[" * 10**6)),
    "parts of JSON": lambda: drayage.read(saved("day.json", "[", *["[]," * 10**6] * 80, "[]]")),
    "rows": lambda: drayage.read(saved("day.csv", ORDERS, *["A,DLO,1,1\n" * 10**6] * 20)),
    "columns": lambda: drayage.read(saved("day.csv", "id,type,x,y", ",z" * 10**6, "\n,PORT,0,0")),
    "cells": lambda: drayage.read(saved("day.csv", ORDERS, *["\n" * 10**6] * 100, "A,DLO,1,1")),
    "cells in a row": lambda: drayage.read(saved("day.csv", ORDERS, "A,DLO,1,1", *["," * 10**6] * 200)),
}


def long_routes():
    """Wide windows and room for all on one truck, so that few labels dominate each other."""
    draw = random.Random(0)
    requests = [{"demand": draw.uniform(1, 9), "earliest": draw.uniform(0, 900), "service": 1} for _ in range(600)]
    fleet, costs = [{"capacity": 2000, "end": 9000, "fixed_cost": 1000}], {"waiting": 0.3}
    return read_day(600, 601, requests.__getitem__, fleet=fleet, costs=costs)


WITHIN_THE_LIMITS = {
    "5,000 requests": (lambda: drayage.generate(5000, empty_pickups=500, empty_drops=500), 10),
    "long routes": (long_routes, 25),
}
# These must also return on time.
LARGE_NETWORK_DAYS = {"network day of 300": (300, 10), "network day of 1,000": (1000, 10)}


def run_capped(name, folder, benchmark):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))

    command, settings = [sys.executable, __file__, name], {"cwd": folder, "preexec_fn": cap, "text": True}
    outcome = json.loads(benchmark.pedantic(subprocess.check_output, (command,), settings))
    benchmark.extra_info.update(outcome)
    print(name, outcome)
    for path in folder.iterdir():
        path.unlink()
    return outcome


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_past_a_limit_there_is_an_error(name, tmp_path, benchmark):
    assert run_capped(name, tmp_path, benchmark)["end"] == "LimitError"


@pytest.mark.parametrize("name", WITHIN_THE_LIMITS)
def test_a_day_too_hard_to_prove_gets_a_plan(name, tmp_path, benchmark):
    assert run_capped(name, tmp_path, benchmark)["end"] == "feasible"


@pytest.mark.parametrize("name", LARGE_NETWORK_DAYS)
def test_a_large_network_day_gets_a_valid_plan_on_time(name, tmp_path, benchmark):
    outcome = run_capped(name, tmp_path, benchmark)
    assert outcome["end"] in ("feasible", "optimal")
    assert outcome["valid"]
    assert outcome["seconds late"] <= 0.5


def solve_against_the_clock(requests, seconds):
    problem, started = network_day(requests), time.monotonic()
    plan = drayage.solve(problem, time_limit=seconds, threads=1)
    late = round(time.monotonic() - started - seconds, 3)
    return {"end": plan.status, "valid": drayage.check(problem, plan).valid, "seconds late": late}


def attempt(name):
    if name in LARGE_NETWORK_DAYS:
        return solve_against_the_clock(*LARGE_NETWORK_DAYS[name])
    if name in WITHIN_THE_LIMITS:
        make, seconds = WITHIN_THE_LIMITS[name]
        return {"end": drayage.solve(make(), time_limit=seconds, threads=1).status}
    try:
        PAST_A_LIMIT[name]()
    except drayage.LimitError:
        return {"end": "LimitError"}
    return {"end": "accepted"}


if __name__ == "__main__":
    outcome, used = attempt(sys.argv[1]), resource.getrusage(resource.RUSAGE_SELF)
    print(json.dumps(outcome | {"seconds": round(used.ru_utime + used.ru_stime, 1), "MB": used.ru_maxrss // 1000}))
