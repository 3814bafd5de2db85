"""The table of sites, and a roster under the trade's headers."""

import openpyxl
import pytest

import drayage
from drayage import Site
from support.bad_input import only_fault
from support.exports import SITES, export, notes_of, order


def with_acme(**cells):
    return [*SITES[:-1], SITES[-1] | {header.replace("_", " "): cell for header, cell in cells.items()}]


def test_each_way_of_serving_takes_the_site_s_time_for_it():
    sites = with_acme(**{"Live Time (h)": 1.5}, Drop_Time=20)
    assert order({"Load Type": "Import"}, sites=sites).ways() == {"DLSWO": 90, "DLO": 20}
    assert order({"service": 45}, sites=sites).ways() == {"DLSWO": 45}


@pytest.mark.parametrize(
    ("appointment", "expected"), [("", (480, 900)), ("14:00-17:00", (840, 900)), ("16:00", (960, 960))]
)
def test_a_customer_s_hours_bound_its_stops_unless_an_appointment_lies_outside(appointment, expected):
    problem = export({"Appt": appointment}, sites=with_acme(Receiving_Hours="8 AM - 3 PM"))
    assert (problem.requests[0].earliest, problem.requests[0].latest) == expected
    assert ("outside the hours of its site" in notes_of(problem)) == (appointment == "16:00")


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"Opens": "0700", "Closes": "3:00 AM"}, {"opens": 420, "closes": 1620}),
        ({"Opens": 700, "Closes": 1700}, {"opens": 420, "closes": 1020}),
        ({"Kind": "Lumber Yard", "Hours": "By appointment", "Drop": "Y"}, {}),
        ({"Hours": "24/7", "Turn_Time": "1:10"}, {"turn": 70}),
        ({"Kind": "Rail yard / empty depot"}, {"depot": True}),
        ({"Depot": "Y"}, {"depot": True}),
        ({"Lat": "", "Lon": "", "Coordinates": "34.0, -118.0"}, {}),
    ],
)
def test_what_a_site_s_row_may_say(cells, expected):
    problem = export({}, sites=with_acme(**cells))
    assert problem.sites[-1] == Site(id="Acme", lat=34, lon=-118, **expected)
    assert problem.fleet[0].home == "Yard"


def test_a_site_s_address_reaches_its_orders():
    details = order({"Note": "fragile"}, sites=with_acme(Address="1 Dock Road", Note="gate 2")).details
    assert list(details.items())[-3:] == [("Note", "fragile"), ("Address", "1 Dock Road"), ("Note (site)", "gate 2")]


def test_the_orders_may_name_sites_by_their_code():
    sites = [site | {"Name": f"{site['Name']} Inc.", "Code": site["Name"]} for site in SITES]
    assert order({}, sites=sites).details["Name"] == "Acme Inc."


def test_a_fault_counts_only_in_a_site_that_the_day_needs():
    sites = [*SITES, {"Name": "Bolt", "Kind": "Customer", "Lat": "north", "Lon": 1}, {"Name": "Cork", "Kind": "Other"}]
    assert "left out rows 4 and 5 (no order names it, and it has a fault)" in notes_of(export({}, sites=sites))
    fault = only_fault(export, {"Consignee": "Bolt"}, sites=sites)
    assert fault == "option sites, row 4, column Lat: must be a number, not 'north'"


def test_given_times_need_only_the_sites_that_the_day_uses():
    sites = [{"Name": site["Name"], "Kind": site["Kind"]} for site in (*SITES, {"Name": "Bolt", "Kind": ""})]
    assert len(export({}, sites=sites, matrix=[[1] * 4] * 4).sites) == 4


