"""`drayage demo`"""

from typing import Annotated

import typer

from drayage import frontier
from drayage._cli.demo_days import network_day_in_los_angeles, port_day_in_los_angeles, port_day_in_traffic
from drayage._cli.exit_status import ExitStatus
from drayage._cli.frontier import print_frontier
from drayage._cli.options import AsJson, Outputs
from drayage._cli.solving import check_outputs, solve_and_report


def demo(
    output: Outputs = None,
    as_json: AsJson = False,
    uncertain: Annotated[
        bool, typer.Option("--uncertain", help="Plan a port day for observed traffic, and for mean times to compare.")
    ] = False,
    port_day: Annotated[bool, typer.Option("--port-day", help="Plan a day around one port.")] = False,
) -> None:
    """Plan a small synthetic day with terminals, a depot and a yard, to see what drayage does."""
    check_outputs(output, [])
    fixed_day = port_day_in_los_angeles if port_day else network_day_in_los_angeles
    day = port_day_in_traffic() if uncertain else fixed_day()
    try:
        solve_and_report(day, output, as_json)
    except typer.Exit as end:
        if uncertain and not as_json and end.exit_code == ExitStatus.DONE:
            print("\nThis plan beside the one for mean travel times, on simulated days:\n")
            print_frontier(day, frontier(day, [day.risk.epsilon]))
        raise
