"""The line that shows a long solve at work."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.live import Live
from rich.text import Text

from drayage import Progress

_QUIET_SECONDS = 0.5


class _Line:
    """The text of the line. It has its own clock, so the seconds run on while the solver reports nothing new."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._figures: list[str] = []

    def update(self, progress: Progress) -> None:
        figures = [
            None if progress.cost is None else f"cost {progress.cost:,.2f}",
            None if progress.lower_bound is None else f"bound {progress.lower_bound:,.2f}",
            None if progress.gap is None else f"gap {progress.gap:.2%}",
        ]
        self._figures = [figure for figure in figures if figure]

    def __rich__(self) -> Text:
        seconds = time.monotonic() - self._started
        parts = [f"{seconds:.0f} s", *(self._figures or ["searching"]), "(Ctrl-C keeps the best plan)"]
        return Text("  ".join(parts) if seconds > _QUIET_SECONDS else "", no_wrap=True, overflow="ellipsis")


@contextmanager
def live_line() -> Iterator[Callable[[Progress], None] | None]:
    """Yields a `progress` callback whose line on standard error is erased at the end, or None off a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    line = _Line()
    with Live(line, console=Console(stderr=True), transient=True, redirect_stdout=False):
        yield line.update
