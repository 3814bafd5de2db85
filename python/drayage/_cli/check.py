"""`drayage check`"""

from pathlib import Path

import typer
from rich.console import Console

import drayage
from drayage._cli.exit_status import ExitStatus
from drayage._cli.options import AsJson
from drayage._cli.problem_file import ProblemFile, reads_problem
from drayage._cli.streams import print_json
from drayage._report.terminal import print_verdict


@reads_problem()
def check(file: ProblemFile, plan: Path, as_json: AsJson = False) -> None:
    """Work out a plan's times, loads and cost afresh, and list every rule that it breaks."""
    problem = file.read()
    verdict = drayage.check(problem, drayage.read_plan(plan))
    if as_json:
        print_json(verdict.to_dict())
    else:
        print_verdict(problem, verdict, Console())
    raise typer.Exit(ExitStatus.DONE if verdict.valid else ExitStatus.FAILED)
