"""The function `backtest`."""

import logging
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from drayage._checking.check import require_problem
from drayage._errors import Fault, InputError
from drayage._limits import MAX_OBSERVED_DAYS
from drayage._model.fields import Count, Items
from drayage._model.observations import Observations
from drayage._model.plan import Plan
from drayage._model.problem import Problem
from drayage._model.record import Record
from drayage._model.risk import LEAST_OBSERVED_DAYS, Widen
from drayage._model.travel import Travel
from drayage._safety.backtest.folds import Fold, split
from drayage._safety.backtest.results import Backtest, Law, Trial
from drayage._safety.backtest.tally import Outcome, costs_of, misses_of
from drayage._safety.simulate import simulate
from drayage._safety.variants import on_mean_times
from drayage._solving.options import Options
from drayage._solving.solve import solve

WIDENS = (1.0, 1.5, 2.0)
FOLDS = 3

# With ten times as many simulated days as can be observed, the stated share is far more exact than the real one.
_SIMULATED_DAYS = 10 * MAX_OBSERVED_DAYS


class _Design(Record):
    widens: Items[Widen]
    folds: Annotated[Count, Field(ge=2, le=MAX_OBSERVED_DAYS)]


class _Way(NamedTuple):
    """A way to plan. Without a law it is for mean times."""

    law: Law | None
    widen: float | None = None

    def applied(self, problem: Problem, travel: Travel) -> Problem:
        if self.law == "empirical":
            risk = problem.risk.replace(law="empirical", widen=self.widen, truncate=False)
            return problem.replace(travel=travel.replace(correlated=None), risk=risk)
        normal = problem.replace(travel=travel, risk=problem.risk.replace(law="normal"))
        return normal if self.law else on_mean_times(normal)


def backtest(
    problem: Problem,
    widens: Sequence[float] = WIDENS,
    *,
    folds: int = FOLDS,
    time_limit: float | None = 60,
    seed: int = 0,
    threads: int | None = None,
    progress: Callable[[int, int], object] | None = None,
    cancel: threading.Event | None = None,
) -> Backtest:
    """Tests the stated risks on the problem's own observations.

    The days are split into `folds` runs. Each is held out in turn: the others are fitted, and the plans are driven on
    it. There is a plan for mean times, one under the normal law, and one under the empirical law for the problem's
    `widen` and each of `widens`. `seed` is that of the simulated days and of the intervals.

    The solves share `time_limit`, and no fold but the first is begun after it. `progress` is given the number of plans
    that are done and the number in all. After a `cancel` the result has the folds that were finished. Ctrl-C raises
    `KeyboardInterrupt` with that result as its `backtest` attribute.
    """
    require_problem(problem)
    design = _Design.from_dict(
        {"widens": widens.tolist() if isinstance(widens, np.ndarray) else widens, "folds": folds}
    )
    options = Options(time_limit=time_limit, gap=0, threads=threads, seed=seed, locked=())
    if progress is not None and not callable(progress):
        raise InputError([Fault("progress", "must be a function that takes two numbers")])
    run = _Run(problem, design, options, progress, cancel)
    try:
        with _solves_unheard():
            run.all_folds()
    except KeyboardInterrupt as interrupt:
        interrupt.backtest = run.result()  # type: ignore[attr-defined]
        raise
    return run.result()


