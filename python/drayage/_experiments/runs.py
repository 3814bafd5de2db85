"""Carries out the solves of an experiment, and keeps each result as it comes, so that a new start can resume."""

import json
import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple

from drayage._errors import LimitError
from drayage._experiments.provenance import provenance
from drayage._model.plan import Plan
from drayage._model.problem import Problem
from drayage._solver.methods import Method
from drayage._solving.solve import solve

Result = dict[str, Any]


class Run(NamedTuple):
    """`settings` name all that the result depends on. Tables that need the same run share its result."""

    settings: Mapping[str, Any]
    measure: Callable[[], Result]


Runner = Callable[[Sequence[Run]], list[Result]]


def timed_solve(problem: Problem, method: str | Method, seconds: float) -> tuple[Result, Plan | None]:
    """The outcome is "solved", "time-out", "refused" or "infeasible". The time is that of one core."""
    started = _processor_seconds()
    try:
        plan = solve(problem, method=method, time_limit=seconds, threads=1)
    except LimitError as error:
        return {"outcome": "refused", "reason": str(error)}, None
    is_finished = plan.status == "optimal" or (plan.status == "feasible" and plan.statistics.get("finished"))
    has_no_plan = plan.status == "infeasible" or plan.statistics.get("finished")
    outcome = "solved" if is_finished else "infeasible" if has_no_plan else "time-out"
    found = {"status": plan.status, "cost": plan.cost, "lower_bound": plan.lower_bound, **plan.statistics}
    return {"outcome": outcome, "seconds": _processor_seconds() - started, **found}, plan


def _processor_seconds() -> float:
    """The node-arc method works in a child process. Windows does not count that, so there the clock serves."""
    if os.name == "nt":
        return time.perf_counter()
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


class Journal:
    """A file with a line for each finished run. Results of other versions or hardware are kept, but not used."""

    def __init__(self, path: Path, processes: int, report: Callable[[int, int], None]) -> None:
        """`report` is told how many runs are done, of how many."""
        self._path, self._processes, self._report = path, processes, report
        self._provenance = provenance()
        self.results: list[Result] = []
        """All that were asked for, each with its settings."""

    def run(self, runs: Sequence[Run]) -> list[Result]:
        keys = [json.dumps({**run.settings, **self._provenance}, sort_keys=True) for run in runs]
        known = dict(self._read())
        missing = {key: run.measure for key, run in zip(keys, runs, strict=True) if key not in known}
        self._report(len(runs) - len(missing), len(runs))
        with self._path.open("a", encoding="utf-8") as file, closing(_measured(missing, self._processes)) as fresh:
            for done, (key, result) in enumerate(fresh, len(runs) - len(missing) + 1):
                known[key] = result
                # The line break comes first, to end a line that an interruption left unfinished.
                file.write("\n" + json.dumps({"run": json.loads(key), "result": result}))
                file.flush()
                self._report(done, len(runs))
        results = [{**run.settings, **known[key]} for key, run in zip(keys, runs, strict=True)]
        self.results += results
        return results

    def _read(self) -> Iterator[tuple[str, Result]]:
        for line in self._path.read_bytes().splitlines() if self._path.exists() else ():
            with suppress(ValueError, KeyError, TypeError):
                entry = json.loads(line)
                if "outcome" in entry["result"]:
                    yield json.dumps(entry["run"], sort_keys=True), dict(entry["result"])


def _measured(
    measures: Mapping[str, Callable[[], Result]], processes: int
) -> Generator[tuple[str, Result], None, None]:
    if processes == 1 or not measures:
        yield from ((key, measure()) for key, measure in measures.items())
        return
    others = set(multiprocessing.active_children())
    # Ctrl-C reaches every process of the terminal, and only this one should answer it.
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _ignore_interrupts)
    try:
        futures = {pool.submit(measure): key for key, measure in measures.items()}
        for future in as_completed(futures):
            yield futures[future], future.result()
    except BrokenProcessPool:
        raise LimitError("a process was killed, perhaps for lack of memory; start again with fewer to resume") from None
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        pool.shutdown()


def _ignore_interrupts() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
