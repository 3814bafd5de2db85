import io

import pytest
from rich.console import Console

from drayage._model.account import Account
from drayage._model.problem import with_account
from drayage._report.html import as_page
from drayage._report.particulars import Particulars
from drayage._report.report import report_of
from drayage._report.terminal import print_plan
from support import hand_made
from support.network_plans import network_plan
from support.plans import plan_of, small_day

EXPORT = {
    "Container #": "A",
    "Load Type": "Import",
    "Live/Drop": "Live",
    "Size/Type": "40HC",
    "SSL": "Blue",
    "Consignee": "ACME",
    "Pick Up Location": "pier",
    "Pick Up Appt": "12/28/2026 7:00 AM - 4:30 PM",
    "Cut Off": "",
    "Weight LBS": "42,000",
    "Hazmat": "N",
    "Status": "Open",
}


def exported_day(columns=EXPORT, **keys):
    details = columns | {"Booking": "007", "Address": "1 Mill Road"}
    origin = {"site": "pier", "earliest": "07:00", "latest": "16:30"}
    order = hand_made.A | {"size": 40, "line": "Blue", "weight": 42000, "origin": origin, "details": details} | keys
    account = Account(headers=(*columns, "Booking"), understood=frozenset(columns))
    problem = with_account(hand_made.day(order), account)
    return problem, network_plan(problem, ["+A@pier A -A@stack"])


def test_a_sheet_has_what_the_plan_does_not_say_and_the_address_only_at_the_customer():
    report = report_of(*exported_day())
    take, unload, hand_in = (dict(Particulars(report.problem).of_call(call)) for call in report.sheets[0].calls[1:-1])
    assert hand_in == {"Size/Type": "40HC", "Booking": "007"}
    assert take == hand_in | {"Weight LBS": "42,000"}
    assert unload == take | {"Address": "1 Mill Road"}
    page = as_page(report).decode()
    assert "<em>Weight LBS</em> 42,000" in page
    assert "40' import Blue" in page
    assert "Consignee" not in page


@pytest.mark.parametrize(
    ("header", "text", "keys", "is_shown"),
    [
        ("Hazmat", "Y", {}, True),
        ("Hazmat", "3", {}, True),
        ("Hazmat", "1", {}, True),
        ("Hazmat", "Y", {"needs": ["hazmat"]}, False),
        ("Hazmat", "UN 1203", {"needs": ["hazmat"]}, True),
        ("Size", "40'", {}, False),
        ("Equipment", "Reefer", {"equipment": "reefer"}, False),
        ("Return Location", "East Pier", {}, True),
        ("Return Location", "Pier A", {}, True),
        ("Last Free Day", "12/30/2026", {}, True),
        ("Cut Off", "4:30 AM", {}, True),
        ("Appt", "01:00", {"latest": "25:00"}, False),
        ("Live Time", "45", {"service": 45}, False),
    ],
)
def test_an_understood_column_is_shown_if_it_says_more_than_the_plan(header, text, keys, is_shown):
    problem, _ = exported_day({header: text}, **keys)
    assert ((header, text) in Particulars(problem).of_order(problem.requests[0])) == is_shown


def test_a_trucks_details_are_in_the_heading_of_its_sheet():
    problem = small_day(fleet=[{"name": "Ana", "count": 1, "details": {"Phone": "<555-0101>", "Plate": ""}}])
    plan, text = plan_of(problem, [["A1"]]), io.StringIO()
    print_plan(problem, plan, Console(file=text, width=120))
    assert "Ana (truck 1): Phone <555-0101>, drives" in text.getvalue()
    assert "<em>Phone</em> &lt;555-0101&gt;" in as_page(report_of(problem, plan)).decode()
