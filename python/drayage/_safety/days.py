"""The days on which a plan is driven: sampled from the law of travel, or observed."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from drayage._errors import Fault, InputError
from drayage._files.observation_file import read_observations
from drayage._io.source import as_path
from drayage._model.matrix import Floats
from drayage._model.observations import Observations, stand_in_periods
from drayage._model.periods import period_at
from drayage._model.problem import Problem
from drayage._model.roads import Roads
from drayage._model.travel_law import TravelLaw, law_of

Replay = bool | str | os.PathLike[str] | Mapping[str, Any] | Observations

_NUMBERS_PER_BATCH = 1_000_000
_MOST_DAYS_PER_BATCH = 20_000


class Days(NamedTuple):
    """Some days, and how long an arc takes on each when entered at the given times; infinity if there is no road."""

    size: int
    minutes: Callable[[int, int, Floats], Floats]


def sampled_days(problem: Problem, samples: int, seed: int) -> Iterator[Days]:
    """Draws days in batches. NumPy draws them, so they never repeat the days on which the solver confirmed routes."""
    if not problem.travel.is_uncertain:
        roads = Roads(problem)
        yield Days(samples, lambda origin, destination, times: roads.minutes(origin, destination) + 0 * times)
        return
    law = law_of(problem)
    factors = law.factors
    # The factors have a random stream of their own, so that plans with different legs still meet the same traffic.
    shared, own = np.random.default_rng(seed).spawn(2)
    batch = min(_NUMBERS_PER_BATCH // max(factors, 1), _MOST_DAYS_PER_BATCH)
    for done in range(0, samples, batch):
        yield _batch(law, shared.standard_normal((min(batch, samples - done), factors)), own)


def _batch(law: TravelLaw, factors: Floats, random: np.random.Generator) -> Days:
    def minutes(origin: int, destination: int, times: Floats) -> Floats:
        return law.minutes(period_at(law.starts, times), origin, destination, factors, random)

    return Days(len(factors), minutes)


def observed_days(problem: Problem, replay: Replay, arcs: Sequence[tuple[int, int]]) -> tuple[Days, int]:
    """The days that have a reading of each of the `arcs`, and how many others there are."""
    observations = _observations(problem, replay, {problem.sites[site].id for arc in arcs for site in arc})
    starts, columns = np.array(observations.starts), {arc: column for column, arc in enumerate(dict.fromkeys(arcs))}
    origins, destinations = np.array(list(columns), dtype=np.intp).reshape(-1, 2).T
    readings = np.where(origins == destinations, 0.0, observations.minutes[:, :, origins, destinations]).swapaxes(0, 1)
    readings = np.take_along_axis(readings, stand_in_periods(np.isfinite(readings)), axis=0)
    is_read = np.isfinite(readings[0])
    if not is_read.all(axis=1).any():
        rarest = is_read.sum(axis=0).argmin()
        arc = f"{problem.sites[origins[rarest]].id!r} to {problem.sites[destinations[rarest]].id!r}"
        cause = f"no day has a reading of every leg of the plan; {arc} has one on {is_read[:, rarest].sum()} days"
        raise InputError([Fault("replay", cause)])
    readings = readings[:, is_read.all(axis=1)]
    days, at = np.arange(readings.shape[1]), problem.travel.at

    def minutes(origin: int, destination: int, times: Floats) -> Floats:
        return np.asarray(readings[period_at(starts, times if at is None else at), days, columns[origin, destination]])

    return Days(len(days), minutes), len(is_read) - len(days)


def _observations(problem: Problem, replay: Replay, visited: set[str]) -> Observations:
    if isinstance(replay, str | os.PathLike):
        return read_observations(as_path(replay, "replay"), [site.id for site in problem.sites], visited, to_fit=False)
    observations = problem.travel.observations if replay is True else replay
    if isinstance(observations, Mapping):
        try:
            observations = Observations.from_dict(observations)
        except InputError as error:
            raise type(error)(Fault(f"replay.{place}".rstrip("."), cause) for place, cause in error.faults) from None
    if not isinstance(observations, Observations):
        cause = (
            "must be the path of a file of observations, observations inline, or true for a problem that has its own"
        )
        raise InputError([Fault("replay", cause)])
    if (rows := observations.minutes.shape[-1]) != len(problem.sites):
        raise InputError([Fault("replay.minutes[0][0]", f"has {rows} rows, but there are {len(problem.sites)} sites")])
    return observations
