"""Reads an order's type: by the model's names, or from the trade's words, which may stand in several columns."""

import functools
import re

from drayage._files.cells import Cell, flag, text_of
from drayage._files.columns import plain
from drayage._model.request_types import REQUEST_TYPES, SHORT_CODES, RequestType

PORT = "PORT"
CANCELLED = "CANCELLED"
"""The type of a row that gives no request, and only keeps its site."""
TERMINAL, DEPOT, YARD = ROLES = ("TERMINAL", "DEPOT", "YARD")
"""The types of the rows that give the places of a network day."""

_TYPES = {
    plain(name).replace(" ", ""): name
    for name in (*(kind.long_name for kind in REQUEST_TYPES.values()), *REQUEST_TYPES, PORT, CANCELLED)
} | {"canceled": CANCELLED}
ORDER_TYPES = [name for name in _TYPES.values() if name not in (PORT, CANCELLED)]

Words = frozenset[str]
"""What a cell says of a move, in the keys of `_SYNONYMS`."""

_SYNONYMS = {
    "import": "import imports imp im i inbound ib",
    "export": "export exports exp ex e outbound ob",
    "empty": "empty empties mt mty",
    "live": "live l lu ll wait stay",
    "drop": "drop dropoff dropped d dp dh spot",
    "pick": "pick pickup hook pull collect collection",
    "return": "return termination terminate",
    "deliver": "delivery deliver",
    "unload": "unload unloading",
    "load": "load loading",
    "": "and n up off with only order move container full loaded laden fcl ocean dray drayage",
}
_MEANINGS = {word: meaning for meaning, words in _SYNONYMS.items() for word in words.split()}
_LONG_NAMES = {kind.long_name for kind in REQUEST_TYPES.values()}


def type_name(cell: Cell, decimal: str | None = None) -> str:
    """Returns the model's name for a type. Any other text is passed on as it is."""
    return _TYPES.get(plain(cell).replace(" ", ""), text_of(cell))


def type_called(name: str) -> RequestType | None:
    """The type that has this code or long name, if any."""
    return REQUEST_TYPES.get(SHORT_CODES.get((name, False), name))


def roles_of(cell: Cell) -> set[str]:
    """The roles in a type such as "TERMINAL" or "yard, depot". It is empty for any other type."""
    words = set(plain(cell).upper().split()) - {"AND"}
    return words if words <= {*ROLES} else set()


def is_named(name: str) -> bool:
    """Whether a result of `type_name` is complete as it stands."""
    return name in ORDER_TYPES or name in (PORT, CANCELLED) or bool(roles_of(name))


def known_type(cell: Cell, decimal: str | None = None) -> str:
    """Like `type_name`, but it raises `ValueError` for a text that says nothing of a move."""
    if not is_named(name := type_name(cell)):
        words_of(cell)
    return name


@functools.lru_cache(maxsize=256)
def words_of(cell: Cell, decimal: str | None = None) -> Words:
    # One unknown word may change everything, as in "Import Pre-pull", so it is not passed over.
    words = plain(re.sub(r"(?i)\bd ?[&/] ?[hp]\b", "drop", re.sub("(?<=[a-z])(?=[A-Z])", " ", text_of(cell)))).split()
    if not words or any(word not in _MEANINGS for word in words):
        raise ValueError(f"must say import, export or empty return, or live or drop, not {text_of(cell)!r}")
    return frozenset(_MEANINGS[word] for word in words) - {""}


def live_or_drop(cell: Cell, yes: str, no: str) -> Words:
    """Reads a column headed by one of the two ways, which may answer with yes or no."""
    try:
        return frozenset([yes if flag(cell) else no])
    except ValueError:
        return words_of(cell)


def words_of_name(name: str) -> Words:
    long_name = REQUEST_TYPES[name].long_name if name in REQUEST_TYPES else name
    return words_of(long_name) if long_name in _LONG_NAMES - {"visit"} else frozenset()


@functools.cache
def ways_in(words: Words) -> tuple[str, ...]:
    """The types that may serve an order of which this is said. There are none if it is too little or contradictory."""
    if "empty" in words:
        is_taken, is_brought = words & {"return", "pick"}, words & {"drop", "deliver"}
        # "Import, drop and pick empty" is two moves, and the loaded one must not be lost.
        is_loaded_too = words & {"import", "export"} and (
            words & {"live", "load", "unload"} or (is_taken and is_brought)
        )
        if is_loaded_too or "unload" in words or {"drop", "pick"} <= words or not (is_taken or is_brought):
            return ()
        return ("empty-pickup",) if is_taken else ("empty-drop",)
    is_import, is_export = "import" in words, "export" in words
    if not is_import and not is_export:
        is_import, is_export = "unload" in words, {"live", "load"} <= words
    if is_import == is_export or "return" in words:
        return ()
    live, dropped = ("import-live", "import-drop") if is_import else ("export-live", "export-pickup")
    is_live, is_dropped = "live" in words, "drop" in words or (is_export and "pick" in words and "live" not in words)
    return (live, dropped) if is_live == is_dropped else (live,) if is_live else (dropped,)
