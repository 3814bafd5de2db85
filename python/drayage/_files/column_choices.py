"""The option `column`, by which the user says what a header means."""

import copy
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from drayage._errors import Fault, InputError
from drayage._files.cells import Cell, spelling_aside, text_of
from drayage._io.notes import note
from drayage._model.faults import suggestion

DETAILS = "details"
"""The key of a column that is only to be carried along."""


class Choices:
    def __init__(self, option: Any = (), keys: Collection[str] = ()) -> None:
        """`keys` are those of every kind of table."""
        pairs = _pairs(option)
        self._chosen: dict[str, tuple[str, str]] = {}
        self._headers: list[str] = []
        self._used: set[str] = set()
        known, faults = [*keys, DETAILS], []
        for header, name in pairs:
            # It is easy to forget which comes first, and the key shows it.
            if _as_key(name) not in known and header in known:
                header, name = name, header
            if _as_key(name) not in known:
                hint = suggestion(name, known) or f"; the keys are {', '.join(dict.fromkeys(known))}"
                faults.append(Fault("option column", f"unknown key {name!r}{hint}"))
            self._chosen[spelling_aside(header)] = header, _as_key(name)
        if faults:
            raise InputError(faults)

    def key_of(self, header: Cell) -> str | None:
        choice = self._chosen and self._chosen.get(spelling_aside(text_of(header)))
        return choice[1] if choice else None

    def over(self, keys: Mapping[str, str]) -> "Choices":
        """These choices for one table, with keys for some of the headers that the user has not named."""
        both = copy.copy(self)
        both._chosen = {spelling_aside(header): (header, key) for header, key in keys.items()} | self._chosen
        return both

    def meet(self, headers: Sequence[str], keys: Collection[str]) -> None:
        """Tells of a table that is read, which may have these keys."""
        self._headers += headers
        self._used.update(spelling_aside(header) for header in headers if self.key_of(header) in (DETAILS, *keys))

    def refuse_unused(self) -> None:
        """A choice that meets no column is most likely misspelt, and its column would then not bind."""
        seen, faults = set(map(spelling_aside, self._headers)), []
        for folded, (header, key) in self._chosen.items():
            if folded in self._used:
                continue
            if folded in seen:
                faults.append(f"the table with the column {header!r} has no key {key}")
            elif key == DETAILS:
                note(f"No table has the column {header!r}, which the option column names.")
            else:
                faults.append(f"no table has a column {header!r}{suggestion(header, self._headers)}")
        if faults:
            raise InputError(Fault("option column", cause) for cause in faults)


def _as_key(name: str) -> str:
    return "_".join(name.lower().replace("-", " ").split())


def _pairs(option: Any) -> list[tuple[str, str]]:
    given = [option] if isinstance(option, str) else option
    if isinstance(given, Mapping):
        pairs = list(given.items())
    elif isinstance(given, list | tuple):
        pairs = [text.rpartition("=")[::2] if isinstance(text, str) else (text, "") for text in given]
    else:
        pairs = [(given, "")]
    if not all(isinstance(text, str) and text.strip() for pair in pairs for text in pair):
        cause = f"must give a header and its key, such as 'Ship To=site', not {option!r:.100}"
        raise InputError([Fault("option column", cause)])
    return [(header.strip(), key.strip()) for header, key in pairs]
