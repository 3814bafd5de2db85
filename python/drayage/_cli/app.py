"""The list of commands, and what happens around each of them."""

import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated

import typer

from drayage import InputError, SolverError, __version__
from drayage._cli.backtest import backtest
from drayage._cli.check import check
from drayage._cli.count import count
from drayage._cli.demo import demo
from drayage._cli.exit_status import ExitStatus
from drayage._cli.experiment import experiment
from drayage._cli.frontier import frontier
from drayage._cli.generate import generate
from drayage._cli.init import init
from drayage._cli.schema import schema
from drayage._cli.simulate import simulate
from drayage._cli.solve import solve
from drayage._cli.streams import complain, showing_warnings

COMMANDS: list[Callable[..., None]] = [
    demo,
    init,
    solve,
    check,
    simulate,
    frontier,
    backtest,
    generate,
    schema,
    count,
    experiment,
]

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
for command in COMMANDS:
    app.command()(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"drayage {__version__}")
        raise typer.Exit


@app.callback(context_settings={"help_option_names": ["-h", "--help"]})
def _drayage(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Plan a day of container trucking, and prove that no plan is cheaper. Start with: drayage demo"""


def run(arguments: Sequence[str]) -> int:
    """Runs a command and returns its exit status. A command ends early with `InputError` or `typer.Exit`."""
    try:
        with showing_warnings():
            app(list(arguments), prog_name="drayage")
    except SystemExit as end:
        return int(end.code or ExitStatus.DONE)
    except InputError as error:
        complain("error", str(error))
    except SolverError as error:
        complain("error", f"this is a fault in drayage, not in the input: {error}")
        return ExitStatus.FAILED
    except MemoryError:
        complain("error", "there is not enough memory for this input")
    except OSError as error:
        complain("error", str(error))
        # If it was standard output that failed, Python would fail on it again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return ExitStatus.BAD_INPUT
