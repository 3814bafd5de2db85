"""Runs a solve on a thread of its own, while the caller's thread watches for Ctrl-C and reports progress.

Signals reach only the main thread, and only between Python steps; HiGHS ties its scheduler to the thread that first
uses it. On its own thread a solve neither delays Ctrl-C nor disturbs the caller's use of HiGHS.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from drayage._errors import SolverError

_Result = TypeVar("_Result")

_WATCH_SECONDS = 0.02


def supervise(
    job: Callable[[], _Result], cancel: Callable[[], None], watch: Callable[[], None]
) -> tuple[_Result, KeyboardInterrupt | None]:
    """The job's result, and the Ctrl-C that cut it short, if any. An exception in `watch` ends both."""
    outcome: Future[_Result] = Future()
    finished = threading.Event()

    def work() -> None:
        try:
            outcome.set_result(job())
        except Exception as error:
            outcome.set_exception(error)
        except BaseException as panic:  # A Rust panic does not derive from Exception, so callers would miss it.
            outcome.set_exception(SolverError(f"the solver's core failed: {panic}"))
        finally:
            finished.set()

    worker = threading.Thread(target=work, name="drayage", daemon=True)
    interrupt = None
    worker.start()
    try:
        while not finished.wait(_WATCH_SECONDS):
            watch()
    except KeyboardInterrupt as error:
        interrupt = error
    finally:
        cancel()
        while not finished.is_set():
            try:
                finished.wait()
            except KeyboardInterrupt as error:  # An impatient second Ctrl-C must not lose the plan.
                interrupt = error
        worker.join()
    return outcome.result(), interrupt
