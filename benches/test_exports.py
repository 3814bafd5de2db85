"""Reads a synthetic export with its sites and drivers. 5,000 orders must take under 2 s, and the time grow in step."""

import csv
import random
import time

import pytest
import xlsxwriter

import drayage

HEADER = [
    "Container #", "Load Type", "Live/Drop", "Size/Type", "SSL", "Consignee", "Pick Up Location", "Pick Up Appt",
    "Delivery Appt", "Return Location", "Cut Off", "Weight LBS", "Hazmat", "Status",
]  # fmt: skip


def order(number, customers, dice):
    def window(first, last):
        start = dice.randrange(60 * first, 60 * last, 15)
        return f"12/28/2026 {start // 60:02}:{start % 60:02}-{start // 60 + 2:02}:{start % 60:02}"

    way, pier = dice.choice(["Live", "Drop"]), dice.choice(["Pier A", "Pier B"])
    box = [dice.choice(["40HC", "20ST", "45R1"]), dice.choice(["Blue", "Red"]), f"Customer {dice.randrange(customers)}"]
    if dice.random() < 0.6:
        kind, ends = "Import", [pier, window(7, 10), window(10, 15), "Stack", ""]
    else:
        kind, ends = "Export", ["Stack", "", window(8, 12), pier, "12/28/2026 4:30 PM"]
    cargo = [f"{dice.randrange(10_000, 44_000):,}", dice.choice("NNNY"), "Open"]
    return [f"TSTU{number:07}", kind, way, *box, *ends, *cargo]


def tables(count):
    dice, customers = random.Random(count), count // 2
    places = [("Yard", "Yard"), ("Pier A", "Terminal"), ("Pier B", "Terminal"), ("Stack", "Depot")]
    places += [(f"Customer {number}", "Customer") for number in range(customers)]
    sites = [[*place, round(33.7 + dice.random() / 2, 4), round(dice.random() - 118.3, 4), 60, 20] for place in places]
    drivers = [[f"Unit {number}", "5:30 AM", 12, dice.choice("YN"), "46,000"] for number in range(count // 10)]
    return {
        "orders": [HEADER, *(order(number, customers, dice) for number in range(count))],
        "sites": [["Name", "Kind", "Latitude", "Longitude", "Live Time", "Drop Time"], *sites],
        "fleet": [["Driver", "Earliest Start", "Max Hours", "Hazmat", "Max Weight LBS"], *drivers],
    }


def reader(folder, ending, count):
    if ending == "xlsx":
        with xlsxwriter.Workbook(path := folder / f"{count}.xlsx") as book:
            for name, rows in tables(count).items():
                sheet = book.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
        return lambda: drayage.read(path)
    paths = {}
    for name, rows in tables(count).items():
        with open(paths.setdefault(name, folder / f"{name}{count}.csv"), "w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
    return lambda: drayage.read(paths["orders"], sites=paths["sites"], fleet=paths["fleet"])


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_5000_orders_are_read_within_two_seconds(benchmark, ending, tmp_path):
    assert len(benchmark.pedantic(reader(tmp_path, ending, 5000), rounds=5, warmup_rounds=1).requests) == 5000
    # A shared machine has spells at half speed that last for several rounds, so the quickest round is judged.
    assert benchmark.stats["min"] < 2


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("count", [150, 500])
def test_ten_times_the_orders_take_at_most_twelve_times_as_long(ending, count, tmp_path):
    def seconds(read, repeats):
        start = time.process_time()
        for _ in range(repeats):
            read()
        return (time.process_time() - start) / repeats

    small, large = reader(tmp_path, ending, count), reader(tmp_path, ending, 10 * count)
    # The two take turns, so that a busy machine slows both.
    rounds = [(seconds(small, 10), seconds(large, 1)) for _ in range(5)]
    few, many = map(min, zip(*rounds, strict=True))
    print(f"{ending}: {count} orders {few:.3f} s, {10 * count} orders {many:.3f} s, ratio {many / few:.1f}")
    assert many <= 12 * few
