"""Tables 3.2 to 4.2: how often the plans of each model break the limit on risk when they are sampled."""

import itertools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from drayage._experiments.design import Design
from drayage._experiments.models import SAMPLES, Model, run_of
from drayage._experiments.region import region_of
from drayage._experiments.runs import Result, Runner
from drayage._experiments.table import Table, mean, outcomes, solved

_EPSILONS = (0.01, 0.05, 0.1)
_SINGLE, _JOINT, _MEANS = Model("single"), Model("joint"), Model(None)
_HOURLY = Model("single", correlated=False, judged_by_hour=True)


class Comparison(NamedTuple):
    """The first model is the one that the others are measured against."""

    title: str
    models: Mapping[str, Model]
    published: Sequence[str]
    """For each epsilon, the figures in F. Bomboi's thesis."""
    quantities: Sequence[str] = ("time", "bad", "obj")

    def measure(self, design: Design, run: Runner) -> Table:
        region, epsilons = region_of(design), _EPSILONS[: 1 if design.quick else None]
        seeds, seconds = range(design.seed, design.seed + design.day_count), design.seconds(when_quick=6)
        cells = list(itertools.product(epsilons, self.models, seeds))
        runs = [run_of(region, self.models[name], epsilon, seed, seconds) for epsilon, name, seed in cells]
        results = dict(zip(cells, run(runs), strict=True))
        columns = [f"{name} {quantity}" for name in self.models for quantity in self.quantities]
        rows: list[dict[str, object]] = []
        for epsilon, published in zip(epsilons, self.published, strict=False):
            by_model = [solved(results[epsilon, name, seed] for seed in seeds) for name in self.models]
            ours = [figure for plans in by_model for figure in self._figures(plans, by_model[0], epsilon, len(seeds))]
            for source, figures in (("ours", ours), ("thesis", published.split())):
                rows.append({"epsilon": epsilon, "source": source, **dict(zip(columns, figures, strict=True))})
        notes = [
            region.description,
            f"Ours: {len(seeds)} days of windows, {seconds:g} s each. Thesis: 10 days, on data from Duisburg.",
            f"A route is infeasible if its risk on {SAMPLES:,} samples is above epsilon, and a plan with one is bad.",
            "obj is the sampled cost over the first model's, where neither plan is bad. Times are seconds of one core.",
            *(f"{name}: {outcomes(r for cell, r in results.items() if cell[1] == name)}." for name in self.models),
        ]
        return Table(self.title, rows, notes, f"{seeds[0]} to {seeds[-1]}, for a day's windows and its samples")

    def _figures(self, plans: Sequence[Result], reference: Sequence[Result], epsilon: float, days: int) -> list[object]:
        constraint = next(iter(self.models.values())).constraint

        def infeasible(plan: Result) -> int:
            return sum(risk > epsilon for risk in plan[f"{constraint}_risks"])

        own, other = ({p["seed"]: p["sampled_cost"] for p in some if not infeasible(p)} for some in (plans, reference))
        figures = {
            "time": mean((plan["seconds"] for plan in plans), 2),
            "bad": len(plans) - len(own) if len(plans) == days else f"{len(plans) - len(own)} of {len(plans)} solved",
            "infeasible": sum(map(infeasible, plans)),
            "obj": mean((own[seed] / other[seed] for seed in own if other.get(seed)), 3),
        }
        return [figures[quantity] for quantity in self.quantities]


COMPARISONS = {
    "table-3.2": Comparison(
        "Table 3.2: single chance constraints, with and without covariances",
        {"correlated": _SINGLE, "independent": _SINGLE._replace(correlated=False)},
        ("85.6 1 1.00 68.4 4 1.00", "102.9 0 1.00 80.3 0 1.00", "111.8 0 1.00 86.6 1 1.00"),
    ),
    "table-3.3": Comparison(
        "Table 3.3: single chance constraints, with and without time dependency",
        {"hourly": _HOURLY._replace(plans_by_hour=True), "15:00": _HOURLY},
        ("346.3 0 1.00 46.4 0 1.01", "416.3 0 1.00 57.1 2 1.03", "462.7 0 1.00 62.2 3 1.03"),
    ),
    "table-3.4": Comparison(
        "Table 3.4: the joint chance constraint",
        {
            "full": Model("joint", truncate=True),
            "independent": Model("joint", correlated=False, truncate=True),
            "untruncated": _JOINT,
        },
        (
            "427.4 0 1.00 77.7 2 1.00 64.6 0 1.00",
            "531.6 1 1.00 94.7 2 1.00 79.2 1 1.00",
            "586.3 0 1.00 101.8 1 1.00 86.9 0 1.00",
        ),
    ),
    "table-4.1": Comparison(
        "Table 4.1: single chance constraints against mean times",
        {"single": _SINGLE, "means": _MEANS},
        ("85.6 1 1 1.00 0.9 9 22 1.00", "102.9 0 0 1.00 0.9 9 14 1.00", "111.8 0 0 1.00 0.8 9 12 0.99"),
        ("time", "bad", "infeasible", "obj"),
    ),
    "table-4.2": Comparison(
        "Table 4.2: the joint chance constraint against mean times",
        {"joint": _JOINT, "means": _MEANS},
        ("64.6 0 0 1.00 0.7 10 17 -", "79.2 1 1 1.00 0.8 9 12 1.00", "86.9 0 0 1.00 0.7 9 11 1.00"),
        ("time", "bad", "infeasible", "obj"),
    ),
}
