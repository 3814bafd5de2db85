"""Reads the skills in a cell or an option, as people type them."""

import re
from collections.abc import Iterable

from drayage._files.cells import Cell, flag, spelling_aside, text_of
from drayage._files.name_lists import listed_names
from drayage._files.vocabulary import Term

# Single letters are not among these words, because N and X are endorsements of an American licence.
_ANSWERS = ("yes", "no", "true", "false")


def skill_names(cell: Cell, decimal: str | None = None) -> tuple[str, ...]:
    """Reads a text such as "hazmat, tank"."""
    names = listed_names(text_of(cell))
    if answer := next((name for name in names if name.lower() in _ANSWERS), None):
        raise ValueError(
            f"must name skills, such as hazmat, and {answer!r} does not say which; for none, leave it empty"
        )
    return Spellings().unified(names)


def _ticked(cell: Cell, decimal: str | None) -> bool:
    """Under Hazmat, a UN number or a class of dangerous goods says yes too."""
    text = text_of(cell).lower()
    if re.fullmatch(r"(?:non?[- ]?|not )haz\w*|not required", text):
        return False
    return bool(
        re.fullmatch(r"un ?\d{4}.*|(?:class )?[1-9](?:\.[1-6])?|haz\w*|yes\W.*|required|[\u2713\u2714]", text)
    ) or flag(cell)


SKILL_TERMS = {
    skill: Term(_ticked, [f"(?:is)?(?:{names})(?:required|needed|endorsement|endorsed|certified|card|permit|yn|flag)?"])
    for skill, names in {
        "hazmat": "hazmat|haz|hazardous|adr|imdg|dg|dangerousgoods",
        "genset": "genset",
        "overweight": "overweight|ow",
        "twic": "twic",
        "triaxle": "triaxle",
        "bonded": "bonded",
    }.items()
}
"""The skills that have a column of yes and no, among the orders and in the fleet."""


def skill_meant(name: str) -> str | None:
    """The key of `SKILL_TERMS` for a name such as "ADR"."""
    word = "".join(re.findall(r"[^\W_]+", name.casefold()))
    return next((skill for skill, term in SKILL_TERMS.items() if re.fullmatch(term.headers[0], word)), None)


class Spellings:
    """Gives each skill one spelling, so that Hazmat and HAZMAT in a spreadsheet are the same skill."""

    def __init__(self, known: Iterable[str] = ()) -> None:
        self._known = dict.fromkeys(known)
        self._first = {spelling_aside(name): name for name in reversed(self._known)}

    def unified(self, names: Iterable[str]) -> tuple[str, ...]:
        """Returns the names without repeats. One that is not known exactly takes the first spelling that was seen."""
        spelt = (name if name in self._known else self._first.setdefault(spelling_aside(name), name) for name in names)
        return tuple(dict.fromkeys(spelt))
