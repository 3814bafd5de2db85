"""A linear programme on HiGHS, whose calls fail by status and never raise, so each is checked here."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from drayage._errors import SolverError
from drayage._model.matrix import Floats

Sparse = tuple[NDArray[np.int32], NDArray[np.int32], Floats]
"""Starts, indices and values."""

_PRIMAL, _DUAL = 4, 1
_DEVEX = 1
# A solve is paused for a poll after touching about this many entries. A callback would take the GIL at every iteration.
_SLICE = 5_000_000


class LpSolution(NamedTuple):
    objective: float
    values: Floats
    reduced_costs: Floats
    activities: Floats
    duals: Floats


class LinearProgram:
    """A minimisation that keeps its basis through every change. It must stay feasible and bounded."""

    def __init__(self, poll: Callable[[int], None]) -> None:
        """`poll` is told the work done, between slices of iterations; it may raise to stop a solve."""
        import highspy

        self._highspy: Any = highspy
        self._highs = self._highspy.Highs()
        self._poll = poll
        self._strategy = _DUAL
        self._options: dict[str, object] = {}
        # Steepest-edge weights are recomputed after every change of the rows, which costs more than they save.
        self._set(output_flag=False, threads=1, presolve="off", simplex_scale_strategy=0)
        self._set(simplex_dual_edge_weight_strategy=_DEVEX)

    def add_columns(self, costs: Floats, entries: Sparse) -> None:
        count, (starts, indices, values) = len(costs), entries
        lower, upper = np.zeros(count), np.full(count, np.inf)
        self._check(self._highs.addCols(count, costs, lower, upper, len(values), starts, indices, values))

    def add_rows(self, lower: Floats, upper: Floats, entries: Sparse) -> None:
        starts, indices, values = entries
        self._check(self._highs.addRows(len(lower), lower, upper, len(values), starts, indices, values))
        self._strategy = _DUAL

    def drop_columns(self, columns: NDArray[np.intp]) -> None:
        self._check(self._highs.deleteCols(len(columns), columns.astype(np.int32)))

    def drop_rows(self, rows: NDArray[np.intp]) -> None:
        self._check(self._highs.deleteRows(len(rows), rows.astype(np.int32)))

    def set_costs(self, columns: NDArray[np.intp], costs: Floats) -> None:
        self._check(self._highs.changeColsCost(len(columns), columns.astype(np.int32), costs))

    def set_row_bounds(self, row: int, lower: float, upper: float) -> None:
        self._check(self._highs.changeRowBounds(row, lower, upper))
        self._strategy = _DUAL

    def solve(self) -> LpSolution:
        if not self._run(iterations=None):
            # Numerical trouble is usually due to the basis, so the solve is repeated without it.
            self._check(self._highs.clearSolver())
            self._strategy = _DUAL
            if not self._run(iterations=None):
                raise SolverError(f"HiGHS could not solve a linear programme: {self._highs.getModelStatus().name}")
        self._strategy = _PRIMAL
        solution = self._highs.getSolution()
        arrays = (solution.col_value, solution.col_dual, solution.row_value, solution.row_dual)
        return LpSolution(
            self._highs.getObjectiveValue(), *(np.fromiter(array, np.float64, len(array)) for array in arrays)
        )

    def probe(self, iterations: int) -> float:
        """The objective after a few dual iterations."""
        self._run(iterations)
        return float(self._highs.getObjectiveValue())

    def _run(self, iterations: int | None) -> bool:
        highs, statuses = self._highs, self._highspy.HighsModelStatus
        size = highs.getNumNz() + 50 * highs.getNumRow()
        step = iterations or 1 << max(_SLICE // size, 200).bit_length()
        self._set(simplex_strategy=self._strategy, simplex_iteration_limit=step)
        while True:
            highs.run()
            # After a failed run HiGHS has no count, and returns an arbitrary number.
            status, count = highs.getInfoValue("simplex_iteration_count")
            done = max(count, 0) if status == self._highspy.HighsStatus.kOk else 0
            self._poll(200_000 + 30 * size + 2 * size * done)
            if iterations or highs.getModelStatus() != statuses.kIterationLimit:
                return bool(highs.getModelStatus() == statuses.kOptimal)

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            if self._options.get(name) != value:
                self._check(self._highs.setOptionValue(name, value))
                self._options[name] = value

    def _check(self, status: object) -> None:
        if status == self._highspy.HighsStatus.kError:
            raise SolverError("HiGHS refused a change to the linear programme")
