"""A mixed-integer programme, solved once by HiGHS."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drayage import _core
from drayage._model.matrix import Floats
from drayage._solver.runtime.mip_run import Columns, MipSolution, MipTask, Rows, run_mip

Variables = NDArray[np.int32]

# On so few rows HiGHS asks whether to stop about every tenth of a second, which is sooner than a process starts.
_MOST_ROWS_IN_THIS_PROCESS = 1000


class IntegerProgram:
    """A minimisation over bounded whole numbers, written down in blocks of variables and of rows."""

    def __init__(self) -> None:
        self._columns: list[Columns] = []
        self._rows: list[Rows] = []

    def add_variables(self, shape: tuple[int, ...], upper: ArrayLike = 1, costs: ArrayLike = 0) -> Variables:
        """Each lies between 0 and its upper bound. Returns their indices, in that shape."""
        first = sum(len(block.costs) for block in self._columns)
        self._columns.append(Columns(_flat(upper, shape), _flat(costs, shape)))
        return np.arange(first, first + math.prod(shape), dtype=np.int32).reshape(shape)

    def add_rows(self, *terms: tuple[ArrayLike, Variables], least: float = -math.inf, most: float = math.inf) -> None:
        """A term is coefficients times variables, summed over the last axis. The other axes broadcast to the rows."""
        rows = np.broadcast_shapes(*(variables.shape[:-1] for _, variables in terms))
        shapes = [(*rows, variables.shape[-1]) for _, variables in terms]
        values, indices = (
            np.concatenate([np.broadcast_to(part, shape) for part, shape in zip(parts, shapes, strict=True)], axis=-1)
            for parts in zip(*terms, strict=True)
        )
        starts = np.arange(math.prod(rows), dtype=np.int32) * values.shape[-1]
        bounds = _flat(least, rows), _flat(most, rows)
        self._rows.append(Rows(*bounds, starts, indices.ravel(), _flat(values, values.shape)))

    def solve(self, deadline: _core.Deadline, gap: float) -> MipSolution:
        # The import is here, so that the other methods start without waiting for it.
        from drayage._solver.runtime.mip_process import can_start_python, run_mip_apart

        task = MipTask(self._columns, self._rows, gap, deadline.seconds_left())
        if sum(len(block.least) for block in self._rows) > _MOST_ROWS_IN_THIS_PROCESS and can_start_python():
            return run_mip_apart(task, deadline.has_passed)
        return run_mip(task, lambda _: deadline.has_passed())


def _flat(values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    return np.broadcast_to(np.asarray(values, dtype=np.float64), shape).flatten()
