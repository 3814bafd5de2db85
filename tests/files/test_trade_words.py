"""Types, containers, places, statuses and quantities in the trade's words."""

import pytest

import drayage
from drayage import End
from support.bad_input import only_fault
from support.exports import SITES, export, notes_of, order


@pytest.mark.parametrize(
    ("row", "ways"),
    [
        ({"Load Type": "IMP - Drop & Hook"}, ["DLO"]),
        ({"Load Type": "Export"}, ["PLSWO", "PLO"]),
        ({"Load Type": "Live Load"}, ["PLSWO"]),
        ({"Load Type": "ImportLive"}, ["DLSWO"]),
        ({"Load Type": "Empty Delivery"}, ["DE"]),
        ({"Load Type": "Empty Return", "Live/Drop": "Drop"}, ["PE"]),
        ({"Load Type": "FCL", "Direction": "Outbound", "Live or Drop": "D"}, ["PLO"]),
        ({"Load Type": "Import", "Live?": "No"}, ["DLO"]),
        ({"Load Type": "Import", "Live/Drop": "ask"}, ["DLSWO", "DLO"]),
        ({"Load Type": "Import", "Type": "Live"}, ["DLSWO"]),
        ({"Load Type": "DLS"}, ["DLS"]),
        ({"Load Type": "Import", "special": "yes"}, ["DLSWS", "DLS"]),
    ],
)
def test_a_type_may_be_spread_over_columns(row, ways):
    assert [*order(row).ways()] == ways


@pytest.mark.parametrize("cell", ["Import Pre-pull", "Live", "Empty", "Import Export", "Bobtail"])
def test_a_type_that_is_not_clear_is_refused(cell):
    fault = only_fault(export, {"Load Type": cell})
    assert fault.startswith(f"the table, row 0, column Load Type: unknown type {cell!r}")


@pytest.mark.parametrize(
    "row",
    [
        {"Load Type": "Import", "Live/Drop": "Drop & Pick Empty"},
        {"Load Type": "Import", "Live/Drop": "Live Unload/Empty Return"},
        {"Load Type": "Bobtail", "Direction": "Import"},
    ],
)
def test_a_second_column_does_not_make_a_doubtful_type_clear(row):
    assert "column Load Type: unknown type" in only_fault(export, row)


def test_a_column_type_may_be_the_container_s():
    request = order({"Type": "40RH"})
    assert (request.type, request.size, request.equipment) == ("DLSWO", 40, "reefer")


@pytest.mark.parametrize(
    ("row", "size", "equipment"),
    [
        *(({"Size/Type": code}, 40, None) for code in ("40HC", "40' High Cube", "HC40", "45G1", "42GP", "40 ft dry")),
        *(({"Equipment": code}, 40, "reefer") for code in ("40RH", "45R1", "40' Reefer", "40 NOR")),
        ({"Container Type": "22T6"}, 20, "tank"),
        ({"Container Size": "20", "Container Type": "Open Top"}, 20, "open top"),
        ({"size": "40FR"}, 40, "flat rack"),
        *(({"Size/Type": code}, 40, "reefer") for code in ("R40", "40RFR", "1x40REEF")),
        ({"Size/Type": "40 H/C", "Reefer": "Y", "Equipment": "40 Chassis"}, 40, "reefer"),
        ({"ISO Code": "45RT"}, 40, "reefer"),
        ({"ISO Code": 4510}, 40, None),
        ({"ISO Code": "L5G1"}, 45, None),
        ({"size": 20, "Equipment": "40 chassis"}, 20, None),
    ],
)
def test_a_code_gives_the_size_and_the_equipment(row, size, equipment):
    request = order(row)
    assert (request.size, request.equipment) == (size, equipment)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ({"Size/Type": "45GP"}, "column Size/Type: '45GP' may not mean 45 ft"),
        ({"Size/Type": "40HC", "ISO": "22G1"}, "'40HC' differs from '22G1' in the column 'ISO'"),
        ({"Weight LBS": "40,000 or so"}, "column Weight LBS: must be a number"),
        ({"Consignee": "Acne"}, "column Consignee: unknown site 'Acne'; did you mean 'Acme'?"),
        ({"Consignee": ""}, "column Consignee: is empty"),
        ({"Terminal": "Dock"}, "column Terminal: unknown site 'Dock'"),
        ({"Lat": 35, "Lon": -118}, "column Consignee: 'Acme' has other coordinates in the table of sites"),
    ],
)
def test_a_fault_names_the_carrier_s_column(row, expected):
    assert expected in only_fault(export, row)


