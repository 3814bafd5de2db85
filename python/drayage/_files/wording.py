"""Keeps a note short, however much it has to name."""

from collections.abc import Collection, Iterable


def some_of(phrases: Iterable[str], joint: str = "and", most: int = 5) -> str:
    """Joins at least one phrase as a sentence would: "a, b and c", or "a, b, c, d, e and 7 more"."""
    texts = list(phrases)
    *first, last = texts if len(texts) <= most else [*texts[:most], f"{len(texts) - most:,} more"]
    return f"{', '.join(first)} {joint} {last}" if first else last


def rows_named(rows: Collection[int], most: int = 5) -> str:
    return f"row{'s' * (len(set(rows)) > 1)} {some_of(map(str, sorted(set(rows))), most=most)}"
