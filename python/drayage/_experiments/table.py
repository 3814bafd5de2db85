"""A measured table, as Markdown and as CSV."""

import csv
import io
import statistics
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from drayage._experiments.runs import Result

NO_FIGURE = "-"


class Table(NamedTuple):
    title: str
    rows: Sequence[Mapping[str, object]]
    """By column. The first row has every column."""
    notes: Sequence[str]
    seeds: str
    pictures: Mapping[str, bytes] = {}
    """By the ending of their file's name."""

    def markdown(self, provenance: Mapping[str, str]) -> str:
        """The columns are padded, so that it also reads well in a terminal."""
        columns = list(self.rows[0])
        lines = [columns, *([str(row.get(column, NO_FIGURE)) for column in columns] for row in self.rows)]
        widths = [max(2, *map(len, cells)) for cells in zip(*lines, strict=True)]
        lines.insert(1, ["-" * (width - 1) + ":" for width in widths])
        grid = ["| " + " | ".join(map(str.rjust, line, widths)) + " |" for line in lines]
        facts = [f"{name.capitalize()}: {value}." for name, value in {"seeds": self.seeds, **provenance}.items()]
        return "\n".join([f"# {self.title}", "", *grid, "", *(f"- {note}" for note in (*self.notes, *facts)), ""])


def as_csv(rows: Sequence[Mapping[str, object]], constants: Mapping[str, str]) -> bytes:
    columns, text = dict.fromkeys(column for row in (*rows, constants) for column in row), io.StringIO()
    writer = csv.DictWriter(text, list(columns))
    writer.writeheader()
    writer.writerows({**{key: value for key, value in row.items() if value != NO_FIGURE}, **constants} for row in rows)
    return text.getvalue().encode()


def mean(values: Iterable[float], digits: int) -> str:
    listed = list(values)
    return f"{statistics.fmean(listed):z.{digits}f}" if listed else NO_FIGURE


def solved(results: Iterable[Result]) -> list[Result]:
    return [result for result in results if result["outcome"] == "solved"]


def select(results: Iterable[Result], **settings: Any) -> list[Result]:
    return [result for result in results if all(result[key] == value for key, value in settings.items())]


def outcomes(results: Iterable[Result]) -> str:
    return ", ".join(f"{count} {outcome}" for outcome, count in Counter(r["outcome"] for r in results).most_common())
