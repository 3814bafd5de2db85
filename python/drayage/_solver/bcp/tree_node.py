"""A node of the branch-and-bound tree."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from drayage import _core
from drayage._model.matrix import Floats
from drayage._solver.bcp.master import Constraint

Space = _core.Arcs | _core.Pool | _core.Labeling
"""The routes that pricing chooses from: all over some arcs, those of a pool, or those of the thesis' labeling."""

Meanwhile = Callable[[Floats], None]
"""Looks for better plans during a long step, given the master's duals. It leaves the master as it is."""


class Unsettled(Exception):
    """Pricing ran out of memory, or the numbers ran out of precision. The tree node keeps the bound that it has."""


@dataclass
class TreeNode:
    """The plans that keep the branching `decisions`. Any that beats the incumbent uses only routes of `space`."""

    space: Space
    decisions: tuple[Constraint, ...] = ()
    bound: float = -math.inf
    fixed_at_gap: float = math.inf
    """The gap at which reduced-cost fixing last shrank `space`."""


@dataclass(frozen=True)
class Goal:
    """Connects a search of a tree to whoever started it, which may be a node of another tree."""

    cutoff: Callable[[], float]
    """Gives the cost from which plans are of no interest. It falls as better plans are found."""
    report: Callable[[float], None]
    """Is told each lower bound that is proven."""

    def raise_bound(self, node: TreeNode, bound: float) -> None:
        if bound > node.bound:
            node.bound = bound
            self.report(bound)

    def closes(self, node: TreeNode) -> bool:
        return node.bound >= self.cutoff()
