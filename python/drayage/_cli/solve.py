"""`drayage solve`"""

import re
from pathlib import Path
from typing import Annotated

import typer

import drayage
from drayage._cli.late_trucks import delays_of, time_now
from drayage._cli.options import AsJson, Outputs, Threads, TimeLimit, option
from drayage._cli.problem_file import ProblemFile, reads_problem
from drayage._cli.solving import check_outputs, solve_and_report


@reads_problem("output", "time_limit", "gap", "method", "threads", "seed")
def solve(
    file: ProblemFile,
    output: Outputs = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = 60,
    gap: Annotated[float, option("gap")] = 0,
    method: Annotated[str, option("method")] = "auto",
    threads: Threads = None,
    seed: Annotated[int, option("seed")] = 0,
    initial: Annotated[Path | None, typer.Option(metavar="PLAN", help="Start from this earlier plan.")] = None,
    lock: Annotated[
        list[str] | None, typer.Option(metavar="TRUCKS", help="Keep the routes of these trucks of --initial: 1,3.")
    ] = None,
    now: Annotated[
        str | None, typer.Option(metavar="TIME", help="Keep what --initial has done by this time, and plan the rest.")
    ] = None,
    late: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TRUCK=MINUTES", help="With --now: a truck that runs late, as 3=20 or Ana=45. Repeatable."
        ),
    ] = None,
) -> None:
    """Plan a day at the least cost, and print it."""
    check_outputs(output, file.paths() + ([initial] if initial else []))
    problem = file.read()
    earlier = drayage.read_plan(initial) if initial else None
    routes = earlier.routes if isinstance(earlier, drayage.Plan) else earlier
    locked = _route_indices(lock or [], None if routes is None else len(routes))
    settings = {"time_limit": time_limit, "gap": gap, "method": method, "threads": threads, "seed": seed}
    moment = {"now": time_now(now), "delays": delays_of(late or [], problem, earlier)}
    solve_and_report(problem, output, as_json, initial=earlier, locked=locked, **moment, **settings)


def _route_indices(lock: list[str], routes: int | None) -> list[int]:
    """Turns the numbers in --lock into indices. They count from 1, because the printed plan does."""
    if lock and routes is None:
        raise drayage.InputError([drayage.Fault("--lock", "needs --initial, the plan whose routes are to be kept")])
    indices = {str(index + 1): index for index in range(routes or 0)}
    numbers = [number for text in lock for number in re.split(r"[,\s]+", text.strip(", "))]
    if unknown := [number for number in numbers if number not in indices]:
        trucks = f"its trucks are numbered 1 to {routes}" if routes else "it has no routes"
        causes = [f"the initial plan has no truck {number!r}; {trucks}" for number in unknown]
        raise drayage.InputError(drayage.Fault("--lock", cause) for cause in causes)
    return sorted({indices[number] for number in numbers})
