"""The stated limits on the size of the input."""

from drayage._errors import Fault, LimitError

MAX_REQUESTS = 5_000
MAX_SITES = 6_000
MAX_TRUCK_KINDS = 500
# The ways and exchanges of a day, and their square times the kinds of truck. The core has the same two limits.
MAX_NODES = 6_000
MAX_ARCS = 200_000_000
MAX_PERIODS = 288
MAX_OBSERVED_DAYS = 2_000
# Periods x sites x sites, and for observations times the days.
MAX_TRAVEL_TIMES = 20_000_000
MAX_COVARIANCE_ROWS = 60 * 60
MAX_SAMPLES = 10_000_000
# Under the empirical law the search drives every route on 25 / epsilon days.
MIN_EMPIRICAL_EPSILON = 1e-4
# Those days times the observed ones, each of which is a factor.
MAX_DRAWN_FACTORS = 100_000_000
# Under uncertain travel each of a truck's departures, a quarter of an hour apart, is searched on its own.
MAX_DEPARTURES = 1_000
MAX_FILE_BYTES = 256_000_000
MAX_WORKBOOK_BYTES = 50_000_000
MAX_SHEET_ROWS = 20_000
MAX_SHEET_COLUMNS = 1_000
MAX_CELLS = 20_000_000
MAX_JSON_DEPTH = 32
# Parsed, an empty list takes thirty times its text, so the size of the file is not enough of a limit.
MAX_JSON_PARTS = 5_000_000
# The thesis' methods. Enumeration takes 1.2 GB for 12 million kept routes of up to four stops.
MAX_ENUMERATED_ROUTES = 500_000_000
MAX_KEPT_ROUTES = 14_000_000
MAX_NODE_ARC_ROWS = 200_000
MAX_COUNTED_STOPS = 300
MAX_COUNTING_SAMPLES = 1_000_000
# Beyond this a float no longer resolves a thousandth of a minute.
MAX_NUMBER = 1e12


def enforce(place: str, count: float, limit: float, unit: str) -> None:
    """Raises `LimitError` if `count` of `unit` is over `limit`."""
    if count > limit:
        # An integer may be too large to become a float, or to be printed.
        shown = f"{count:,.0f}" if count < 1e30 else "so many"
        raise LimitError([Fault(place, f"{shown} {unit} are more than the limit of {limit:,.0f}")])


def refuse_more_bytes(size: int, limit: int, what: str) -> None:
    """For a size that may have been counted only up to the limit."""
    if size > limit:
        raise LimitError(f"{what} is larger than the limit of {limit / 1e6:,g} MB")
