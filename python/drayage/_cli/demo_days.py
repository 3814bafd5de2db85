"""The synthetic days of `drayage demo`."""

from drayage import End, Problem, Request, Site, Truck, generate
from drayage._generate.history import history_of

_SITES = [
    ("Port", 33.755, -118.215),
    ("Carson", 33.845, -118.255),
    ("Vernon", 34.000, -118.215),
    ("Commerce", 33.995, -118.150),
    ("Anaheim", 33.855, -117.865),
    ("Fullerton", 33.870, -117.935),
    ("Industry", 34.020, -117.950),
    ("Ontario", 34.045, -117.585),
    ("Chino", 33.990, -117.680),
]
_ORDERS = [
    ("I1", "Ontario", "import-live", 60, "08:00", "10:00"),
    ("I2", "Industry", "import-drop", 15, "07:00", "12:00"),
    ("I3", "Anaheim", "import-live", 45, "07:00", "09:00"),
    ("I4", "Vernon", "import-drop", 15, "07:00", "11:00"),
    ("X1", "Chino", "export-live", 60, "09:00", "13:00"),
    ("X2", "Fullerton", "export-pickup", 15, "10:00", "14:00"),
    ("X3", "Carson", "export-live", 45, "06:30", "08:00"),
    ("E1", "Commerce", "empty-drop", 15, "08:00", "12:00"),
]


def port_day_in_los_angeles() -> Problem:
    keys = ("id", "site", "type", "service", "earliest", "latest")
    return Problem(
        name="A synthetic day in Los Angeles",
        port="Port",
        sites=[Site(id=name, lat=lat, lon=lon) for name, lat, lon in _SITES],
        requests=[dict(zip(keys, order, strict=True)) for order in _ORDERS],
        fleet=[Truck(count=4, start="06:00", end="15:00")],
    )


def network_day_in_los_angeles() -> Problem:
    def appointment(site: str, earliest: str, latest: str) -> End:
        return End(site=site, earliest=earliest, latest=latest)

    places = [
        Site(id="Yard", lat=33.870, lon=-118.210),
        Site(id="Pier A", lat=33.735, lon=-118.255, turn=50, opens="07:00", closes="17:00"),
        Site(id="Pier B", lat=33.755, lon=-118.205, turn=40, opens="07:00", closes="16:30"),
        Site(id="Depot", lat=33.890, lon=-118.190, turn=15, opens="06:00", closes="18:00", depot=True),
    ]
    requests = [
        Request(
            id="I1", site="Ontario", type="import-live", size=40, line="Blue", weight=19_500, service=60,
            earliest="09:00", latest="11:00", origin=appointment("Pier A", "07:00", "08:00"),
        ),
        Request(
            id="X1", site="Chino", type="export-live", size=40, line="Blue", weight=21_000, service=60,
            earliest="10:00", latest="13:00", destination=End(site="Pier A", latest="15:00"),
        ),
        Request(
            id="I2", site="Carson", type="import-drop", size=40, line="Blue", weight=16_000, service=15,
            latest="16:00", origin=appointment("Pier A", "13:00", "14:00"),
        ),
        Request(
            id="I3", site="Vernon", type="import-drop", size=20, line="Red", weight=12_000, service=15,
            earliest="08:00", latest="12:00", origin=appointment("Pier B", "07:00", "09:00"),
        ),
        Request(
            id="I4", site="Commerce", type="import-live", size=20, line="Red", weight=14_500, service=45,
            earliest="08:00", latest="12:00", origin=appointment("Pier B", "07:00", "09:00"),
        ),
    ]  # fmt: skip
    visited = {request.site for request in requests}
    return Problem(
        name="A synthetic day in Los Angeles",
        sites=places + [Site(id=name, lat=lat, lon=lon) for name, lat, lon in _SITES if name in visited],
        requests=requests,
        fleet=[Truck(count=3, home="Yard", start="06:30", end="17:00", max_weight=30_000)],
    )


def port_day_in_traffic() -> Problem:
    """A generated day with rush hours, which are known only from four weeks of observations."""
    day = generate(12, uncertain=True)
    history = history_of(day.travel.periods or (), day.travel.correlation or 0, days=20, seed=0)
    return day.replace(travel={"observations": history}, risk={"law": "empirical"})
