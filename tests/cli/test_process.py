"""What only a real process shows: signals, terminals and pipes."""

import json
import os
import signal
import subprocess
import sys

import pytest

import drayage

pty = pytest.importorskip("pty", reason="these tests use POSIX terminals and signals")
COMMAND = [sys.executable, "-m", "drayage"]


def test_a_terminal_gets_a_live_line_and_ctrl_c_writes_the_best_plan(tmp_path):
    problem = drayage.generate(1000, empty_pickups=200, empty_drops=200)
    (tmp_path / "day.json").write_text(json.dumps(problem.to_dict()))
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [*COMMAND, "solve", tmp_path / "day.json", "--json", "-o", tmp_path / "plan.json"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
        # A test run in the background would hand down its indifference to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        while b"cost" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        printed = json.load(process.stdout)
    os.close(screen)
    plan = drayage.read_plan(tmp_path / "plan.json")
    assert (process.returncode, plan.status, plan.to_dict()) == (130, "feasible", printed)
    assert drayage.check(problem, plan).valid


def test_a_reader_that_leaves_ends_the_command_quietly_after_the_file_is_written(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "demo", "-o", tmp_path / "plan.json"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (-signal.SIGPIPE, b"")
    assert drayage.read_plan(tmp_path / "plan.json").status == "optimal"


def test_an_output_that_cannot_be_written_to_is_an_error_without_a_traceback():
    with open(os.devnull) as read_only:
        done = subprocess.run([*COMMAND, "generate"], stdout=read_only, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n"), done.stderr[:6]) == (2, 1, "error:")


def test_a_day_from_a_pipe_is_printed_on_an_ascii_stream():
    orders = "id,type,x,y\n,PORT,0,0\nŁódź,DLO,3,4".encode()
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*COMMAND, "solve", "/dev/stdin"], input=orders, capture_output=True, env=environment)
    assert (done.returncode, {line[:5] for line in done.stderr.splitlines()}) == (0, {b"note:"})
    assert b"optimal" in done.stdout
