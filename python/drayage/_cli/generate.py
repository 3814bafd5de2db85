"""`drayage generate`"""

from pathlib import Path
from typing import Annotated

import typer

import drayage
from drayage._cli.streams import json_text, print_json
from drayage._io.destination import write_atomically


def generate(
    requests: Annotated[int, typer.Argument(metavar="REQUESTS", help="How many requests, empties included.")] = 20,
    empty_pickups: Annotated[int, typer.Option(help="How many of them collect an empty (PE).")] = 0,
    empty_drops: Annotated[int, typer.Option(help="How many of them leave an empty (DE).")] = 0,
    seed: Annotated[int, typer.Option(help="The same seed gives the same day.")] = 0,
    uncertain: Annotated[
        bool, typer.Option("--uncertain", help="Add windows, rush hours and correlated travel times.")
    ] = False,
    network: Annotated[
        bool, typer.Option("--network", help="A network day: terminals, depots and yards in place of one port.")
    ] = False,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write the day to this .json file.")] = None,
) -> None:
    """Draw a synthetic day: a port day as in the thesis, or a network day."""
    day = drayage.generate(
        requests, empty_pickups=empty_pickups, empty_drops=empty_drops, seed=seed, uncertain=uncertain, network=network
    )
    write_problem(day, output)


def write_problem(problem: drayage.Problem, output: Path | None) -> None:
    """Writes the problem as JSON to the file, or without one to standard output."""
    if output is None:
        print_json(problem.to_dict())
    elif output.suffix.lower() == ".json":
        write_atomically(output, json_text(problem.to_dict()).encode())
    else:
        raise drayage.InputError([drayage.Fault(str(output), "a problem is written as JSON, so end the name in .json")])
