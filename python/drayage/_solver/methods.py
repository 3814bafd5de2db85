"""What `solve` needs of a method."""

from abc import ABC, abstractmethod

from drayage._model.problem import Problem
from drayage._solver.parameters import Parameters
from drayage._solver.runtime.search import Search


class Method(ABC):
    """A way to solve a problem."""

    @abstractmethod
    def tuning(self) -> Parameters:
        """The parameters that the problem is compiled and searched with."""

    def screen(self, problem: Problem) -> None:  # noqa: B027 (most methods take any problem)
        """Raises `InputError` for a problem that the method does not cover."""

    @abstractmethod
    def run(self, search: Search) -> None:
        """Improves `search.incumbent` and proves bounds. It may end by `Stopped`, or give up by `SolverError`."""
