"""A mixed-integer programme, solved once by HiGHS."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drayage import _core
from drayage._errors import SolverError
from drayage._model.matrix import Floats

Variables = NDArray[np.int32]


class MipSolution(NamedTuple):
    values: Floats | None
    """Of the best solution found."""
    bound: float
    """Infinity if there is no solution."""
    nodes: int


class IntegerProgram:
    """A minimisation over bounded whole numbers, written down in blocks of variables and of rows."""

    def __init__(self) -> None:
        import highspy

        self._highspy: Any = highspy
        self._highs = self._highspy.Highs()
        self._set(output_flag=False, threads=1, mip_abs_gap=0.0)

    def add_variables(self, shape: tuple[int, ...], upper: ArrayLike = 1, costs: ArrayLike = 0) -> Variables:
        """Each lies between 0 and its upper bound. Returns their indices, in that shape."""
        count, first = math.prod(shape), self._highs.getNumCol()
        indices = np.arange(first, first + count, dtype=np.int32)
        self._check(self._highs.addVars(count, np.zeros(count), _flat(upper, shape)))
        self._check(self._highs.changeColsCost(count, indices, _flat(costs, shape)))
        self._check(self._highs.changeColsIntegrality(count, indices, np.ones(count, dtype=np.uint8)))
        return indices.reshape(shape)

    def add_rows(self, *terms: tuple[ArrayLike, Variables], least: float = -math.inf, most: float = math.inf) -> None:
        """A term is coefficients times variables, summed over the last axis. The other axes broadcast to the rows."""
        rows = np.broadcast_shapes(*(variables.shape[:-1] for _, variables in terms))
        shapes = [(*rows, variables.shape[-1]) for _, variables in terms]
        values, indices = (
            np.concatenate([np.broadcast_to(part, shape) for part, shape in zip(parts, shapes, strict=True)], axis=-1)
            for parts in zip(*terms, strict=True)
        )
        count, starts = math.prod(rows), np.arange(math.prod(rows), dtype=np.int32) * values.shape[-1]
        entries = (values.size, starts, indices.ravel(), _flat(values, values.shape))
        self._check(self._highs.addRows(count, _flat(least, rows), _flat(most, rows), *entries))

    def solve(self, deadline: _core.Deadline, gap: float) -> MipSolution:
        highs, statuses = self._highs, self._highspy.HighsModelStatus

        def interrupt(event: Any) -> None:
            # This must not raise: HiGHS would swallow the exception, and crash later.
            event.data_in.user_interrupt = deadline.has_passed()

        highs.cbMipInterrupt.subscribe(interrupt)
        self._set(mip_rel_gap=gap, time_limit=deadline.seconds_left())
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        nodes = max(info.mip_node_count, 0)
        if status == statuses.kInfeasible:
            return MipSolution(None, math.inf, nodes)
        if status not in (statuses.kOptimal, statuses.kTimeLimit, statuses.kInterrupt):
            raise SolverError(f"HiGHS could not solve a mixed-integer programme: {status.name}")
        is_solved = info.primal_solution_status == self._highspy.kSolutionStatusFeasible
        values = np.array(highs.getSolution().col_value).round() if is_solved else None
        return MipSolution(values, info.mip_dual_bound if math.isfinite(info.mip_dual_bound) else -math.inf, nodes)

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            self._check(self._highs.setOptionValue(name, value))

    def _check(self, status: object) -> None:
        if status == self._highspy.HighsStatus.kError:
            raise SolverError("HiGHS refused a change to the mixed-integer programme")


def _flat(values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    return np.broadcast_to(np.asarray(values, dtype=np.float64), shape).flatten()
