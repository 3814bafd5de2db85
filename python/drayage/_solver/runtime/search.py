"""The state that all parts of one solve share."""

import contextlib
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from drayage import _core
from drayage._solver.compiled import Compiled
from drayage._solver.parameters import Parameters
from drayage._solver.runtime.incumbent import Incumbent


class Stopped(Exception):
    """Time is up, the caller has cancelled, or the plan is good enough."""


class OutOfScale(Exception):
    """The best plan's routes now cost so much less, or more, that the master's tolerances allow no proof."""


class OverBudget(Exception):
    """An attempt has used up the work that it was given."""


class Settings(NamedTuple):
    """What the caller of `solve` asked for, and for a search within a search, its limit on work."""

    gap: float = 0.0
    threads: int = 1
    seed: int = 0
    work_limit: float = math.inf


class Search:
    """Has a first plan as soon as it exists. A method improves `incumbent`, and calls `poll` between its steps.

    No attribute is assigned from outside. The incumbent and the pricer change through their own methods.
    """

    def __init__(
        self,
        compiled: Compiled,
        start: _core.Routes,
        deadline: _core.Deadline,
        settings: Settings,
        parameters: Parameters | None = None,
    ) -> None:
        self.compiled, self.network, self.deadline, self.settings = compiled, compiled.network, deadline, settings
        self.parameters = parameters or compiled.parameters
        self.incumbent = Incumbent(compiled)
        self.pricer = _core.Pricer(self.network, deadline, settings.threads > 1)
        self._counts: Counter[str] = Counter()
        self._figures: dict[str, float] = {}
        self._other_work = 0
        self._attempt_ends = math.inf
        self._scaled_for: float | None = None
        self._lns = _core.Lns(self.network, deadline, start, settings.seed) if self.parameters.lns else None
        if self._lns:
            self.incumbent.offer(self._lns.first)
        self._lns_score, self._lns_resumes = self.incumbent.score, self.parameters.work_before_background_lns

    @property
    def work(self) -> int:
        """The work units spent so far. Those of the LNS are not included."""
        return self.pricer.work + self._other_work

    @property
    def work_left(self) -> int:
        return int(max(min(self.settings.work_limit - self.work, self._attempt_ends - self.work, 2**63), 0))

    @property
    def statistics(self) -> Mapping[str, float]:
        return {**self._counts, **self._figures}

    @property
    def root_bound(self) -> float | None:
        """The bound of the first relaxation that was solved."""
        return self._figures.get("root_bound")

    def count(self, statistic: str, more: int = 1) -> None:
        self._counts[statistic] += more

    def record(self, statistic: str, value: float) -> None:
        self._figures[statistic] = value

    def spend(self, work: int) -> None:
        """Counts work that was done outside the pricer, and polls."""
        self._other_work += work
        self.poll()

    def poll(self) -> None:
        """Takes in what the LNS has found, and raises `Stopped` if the solve is over."""
        parameters, work = self.parameters, self.work
        if self._lns and parameters.background_lns and work > self._lns_resumes:
            if self.settings.threads > 1:
                self._lns.detach()
            share = int(parameters.background_lns_share * (work - self._lns_resumes))
            self.run_lns(share)
            if share > parameters.lns_work_before_judging and (self._is_lns_far_behind() or self._is_lns_spent(share)):
                self._lns.close()
        cost, bound = self.incumbent.cost, self.incumbent.lower_bound
        is_close = self.settings.gap > 0 and cost < math.inf and cost - bound <= self.settings.gap * abs(cost)
        if is_close or work > self.settings.work_limit or self.deadline.has_passed():
            raise Stopped
        self._check_scale()
        if work > self._attempt_ends:
            raise OverBudget

    @contextlib.contextmanager
    def attempt(self, work: int) -> Iterator[None]:
        """Ends the block early once it has spent this much work. The plans and bounds that it has found stay."""
        self._attempt_ends = self.work + work
        try:
            with contextlib.suppress(OverBudget):
                yield
        finally:
            self._attempt_ends = math.inf

    @contextlib.contextmanager
    def at_present_scale(self) -> Iterator[None]:
        """Within this block and at its end, `OutOfScale` is raised if a route's typical cost has drifted too far."""
        self._scaled_for = self.incumbent.typical_cost
        try:
            yield
            self._check_scale()
        finally:
            self._scaled_for = None

    @contextlib.contextmanager
    def subsearch(self, compiled: Compiled, start: _core.Routes, work_limit: float, threads: int) -> Iterator["Search"]:
        """A search of another problem. Its work is charged to this one, and its `Stopped` only ends the block."""
        # A neighbourhood of a neighbourhood could be all of it, and so on without end.
        parameters = replace(self.parameters, background_lns=False, exact_neighbourhoods=False)
        settings = Settings(threads=threads, seed=self.settings.seed, work_limit=work_limit)
        part = Search(compiled, start, self.deadline, settings, parameters)
        with contextlib.suppress(Stopped):
            yield part
        self._other_work += part.work

    def postpone_lns(self) -> None:
        """The LNS gets no share of the work so far, and waits for as much more as it does at the start of a search."""
        self._lns_resumes = self.work + self.parameters.work_before_background_lns

    def run_lns(self, work: int) -> None:
        """Takes the LNS's best plan as of this much work in all. It runs on this thread if it has none of its own."""
        if self._lns and (routes := self._lns.plan_at(work)) is not None:
            self.incumbent.offer(routes)
            self._lns_score = self.incumbent.score_of(routes)

    def polish(self, routes: _core.Routes, work: int) -> None:
        """Completes confirmed routes to a plan, improves that with this much work, and offers it."""
        if not self.parameters.lns:
            self.incumbent.offer(routes)
            return
        lns = _core.Lns(self.network, self.deadline, routes, self.settings.seed)
        self.incumbent.offer(lns.first)
        self.incumbent.offer(lns.plan_at(work))

    def close(self) -> None:
        """Ends the LNS. What it found ahead of its turn depends on timing, so it counts only if time has run out."""
        try:
            if self.parameters.background_lns and self.deadline.has_passed() and not self.incumbent.is_proven:
                self.run_lns(2**63)
        finally:
            self.deadline.cancel()
            if self._lns:
                self._lns.close()

    def _is_lns_far_behind(self) -> bool:
        best = self.incumbent.cost
        return self._lns_score.cost > best + self.parameters.hopeless_lns_gap * abs(best)

    def _is_lns_spent(self, work: int) -> bool:
        if self.compiled.traffic is None or self.incumbent.score.missing:
            return False
        return work > self.parameters.uncertain_lns_legs * len(self.compiled.groups) ** 3 * self.network.leg_work()

    def _check_scale(self) -> None:
        drift = self.parameters.scale_drift
        if self._scaled_for and not 1 / drift < self.incumbent.typical_cost / self._scaled_for < drift:
            raise OutOfScale
