"""The table behind both the flags of the command line and the keys of a settings file."""

from pathlib import Path
from typing import Any, NamedTuple


class Flag(NamedTuple):
    name: str
    kind: Any
    placeholder: str | None
    example: Any
    """A value for a settings file. It is None if such a file cannot have this key."""
    help: str


# These are the options of `read`, grouped by their panel in the help.
READ_PANELS = {
    "Trucks and costs": [
        Flag("trucks", int, "N", 5, "How many trucks there are. Default: no limit."),
        Flag("start", str, "TIME", "06:00", "When the trucks may first leave, such as 06:00."),
        Flag("end", str, "TIME", "18:00", "When they must have finished."),
        Flag("max_stops", int, "N", 6, "Requests in a truck's day."),
        Flag("capacity", float, "AMOUNT", 100, "Demand in a route, or on a port day in a trip."),
        Flag("slots", int, "1|2", 1, "Slots of 20 ft on a truck. Default: 2."),
        Flag("max_trips", int, "N", 3, "Port day: trips in a truck's day. Default: 1."),
        Flag("turn", float, "MINUTES", 45, "Port day: time at the port between two trips."),
        Flag("fixed_cost", float, "COST", 150, "For each truck used."),
        Flag("skills", str, "NAMES", "hazmat, tank", "What every truck is fit for, such as hazmat,tank."),
        Flag("home", str, "SITE", "Main Yard", "Network day: where the trucks start. Default: the only yard."),
        Flag("finish", str, "SITE", "Main Yard", "Network day: where they end. Default: at home."),
        Flag("returns", bool, None, False, "Network day: whether they drive there after the last stop."),
        Flag("max_weight", float, "WEIGHT", 20000, "Network day: of the loaded containers on a truck."),
        Flag(
            "fleet",
            Path,
            "FILE",
            "drivers.csv",
            "Several kinds of truck: a table with a row for each, or for each driver.",
        ),
        Flag("driving_cost", float, "COST", 1.5, "A minute of driving. Default: 1."),
        Flag("waiting_cost", float, "COST", 0.5, "A minute of waiting. Default: 0."),
        Flag("service_cost", float, "COST", 0.5, "A minute of service or of a turn. Default: 0."),
        Flag("hourly_cost", float, "COST", 45, "An hour of driving, waiting or service."),
        Flag("km_cost", float, "COST", 0.6, "A kilometre. Default: 0."),
    ],
    "Drivers' hours": [
        Flag(
            "latest_start", str, "TIME", "10:00", "Lets a truck leave as late as this. Default: it leaves at --start."
        ),
        Flag("hours", str, "NAME", "us", "The usual legal limits on a day: us, us-short-haul or eu."),
        Flag("max_duration", str, "DURATION", "12h", "From leaving to finishing, such as 12h."),
        Flag("max_driving", str, "DURATION", "9h", "Driving in all, such as 9h."),
        Flag("break_after", str, "DURATION", "4:30", "The most driving without a break, such as 4:30."),
        Flag("break_minutes", str, "MINUTES", 45, "How long a break lasts."),
    ],
    "Travel times": [
        Flag("speed_kmh", float, "SPEED", 45, "For lat and lon. Default: 50."),
        Flag("detour", float, "FACTOR", 1.4, "Road over great circle. Default: 1.3."),
        Flag("matrix", Path, "FILE", "times.csv", "Minutes: a square or long table, or OSRM's reply."),
        Flag("traffic", Path, "FILE", "traffic.csv", "Observed times: origin, destination, departure, minutes."),
        Flag("at", str, "TIME", "08:00", "Use the traffic of this hour all day."),
        Flag("correlated", bool, None, False, "Whether the legs of a day vary together."),
    ],
    "Risk, when travel is uncertain": [
        Flag(
            "law",
            str,
            "empirical|normal",
            "empirical",
            "Use empirical with traffic of five days or more, as normal understates the risk. Default: normal.",
        ),
        Flag("widen", float, "FACTOR", 1.4, "Empirical law: allows for traffic that changes later. Default: 1.25."),
        Flag("epsilon", float, "SHARE", 0.1, "The accepted chance of being late. Default: 0.05."),
        Flag("constraint", str, "joint|single", "single", "Bound each route (default), or each window."),
        Flag("truncate", bool, None, True, "Normal law: condition on the earlier stops being in time."),
        Flag("samples", int, "N", 20000, "Days drawn to confirm a route. Default: 100000."),
        Flag("risk_seed", int, "N", 1, "The seed of those days."),
    ],
    "Reading files": [
        Flag("sites", Path, "FILE", "sites.csv", "The places that the orders name, with coordinates and hours."),
        Flag(
            "date",
            str,
            "DATE",
            "tomorrow",
            "The day to plan: 2026-12-28, today or tomorrow. Default: that of most orders.",
        ),
        Flag(
            "column",
            list[str],
            "HEADER=KEY",
            {"Ship To": "site"},
            "Read a column as this key; details only carries it. Repeatable.",
        ),
        Flag("day_first", bool, None, True, "Whether 01/02/2027 is in February, if the dates leave it open."),
        Flag("time_zone", str, "NAME", "America/New_York", "The zone of the day's clock, such as America/Chicago."),
        Flag("sheet", str, "NAME", "Orders", "The sheet of the workbook that has the orders."),
        Flag("encoding", str, "NAME", "cp1250", "The code page of text files, such as cp1250."),
        Flag("decimal", str, ".|,", ",", "The decimal mark, if the numbers leave it open."),
        Flag("rounding", str, "RULE", "nearest", "Solomon and VRPLIB: none, nearest, dimacs, thousandths, down or up."),
        Flag("customers", int, "N", 25, "Solomon and VRPLIB: keep only the first N."),
        Flag("settings", Path, "FILE", None, "A TOML file of options, as drayage init writes it. Flags override it."),
    ],
}

SOLVE_FLAGS = [
    Flag(
        "output",
        list[Path],
        "FILE",
        ["plan.html", "plan.csv"],
        "Write .json, .csv, .xlsx, .geojson or .html. Repeatable.",
    ),
    Flag("time_limit", float, "SECONDS", 120, "Stop after this long, with the best plan so far."),
    Flag("gap", float, "SHARE", 0.01, "Stop within this share of the optimum: 0.01 is 1%."),
    Flag("method", str, "NAME", "auto", "auto, thesis-enumeration, thesis-branch-and-price or thesis-node-arc."),
    Flag("threads", int, "N", 2, "Use at most this many cores."),
    Flag("seed", int, "N", 1, "The seed of the search."),
]
ORDERS_FLAG = Flag("orders", Path, "FILE", "orders.csv", "The day's orders, unless the command names another file.")

FLAGS = {flag.name: flag for flags in ([ORDERS_FLAG], SOLVE_FLAGS, *READ_PANELS.values()) for flag in flags}
