"""The methods and studies of F. Bomboi, "New Routing Problems with possibly correlated travel times" (2020).

The methods are baselines, for `solve(problem, method=...)`.
"""

from drayage._experiments.normality import Normality, normality
from drayage._thesis.branch_and_price import BranchAndPrice
from drayage._thesis.counting import RouteCount, count_routes
from drayage._thesis.enumeration import Enumeration
from drayage._thesis.node_arc import NodeArc
from drayage._thesis.richest_mix import richest_mix

__all__ = [
    "BranchAndPrice",
    "Enumeration",
    "NodeArc",
    "Normality",
    "RouteCount",
    "count_routes",
    "normality",
    "richest_mix",
]
