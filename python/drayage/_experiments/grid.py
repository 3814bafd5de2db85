"""Tables 2.5 and 2.6: methods on 48 settings of synthetic days.

The two CSV files beside this one hold the figures of those tables in F. Bomboi's thesis.
"""

import csv
import functools
from collections.abc import Callable, Sequence
from importlib.resources import files

from drayage._experiments.design import MOST_DAYS, Design
from drayage._experiments.runs import Result, Run, Runner, timed_solve
from drayage._experiments.table import Table, mean, outcomes, select, solved
from drayage._generate import generate
from drayage._solver.methods import Method
from drayage._thesis.enumeration import Enumeration

_SETTING = ("requests", "PE", "DE")
_QUICK_SETTINGS = (0, 3)
_METHODS: dict[str, Callable[[int], str | Method]] = {
    "SP": lambda _: "thesis-enumeration",
    "BP": lambda _: "thesis-branch-and-price",
    "NA": lambda _: "thesis-node-arc",
    "auto": lambda _: "auto",
    "H1": lambda _: Enumeration(lim=2),
    "H2": lambda requests: Enumeration(m=3 * requests // 4),
    "H3": lambda requests: Enumeration(lim=2, m=3 * requests // 4),
}
# For each column, the key of a result and the digits of its mean.
_MEANS = {
    "time": ("seconds", 2),
    "routes": ("routes_by_start", 1),
    "nodes": ("nodes", 1),
    "root gap": ("root_gap", 3),
    "gap": ("gap", 3),
}


def exact_methods(design: Design, run: Runner) -> Table:
    legend = "SP is enumeration and set partitioning, BP branch-and-price, NA the node-arc model."
    return _table(
        "2.5", "the exact methods", ("SP", "BP", "NA", "auto"), ("auto time", "auto solved"), legend, design, run
    )


def heuristics(design: Design, run: Runner) -> Table:
    legend = "H1 has lim = 2, H2 has m = 0.75 x requests, H3 both. The gap is the excess over the best known plan."
    return _table("2.6", "the heuristics", ("H1", "H2", "H3", "auto"), (), legend, design, run)


def _table(
    number: str, subject: str, methods: Sequence[str], extra: Sequence[str], legend: str, design: Design, run: Runner
) -> Table:
    published = list(csv.DictReader(files(__package__).joinpath(f"published-{number}.csv").read_text().splitlines()))
    columns = [*list(published[0])[len(_SETTING) :], *extra]
    settings = {
        index: {key: int(row[key]) for key in _SETTING}
        for index, row in enumerate(published)
        if index in _QUICK_SETTINGS or not design.quick
    }
    seconds = design.seconds(when_quick=1)
    results = run(
        [
            _run(method, setting, design.seed + MOST_DAYS * index + day, seconds)
            for index, setting in settings.items()
            for day in range(design.day_count)
            for method in methods
        ]
    )
    rows: list[dict[str, object]] = []
    for index, setting in settings.items():
        finished = _with_gaps(solved(select(results, **setting)))
        rows.append({**setting, "source": "ours", **{column: _cell(column, finished) for column in columns}})
        rows.append({"source": "thesis", **published[index]})
    notes = [
        legend,
        f"Ours: {design.day_count} synthetic days a setting, {seconds:g} s each. Thesis: 10 days, 600 s each.",
        "Means are over the solved days. Times are seconds of one core. Routes count once for each starting load.",
        *(f"{method}: {outcomes(select(results, method=method))}." for method in methods),
    ]
    seeds = f"{design.seed} + {MOST_DAYS} x setting + day, both counted from 0"
    return Table(f"Table {number}: {subject}", rows, notes, seeds)


def _run(method: str, setting: dict[str, int], seed: int, seconds: float) -> Run:
    settings = {**setting, "seed": seed, "method": method, "time_limit": seconds}
    return Run(settings, functools.partial(_measure, method, setting, seed, seconds))


def _measure(method: str, setting: dict[str, int], seed: int, seconds: float) -> Result:
    day = generate(setting["requests"], empty_pickups=setting["PE"], empty_drops=setting["DE"], seed=seed)
    return timed_solve(day, _METHODS[method](setting["requests"]), seconds)[0]


def _with_gaps(results: Sequence[Result]) -> list[Result]:
    return [r | {"gap": r["cost"] / min(o["cost"] for o in select(results, seed=r["seed"])) - 1} for r in results]


def _cell(column: str, finished: Sequence[Result]) -> object:
    method, _, quantity = column.partition(" ")
    results = select(finished, method=method)
    if quantity == "solved":
        return len(results)
    key, digits = _MEANS[quantity]
    return mean((result.get(key, 0) for result in results), digits)
