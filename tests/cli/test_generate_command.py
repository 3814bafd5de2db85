import json
from pathlib import Path

import pytest

import drayage


def test_the_printed_and_the_written_day_are_the_library_s(cli):
    expected = drayage.generate(7, empty_pickups=2, empty_drops=1, seed=5)
    line = "generate 7 --empty-pickups 2 --empty-drops 1 --seed 5"
    assert json.loads(cli(line).out) == expected.to_dict()
    assert cli(f"{line} -o new.json") == (0, "", "")
    assert drayage.read("new.json") == expected
    assert json.loads(cli("generate 7 --network").out) == drayage.generate(7, network=True).to_dict()


@pytest.mark.parametrize(
    "line", ["1 --empty-drops 2 -o day.json", "many -o day.json", "-o day.csv", "-o nowhere/day.json"]
)
def test_bad_input_touches_no_file(cli, line):
    before = Path("day.json").read_bytes()
    status, out, err = cli(f"generate {line}")
    assert (status, out) == (2, "")
    assert err
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == {"day.json": before}
