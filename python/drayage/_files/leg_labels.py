"""Says which labels in a table of travel times were matched loosely, and which were left out."""

import difflib
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drayage._files.cells import spelling_aside
from drayage._files.labels import Labels
from drayage._files.wording import some_of
from drayage._io.notes import note

_LEAST_LIKENESS = 0.65
# Comparing two names takes microseconds, and a table may have a million. The rarest names are compared first.
_MOST_COMPARISONS = 20_000

Indices = NDArray[np.intp]


class Ends(NamedTuple):
    """The two ends of each leg in a table, as indices into `names`."""

    names: Sequence[str]
    origins: Indices
    destinations: Indices
    departures: Indices | int = 0
    """A number from 0 for each leg's time of departure, if the table has those."""


def note_labels(table: str, ends: Ends, labels: Labels) -> None:
    """At most three notes, because one table may well serve many days and list many more places than this one has."""
    sites = sites_of(ends.names, labels)
    uses = np.bincount(np.concatenate([ends.origins, ends.destinations]), minlength=len(sites))
    used = [int(code) for code in np.argsort(uses, kind="stable") if uses[code]]

    def pair(code: int, site: int, word: str) -> str:
        return f"{ends.names[code][:100]!r} {word} {labels.sites[site]!r}"

    if loose := [code for code in used if sites[code] >= 0 and ends.names[code] != labels.sites[sites[code]]]:
        pairs = some_of([pair(code, sites[code], "is read as") for code in loose])
        note(f"{table} spells {_counted(len(loose), 'site')} in another way: {pairs}.", "travel")
    others = [code for code in used if sites[code] < 0]
    if meant := _likely_meant(ends, sites, others, labels.sites):
        pairs = some_of([pair(code, site, "for") for code, site in meant.items()])
        note(f"{table} may have misspelt {_counted(len(meant), 'site')}: {pairs}. Those times are left out.", "travel")
    if names := [repr(ends.names[code][:100]) for code in others if code not in meant]:
        places = _counted(len(names), "place")
        note(f"{table} also has times for {places} that the day does not have: {some_of(names)}.", "travel")


def sites_of(names: Sequence[str], labels: Labels) -> Indices:
    """The site that each name stands for, or -1."""
    return np.array([-1 if (site := labels.index(name)) is None else site for name in names], np.intp)


def _counted(count: int, noun: str) -> str:
    return f"a {noun}" if count == 1 else f"{count:,} {noun}s"


def _likely_meant(ends: Ends, sites: Indices, others: list[int], ids: Sequence[str]) -> dict[int, int]:
    """The site that each of the `others` may be a slip for, by its code.

    Such a name looks like the site's, and its legs fill gaps among the site's. A place of its own would have a leg to
    that site, or legs that the site has too.
    """
    if not others or not (meant := dict(_lookalikes(ends, sites, others, ids))):
        return {}
    corrected = sites.copy()
    corrected[list(meant)] = list(meant.values())
    origins, destinations = corrected[ends.origins], corrected[ends.destinations]
    legs = (ends.departures * len(ids) + origins) * len(ids) + destinations
    is_read = (sites[ends.origins] >= 0) & (sites[ends.destinations] >= 0)
    doubted = np.flatnonzero((origins >= 0) & (destinations >= 0) & (origins != destinations) & ~is_read)
    repeats = doubted[np.isin(legs[doubted], legs[is_read])]
    filling, repeating = (
        {*ends.origins[rows].tolist(), *ends.destinations[rows].tolist()} for rows in (doubted, repeats)
    )
    return {code: site for code, site in meant.items() if code in filling and code not in repeating}


def _lookalikes(ends: Ends, sites: Indices, others: list[int], ids: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Each name, and the site that looks most like it among those to which it has no leg."""
    others = others[: max(1, _MOST_COMPARISONS // len(ids))]
    row_of = np.full(len(sites), -1)
    row_of[others] = range(len(others))
    # The last row and the last column take the legs of all other names.
    is_linked = np.zeros((len(others) + 1, len(ids) + 1), bool)
    is_linked[row_of[ends.origins], sites[ends.destinations]] = True
    is_linked[row_of[ends.destinations], sites[ends.origins]] = True
    folded = [spelling_aside(site)[:100] for site in ids]
    for code, linked in zip(others, is_linked, strict=False):
        name = spelling_aside(ends.names[code])[:100]
        near = {folded[site]: site for site in np.flatnonzero(~linked[:-1]).tolist()}
        for match in difflib.get_close_matches(name, near, n=1, cutoff=_LEAST_LIKENESS):
            # Places are often numbered, and "Pier 12" is no slip for "Pier 13".
            if re.sub(r"\d+", "0", name) != re.sub(r"\d+", "0", match):
                yield code, near[match]
