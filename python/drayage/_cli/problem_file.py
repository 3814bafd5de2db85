"""The argument and flags of every command that reads a problem."""

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

import drayage
from drayage._cli.read_flags import READ_FLAGS
from drayage._files.problems import read_with_paths

_Command = Callable[..., None]
_FILE = Annotated[Path, typer.Argument(metavar="FILE", help="The day: JSON, CSV or XLSX orders, Solomon or VRPLIB.")]


@dataclass
class ProblemFile:
    """A problem's file with its flags. The file is read only once, because it may be a pipe."""

    path: Path
    options: Mapping[str, Any]

    def read(self) -> drayage.Problem:
        return self._loaded[0]

    def paths(self) -> list[Path]:
        """The files that the problem came from, none of which may be written over."""
        return self._loaded[1]

    @functools.cached_property
    def _loaded(self) -> tuple[drayage.Problem, list[Path]]:
        return read_with_paths(self.path, self.options)


def reads_problem(command: _Command) -> _Command:
    """Turns the command's first parameter, a `ProblemFile`, into the argument FILE and the flags of `read`."""
    file = inspect.Parameter("file", inspect.Parameter.POSITIONAL_OR_KEYWORD, annotation=_FILE)
    return _with_flags(command, [file], ProblemFile)


def takes_read_flags(command: _Command) -> _Command:
    """Adds the flags of `read` to a command that may have no file. Its first parameter gets them as a dictionary."""
    return _with_flags(command, [], dict)


def _with_flags(command: _Command, leading: list[inspect.Parameter], bundle: Callable[..., object]) -> _Command:
    """Replaces the command's first parameter by the `leading` ones and the flags of `read`.

    `bundle` builds the first argument from their values. A flag that the command declares itself is left to it.
    """
    _, *own = inspect.signature(command).parameters.values()
    flags = [flag for flag in READ_FLAGS if flag.name not in {parameter.name for parameter in own}]

    @functools.wraps(command)
    def with_flags(**arguments: Any) -> None:
        options = {flag.name: value for flag in flags if (value := arguments.pop(flag.name)) is not None}
        first = bundle(*(arguments.pop(parameter.name) for parameter in leading), options)
        command(first, **arguments)

    parameters = [*leading, *own, *flags]
    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_flags
