"""A good plan hides a false bound, so proofs are tested with the heuristics off, against an imagined plan.

That plan costs a hair more than the optimum. The gap is then as small as it can be from the start, and reduced-cost
fixing removes as much as it ever will. If it removes too much, or a bound is too high, the optimum is never found.
"""

import pytest

import drayage
from drayage import _core
from drayage._solver.runtime.incumbent import Incumbent
from support.devices import without

HEURISTICS = ("primal heuristics", "heuristic_pricing", "listing", "cost_unit")
# A master that keeps its columns would often hold the optimum from before the fixing.
FEW_COLUMNS = {"kept_columns": 2, "kept_columns_a_group": 0}
# The devices that are switched off as well, so that the one under test has to do its part.
FIXINGS = {
    "fix_arcs": ("enumeration", "cuts"),
    "enumerate": ("arc_fixing", "cuts"),
    "fix_routes": ("arc_fixing", "cuts"),
}


def relying_on(fixing):
    return without(*HEURISTICS, *FIXINGS[fixing], **FEW_COLUMNS)


def fix_too_eagerly(patch, fixing, share):
    """Plants a fault: this way of fixing keeps only the routes within a share of the gap."""
    fix = getattr(_core.Pricer, fixing)

    def too_eagerly(pricer, space, duals, gap, *others):
        result = fix(pricer, space, duals, share * gap, *others)
        return (result[0], result[1] / share * (1 + 1e-12)) if isinstance(result, tuple) else result

    patch.setattr(_core.Pricer, fixing, too_eagerly)


def false_proofs(days, method):
    """Yields the names of the days on which the search proves a bound above the optimum."""
    adopt = Incumbent._adopt
    for problem, best in days:

        def with_an_imagined_plan(incumbent, *arguments, imagined=1.00001 * best):
            adopt(incumbent, *arguments)
            incumbent.cutoff = min(incumbent.cutoff, imagined)

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Incumbent, "_adopt", with_an_imagined_plan)
            plan = drayage.solve(problem, method=method)
        assert plan.status in ("optimal", "infeasible"), problem.name
        if (plan.status, plan.cost) != ("optimal", pytest.approx(best, rel=1e-6)):
            yield problem.name