def test_among_sizes_a_cell_that_cannot_be_read_is_refused():
    assert "row 1, column Size/Type: must be a" in only_fault(export, {"Size/Type": "40HC"}, {"Size/Type": "2x20"})


@pytest.mark.parametrize("header", ["Line #", "Line"])
def test_the_number_of_a_row_is_no_line(header):
    assert order({header: 1, "SSL": "Blue"}).line == "Blue"


def test_a_weight_s_unit_may_have_a_column_and_the_gross_weight_counts():
    row = {"Cargo Weight": 1000, "Gross Weight": 2000, "UOM": "KG"}
    problem = export(row, fleet=[{"Driver": "Unit 1", "Max Weight (t)": 24}])
    assert (problem.requests[0].weight, problem.fleet[0].max_weight) == (2000, 24_000)


@pytest.mark.parametrize("kind", ["Export Drop", "Export Live", "Empty Return"])
@pytest.mark.parametrize("more", [{}, {"Customer": "Yard"}, {"Shipper": "Acme"}])
def test_what_is_delivered_to_a_terminal_is_fetched_at_the_customer(kind, more):
    row = {"Load Type": kind, "Consignee": "", "Terminal": "", "Pick Up Location": "Acme", "Delivery Location": "Pier"}
    request = order(row | more | {"Pick Up Appt": "9:00", "Delivery Appt": "13:00-14:00"})
    assert (request.site, request.earliest, request.origin) == ("Acme", 540, None)
    assert request.destination == End(site="Pier", earliest=780, latest=840)


def test_an_import_s_destination_may_be_its_customer():
    request = order({"Consignee": "", "Terminal": "", "Origin": "Pier", "Destination": "Acme"})
    assert (request.origin, request.site, request.destination) == (End(site="Pier"), "Acme", None)


def test_a_stop_at_a_terminal_gets_a_note():
    assert "In row 0, the order's own stop is at a terminal or a depot" in notes_of(export({"Consignee": "Stack"}))


def test_one_customer_may_have_two_places(save):
    rows = "1,PORT,Pier,0,0\n2,Import,Acme,1,1\n3,Import,Acme,2,2\n4,Import,Acme,1,1"
    requests = drayage.read(save(f"Load,Direction,Consignee,x,y\n{rows}")).requests
    assert [request.site for request in requests] == ["Acme", "Acme (row 4)", "Acme"]


@pytest.mark.parametrize(
    "footer",
    [{"Load #": "Report Total"}, {"Load #": "2 records"}, {"Weight LBS": 80_000}, {"Load #": 2, "Terminal": "TOTAL"}],
)
def test_a_report_s_last_row_is_left_out(footer):
    problem = export({}, {}, dict.fromkeys(["Load #", "Load Type", "Consignee", "Terminal"], "") | footer)
    assert "Orders: left out row 2 (it is a row of totals)." in problem.notes


def test_an_export_s_many_columns_do_not_stop_the_read():
    more = {"Origin Port": "Far Harbour", "Service Rate": 120, "Open Balance": 300, "Invoice Due": "1/30/2027"}
    assert order(more).replace(details={}) == order({}).replace(details={})


@pytest.mark.parametrize("header", ["SSL Name", "SSL", "Steamship Line", "Ocean Carrier", "Owner"])
def test_the_headers_of_a_line(header):
    assert order({header: "Blue"}).line == "Blue"


def test_weights_in_several_units_are_compared_in_one():
    rows = [{"Weight KGS": "20.000"}, {"Weight KGS": "19,500"}, {"Weight LBS": 44_000}, {"Weight KGS": "18.5 t"}]
    problem = export(*rows, fleet=[{"Driver": "Unit 1", "Payload (lbs)": "46,000"}])
    assert [round(request.weight) for request in problem.requests] == [20_000, 19_500, 19_958, 18_500]
    assert round(problem.fleet[0].max_weight) == 20_865


