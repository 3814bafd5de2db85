"""The ways to serve the groups of requests, and what each does to the truck's load."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

from drayage._model.request import Request, slots_for
from drayage._model.request_types import REQUEST_TYPES, Content

NOTHING, EMPTY, ORDINARY, SPECIAL = range(4)

Pool = tuple[int, str | None, str | None]
"""The size, the line and the equipment of empties that may stand in for each other."""


class Handling(NamedTuple):
    """A stop of a port day: the cargo that the truck gives and gets, the box's slots, and its line's number."""

    gives: int = NOTHING
    gets: int = NOTHING
    slots: int = 0
    line: int = 0


class Transfer(NamedTuple):
    """A stop of a network day: the classes of box that the truck gives and gets, or 0, and the loaded box's weight."""

    gives: int
    gets: int
    weight: float = 0.0


class Way(NamedTuple):
    """One way to serve a group. Sorting the ways brings equal effects together, which speeds up the search."""

    handling: Handling
    transfer: Transfer | None
    group: int
    type: str
    window: int = 0


def ways_at_a_port(groups: Sequence[Sequence[Request]]) -> list[Way]:
    # Only a pool that allows a street turn needs a number of its own, and fewer numbers keep the slots' automaton
    # small. Number 1 is for the empties that must come from the port, and 2 for those that must go there.
    lines: dict[Pool | None, int] = {
        pool: number for number, pool in enumerate(sorted(pools_with_street_turns(groups), key=repr), 3)
    }

    @functools.cache
    def handling(pool: Pool | None, slots: int, code: str) -> Handling:
        kind = REQUEST_TYPES[code]
        gives, gets = cargo_of(kind.gives, kind.special), cargo_of(kind.gets, kind.special)
        line = lines.get(pool, 1 if gives == EMPTY else 2) if EMPTY in (gives, gets) else 0
        return Handling(gives, gets, slots if gives or gets else 0, line)

    return sorted(
        Way(handling(pool_of(r), slots_for(r.size), code), None, index, code, window)
        for index, (r, *_) in enumerate(groups)
        for code in r.ways()
        for window in window_numbers(r)
    )


def window_numbers(request: Request) -> range:
    return range(len(request.windows) if request.windows else 1)


def pools_with_street_turns(groups: Sequence[Sequence[Request]]) -> set[Pool]:
    """The pools in which some request supplies an empty and some request needs one."""
    codes = {(pool_of(group[0]), code) for group in groups for code in group[0].ways()}
    served = [(pool, REQUEST_TYPES[code]) for pool, code in codes if pool]
    return {pool for pool, kind in served if kind.gets == "empty"} & {p for p, kind in served if kind.gives == "empty"}


def pool_of(request: Request) -> Pool | None:
    """None if the request forbids a street turn."""
    return (request.size, request.line, request.equipment) if request.street_turn else None


def cargo_of(content: Content | None, special: bool) -> int:
    return NOTHING if content is None else EMPTY if content == "empty" else SPECIAL if special else ORDINARY
