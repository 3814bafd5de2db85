"""The page of a carrier's export says what a driver needs, and does not repeat the export."""

import re
from pathlib import Path

SOLVE = "solve carrier_orders.csv --sites carrier_sites.csv --fleet carrier_drivers.csv --date 2026-12-28 -o p.html"


def details_on_the_page():
    return set(re.findall("<em>(.*?)</em> (.*?)</span>", Path("p.html").read_text("utf-8")))


def test_the_sheets_add_only_what_the_plan_does_not_say(cli):
    assert cli(SOLVE).status == 0
    assert {label for label, _ in details_on_the_page()} == {"Phone", "Size/Type", "Weight LBS", "needs"}
    assert "left out row 8" in Path("p.html").read_text("utf-8")


def test_only_the_return_place_that_the_plan_could_not_use_is_shown(cli):
    orders = Path(__file__).with_name("carrier_orders.csv").read_text()
    Path("carrier_orders.csv").write_text(orders.replace(',,,,"41,500"', ',,Pier A,,"41,500"'))
    assert cli(SOLVE).status == 0
    assert [text for label, text in details_on_the_page() if label == "Return Location"] == ["Pier A"]
