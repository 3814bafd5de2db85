"""Sums the folds up, with intervals."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from drayage._model.matrix import Floats
from drayage._model.plan import Plan
from drayage._model.problem import Problem
from drayage._safety.backtest.folds import Driven

_BAND_EDGES = (0.001, 0.01, 0.1)
_TAIL = 0.025
_WEIGHINGS = 4_000
# Fewer days than this say too little about the spread of a cost to give it an interval.
_LEAST_DAYS_FOR_COST = 5


class Outcome(NamedTuple):
    """One plan of one fold."""

    plan: Plan
    stated: Floats
    """Each route's chance of any miss under the fitted law. It is NaN for mean times, which state none."""
    driven: Driven


def misses_of(outcomes: Sequence[Outcome], seed: int) -> dict[str, Any]:
    """The fields of a `Trial` that are about misses."""
    band_of = [np.digitize(outcome.stated, _BAND_EDGES) for outcome in outcomes]
    bands = (_calibration(outcomes, [own == band for own in band_of], seed) for band in range(len(_BAND_EDGES) + 1))
    return _calibration(outcomes, [slice(None)] * len(outcomes), seed) | {
        "bands": [band for band in bands if band["stated"] is not None],
        "skipped_route_days": sum(int((~outcome.driven.is_driven).sum()) for outcome in outcomes),
    }


def _calibration(outcomes: Sequence[Outcome], chosen: Sequence[np.ndarray | slice], seed: int) -> dict[str, Any]:
    """Counts only the `chosen` routes of each fold."""
    routes, misses, expected = np.zeros((3, 0))
    for (_, risks, driven), own in zip(outcomes, chosen, strict=True):
        routes = np.append(routes, driven.is_driven[own].sum(axis=0))
        misses = np.append(misses, driven.is_missed[own].sum(axis=0))
        expected = np.append(expected, risks[own] * driven.is_driven[own].sum(axis=1))
    counts = {"route_days": int(routes.sum()), "misses": int(misses.sum())}
    found: dict[str, Any] = counts | dict.fromkeys(("stated", "real", "real_interval", "verdict"))
    if routes.any():
        low, high = interval(misses[routes > 0], routes[routes > 0], (0, 1), seed)
        found |= {"real": misses.sum() / routes.sum(), "real_interval": (low, high)}
        if not np.isnan(stated := expected.sum() / routes.sum()):
            verdict = "too-low" if stated < low else "too-high" if stated > high else "undecided"
            found |= {"stated": stated, "verdict": verdict}
    return found


def costs_of(problem: Problem, outcomes: Sequence[Outcome], base: Sequence[Outcome], seed: int) -> dict[str, Any]:
    """The fields of a `Trial` that are about cost. `base` are the outcomes for mean times."""
    own, usual = (np.array([cost for outcome in each for cost in outcome.driven.costs]) for each in (outcomes, base))
    found: dict[str, Any] = dict.fromkeys(("cost", "extra_cost", "extra_cost_interval"))
    if np.isfinite(own).any():
        found["cost"] = np.nanmean(own)
    is_shared = np.isfinite(own) & (usual > 0)
    if outcomes is not base and is_shared.any() and _left_out(problem, outcomes) == _left_out(problem, base):
        extra, usual = (own - usual)[is_shared], usual[is_shared]
        found["extra_cost"] = extra.sum() / usual.sum()
        if len(usual) >= _LEAST_DAYS_FOR_COST:
            # A cost has no natural bounds, so the extremes lie a standard deviation beyond the days that were seen.
            shares = extra / usual
            extremes = shares.min() - shares.std(ddof=1), shares.max() + shares.std(ddof=1)
            found["extra_cost_interval"] = interval(extra, usual, extremes, seed)
    return found


def _left_out(problem: Problem, outcomes: Sequence[Outcome]) -> list[set[str]]:
    """The required requests that each plan does not serve. They cost nothing, so such a plan looks cheap."""
    required = {request.id for request in problem.requests if request.penalty is None}
    return [required & {entry.request for entry in outcome.plan.unserved} for outcome in outcomes]


def interval(parts: Floats, wholes: Floats, extremes: tuple[float, float], seed: int) -> tuple[float, float]:
    """A 95% interval for the sum of the days' `parts` over the sum of their `wholes`.

    The days are weighted at random many times, which is the Bayesian bootstrap. For each end one more day is added,
    with the ratio at that extreme, so that the interval allows for a kind of day that was not seen. If the parts are 0
    or 1 and the wholes 1, this is the exact interval of Clopper and Pearson.
    """
    weights = np.random.default_rng(seed).standard_exponential((_WEIGHINGS, len(parts) + 1))
    seen, added = weights[:, 1:], weights[:, 0] * wholes.max()
    low, high = ((seen @ parts + extreme * added) / (seen @ wholes + added) for extreme in extremes)
    return float(np.quantile(low, _TAIL)), float(np.quantile(high, 1 - _TAIL))
