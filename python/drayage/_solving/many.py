"""Solves many problems, on any executor."""

import contextlib
import functools
import queue
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor

from drayage._errors import Fault, InputError
from drayage._model.plan import Plan
from drayage._model.problem import Problem
from drayage._solver.methods import Method
from drayage._solving.options import Options, method_for
from drayage._solving.solve import solve

Outcome = Plan | Exception
_Solver = Callable[..., Plan]


def solve_many(
    problems: Iterable[Problem],
    *,
    executor: Executor | None = None,
    method: str | Method = "auto",
    time_limit: float | None = 60,
    gap: float = 0,
    threads: int | None = None,
    seed: int = 0,
    progress: Callable[[int, Outcome], object] | None = None,
) -> list[Outcome]:
    """For each problem, in their order, its plan or the exception that it raised.

    Without an `executor` they are solved one after another. With one, each takes one thread unless `threads` says
    otherwise. The other settings are those of `solve`, and hold for each problem. `progress` is called on the caller's
    thread with the index and the outcome of each problem that ends. An exception in it, or Ctrl-C, cancels the problems
    that have not started; the `KeyboardInterrupt` has the outcomes so far, None for the others, as its `plans`.
    """
    Options.from_dict({"time_limit": time_limit, "gap": gap, "threads": threads, "seed": seed, "locked": ()})
    _require_usable(problems, executor, progress)
    threads = threads or (None if executor is None else 1)
    solver = functools.partial(
        solve, method=method_for(method), time_limit=time_limit, gap=gap, threads=threads, seed=seed
    )
    listed = list(problems)
    outcomes: dict[int, Outcome] = {}
    with contextlib.ExitStack() as cleanup:
        try:
            ending = _in_turn(solver, listed) if executor is None else _as_they_end(solver, listed, executor, cleanup)
            for index, outcome in ending:
                outcomes[index] = outcome
                if progress:
                    progress(index, outcome)
        except KeyboardInterrupt as interrupt:
            interrupt.plans = [outcomes.get(index) for index in range(len(listed))]  # type: ignore[attr-defined]
            raise
    return [outcomes[index] for index in range(len(listed))]


def _require_usable(problems: object, executor: object, progress: object) -> None:
    faults = []
    if isinstance(problems, Problem | str | dict) or not isinstance(problems, Iterable):
        faults.append(Fault("problems", f"must be a list of problems, not {type(problems).__name__}"))
    if executor is not None and not isinstance(executor, Executor):
        faults.append(Fault("executor", "must be a concurrent.futures.Executor; for Dask, client.get_executor()"))
    if progress is not None and not callable(progress):
        faults.append(Fault("progress", "must be a function that takes an index and a plan or exception"))
    if faults:
        raise InputError(faults)


def _in_turn(solver: _Solver, problems: Sequence[Problem]) -> Iterator[tuple[int, Outcome]]:
    for index, problem in enumerate(problems):
        yield index, _outcome_of(functools.partial(solver, problem))


def _as_they_end(
    solver: _Solver, problems: Sequence[Problem], executor: Executor, cleanup: contextlib.ExitStack
) -> Iterator[tuple[int, Outcome]]:
    if isinstance(executor, ThreadPoolExecutor):
        # Only threads can be told to drop a solve that has started.
        cancel = threading.Event()
        cleanup.callback(cancel.set)
        solver = functools.partial(solver, cancel=cancel)
    # `as_completed` would wait for ever for a future that the executor's shutdown has cancelled.
    ended: queue.SimpleQueue[tuple[int, Future[Plan]]] = queue.SimpleQueue()

    def report(index: int, future: Future[Plan]) -> None:
        ended.put((index, future))

    for index, problem in enumerate(problems):
        try:
            future = executor.submit(solver, problem)
        except Exception as refusal:  # A pool breaks when a worker dies; the plans so far must survive that.
            future = Future()
            future.set_exception(refusal)
        cleanup.callback(future.cancel)
        future.add_done_callback(functools.partial(report, index))
    for _ in problems:
        index, future = ended.get()
        yield index, _outcome_of(future.result)


def _outcome_of(action: Callable[[], Plan]) -> Outcome:
    try:
        return action()
    except Exception as error:
        return error
