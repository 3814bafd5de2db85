"""Chooses which cuts to add. They are separated in `rust/core/src/cuts`."""

from drayage import _core
from drayage._solver.bcp.master import SLACK, Constraint, Master, Solution
from drayage._solver.runtime.search import Search


def add_cuts(search: Search, master: Master, solution: Solution, in_pool: bool = False) -> bool:
    """Adds violated cuts and drops loose ones. Returns whether any was added."""
    parameters, columns, values = search.parameters, master.columns, solution.values
    # Labels must remember an odd visit to each subset-row cut. On long routes that keeps them from dominating each
    # other, so there the cuts are small, have a limited memory, and come only after the capacity cuts.
    are_cheap = in_pool or master.has_short_routes(solution)
    cuts = []
    if parameters.capacity_cuts and not are_cheap:
        found = columns.capacity_cuts(values, parameters.capacity_cuts_a_round)
        cuts += [Constraint(row, ">=", least, "cut") for row, least in found]
    if parameters.subset_row_cuts and len(cuts) < parameters.enough_capacity_cuts:
        pairs = zip(master.constraints, solution.slacks, strict=True)
        binding = sum(constraint.row.is_subset_row and slack <= SLACK for constraint, slack in pairs)
        wanted = min(parameters.subset_rows_a_round, _core.MAX_SUBSET_ROWS - binding)
        size = len(search.compiled.groups) if are_cheap else parameters.subset_row_size
        found = columns.subset_row_cuts(values, wanted, size, limited_memory=not are_cheap) if wanted > 0 else []
        cuts += [Constraint(row, "<=", most, "cut") for row, most in found]
    if cuts:
        master.drop_loose(solution)
        master.add_constraints(cuts)
        search.count("cuts", len(cuts))
    return bool(cuts)
