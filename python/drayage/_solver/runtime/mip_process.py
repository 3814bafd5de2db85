"""Runs HiGHS in a process of its own, which can be ended at any moment.

On a large programme HiGHS goes for many seconds without asking whether to stop, and a thread cannot be ended from
outside. The child reports what it knows as it goes, so ending it loses next to nothing.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import IO

from drayage._errors import SolverError
from drayage._solver.runtime.mip_run import MipSolution, MipTask, run_mip

_WATCH_SECONDS = 0.02
_REPORT_SECONDS = 0.1
# Unlike multiprocessing, this does not run the caller's script again, and also works in the worker of a pool.
_CHILD = f"import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); import {__name__} as m; m.serve()"

_Report = tuple[MipSolution | SolverError, bool]
"""What is known, and whether it is final."""


def can_start_python() -> bool:
    """In a program that embeds Python or is frozen, `sys.executable` is that program."""
    return not getattr(sys, "frozen", False) and Path(sys.executable or "").name.lower().startswith("python")


def run_mip_apart(task: MipTask, should_stop: Callable[[], bool]) -> MipSolution:
    """The child has ended when this returns."""
    with _started(task) as child, ThreadPoolExecutor(1) as reader:
        assert child.stdout
        try:
            reading = reader.submit(_last_report, child.stdout)
            while not (is_stopped := should_stop()) and not reading.done():
                wait([reading], _WATCH_SECONDS)
        finally:
            child.kill()
        known, is_final = reading.result()
    if isinstance(known, SolverError):
        raise known
    if not (is_final or is_stopped):
        raise SolverError(f"the process that ran HiGHS ended with status {child.returncode}")
    return known


def _started(task: MipTask) -> "subprocess.Popen[bytes]":
    try:
        # Writing to a pipe would block while the child starts, and kill the command line if the child had died.
        with tempfile.TemporaryFile() as file:
            pickle.dump(sys.path, file)
            pickle.dump(task, file)
            file.seek(0)
            return subprocess.Popen(
                [sys.executable, "-P", "-c", _CHILD],
                stdin=file,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                # Ctrl-C is for the parent alone. The first of these sees to that on Unix, and the second on Windows.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
    except OSError as error:
        raise SolverError(f"a process for HiGHS could not be started: {error}") from error


def _last_report(stream: IO[bytes]) -> _Report:
    report: _Report = MipSolution(), False
    # A child that is killed may leave half a report.
    with contextlib.suppress(EOFError, pickle.UnpicklingError):
        while not report[1]:
            report = pickle.load(stream)
    return report


def serve() -> None:
    """The child's side. It ends as soon as a report cannot be written, so it does not outlive a parent that dies."""
    task = pickle.load(sys.stdin.buffer)
    latest: _Report = MipSolution(), False
    finished = threading.Event()

    def keep(known: MipSolution) -> bool:
        nonlocal latest
        latest = known, False
        return False

    def report() -> None:
        try:
            while True:
                finished.wait(_REPORT_SECONDS)
                pickle.dump(sent := latest, sys.stdout.buffer)
                sys.stdout.buffer.flush()
                if sent[1]:
                    return
        finally:
            os._exit(0)

    reporter = threading.Thread(target=report)
    reporter.start()
    try:
        latest = run_mip(task, keep), True
    except SolverError as error:
        latest = error, True
    except BaseException as error:
        latest = SolverError(f"the process that ran HiGHS failed: {error!r}"), True
    finished.set()
    reporter.join()
