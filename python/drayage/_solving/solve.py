"""The function `solve`."""

import logging
import threading
from collections.abc import Callable, Collection, Mapping

from drayage import _core
from drayage._checking.check import require_problem
from drayage._checking.outline import PlanLike
from drayage._diagnosis.law_advice import notes_on_the_law
from drayage._errors import Fault, InputError
from drayage._model.plan import Plan
from drayage._model.problem import Problem
from drayage._solver.methods import Method
from drayage._solver.replanning import faults_of_initial
from drayage._solver.runtime.progress import Progress
from drayage._solver.runtime.supervision import supervise
from drayage._solving.job import Job
from drayage._solving.job_under_way import JobUnderWay, moment_of
from drayage._solving.options import Options, method_for
from drayage._under_way.older_plan import rest_of_older

_log = logging.getLogger(__name__)

_SECONDS_BETWEEN_REPORTS = 0.1


def solve(
    problem: Problem,
    *,
    method: str | Method = "auto",
    time_limit: float | None = 60,
    gap: float = 0,
    threads: int | None = None,
    seed: int = 0,
    initial: PlanLike | None = None,
    locked: Collection[int] = (),
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
    now: float | str | None = None,
    delays: Mapping[int, float] | None = None,
) -> Plan:
    """Finds the cheapest plan and proves it, or returns the best one found with an honest status.

    The search ends at `time_limit` seconds (None for no limit), once the plan is proven within the relative `gap`, or
    when `cancel` is set. Ctrl-C raises `KeyboardInterrupt` with the best plan as its `plan` attribute. Short of those,
    the same problem and `seed` give the same plan, for any number of `threads`.

    `initial` is an earlier plan to start from, even if requests have come or gone since. Its routes at the indices
    `locked` stay as they are. Among plans of equal cost it is kept, and without it fewer trucks are preferred.
    `progress` is called on the caller's thread, ten times a second and once at the end.

    With `now`, the day of `initial` is under way, with these `delays`, as for `advance`. The result is a plan of the
    whole day that keeps what is done, and lists its `changes`. An `initial` that has a `now` gives the default.
    """
    require_problem(problem)
    options = Options.from_dict(
        {"time_limit": time_limit, "gap": gap, "threads": threads, "seed": seed, "locked": locked}
    )
    if progress is not None and not callable(progress):
        raise InputError([Fault("progress", "must be a function that takes a Progress")])
    if cancel is not None and not hasattr(cancel, "is_set"):
        raise InputError([Fault("cancel", "must be a threading.Event")])
    recipe = method_for(method)
    if now is None:
        with faults_of_initial():
            initial = rest_of_older(problem, initial) or initial
    job: Job | JobUnderWay
    if moment := moment_of(initial, now, delays):
        job = JobUnderWay(problem, recipe, options, moment)
    else:
        recipe.screen(problem)
        job = Job(problem, recipe, _core.Deadline(options.seconds), options.settings())
    if cancel and cancel.is_set():
        job.cancel()
    reported = Progress(-_SECONDS_BETWEEN_REPORTS, None, None)

    def watch() -> None:
        nonlocal reported
        if cancel and cancel.is_set():
            job.cancel()
        if (news := job.progress()).seconds >= reported.seconds + _SECONDS_BETWEEN_REPORTS:
            if (news.cost, news.lower_bound) != (reported.cost, reported.lower_bound):
                _log.debug(
                    "%r after %.1f s: cost %s, lower bound %s", problem, news.seconds, news.cost, news.lower_bound
                )
            reported = news
            if progress:
                progress(news)

    _log.info("solving %r", problem)
    plan, interrupt = supervise(lambda: job.run(initial, options.locked), job.cancel, watch)
    seconds = job.progress().seconds
    _log.info("%r after %.3f s: %r", problem, seconds, plan)
    for note in plan.notes:
        _log.warning("%s", note)
    # The problem's own notes were logged when it was read. The advice is not logged, as each solve would repeat it.
    advice = notes_on_the_law(problem)
    if problem.notes or advice:
        plan = plan.model_copy(update={"notes": problem.notes + plan.notes + advice})
    try:
        if interrupt:
            raise interrupt
        if progress:
            progress(Progress(seconds, plan.cost if plan.status in ("optimal", "feasible") else None, plan.lower_bound))
    except KeyboardInterrupt as error:
        error.plan = plan  # type: ignore[attr-defined]
        raise
    return plan
