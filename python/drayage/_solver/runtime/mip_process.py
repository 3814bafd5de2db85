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
from pathlib import Path
from typing import IO

from drayage._errors import SolverError
from drayage._solver.runtime.mip_run import MipSolution, MipTask, run_mip

_WATCH_SECONDS = 0.02
_REPORT_SECONDS = 0.1
# Unlike multiprocessing, this does not run the caller's script again, and also works in the worker of a pool.
# The caller's folders come last, so that a file named like a module is not run. Only drayage must be the caller's copy.
_CHILD = f"""
import pickle, sys
home, others = pickle.load(sys.stdin.buffer)
sys.path[:] = [home] * (home not in sys.path) + sys.path + others
import {__name__} as m; m.serve()
"""
_PACKAGE = Path(__file__).absolute().parents[2]
# Python may print something as it starts, so the reports follow this line.
_HEADING = b"reports of HiGHS\n"

_Report = tuple[MipSolution | SolverError, bool]
"""What is known, and whether it is final."""


def can_start_python() -> bool:
    """In a program that embeds Python or is frozen, `sys.executable` is that program."""
    return not getattr(sys, "frozen", False) and Path(sys.executable or "").name.lower().startswith("python")


def run_mip_apart(task: MipTask, should_stop: Callable[[], bool]) -> MipSolution:
    """The child has ended when this returns."""
    latest: _Report = MipSolution(), False

    def read(stream: IO[bytes]) -> None:
        nonlocal latest
        # A child that is killed may leave half a report.
        with contextlib.suppress(EOFError, pickle.UnpicklingError):
            if any(line.endswith(_HEADING) for line in stream):
                while not latest[1]:
                    latest = pickle.load(stream)

    with _started(task) as child:
        # An executor would refuse this work once the main thread has ended.
        reader = threading.Thread(target=read, args=(child.stdout,))
        try:
            reader.start()
            while not (is_stopped := should_stop()) and reader.is_alive():
                reader.join(_WATCH_SECONDS)
        finally:
            child.kill()
        reader.join()
    known, is_final = latest
    if isinstance(known, SolverError):
        raise known
    if not (is_final or is_stopped):
        raise SolverError(f"the process that ran HiGHS ended with status {child.returncode}")
    return known


def _started(task: MipTask) -> "subprocess.Popen[bytes]":
    try:
        # Writing to a pipe would block while the child starts, and kill the command line if the child had died.
        with tempfile.TemporaryFile() as file:
            folders = [os.path.abspath(entry) for entry in sys.path if entry and isinstance(entry, str)]
            pickle.dump((str(_PACKAGE.parent), folders), file)
            pickle.dump(task, file)
            file.seek(0)
            return subprocess.Popen(
                [sys.executable, "-P", "-c", _CHILD],
                # PYTHONPATH may name the working folder, and no file in this one is named like a module.
                cwd=_PACKAGE,
                stdin=file,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                # Ctrl-C is for the parent alone. The first of these sees to that on Unix, and the second on Windows.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
    except OSError as error:
        raise SolverError(f"a process for HiGHS could not be started: {error}") from error


def serve() -> None:
    """The child's side. It ends as soon as a report cannot be written, so it does not outlive a parent that dies."""
    task = pickle.load(sys.stdin.buffer)
    # Whatever HiGHS prints must not get between the reports.
    reports = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    reports.write(_HEADING)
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
                pickle.dump(sent := latest, reports)
                reports.flush()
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
