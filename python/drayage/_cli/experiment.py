"""`drayage experiment`"""

from pathlib import Path
from typing import Annotated

import typer

from drayage._cli.bar import progress_bar
from drayage._cli.streams import complain

_NAMES = "table-2.3, table-2.5, table-2.6, table-3.2, table-3.3, table-3.4, table-4.1, table-4.2 or normality."


def experiment(
    name: Annotated[str, typer.Argument(metavar="NAME", help=_NAMES)],
    quick: Annotated[bool, typer.Option("--quick", help="Run a small part, in under a minute.")] = False,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FOLDER", help="For the results. Runs found here are not repeated."),
    ] = Path("thesis-results"),
    time_limit: Annotated[float | None, typer.Option(metavar="SECONDS", help="For each solve. Default: 600.")] = None,
    days: Annotated[int | None, typer.Option(metavar="N", help="Days for each row. Default: 10.")] = None,
    processes: Annotated[int, typer.Option(metavar="N", help="Solve this many days at once.")] = 1,
    seed: Annotated[int, typer.Option(help="The same seed gives the same days.")] = 0,
    traffic: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Observed times, in place of the synthetic ones.")
    ] = None,
    port: Annotated[str | None, typer.Option(metavar="SITE", help="Of --traffic. Default: its first origin.")] = None,
    service: Annotated[
        float | None, typer.Option(metavar="MINUTES", help="At each stop. Default: an hour less the mean leg.")
    ] = None,
    arc: Annotated[
        tuple[str, str] | None, typer.Option(metavar="FROM TO", help="The arc that normality draws.")
    ] = None,
) -> None:
    """Measure a table of the thesis afresh, and print it beside the published figures."""
    # The import is here, so that the other commands start without waiting for it.
    from drayage._experiments.catalogue import conduct
    from drayage._experiments.design import Design

    solving = {"quick": quick, "days": days, "time_limit": time_limit, "seed": seed, "processes": processes}
    design = Design.from_dict(
        solving | {"traffic": traffic and str(traffic), "port": port, "service": service, "arc": arc}
    )
    try:
        with progress_bar() as progress:
            table, paths = conduct(name, design, output, progress)
    except KeyboardInterrupt:
        complain("note", "interrupted; the same command resumes from here")
        raise
    print(table, end="", flush=True)
    complain("wrote", ", ".join(map(str, paths)))
