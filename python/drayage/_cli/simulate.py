"""`drayage simulate`"""

import shutil
from pathlib import Path
from typing import Annotated

import typer

import drayage
from drayage._cli.options import AsJson, Days, DaySeed
from drayage._cli.problem_file import ProblemFile, reads_problem
from drayage._cli.streams import print_json
from drayage._report.safety import simulation_lines


@reads_problem()
def simulate(
    file: ProblemFile,
    plan: Path,
    samples: Days = 100_000,
    seed: DaySeed = 0,
    replay: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Drive the observed days in this file, not sampled ones.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Drive a plan on many days of uncertain traffic, and count the missed windows."""
    result = drayage.simulate(file.read(), drayage.read_plan(plan), samples, seed, replay=replay or False)
    if as_json:
        print_json(result.to_dict())
    else:
        lines = simulation_lines(result, shutil.get_terminal_size().columns, None if replay else file.read())
        print(*lines, sep="\n", flush=True)
