"""`drayage backtest`"""

import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

import drayage
from drayage._cli.bar import progress_bar
from drayage._cli.exit_status import ExitStatus
from drayage._cli.options import AsJson, DaySeed, Threads
from drayage._cli.problem_file import ProblemFile, reads_problem
from drayage._cli.streams import complain, print_json
from drayage._errors import Fault, InputError
from drayage._extras import require_extra
from drayage._io.destination import obstacle_to_writing, write_atomically
from drayage._report.backtest import backtest_lines
from drayage._safety.backtest.run import FOLDS, WIDENS

_ENDINGS = (".png", ".svg", ".pdf")
_FLAGS = {name: "--" + name.replace("_", "-") for name in ("folds", "time_limit", "seed", "threads")}
_FLAGS["widens"] = "--try-widen"
_LADDER = ", ".join(f"{widen:g}" for widen in WIDENS)
_WIDEN_HELP = f"A value of widen to try beside the problem's own. May be repeated; by default {_LADDER}."


@reads_problem("time_limit", "threads")
def backtest(
    file: ProblemFile,
    try_widen: Annotated[list[float] | None, typer.Option(metavar="FACTOR", help=_WIDEN_HELP)] = None,
    folds: Annotated[int, typer.Option(metavar="N", help="Hold the days out in this many runs.")] = FOLDS,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help=f"Draw stated against real risk: {', '.join(_ENDINGS)}.")
    ] = None,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For all solves together.")] = 60,
    seed: DaySeed = 0,
    threads: Threads = None,
    as_json: AsJson = False,
) -> None:
    """Test the stated risks: fit on some observed days, plan, and drive the plans on the others."""
    if plot:
        _check_picture(plot, file.paths())
    problem = file.read()
    try:
        with progress_bar() as show:
            result = drayage.backtest(
                problem,
                try_widen or WIDENS,
                folds=folds,
                time_limit=time_limit,
                seed=seed,
                threads=threads,
                progress=show,
            )
        status = ExitStatus.DONE if any(trial.stated is not None for trial in result.trials) else ExitStatus.FAILED
    except InputError as error:
        raise type(error)(Fault(_FLAGS.get(at.partition("[")[0], at), cause) for at, cause in error.faults) from None
    except KeyboardInterrupt as interrupt:
        finished = getattr(interrupt, "backtest", None)
        if finished is None or not finished.folds:
            raise
        result, status = finished, ExitStatus.INTERRUPTED
        complain("interrupted", "these are the folds that were finished")
    try:
        if plot:
            # The import is here, because matplotlib is an extra.
            from drayage._report.calibration import calibration_picture

            write_atomically(plot, calibration_picture(result, plot.suffix.lower()))
    finally:
        # The figures took long to get, so they are printed even if the picture fails.
        if as_json:
            print_json(result.to_dict())
        else:
            print(*backtest_lines(problem, result, shutil.get_terminal_size().columns), sep="\n", flush=True)
    raise typer.Exit(status)


def _check_picture(path: Path, inputs: Sequence[Path]) -> None:
    if path.suffix.lower() not in _ENDINGS:
        raise InputError([Fault(str(path), f"the ending picks the format, and must be one of {', '.join(_ENDINGS)}")])
    if obstacle := obstacle_to_writing(path, inputs):
        raise InputError([Fault(str(path), obstacle)])
    require_extra("matplotlib", "plot", "--plot")
