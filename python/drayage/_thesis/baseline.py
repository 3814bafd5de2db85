"""What the thesis' methods have in common."""

from drayage._solver.compiled import Compiled
from drayage._solver.methods import Method
from drayage._solver.parameters import Parameters

AS_PUBLISHED = Parameters(most_copies=1, background_lns=False)
"""The thesis merges no requests, and runs no heuristic beside its search."""


class Baseline(Method):
    def tuning(self) -> Parameters:
        return AS_PUBLISHED


def types_of_nodes(compiled: Compiled) -> list[str]:
    """The type in which each node serves a request, or "" for a start, a finish or a reload."""
    return [way.type for way in compiled.ways] + [""] * (len(compiled.instance.nodes) - len(compiled.ways))
