"""Arguments and flags that mean the same in several commands."""

from pathlib import Path
from typing import Annotated, Any

import typer

from drayage._files.flags import FLAGS


def option(name: str, *spellings: str, panel: str | None = None) -> Any:
    """A flag that a settings file may give too."""
    return typer.Option(*spellings, metavar=FLAGS[name].placeholder, help=FLAGS[name].help, rich_help_panel=panel)


AsJson = Annotated[bool, typer.Option("--json", help="Print only JSON.")]
Outputs = Annotated[list[Path] | None, option("output", "--output", "-o")]
TimeLimit = Annotated[float, option("time_limit")]
Threads = Annotated[int | None, option("threads")]
Days = Annotated[int, typer.Option(metavar="DAYS", help="Simulate this many days.")]
DaySeed = Annotated[int, typer.Option(help="The same seed gives the same simulated days.")]
