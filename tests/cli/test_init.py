import re
from pathlib import Path

from drayage._files.flags import FLAGS
from drayage._files.settings import read_settings

FILES = ["drivers.csv", "orders.csv", "settings.toml", "sites.csv"]


def test_it_makes_the_folder_and_says_what_to_run(cli):
    status, out, _ = cli("init new/office")
    assert (status, sorted(path.name for path in Path("new/office").iterdir())) == (0, FILES)
    assert "drayage solve --settings" in out
    assert list(read_settings("new/office/settings.toml").values) == ["orders", "sites", "fleet", "output"]


def test_every_key_is_in_the_settings_and_may_be_switched_on(cli):
    cli("init .")
    path = Path("settings.toml")
    path.write_text(re.sub(r"(?m)^# (?=\w+ = )", "", path.read_text()))
    assert read_settings(path).values.keys() == FLAGS.keys() - {"settings"}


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
