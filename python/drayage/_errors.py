"""The exceptions that callers catch."""

from collections.abc import Iterable
from typing import NamedTuple


class Fault(NamedTuple):
    """One thing that is wrong with the input: where it is, and why."""

    place: str
    """The path to the value, or the file with its row and column. It is empty if the fault has no single place."""
    cause: str
    """What is wrong, in words for a person."""

    def __str__(self) -> str:
        text = f"{self.place}: {self.cause}" if self.place else self.cause
        # A file's name may hold bytes that are no text, and the message must still be printable.
        return text.encode(errors="backslashreplace").decode()


class InputError(ValueError):
    """The input is not valid, a file cannot be read or written, or an optional library is missing."""

    # Tracebacks then say drayage.InputError, which is the name that callers catch.
    __module__ = "drayage"

    faults: tuple[Fault, ...]
    """Every fault that was found, so that all can be mended at once."""

    def __init__(self, faults: str | Iterable[Fault]) -> None:
        self.faults = (Fault("", faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        if len(self.faults) == 1:
            return str(self.faults[0])
        return "\n".join([f"{len(self.faults)} faults:", *(f"  {fault}" for fault in self.faults)])


class SolverError(RuntimeError):
    """Something failed inside the solver. The input is not to blame, and nothing is claimed about it."""

    __module__ = "drayage"


class LimitError(InputError):
    """The problem is too large for a stated limit, or for the chosen method."""

    __module__ = "drayage"