def test_a_port_alone_makes_a_port_day():
    sites = [SITES[1] | {"Kind": "Port", "Gate Time": 40}, SITES[-1]]
    problem = export({"Weight LBS": 9}, sites=sites, fleet=[{"Driver": "Unit 1", "Yard": "Pier"}])
    assert (problem.port, problem.requests[0].origin, problem.fleet[0].home) == ("Pier", None, None)
    for text in ("only carried along: 'Terminal' and 'Weight LBS'", "turn of 'Pier' bind no truck", "'Yard' cannot"):
        assert text in notes_of(problem)
    assert export({}, sites=[*sites, SITES[0]]).port is None


def test_an_export_without_its_sites_is_told_of_the_option():
    assert "a table of sites from the option sites" in only_fault(export, {}, {}, sites=None)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ({"Shift Start": "6 PM", "Shift End": "4 AM"}, {"start": 1080, "end": 1680}),
        ({"Shift": "0600-1800"}, {"start": 360, "end": 1080}),
        ({"Max Hours": 11.5, "Max Driving Hrs": "10"}, {"max_duration": 690, "max_driving": 600}),
        ({"Home Terminal": "stack"}, {"home": "Stack"}),
        ({"TWIC": "Y", "Hazmat": "N"}, {"skills": ["twic"]}),
        ({"Status": "Out sick"}, {"count": 0}),
        ({"Start Time": "OFF"}, {"count": 0, "details": {"Start Time": "OFF"}}),
        ({"Notes": "Total 3 loads"}, {"details": {"Notes": "Total 3 loads"}}),
        ({"Driver": "17", "Name": "Unit 1"}, {"details": {"Driver": "17"}}),
        ({"Active": "Y", "Truck #": "007", "Shift": "Day"}, {"details": {"Truck #": "007", "Shift": "Day"}}),
    ],
)
def test_what_a_driver_s_row_may_say(row, expected):
    [truck] = export({}, fleet=[{"Driver": "Unit 1"} | row]).fleet
    assert truck == drayage.Truck(**{"name": "Unit 1", "count": 1, "home": "Yard"} | expected)


@pytest.mark.parametrize(
    ("text", "trucks"),
    [
        ("Drivers,\nUnit,Phone\n7,555-0100\nUnassigned,", [("7", 1)]),
        ("Truck,Qty\nDay cab,3", [("Day cab", 3)]),
        ("name,count\nTotal,2\nother,2", [("Total", 2), ("other", 2)]),
    ],
)
def test_a_roster_needs_little(save, text, trucks):
    assert [(truck.name, truck.count) for truck in export({}, fleet=save(text)).fleet] == trucks


def test_a_second_sheet_of_orders_is_not_dropped_in_silence(tmp_path):
    book = openpyxl.Workbook()
    for name, header in (
        ("Imports", "Load,Direction,Consignee,Terminal,SSL,Appt,Status,Hazmat,LFD"),
        ("Exports", "Load,Direction"),
    ):
        sheet = book.create_sheet(name)
        sheet.append(header.split(","))
        sheet.append(["7", name[:-1], "Acme", "Pier"])
    book.save(tmp_path / "day.xlsx")
    assert "The sheet 'Exports' is not read" in notes_of(drayage.read(tmp_path / "day.xlsx", sites=SITES))


def test_a_workbook_with_a_port_is_complete_whatever_else_it_holds(tmp_path):
    book = openpyxl.Workbook()
    sheets = {
        "Export": ["Container #,Load Type,Consignee,SSL,Size/Type,Appt,Status,Hazmat,Terminal,LFD", "C1,Import,Acme"],
        "Day": ["id,type,x,y", ",PORT,0,0", "A,DLO,3,4"],
        "Fleet": ["name,count", "old,0"],
    }
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line.split(","))
    book.save(tmp_path / "day.xlsx")
    problem = drayage.read(tmp_path / "day.xlsx")
    assert (problem.requests[0].id, problem.fleet[0].count) == ("A", None)
    assert "The sheet 'Fleet' is not read" in notes_of(problem)
    assert drayage.read(tmp_path / "day.xlsx", fleet="Fleet").fleet[0].count == 0
