import json
import re
from pathlib import Path

import pytest
import xlsxwriter

import drayage
from drayage._files.flags import FLAGS
from drayage._files.settings import read_settings

FILES = ["drivers.csv", "orders.csv", "settings.toml", "sites.csv"]


def test_it_makes_the_folder_and_says_what_to_run(cli):
    status, out, _ = cli("init new/office")
    assert (status, sorted(path.name for path in Path("new/office").iterdir())) == (0, FILES)
    assert "drayage solve --settings" in out
    assert list(read_settings("new/office/settings.toml").values) == ["orders", "sites", "fleet", "output"]


@pytest.mark.parametrize("flags", ["", "--date today", "--date 2031-07-04"])
def test_the_templates_solve_as_they_are_on_any_day(cli, flags):
    cli("init office")
    status, out, _ = cli(f"solve --settings office/settings.toml --json {flags}")
    plan = json.loads(out)
    assert (status, plan["status"]) == (0, "optimal")
    routes = {stop["request"]: route for route in plan["routes"] for stop in route["stops"] if stop["request"]}
    assert (len(routes), routes["DEMU2000035"]["driver"]) == (5, "Truck 11")
    assert Path("office/plan.html").exists()
    assert cli(f"check office/plan.csv --settings office/settings.toml {flags}").status == 0


def test_a_column_flag_adds_to_the_columns_of_the_settings(cli):
    cli("init .")
    orders, settings = Path("orders.csv"), Path("settings.toml")
    cost = json.loads(cli("solve --settings settings.toml --json").out)["cost"]
    orders.write_text(orders.read_text().replace("Customer", "Wer").replace("Load Type", "Was"))
    settings.write_text(settings.read_text() + '[column]\nWer = "site"\nWas = "details"\n')
    assert json.loads(cli("solve --settings settings.toml --json --column was=type").out)["cost"] == cost
    assert len(drayage.read(None, settings=settings, column={"Was": "type"}).requests) == 5


def test_sites_and_fleet_may_be_sheets_beside_the_orders(cli):
    cli("init office")
    with xlsxwriter.Workbook("office/day.xlsx") as book:
        for name in ("orders", "sites", "drivers"):
            sheet = book.add_worksheet(f"Our {name}")
            for index, line in enumerate(Path(f"office/{name}.csv").read_text().splitlines()):
                sheet.write_row(index, 0, line.split(","))
    Path("office/book.toml").write_text('orders = "day.xlsx"\nsites = "Our sites"\nfleet = "Our drivers"')
    book, files = (drayage.read(None, settings=f"office/{name}.toml") for name in ("book", "settings"))
    assert book.replace(name=None) == files.replace(name=None)


def test_every_key_is_in_the_settings_and_may_be_switched_on(cli):
    cli("init .")
    path = Path("settings.toml")
    path.write_text(re.sub(r"(?m)^# (?=\w+ = )", "", path.read_text()))
    assert read_settings(path).values.keys() == FLAGS.keys() - {"settings"}


def test_the_empirical_law_is_offered_first_beside_the_traffic(cli):
    cli("init .")
    offered = re.findall(r"(?m)^# (\w+ = .*)", Path("settings.toml").read_text())
    assert offered[:2] == ['traffic = "traffic.csv"', 'law = "empirical"']


def test_it_never_overwrites_a_file(cli):
    Path("orders.csv").write_text("mine")
    Path("sites.csv").symlink_to("elsewhere.csv")
    status, _, err = cli("init .")
    assert (status, Path("orders.csv").read_text(), Path("elsewhere.csv").exists()) == (0, "mine", False)
    assert err.startswith("wrote: drivers.csv, settings.toml\nnote: orders.csv exists, and was left as it is\n")
    Path("settings.toml").write_text("trucks = 1")
    assert "wrote" not in cli("init .").err
    assert Path("settings.toml").read_text() == "trucks = 1"


def test_a_file_is_no_folder(cli):
    assert cli("init day.json") == (2, "", "error: day.json: is a file, not a folder\n")
    assert "cannot be written" in cli("init day.json/office").err
