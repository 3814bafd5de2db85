from pathlib import Path

import pytest


@pytest.fixture
def save(tmp_path, monkeypatch):
    """Writes text or bytes into a fresh working folder, so that messages have short paths."""
    monkeypatch.chdir(tmp_path)

    def write(content, name="day.csv"):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return write


@pytest.fixture
def caplog(caplog):
    """Has the notes on what is odd. The account that every table gets has tests of its own, in test_account.py."""
    caplog.handler.addFilter(is_odd := lambda record: record.name != "drayage.account")
    yield caplog
    caplog.handler.removeFilter(is_odd)
