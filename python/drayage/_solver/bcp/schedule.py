"""The pricing schedule, which keeps cheap and dear pricing passes in balance."""

import contextlib
from collections import Counter
from collections.abc import Hashable, Iterator

from drayage._solver.runtime.search import Search

EXACT = "exact"


class Schedule:
    """Remembers how much work each kind of pass last took, and when it ended."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._work: Counter[Hashable] = Counter()
        self._ended: Counter[Hashable] = Counter()

    @property
    def exact_work(self) -> int:
        """The work of the last exact pass over arcs. Pricing a pool does not count."""
        return self._work[EXACT]

    def last_work(self, kind: Hashable) -> int:
        return self._work[kind]

    @contextlib.contextmanager
    def measuring(self, kind: Hashable) -> Iterator[None]:
        started = self._search.work
        yield
        self._work[kind], self._ended[kind] = self._search.work - started, self._search.work

    def is_due(self, kind: Hashable) -> bool:
        """A kind of pass is due once the search has spent twice its work on other things."""
        return 2 * self._work[kind] <= self._search.work - self._ended[kind]
