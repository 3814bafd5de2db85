"""Parallel workers refuse to run unless each of them finds the same tests."""

import os
import subprocess
import sys
import time

from support.examples import ROOT


def collected(hash_seed):
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "--collect-only", "--quiet", "-p", "no:benchmark", "-p", "no:cacheprovider"],
        cwd=ROOT,
        env=os.environ | {"PYTHONHASHSEED": hash_seed},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout
    return [line for line in done.stdout.splitlines() if "::" in line]


def test_the_names_of_tests_depend_on_neither_the_clock_nor_the_order_of_a_set():
    first = collected("1")
    time.sleep(1)  # A gzip header holds the time in seconds.
    assert first
    assert collected("2") == first
