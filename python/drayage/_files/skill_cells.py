"""Reads the skills in a cell or an option, as people type them."""

import re
from collections.abc import Iterable

from drayage._files.cells import Cell, is_blank, spelling_aside, text_of

# A plus sign divides only between spaces, because C+E is the name of one driving licence.
_SEPARATOR = re.compile(r"[,;|/\r\n]|\s(?:and|&|\+)\s", re.IGNORECASE)
# pandas saves a column of lists in Python's notation: ['hazmat', 'tank'].
_LIST = re.compile(r"\[(.*)\]|\{(.*)\}", re.DOTALL)
# Single letters are not among these words, because N and X are endorsements of an American licence.
_ANSWERS = ("yes", "no", "true", "false")


def skill_names(cell: Cell, decimal: str | None = None) -> tuple[str, ...]:
    """Splits a text such as "hazmat, tank". A space alone does not divide, so a name may have several words."""
    text = text_of(cell).strip()
    if listed := _LIST.fullmatch(text):
        text = re.sub("['\"]", "", listed[1] or listed[2] or "")
    names = [] if is_blank(text) else [part.strip() for part in _SEPARATOR.split(text)]
    if answer := next((name for name in names if name.lower() in _ANSWERS), None):
        raise ValueError(
            f"must name skills, such as hazmat, and {answer!r} does not say which; for none, leave it empty"
        )
    return Spellings().unified(name for name in names if not is_blank(name))


class Spellings:
    """Gives each skill one spelling, so that Hazmat and HAZMAT in a spreadsheet are the same skill."""

    def __init__(self, known: Iterable[str] = ()) -> None:
        self._known = dict.fromkeys(known)
        self._first = {spelling_aside(name): name for name in reversed(self._known)}

    def unified(self, names: Iterable[str]) -> tuple[str, ...]:
        """Returns the names without repeats. One that is not known exactly takes the first spelling that was seen."""
        spelt = (name if name in self._known else self._first.setdefault(spelling_aside(name), name) for name in names)
        return tuple(dict.fromkeys(spelt))
