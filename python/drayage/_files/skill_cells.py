"""Reads the skills in a cell or an option, as people type them."""

from collections.abc import Iterable

from drayage._files.cells import Cell, spelling_aside, text_of
from drayage._files.name_lists import listed_names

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


class Spellings:
    """Gives each skill one spelling, so that Hazmat and HAZMAT in a spreadsheet are the same skill."""

    def __init__(self, known: Iterable[str] = ()) -> None:
        self._known = dict.fromkeys(known)
        self._first = {spelling_aside(name): name for name in reversed(self._known)}

    def unified(self, names: Iterable[str]) -> tuple[str, ...]:
        """Returns the names without repeats. One that is not known exactly takes the first spelling that was seen."""
        spelt = (name if name in self._known else self._first.setdefault(spelling_aside(name), name) for name in names)
        return tuple(dict.fromkeys(spelt))