class _Run:
    def __init__(
        self,
        problem: Problem,
        design: _Design,
        options: Options,
        progress: Callable[[int, int], object] | None,
        cancel: threading.Event | None,
    ) -> None:
        if not isinstance(observations := problem.travel.observations, Observations):
            cause = "a backtest needs observed times; give travel.observations, or a file with the option traffic"
            raise InputError([Fault("travel", cause)])
        self._problem, self._observations, self._options = problem, observations, options
        self._progress, self._cancel, self._end = progress, cancel, time.monotonic() + options.seconds
        self._held_out = split(observations, design.folds)
        widens = sorted({*design.widens, problem.risk.widen})
        self._ways = [_Way(None), _Way("normal"), *(_Way("empirical", widen) for widen in widens)]
        # A problem that the empirical law refuses is refused now, and not after the first solves.
        self._ways[-1].applied(problem, problem.travel)
        self._finished: list[tuple[np.ndarray, list[Outcome]]] = []
        self._fold_notes: list[str] = []

    def all_folds(self) -> None:
        for index, days in enumerate(self._held_out):
            if index and time.monotonic() >= self._end:
                self._fold_notes.append(f"The time limit ended the backtest before fold {index + 1}.")
                return
            fold, outcomes = Fold(self._problem, self._observations, days), list[Outcome]()
            self._fold_notes += _notes_on(fold, index + 1)
            for step, way in enumerate(self._ways if fold.can_be_fitted else (), index * len(self._ways)):
                self._report(step)
                problem = way.applied(self._problem, fold.travel)
                plan = self._solved(problem, step, outcomes[-1].plan if outcomes else None)
                if self._cancel and self._cancel.is_set():
                    return
                outcomes.append(Outcome(plan, self._stated(problem, plan, way), fold.drive(plan)))
            if outcomes:
                self._finished.append((days, outcomes))
        self._report(self._steps)

    def result(self) -> Backtest:
        seed, trials = self._options.seed, []
        by_way = [[outcomes[index] for _, outcomes in self._finished] for index in range(len(self._ways))]
        for way, outcomes in zip(self._ways, by_way, strict=True):
            figures = misses_of(outcomes, seed) | costs_of(self._problem, outcomes, by_way[0], seed)
            trials.append(Trial(law=way.law, widen=way.widen, plans=tuple(each.plan for each in outcomes), **figures))
        return Backtest(
            risk=self._problem.risk,
            folds=tuple(days.tolist() for days, _ in self._finished),
            trials=tuple(trials),
            least_widen=next((trial.widen for trial in trials if trial.widen and _has_held(trial)), None),
            notes=(*self._notes(), *self._fold_notes),
        )

    @property
    def _steps(self) -> int:
        return len(self._held_out) * len(self._ways)

    def _report(self, done: int) -> None:
        if self._progress:
            self._progress(done, self._steps)

    def _solved(self, problem: Problem, step: int, initial: Plan | None) -> Plan:
        """Starting from the fold's previous plan gives a better one if time is short."""
        share = max(self._end - time.monotonic(), 0) / (self._steps - step)
        return solve(problem, time_limit=share, initial=initial, threads=self._options.threads, cancel=self._cancel)

    def _stated(self, problem: Problem, plan: Plan, way: _Way) -> np.ndarray:
        """A route's own `risk` may be that of one window or leave some out, so it is not what a replay counts."""
        if way.law is None:
            return np.full(len(plan.routes), np.nan)
        return np.array([r.miss_rate for r in simulate(problem, plan, _SIMULATED_DAYS, self._options.seed).routes])

    def _notes(self) -> Iterator[str]:
        # If even mean times leave requests unserved, that plan's notes may say why, such as units that look mixed.
        if self._finished and (plan := self._finished[0][1][0].plan).unserved:
            yield from (f"Of the first plan: {note}" for note in plan.notes if note not in self._problem.notes)
        if len(self._finished) < len(self._held_out):
            yield f"Folds finished: {len(self._finished)} of {len(self._held_out)}."
        if blank := len(self._observations.minutes) - sum(map(len, self._held_out)):
            yield f"Days left out because they have no reading: {blank:,}."
        if self._problem.risk.truncate:
            yield "truncate applies only under the normal law."
        if self._problem.travel.correlated is False:
            yield "The legs are independent only under the normal law."


def _has_held(trial: Trial) -> bool:
    return trial.real is not None and trial.stated is not None and trial.real <= trial.stated


def _notes_on(fold: Fold, number: int) -> Iterator[str]:
    if not fold.can_be_fitted:
        yield f"Fold {number} is left out: fewer than {LEAST_OBSERVED_DAYS} other days can be fitted."
    elif legs := fold.lost_legs:
        which = "{!r} to {!r}".format(*legs[0]) + (f" and {len(legs) - 1:,} more" if len(legs) > 1 else "")
        yield f"Fold {number} is planned without the legs that no two of its other days have in one period: {which}."


@contextmanager
def _solves_unheard() -> Iterator[None]:
    """Each solve logs its notes, which would repeat them dozens of times. They stay in the plans."""
    log, thread = logging.getLogger(solve.__module__), threading.get_ident()

    def is_heard(record: logging.LogRecord) -> bool:
        return record.levelno != logging.WARNING or threading.get_ident() != thread

    log.addFilter(is_heard)
    try:
        yield
    finally:
        log.removeFilter(is_heard)
