"""HiGHS cannot be trusted to stop when asked, so on all but the smallest days it has a process that is ended."""

import math
import subprocess
import sys
import threading

import pytest

import drayage
from drayage._solver.runtime import mip, mip_process
from support.thesis_days import assert_agrees_with_auto, plain_day

DAY = drayage.generate(12, seed=1)


@pytest.fixture
def children(monkeypatch):
    started, start = [], mip_process._started
    monkeypatch.setattr(mip_process, "_started", lambda task: started.append(start(task)) or started[-1])
    return started


@pytest.fixture
def always_apart(monkeypatch):
    monkeypatch.setattr(mip, "_MOST_ROWS_IN_THIS_PROCESS", 0)


def child_runs(monkeypatch, body):
    """The child calls this in place of HiGHS. `real` is HiGHS."""
    stand_in = f"import threading; real = m.run_mip; m.run_mip = lambda task, keep: {body}; m.serve()"
    monkeypatch.setattr(mip_process, "_CHILD", mip_process._CHILD.replace("m.serve()", stand_in))


def solve(day=DAY, **settings):
    return drayage.solve(day, method="thesis-node-arc", **{"time_limit": None} | settings)


@pytest.mark.parametrize("by", ["cancel", "ctrl-c", "time limit"])
def test_a_run_that_never_looks_up_is_ended(monkeypatch, children, by):
    monkeypatch.setattr(mip_process, "_CHILD", "import threading; threading.Event().wait()")
    cancel, threads = threading.Event(), set(threading.enumerate())

    def progress(_):
        if children and not cancel.is_set():
            cancel.set()
            if by == "ctrl-c":
                raise KeyboardInterrupt

    try:
        plan = solve(time_limit=0.2) if by == "time limit" else solve(cancel=cancel, progress=progress)
    except KeyboardInterrupt as interrupt:
        plan = interrupt.plan
    assert (plan.status, plan.notes) == ("feasible", ())
    assert all(child.returncode is not None for child in children)
    assert set(threading.enumerate()) <= threads


def test_what_highs_had_found_is_kept(monkeypatch, always_apart):
    child_runs(monkeypatch, "(real(task, keep), threading.Event().wait())")
    cancel, seen, load = threading.Event(), [], mip_process.pickle.load

    def watched(stream):
        seen.append((report := load(stream))[0])
        if seen[-1].values is not None and seen[-1].bound > 0:
            cancel.set()
        return report

    monkeypatch.setattr(mip_process.pickle, "load", watched)
    day = drayage.generate(3, seed=1)
    plan = solve(day, cancel=cancel, time_limit=60)
    assert cancel.is_set()
    assert 0 < plan.lower_bound <= drayage.solve(day).cost * (1 + 1e-9)


def test_a_process_proves_what_auto_does(children, always_apart):
    assert assert_agrees_with_auto(plain_day(0, 3), "thesis-node-arc").status == "optimal"
    assert len(children) == 1


@pytest.mark.parametrize(
    ("body", "cause"), [("m.os._exit(9)", "ended with status 9"), ("1 / 0", "failed: ZeroDivisionError")]
)
def test_a_process_that_fails_leaves_the_first_plan_and_a_note(monkeypatch, body, cause):
    child_runs(monkeypatch, body)
    plan = solve()
    assert plan.status == "feasible"
    assert f"The search ended early: the process that ran HiGHS {cause}" in plan.notes[0]


def test_the_process_ends_when_nobody_reads_its_reports(monkeypatch):
    child_runs(monkeypatch, "threading.Event().wait()")
    child = mip_process._started(mip.MipTask([], [], 0, math.inf))
    child.stdout.close()
    try:
        child.wait(60)
    finally:
        child.kill()


def test_a_frozen_program_is_not_started_again(monkeypatch, always_apart):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(subprocess, "Popen", None)
    assert solve(plain_day(0, 2)).status == "optimal"


def test_files_named_like_modules_are_not_run(monkeypatch, always_apart, tmp_path):
    day = plain_day(0, 2)
    assert drayage.solve(day).status == "optimal"
    for name in ("pickle", "threading", "select", "numpy", "highspy"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit(3)")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", ["", str(tmp_path), *sys.path])
    monkeypatch.setenv("PYTHONPATH", ".")
    assert solve(day).status == "optimal"


def test_what_the_process_prints_is_no_report(monkeypatch, always_apart):
    child_runs(monkeypatch, "(m.os.write(1, b'a remark of HiGHS'), real(task, keep))[1]")
    monkeypatch.setattr(mip_process, "_CHILD", "print('Welcome', end='', flush=True)" + mip_process._CHILD)
    assert solve(plain_day(0, 2)).status == "optimal"


def test_a_thread_solves_after_the_main_one_has_ended():
    script = """
import threading, drayage
from drayage._solver.runtime import mip
mip._MOST_ROWS_IN_THIS_PROCESS = 0
day, solve = drayage.generate(2, seed=1), drayage.solve
def work():
    threading.main_thread().join()
    print(solve(day, method="thesis-node-arc").status)
threading.Thread(target=work).start()
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert (ran.stdout, ran.stderr) == ("optimal\n", "")