@pytest.mark.parametrize(
    ("row", "origin", "destination"),
    [
        ({"Empty Depot": "Stack"}, "Pier", "Stack"),
        ({"Load Type": "Export Live", "Empty Depot": "Stack"}, "Stack", "Pier"),
        ({"Load Type": "Export Live", "Pick Up Location": "Acme"}, None, "Pier"),
        ({"Load Type": "Empty Return"}, None, "Pier"),
        ({"Load Type": "Empty Drop"}, "Pier", None),
        ({"Load Type": "Import", "Container Return": "stack"}, "Pier", "Stack"),
    ],
)
def test_the_type_decides_which_end_a_place_is(row, origin, destination):
    request = order(row)
    assert (request.origin, request.destination) == tuple(site and End(site=site) for site in (origin, destination))


def test_an_end_that_the_type_cannot_use_is_carried_along_with_a_note():
    problem = export({"Load Type": "Import Drop", "Return Location": "far away", "Return Appt": "12/31/2026 9:00"})
    [request] = problem.requests
    assert (request.destination, request.details["Return Location"]) == (None, "far away")
    assert "the column 'Return Location' is only carried along in row 0: an order of this type" in notes_of(problem)


def test_the_pick_up_of_an_empty_is_the_stop_at_the_customer():
    request = order({"Load Type": "Empty Return", "Consignee": "", "Pick Up Location": "Acme", "Pick Up Appt": "9:00"})
    assert (request.site, request.earliest, request.origin) == ("Acme", 540, None)


def test_an_appointment_for_an_empty_holds_at_any_depot():
    assert order({"Return Appt": "15:00-16:00"}).destination == End(site="Stack", earliest=900, latest=960)


def test_an_import_goes_to_its_consignee_and_an_export_comes_from_its_shipper():
    both = {"Customer": "who pays", "Shipper": "Stack"}
    assert [request.site for request in export(both, both | {"Load Type": "Export"}).requests] == ["Acme", "Stack"]


def test_the_id_is_the_container_or_else_the_load_or_else_the_row():
    rows = [{"Container No.": "C1"}, {"Container No.": "TBD"}, {"Load #": ""}, *[{"Container No.": "C2"}] * 2]
    rows[-1] = rows[-1] | {"Load Type": "Empty Return"}
    ids = [request.id for request in export(*rows).requests]
    assert ids == ["C1", "1", "row 2", "C2 import-live", "C2 empty-pickup"]
    assert [request.id for request in export(*[{"Load #": "7"}] * 2).requests] == ["7/1", "7/2"]
    assert "row 1, column Container No.: 'C1' is also the id in row 0" in only_fault(export, rows[0], rows[0])


def test_statuses():
    statuses = ["Open", "Dispatched", "Not cancelled", "", "CANCELED", "Void", "Hold - Freight", "Delivered"]
    problem = export(*({"Status": status} for status in statuses))
    assert [request.id for request in problem.requests] == [*"0123"]
    assert "status 'Dispatched' or 'Not cancelled' are planned like any other" in notes_of(problem)


def test_a_status_may_be_a_column_of_yes_and_no():
    rows = [{"Cancelled": "N", "Status": "Released from hold"}, {"Cancelled": "Y"}, {"Hold": "yes", "Status": "Open"}]
    assert [request.id for request in export(*rows).requests] == ["0"]


def test_a_status_that_is_a_failed_formula_is_refused():
    assert "column Status: has a formula without a result" in only_fault(export, {"Status": "#N/A"})
    assert "column Status: has a formula" in only_fault(export, {}, fleet=[{"Driver": "Unit 1", "Status": "#N/A"}])


def test_a_day_on_which_all_is_finished_is_planned_again():
    assert len(export({"Status": "Completed"}, {"Status": "Cancelled"}).requests) == 1


def test_a_quantity_gives_copies():
    problem = export({"Qty": "2"}, {"Qty": 0}, {"Qty": "1"})
    assert [request.id for request in problem.requests] == ["0/1", "0/2", "2"]
    assert "left out row 1 (the quantity is 0)" in notes_of(problem)


