"""The options of `read`, as flags."""

import inspect
from pathlib import Path
from typing import Annotated, Any

import typer

# The flags are grouped by their panel in the help. Each has a name, a type, a placeholder and a help text.
_FLAGS: dict[str, list[tuple[str, Any, str | None, str]]] = {
    "Trucks and costs": [
        ("trucks", int, "N", "How many trucks there are. Default: no limit."),
        ("start", str, "TIME", "When the trucks may first leave, such as 06:00."),
        ("end", str, "TIME", "When they must have finished."),
        ("max_stops", int, "N", "Requests in a truck's day."),
        ("capacity", float, "AMOUNT", "Demand in a route, or on a port day in a trip."),
        ("slots", int, "1|2", "Slots of 20 ft on a truck. Default: 2."),
        ("max_trips", int, "N", "Port day: trips in a truck's day. Default: 1."),
        ("turn", float, "MINUTES", "Port day: time at the port between two trips."),
        ("fixed_cost", float, "COST", "For each truck used."),
        ("skills", str, "NAMES", "What every truck is fit for, such as hazmat,tank."),
        ("home", str, "SITE", "Network day: where the trucks start. Default: the only yard."),
        ("finish", str, "SITE", "Network day: where they end. Default: at home."),
        ("returns", bool, None, "Network day: whether they drive there after the last stop."),
        ("max_weight", float, "WEIGHT", "Network day: of the loaded containers on a truck."),
        ("fleet", Path, "FILE", "Several kinds of truck: a table with a row for each, or for each driver."),
        ("driving_cost", float, "COST", "A minute of driving. Default: 1."),
        ("waiting_cost", float, "COST", "A minute of waiting. Default: 0."),
        ("service_cost", float, "COST", "A minute of service or of a turn. Default: 0."),
        ("hourly_cost", float, "COST", "An hour of driving, waiting or service."),
        ("km_cost", float, "COST", "A kilometre. Default: 0."),
    ],
    "Drivers' hours": [
        ("latest_start", str, "TIME", "Lets a truck leave as late as this. Default: it leaves at --start."),
        ("hours", str, "NAME", "The usual legal limits on a day: us, us-short-haul or eu."),
        ("max_duration", str, "DURATION", "From leaving to finishing, such as 12h."),
        ("max_driving", str, "DURATION", "Driving in all, such as 9h."),
        ("break_after", str, "DURATION", "The most driving without a break, such as 4:30."),
        ("break_minutes", str, "MINUTES", "How long a break lasts."),
    ],
    "Travel times": [
        ("speed_kmh", float, "SPEED", "For lat and lon. Default: 50."),
        ("detour", float, "FACTOR", "Road over great circle. Default: 1.3."),
        ("matrix", Path, "FILE", "Minutes: a square or long table, or OSRM's reply."),
        ("traffic", Path, "FILE", "Observed times: origin, destination, departure, minutes."),
        ("at", str, "TIME", "Use the traffic of this hour all day."),
        ("correlated", bool, None, "Whether the legs of a day vary together."),
    ],
    "Risk, when travel is uncertain": [
        ("epsilon", float, "SHARE", "The accepted chance of being late. Default: 0.05."),
        ("constraint", str, "joint|single", "Bound each route (default), or each window."),
        ("truncate", bool, None, "Condition on the earlier stops being in time."),
        ("samples", int, "N", "Days drawn to confirm a route. Default: 100000."),
        ("risk_seed", int, "N", "The seed of those days."),
    ],
    "Reading files": [
        ("sites", Path, "FILE", "The places that the orders name, with coordinates and hours."),
        ("date", str, "DATE", "The day to plan: 2026-12-28, today or tomorrow. Default: that of most orders."),
        (
            "column",
            list[str],
            "HEADER=KEY",
            "Read a column as this key; details only carries it. Repeatable.",
        ),
        ("day_first", bool, None, "Whether 01/02/2027 is in February, if the dates leave it open."),
        ("time_zone", str, "NAME", "The zone of the day's clock, such as America/Chicago."),
        ("sheet", str, "NAME", "The sheet of the workbook that has the orders."),
        ("encoding", str, "NAME", "The code page of text files, such as cp1250."),
        ("decimal", str, ".|,", "The decimal mark, if the numbers leave it open."),
        ("rounding", str, "RULE", "Solomon and VRPLIB: none, nearest, dimacs, down or up."),
        ("customers", int, "N", "Solomon and VRPLIB: keep only the first N."),
    ],
}

READ_FLAGS = [
    inspect.Parameter(
        name,
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[kind | None, typer.Option(metavar=metavar, help=text, rich_help_panel=panel)],
    )
    for panel, flags in _FLAGS.items()
    for name, kind, metavar, text in flags
]
