"""What a problem remembers of the files that it was read from."""

from typing import NamedTuple


class Account(NamedTuple):
    """It is no part of the problem's JSON, and makes no problem differ from another."""

    notes: tuple[tuple[str, frozenset[str]], ...] = ()
    """Each note, and the keys of the problem that it describes."""
    headers: tuple[str, ...] = ()
    """The orders' columns that are kept in the requests' `details`, in the sheet's order and with the empty ones."""
    understood: frozenset[str] = frozenset()
    """Those of `headers` that also became keys. A driver's sheet would only repeat itself if it showed them."""
