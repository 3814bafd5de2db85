"""The arguments and flags of every command that reads a problem."""

import functools
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

import drayage
from drayage._cli.read_flags import READ_FLAGS
from drayage._files.problems import read_with_paths
from drayage._files.settings import read_settings

_Command = Callable[..., None]
_DAY = "The day: JSON, a table of orders, Solomon or VRPLIB. Default: the orders of --settings."
# A command declares PLAN as required. It is optional to the parser, which would take a lone PLAN for FILE.
_ARGUMENTS = {
    "file": Annotated[Path | None, typer.Argument(metavar="FILE", help=_DAY, show_default=False)],
    "plan": Annotated[
        Path | None, typer.Argument(metavar="PLAN", help="JSON, CSV or XLSX, or a VRPLIB solution.", show_default=False)
    ],
}


@dataclass
class ProblemFile:
    """A problem's file with its flags. The file is read only once, because it may be a pipe."""

    path: Path | None
    options: Mapping[str, Any]

    def read(self) -> drayage.Problem:
        return self._loaded[0]

    def paths(self) -> list[Path]:
        """The files that the problem came from, none of which may be written over."""
        return self._loaded[1]

    @functools.cached_property
    def _loaded(self) -> tuple[drayage.Problem, list[Path]]:
        return read_with_paths(self.path, self.options)


def reads_problem(*own_settings: str) -> Callable[[_Command], _Command]:
    """Turns the command's first parameter, a `ProblemFile`, into the argument FILE and the flags of `read`.

    A parameter `plan` becomes the argument PLAN. A settings file may give the parameters in `own_settings`.
    """

    def decorate(command: _Command) -> _Command:
        _, *own = inspect.signature(command).parameters.values()
        has_plan = any(parameter.name == "plan" for parameter in own)

        def run(context: typer.Context, options: dict[str, Any], file: Path | None, **arguments: Any) -> None:
            if has_plan and arguments["plan"] is None and "settings" in options:
                file, arguments["plan"] = None, file
            if file is None and "settings" not in options:
                context.fail("Missing argument 'FILE'. Give it, or --settings.")
            if has_plan and arguments["plan"] is None:
                context.fail("Missing argument 'PLAN'.")
            if "settings" not in options:
                return command(ProblemFile(file, options), **arguments)
            typed = [name for name in own_settings if _is_typed(context, name)]
            settings = read_settings(options["settings"], options.get("encoding")).for_command(own_settings, typed)
            taken = {name: value for name, value in settings.values.items() if name in own_settings}
            with settings.blamed_for(taken):
                command(ProblemFile(file, options | {"settings": settings}), **arguments | taken)

        leading = [_argument(name) for name in _ARGUMENTS if name == "file" or has_plan]
        return _with_flags(command, run, [*leading, *(parameter for parameter in own if parameter.name != "plan")])

    return decorate


def takes_read_flags(command: _Command) -> _Command:
    """Adds the flags of `read` to a command that may have no file. Its first parameter gets them as a dictionary."""
    _, *own = inspect.signature(command).parameters.values()
    return _with_flags(command, lambda context, options, **arguments: command(options, **arguments), own)


def _argument(name: str) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=None, annotation=_ARGUMENTS[name])


def _is_typed(context: typer.Context, name: str) -> bool:
    """The value cannot tell, because a flag that was typed may equal its default."""
    source = context.get_parameter_source(name)
    return source is not None and source.name == "COMMANDLINE"


def _with_flags(command: _Command, run: _Command, own: Sequence[inspect.Parameter]) -> _Command:
    """Calls `run` with the context, the flags of `read` that were given, and the `own` parameters.

    A flag that the command declares itself is left to it.
    """
    flags = [flag for flag in READ_FLAGS if flag.name not in {parameter.name for parameter in own}]

    @functools.wraps(command)
    def with_flags(context: typer.Context, **arguments: Any) -> None:
        options = {flag.name: value for flag in flags if (value := arguments.pop(flag.name)) is not None}
        run(context, options, **arguments)

    context = inspect.Parameter("context", inspect.Parameter.POSITIONAL_OR_KEYWORD, annotation=typer.Context)
    parameters = [context, *own, *flags]
    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_flags
