"""The ways in which chapters 3 and 4 plan a day, and the sampling that judges each plan."""

import functools
from typing import Literal, NamedTuple

from drayage._experiments.region import RUSH_HOUR, Region
from drayage._experiments.runs import Result, Run, timed_solve
from drayage._model.normal_law import normal_law_of
from drayage._safety.simulate import simulate

SAMPLES = 100_000


class Model(NamedTuple):
    constraint: Literal["single", "joint"] | None
    """None plans for the mean times."""
    correlated: bool = True
    truncate: bool = False
    plans_by_hour: bool = False
    judged_by_hour: bool = False
    """Whether the sampled days have hours and no correlation, as in table 3.3, and not the reverse."""


def run_of(region: Region, model: Model, epsilon: float, seed: int, seconds: float) -> Run:
    limit = epsilon if model.constraint else None
    settings = {"traffic": region.fingerprint, "seed": seed, **model._asdict(), "epsilon": limit, "time_limit": seconds}
    return Run(settings, functools.partial(_measure, region, model, epsilon, seed, seconds))


def _measure(region: Region, model: Model, epsilon: float, seed: int, seconds: float) -> Result:
    """Adds the sampled cost, and each route's sampled risk under either constraint."""
    day = region.day(seed)
    rush_hour = day.travel.replace(at=RUSH_HOUR)
    if model.constraint is None:
        planned = day.replace(travel={"minutes": normal_law_of(rush_hour).means[0]})
    else:
        travel = (day.travel if model.plans_by_hour else rush_hour).replace(correlated=model.correlated)
        risk = {"epsilon": epsilon, "constraint": model.constraint, "truncate": model.truncate, "samples": 0}
        planned = day.replace(travel=travel, risk=risk)
    result, plan = timed_solve(planned, "auto", seconds)
    if plan is None or result["outcome"] != "solved":
        return result
    real = day.replace(travel=day.travel.replace(correlated=False) if model.judged_by_hour else rush_hour)
    seen = simulate(real, plan, SAMPLES, seed)
    return result | {
        "sampled_cost": seen.cost,
        "single_risks": [max(stop.miss_rate for stop in route.stops) for route in seen.routes],
        "joint_risks": [route.miss_rate for route in seen.routes],
    }
