"""Small synthetic exports, built from the cells that a test is about."""

import drayage

SITES = [
    {"Name": "Yard", "Kind": "Yard", "Lat": 33.87, "Lon": -118.2},
    {"Name": "Pier", "Kind": "Terminal", "Lat": 33.77, "Lon": -118.24},
    {"Name": "Stack", "Kind": "Depot", "Lat": 33.82, "Lon": -118.23},
    {"Name": "Acme", "Kind": "Customer", "Lat": 34.0, "Lon": -118.0},
]
IMPORT = {"Load Type": "Import Live", "Consignee": "Acme", "Terminal": "Pier"}


def export(*rows, **options):
    """Each row adds to an import, whose id is its index. That is also its number in a message."""
    orders = [{"Load #": str(index)} | IMPORT | row for index, row in enumerate(rows)]
    return drayage.read(orders, **{"sites": SITES} | options)


def order(row, **options):
    [request] = export(row, **options).requests
    return request


def notes_of(problem):
    return "\n".join(problem.notes)
