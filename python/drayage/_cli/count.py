"""`drayage count`"""

import dataclasses
import re
from collections import Counter
from pathlib import Path
from typing import Annotated, Any

import typer

import drayage
from drayage._cli.options import AsJson
from drayage._cli.problem_file import takes_read_flags
from drayage._cli.streams import print_json
from drayage._files.settings import read_settings
from drayage.thesis import RouteCount, count_routes, richest_mix

_TYPE_AND_NUMBER = re.compile(r"([A-Za-z]+)=(\d{1,9})", re.ASCII)


@takes_read_flags
def count(
    flags: dict[str, Any],
    requests: Annotated[
        list[str] | None, typer.Argument(metavar="FILE | TYPE=N...", help="A day, or a mix such as PE=10 DE=10.")
    ] = None,
    richest: Annotated[
        int | None, typer.Option(metavar="REQUESTS", help="Find the mix of this many that has the most routes.")
    ] = None,
    max_stops: Annotated[int | None, typer.Option(metavar="N", help="Requests in a route.")] = None,
    lim: Annotated[int | None, typer.Option(metavar="N", help="Heuristic 1: PE and DE stops in a route.")] = None,
    m: Annotated[int | None, typer.Option(metavar="N", help="Heuristic 2: go on to one of the N nearest.")] = None,
    samples: Annotated[int, typer.Option(metavar="N", help="For an estimate: routes of each length.")] = 20_000,
    seed: Annotated[int, typer.Option(help="The same seed gives the same estimate.")] = 0,
    as_json: AsJson = False,
) -> None:
    """Count the feasible routes: exactly from the number of each type, or by sampling under windows and shifts."""
    if (richest is None) == (not requests) and (requests or "settings" not in flags):
        raise drayage.InputError("give one of a file, a mix such as PE=10 DE=10, and --richest")
    if max_stops is not None and "settings" in flags:
        # Otherwise the smaller of the two limits would hold.
        flags["settings"] = read_settings(flags["settings"], flags.get("encoding")).for_command((), ["max_stops"])
    day = richest_mix(richest, max_stops=max_stops, lim=lim) if richest is not None else _day(requests or [], flags)
    if flags and not isinstance(day, drayage.Problem):
        cause = "needs a file: a mix has only types"
        raise drayage.InputError(drayage.Fault("--" + name.replace("_", "-"), cause) for name in flags)
    found = count_routes(day, max_stops=max_stops, lim=lim, m=m, samples=samples, seed=seed)
    mix = day if richest is not None and isinstance(day, dict) else None
    if as_json:
        print_json(dataclasses.asdict(found) | ({} if mix is None else {"mix": mix}))
        return
    if mix:
        print("Richest mix found:", *(f"{code}={number}" for code, number in mix.items()))
    print(*_lines(found), sep="\n", flush=True)


def _day(words: list[str], flags: dict[str, Any]) -> drayage.Problem | dict[str, int]:
    if not words:
        return drayage.read(None, **flags)
    if len(words) == 1 and ("=" not in words[0] or Path(words[0]).suffix[1:].isalpha()):
        return drayage.read(words[0], **flags)
    if wrong := [word for word in words if not _TYPE_AND_NUMBER.fullmatch(word)]:
        raise drayage.InputError(drayage.Fault(word, "is not a type and a whole number, like PE=10") for word in wrong)
    mix: Counter[str] = Counter()
    for code, _, number in (word.upper().partition("=") for word in words):
        mix[code] += int(number)
    return dict(mix)


def _lines(found: RouteCount) -> list[str]:
    def shown(number: int, error: float | None) -> str:
        return f"{number:,}" if error is None else f"about {number:.3g} (standard error {error:.2g})"

    lines = [f"Distinct routes: {shown(found.routes, found.standard_error)}"]
    if found.by_start is not None:
        lines.append(f"Once for each starting load, as in the thesis: {shown(found.by_start, found.by_start_error)}")
    if found.summands is not None:
        lines.append(f"Sequences of types (summands): {found.summands:,}")
    return lines