@pytest.mark.parametrize(
    "row", [{"Quantity": 20}, {"Quantity": "2 pallets"}, {"Quantity": 2, "Container": "TSTU1000011"}]
)
def test_a_quantity_of_goods_gives_none(row):
    problem = export(row)
    assert (len(problem.requests), "seems to count goods" in notes_of(problem)) == (1, True)


def test_the_option_column_makes_any_quantity_count_containers():
    assert len(export({"Quantity": 20}, column="Quantity=quantity").requests) == 20


@pytest.mark.parametrize(
    ("fleet", "needs", "idle"),
    [
        ([{"count": 1}], (), ["ADR", "Genset"]),
        ([{"Driver": "Unit 1", "Hazmat Endorsement": "N"}], ("hazmat",), ["Genset"]),
        ([{"Driver": "Unit 1", "Endorsements": "Dangerous goods"}], ("Dangerous goods", "genset"), []),
    ],
)
def test_hazmat_and_the_like_bind_where_the_fleet_speaks_of_them(fleet, needs, idle):
    problem = export({"ADR": "UN1203", "Genset": "Y", "Overweight": "N"}, fleet=fleet)
    assert problem.requests[0].needs == needs
    assert [note.split("'")[1] for note in problem.notes if "any truck may serve any order" in note] == idle


@pytest.mark.parametrize("column", [{"Go To": "site", "Slot 1": "appointment"}, ["site=go to", "Slot 1=Appointment"]])
def test_the_option_column_maps_a_header(column):
    request = order({"Go To": "Stack", "Slot 1": "0900-1000"}, column=column)
    assert (request.site, request.earliest, request.latest) == ("Stack", 540, 600)


def test_the_option_column_reaches_every_table_and_every_header():
    column = ["Nr=id", "Art=type", "Kunde=site", "Ort=site", "Breite=lat", "Länge=lon", "Rolle=kind", "Fahrer=driver"]
    sites = [dict(zip(("Ort", "Rolle", "Breite", "Länge"), site.values(), strict=True)) for site in SITES]
    orders = [{"Nr": "7", "Art": "PE", "Kunde": "Acme"}]
    problem = drayage.read(orders, sites=sites, fleet=[{"Fahrer": "Unit 1"}], column=column)
    assert (problem.requests[0].site, problem.fleet[0].name, problem.fleet[0].home) == ("Acme", "Unit 1", "Yard")


def test_the_option_column_turns_a_column_off():
    assert order({"Owner": "Sales", "due date": "1/2/27"}, column=["Owner=details", "due date=details"]).line is None


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        ("Consignee", "must give a header and its key"),
        ("Consignee=sight", "unknown key 'sight'"),
        ("Consinee=site", "no table has a column 'Consinee'; did you mean 'Consignee'?"),
        ("Consignee=driver", "the table with the column 'Consignee' has no key driver"),
        (3, "must give a header and its key"),
    ],
)
def test_a_bad_option_column_is_refused(column, expected):
    assert only_fault(export, {}, column=column).startswith(f"option column: {expected}")


def test_a_sheet_that_was_written_for_us_is_read_as_before(save):
    head, row = "id,type,x,y,earliest,latest,size,line", "A,DLO,3,4,8:00,10:00,40,Blue"
    more = {
        "Container": "TSTU1000011", "Customer": "Acme", "Appt": "Mon 9", "Equipment": "53 chassis", "Owner": "Sales",
        "Direction": "north", "Date": "12/20/2026", "Status": "Booked", "Quantity": "1200", "Terminal": "T4",
        "Deliver To": "9 Oak Avenue", "Slot": "4C", "Loading Time": "30 min", "ISO": "9001", "Equip": "22",
    }  # fmt: skip
    plain = drayage.read(save(f"{head}\n,PORT,0,0\n{row}"))
    wide = drayage.read(save(f"{head},{','.join(more)}\n,PORT,0,0\n{row},{','.join(more.values())}"))
    assert wide == plain.replace(requests=[plain.requests[0].replace(details=more)])


def test_a_visit_may_be_called_total(save):
    problem = drayage.read(save("id,type,site,x,y\nP,PORT,p,0,0\nA,,s,3,0\nTotal,,s,,"))
    assert [request.id for request in problem.requests] == ["A", "Total"]
