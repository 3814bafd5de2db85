"""The method `auto`: branch, cut and price, with enumeration wherever the gap allows it, and heuristics beside it."""

import contextlib
import functools
from dataclasses import dataclass, field

from drayage._errors import SolverError
from drayage._solver.bcp.explore import explore
from drayage._solver.bcp.haulage_bound import haulage_bound
from drayage._solver.bcp.listing import is_small, solve_by_listing
from drayage._solver.bcp.relaxed_bound import relaxed_bound
from drayage._solver.bcp.root import first_master, root_arcs, whole_problem
from drayage._solver.bcp.stabilization import first_duals, stabilize
from drayage._solver.bcp.tree import search_tree
from drayage._solver.bcp.tree_node import TreeNode, Unsettled
from drayage._solver.methods import Method
from drayage._solver.parameters import Parameters
from drayage._solver.primal.improver import Improver
from drayage._solver.primal.neighbourhoods import ExactNeighbourhoods
from drayage._solver.runtime.search import OutOfScale, Search


@dataclass(frozen=True)
class Auto(Method):
    parameters: Parameters = field(default_factory=Parameters)

    def tuning(self) -> Parameters:
        return self.parameters

    def run(self, search: Search) -> None:
        solve_exactly(search)
        work, groups = self.parameters.last_lns_work_a_group, len(search.compiled.groups)
        if search.incumbent.score.missing:
            # The proof that not all can be served may be so quick that the LNS has had no time to serve most.
            search.run_lns(work * groups)
        if not search.incumbent.is_proven:
            # The proof ran out of memory or precision, but the time that is left may still give a better plan.
            for step in range(groups**2):
                search.run_lns(work * step)
                search.poll()
        if not search.incumbent.is_proven:
            raise SolverError("a proof would need more memory or more precision than the solver has")


def solve_exactly(search: Search) -> None:
    """Searches the whole tree. It starts again if a new plan shows that costs are of another order of magnitude."""
    while not search.incumbent.is_proven:
        search.run_lns(search.parameters.first_lns_work)
        with contextlib.suppress(OutOfScale):
            with search.at_present_scale():
                _solve_at_one_scale(search)
            return


def _solve_at_one_scale(search: Search) -> None:
    """Few labels dominate under uncertainty, with paid waiting, or where driving is free. Listing every route can then
    be far quicker than pricing. That is tried first on an uncertain day, and on a small day once pricing proves slow.
    """
    if search.compiled.traffic:
        if solve_by_listing(search):
            return
        whole_problem(search).report(relaxed_bound(search))
    elif is_small(search):
        with search.attempt(search.parameters.work_before_listing):
            _branch_cut_and_price(search)
            return
        if solve_by_listing(search):
            return
    else:
        whole_problem(search).report(haulage_bound(search))
    _branch_cut_and_price(search)


def _branch_cut_and_price(search: Search) -> None:
    goal, arcs = whole_problem(search), root_arcs(search)
    master, root = first_master(search), TreeNode(arcs, bound=search.incumbent.lower_bound)
    improver = Improver(search, master, arcs, ExactNeighbourhoods(search, solve_exactly))
    with contextlib.suppress(Unsettled):
        dive_early = functools.partial(improver.start_early, root)
        improver.catch_up(root, stabilize(search, master, root, goal, first_duals(search, master), dive_early))
    search_tree(search, master, root, goal, functools.partial(explore, improver.catch_up))
