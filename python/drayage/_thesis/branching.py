"""Strong branching with a memory. Without cuts trees are large, and the same candidates keep returning."""

import math

from drayage import _core
from drayage._solver.bcp.branching import branching_rows, children, lift, sides_of
from drayage._solver.bcp.master import Master, Solution
from drayage._solver.bcp.tree_node import TreeNode
from drayage._solver.runtime.search import Search

_CANDIDATES = 60
_TRIALS = 6


class Brancher:
    def __init__(self) -> None:
        self._merits: dict[_core.Row, float] = {}

    def branch(self, search: Search, master: Master, node: TreeNode, solution: Solution) -> list[TreeNode]:
        """Splits on the number of trucks or the use of an edge, whichever promises to lift both children most."""
        candidates = dict(branching_rows(search, master, solution, _CANDIDATES))
        master.drop_loose(solution)

        untried = [row for row in candidates if row not in self._merits]
        for row in untried[: _TRIALS if node.decisions else None]:
            lifts = (lift(search, master, node, solution, side, math.inf) for side in sides_of(row, candidates[row]))
            self._merits[row] = math.prod(lifts) / _distance(candidates[row])
        best = max(candidates, key=lambda row: self._merits.get(row, 0) * _distance(candidates[row]), default=None)
        return [] if best is None else children(node, sides_of(best, candidates[best]))


def _distance(value: float) -> float:
    """How far the value must move in one child, times how far in the other."""
    return (value % 1) * (1 - value % 1)
