"""Keeps a note short, however much it has to name."""

from collections.abc import Sequence

_MOST_NAMED = 5


def some_of(phrases: Sequence[str]) -> str:
    """Joins at least one phrase as a sentence would: "a, b and c", or "a, b, c, d, e and 7 more"."""
    *first, last = (
        phrases if len(phrases) <= _MOST_NAMED else [*phrases[:_MOST_NAMED], f"{len(phrases) - _MOST_NAMED:,} more"]
    )
    return f"{', '.join(first)} and {last}" if first else last
