"""`drayage frontier`"""

import shutil
from collections.abc import Sequence
from typing import Annotated

import typer

import drayage
from drayage._cli.exit_status import ExitStatus
from drayage._cli.options import AsJson, Days, DaySeed, Threads, TimeLimit
from drayage._cli.problem_file import ProblemFile, reads_problem
from drayage._cli.streams import complain, print_json
from drayage._diagnosis.law_advice import notes_on_the_law
from drayage._report.safety import frontier_lines
from drayage._safety.frontier import EPSILONS

_EPSILON_HELP = f"A limit on each route's risk. May be repeated; by default {', '.join(map(str, EPSILONS))}."


@reads_problem("time_limit", "threads")
def frontier(
    file: ProblemFile,
    epsilon: Annotated[list[float] | None, typer.Option(help=_EPSILON_HELP)] = None,
    time_limit: TimeLimit = 60,
    samples: Days = 100_000,
    seed: DaySeed = 0,
    threads: Threads = None,
    as_json: AsJson = False,
) -> None:
    """Show the price of safety: cost against risk for several limits, beside the plan for mean times."""
    try:
        points = drayage.frontier(
            file.read(), epsilon or EPSILONS, time_limit=time_limit, samples=samples, seed=seed, threads=threads
        )
    except KeyboardInterrupt as interrupt:
        if finished := getattr(interrupt, "points", None):
            print_frontier(file.read(), finished, as_json)
        raise typer.Exit(ExitStatus.INTERRUPTED) from None
    print_frontier(file.read(), points, as_json)
    is_served = all(point.plan.status in ("optimal", "feasible") for point in points)
    raise typer.Exit(ExitStatus.DONE if is_served else ExitStatus.FAILED)


def print_frontier(problem: drayage.Problem, points: Sequence[drayage.FrontierPoint], as_json: bool = False) -> None:
    if as_json:
        print_json([point.to_dict() for point in points])
    else:
        print(*frontier_lines(problem, points, shutil.get_terminal_size().columns), sep="\n", flush=True)
        for advice in notes_on_the_law(problem):
            complain("note", advice)
