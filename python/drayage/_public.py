"""Every public name. The package hands them out."""

import drayage.plot as plot
import drayage.thesis as thesis
from drayage._checking.check import Verdict
from drayage._checking.violation import Violation
from drayage._core import __version__
from drayage._errors import Fault, InputError, LimitError, SolverError
from drayage._files.plans import read_plan
from drayage._files.problems import read
from drayage._generate import generate
from drayage._model.breaks import Breaks
from drayage._model.costs import Costs
from drayage._model.end import End
from drayage._model.hours import with_hours
from drayage._model.plan import Box, Change, Plan, Route, Stop, Unserved
from drayage._model.problem import Problem
from drayage._model.request import Alternative, Request
from drayage._model.risk import Risk
from drayage._model.site import Site
from drayage._model.travel import Travel
from drayage._model.truck import Truck
from drayage._model.under_way import OnBoard, UnderWay
from drayage._report.output import write
from drayage._safety.backtest.results import Backtest
from drayage._safety.backtest.run import backtest
from drayage._safety.frontier import frontier
from drayage._safety.results import FrontierPoint, Simulation
from drayage._safety.simulate import simulate
from drayage._solver.runtime.progress import Progress
from drayage._solving.many import solve_many
from drayage._solving.solve import solve
from drayage._under_way.advance import advance
from drayage._under_way.check import check

__all__ = [
    "Alternative",
    "Backtest",
    "Box",
    "Breaks",
    "Change",
    "Costs",
    "End",
    "Fault",
    "FrontierPoint",
    "InputError",
    "LimitError",
    "OnBoard",
    "Plan",
    "Problem",
    "Progress",
    "Request",
    "Risk",
    "Route",
    "Simulation",
    "Site",
    "SolverError",
    "Stop",
    "Travel",
    "Truck",
    "UnderWay",
    "Unserved",
    "Verdict",
    "Violation",
    "__version__",
    "advance",
    "backtest",
    "check",
    "frontier",
    "generate",
    "plot",
    "read",
    "read_plan",
    "simulate",
    "solve",
    "solve_many",
    "thesis",
    "with_hours",
    "write",
]
