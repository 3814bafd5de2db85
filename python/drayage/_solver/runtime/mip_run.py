"""One run of HiGHS on a mixed-integer programme. It imports little, so that a process for it starts fast."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from drayage._errors import SolverError

_Floats = NDArray[np.float64]


class Columns(NamedTuple):
    upper: _Floats
    costs: _Floats


class Rows(NamedTuple):
    least: _Floats
    most: _Floats
    starts: NDArray[np.int32]
    indices: NDArray[np.int32]
    values: _Floats


class MipTask(NamedTuple):
    columns: Sequence[Columns]
    rows: Sequence[Rows]
    gap: float
    seconds: float


class MipSolution(NamedTuple):
    values: _Floats | None = None
    """Of the best solution found."""
    bound: float = -math.inf
    """Infinity if there is no solution."""
    nodes: int = 0


def run_mip(task: MipTask, should_stop: Callable[[MipSolution], bool]) -> MipSolution:
    """`should_stop` is told what is known so far. It must not raise: HiGHS would swallow that, and crash later."""
    import highspy

    highs, statuses, best = _loaded(highspy, task), highspy.HighsModelStatus, None

    def improve(event: Any) -> None:
        nonlocal best
        best = np.array(event.data_out.mip_solution).round()
        should_stop(_known(best, event.data_out))

    def interrupt(event: Any) -> None:
        event.data_in.user_interrupt = should_stop(_known(best, event.data_out))

    highs.cbMipImprovingSolution.subscribe(improve)
    highs.cbMipInterrupt.subscribe(interrupt)
    highs.run()
    status, info = highs.getModelStatus(), highs.getInfo()
    if status == statuses.kInfeasible:
        return _known(None, info)._replace(bound=math.inf)
    if status not in (statuses.kOptimal, statuses.kTimeLimit, statuses.kInterrupt):
        raise SolverError(f"HiGHS could not solve a mixed-integer programme: {status.name}")
    is_solved = info.primal_solution_status == highspy.kSolutionStatusFeasible
    return _known(np.array(highs.getSolution().col_value).round() if is_solved else None, info)


def _known(values: _Floats | None, figures: Any) -> MipSolution:
    bound = figures.mip_dual_bound
    return MipSolution(values, bound if math.isfinite(bound) else -math.inf, max(figures.mip_node_count, 0))


def _loaded(highspy: Any, task: MipTask) -> Any:
    def check(status: object) -> None:
        if status == highspy.HighsStatus.kError:
            raise SolverError("HiGHS refused a change to the mixed-integer programme")

    highs = highspy.Highs()
    limits = {"mip_abs_gap": 0.0, "mip_rel_gap": task.gap, "time_limit": task.seconds}
    for name, value in {"output_flag": False, "threads": 1, **limits}.items():
        check(highs.setOptionValue(name, value))
    upper, costs = map(np.concatenate, zip(*task.columns, strict=True))
    count, indices = len(upper), np.arange(len(upper), dtype=np.int32)
    check(highs.addVars(count, np.zeros(count), upper))
    check(highs.changeColsCost(count, indices, costs))
    check(highs.changeColsIntegrality(count, indices, np.ones(count, dtype=np.uint8)))
    for least, most, starts, indices, values in task.rows:
        check(highs.addRows(len(least), least, most, len(values), starts, indices, values))
    return highs
