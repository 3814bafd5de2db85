"""Solves in front of a person: a live line, then the files, the printed plan and the exit status."""

import signal
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

import typer
from rich.console import Console

import drayage
from drayage._cli.exit_status import ExitStatus
from drayage._cli.live import live_line
from drayage._cli.streams import complain, print_json
from drayage._report.output import check_destination
from drayage._report.terminal import print_in_haste, print_plan


def check_outputs(outputs: Sequence[Path] | None, inputs: Sequence[Path]) -> None:
    for output in outputs or ():
        check_destination(output, inputs)


def solve_and_report(
    problem: drayage.Problem, outputs: Sequence[Path] | None, as_json: bool, **settings: Any
) -> NoReturn:
    try:
        with live_line() as show:
            plan = drayage.solve(problem, progress=show, **settings)
        status = ExitStatus.DONE if plan.status in ("optimal", "feasible") else ExitStatus.FAILED
    except drayage.InputError as error:
        flags = {name: "--" + name.replace("_", "-") for name in settings} | {"locked": "--lock", "delays": "--late"}
        raise type(error)(drayage.Fault(flags.get(place, place), cause) for place, cause in error.faults) from None
    except KeyboardInterrupt as interrupt:
        best = getattr(interrupt, "plan", None)
        if best is None:
            raise
        plan, status = best, ExitStatus.INTERRUPTED
        complain("interrupted", "this is the best plan found so far")

    is_interrupted = status == ExitStatus.INTERRUPTED
    if not _write(problem, plan, outputs or ()):
        status = ExitStatus.BAD_INPUT
    if as_json:
        print_json(plan.to_dict())
    elif is_interrupted:
        print_in_haste(problem, plan, Console(), with_routes=not outputs or status == ExitStatus.BAD_INPUT)
    else:
        print_plan(problem, plan, Console())
    raise typer.Exit(status)


def _write(problem: drayage.Problem, plan: drayage.Plan, outputs: Sequence[Path]) -> bool:
    """Returns whether all files were written. A failure is only reported, so that the plan is still printed."""
    is_written = True
    with _ctrl_c_put_off():
        for output in outputs:
            try:
                drayage.write(problem, plan, output)
            except drayage.InputError as error:
                complain("error", str(error))
                is_written = False
    return is_written


@contextmanager
def _ctrl_c_put_off() -> Iterator[None]:
    caught = []
    usual = signal.signal(signal.SIGINT, lambda number, _: caught.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
    if caught:
        signal.raise_signal(signal.SIGINT)
