import datetime
import gzip
import math
import re

import pytest

from drayage import InputError, LimitError, Problem, Travel
from drayage._model.normal_law import normal_law_of

HEADER = "origin,destination,departure,minutes"
READINGS = [
    (origin, destination, datetime.datetime(2012, 5, day, hour), base + day + hour + 0.5)
    for origin, destination, base in [("port", "café", 10), ("café", "port", 20)]
    for day in (1, 2, 14)
    for hour in (0, 6, 12, 15)
]


def text_of(stamp="%Y-%m-%dT%H:%M", readings=READINGS, row="{},{},{},{}"):
    return "\n".join([HEADER, *(row.format(a, b, when.strftime(stamp), m) for a, b, when, m in readings)]) + "\n"


@pytest.fixture
def read(tmp_path):
    def read(content, sites=("port", "café")):
        path = tmp_path / "times.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        requests = [{"id": "r", "site": sites[1]}]
        return Problem(
            port="port", sites=[{"id": s} for s in sites], requests=requests, travel=Travel(observations=path)
        )

    return read


def test_each_date_is_a_day_and_each_hour_a_period(read):
    observations = read(text_of()).to_dict()["travel"]["observations"]
    assert observations["from"] == [0, 360, 720, 900]
    assert [day[1] for day in observations["minutes"]] == [[[0, 16.5 + d], [26.5 + d, 0]] for d in (1, 2, 14)]


SAVED = {
    "gzip": gzip.compress(text_of().encode()),
    "byte-order mark": text_of().encode("utf-8-sig"),
    "utf-16 with tabs": text_of().replace(",", "\t").encode("utf-16"),
    "windows": text_of().replace("\n", "\r\n").encode("cp1252"),
    "old mac": text_of().replace("\n", "\r"),
    "semicolons and decimal commas": text_of().replace(",", ";").replace(".", ","),
    "quoted": text_of(row='"{}","{}","{}","{}"').replace(".", ","),
    "spaces and capitals": text_of().replace(",", " , ").replace("origin", "ORIGIN"),
    "title and blank rows": "sep=,\nMay times\n\n" + text_of().replace("\n", "\n\n,,,\n"),
    "other columns": text_of(row="7,{},{},{},{},note").replace(HEADER, f"id,{HEADER},remark"),
    "other order": text_of(row="{3},{1},{2},{0}").replace(HEADER, "minutes,destination,departure,origin"),
    "no last line end": text_of().strip(),
    "rows reversed": text_of(readings=READINGS[::-1]),
    "other sites": text_of() + "port,moon,2013-01-01T03:00,9\n",
    "empty readings": text_of() + "port,café,2012-05-01T06:10,\nport,café,2013-05-01T06:10,N/A\n",
    "NaN": text_of() + "port,café,2012-05-01T06:10,NaN\n",
}


@pytest.mark.parametrize("name", SAVED)
def test_a_file_as_people_save_it_gives_the_clean_result(read, name):
    assert read(SAVED[name]) == read(text_of())


@pytest.mark.parametrize(
    "stamp",
    [
        "%Y-%m-%d %H:59:59.5",
        "%Y-%m-%dT%H:30:00-07:00",
        "%Y-%m-%dT%H:%M:%SZ",
        "%Y/%m/%d %H:%M",
        "%m/%d/%Y %I:%M %p",
        "%m/%d/%y %H:%M",
        "%d/%m/%Y %H:%M",
        "%d.%m.%Y %H:%M",
        "%d-%b-%y %H:%M",
        '"%a, %B %d, %Y %I%p"',
    ],
)
def test_dates_may_be_spelt_in_other_ways(read, stamp):
    assert read(text_of(stamp)) == read(text_of())


def law_without(read, is_dropped, sites=("port", "café")):
    return normal_law_of(
        read(text_of(readings=[row for row in READINGS if not is_dropped(row[0], row[2])]), sites).travel
    )


def test_several_readings_in_an_hour_are_averaged(read):
    assert read(text_of() + "port,café,2012-05-01T06:40,22.5\n").travel.observations.minutes[0, 1, 0, 1] == 20


def test_a_missing_date_leaves_the_mean_and_variance_of_the_other_days(read):
    law = law_without(read, lambda origin, when: origin == "port" and when.day == 2)
    assert law.means[1, 0, 1] == 24
    assert (law.loadings[1, 0, 1] ** 2).sum() == pytest.approx(84.5)


def test_an_hour_with_fewer_than_two_days_takes_the_hour_before_or_else_the_first(read):
    law = law_without(read, lambda origin, when: origin == "port" and when.hour in (0, 12) and when.day > 1)
    assert law.means[:, 0, 1] == pytest.approx([10.5 + 17 / 3 + hour for hour in (6, 6, 6, 15)])


def test_an_arc_that_was_never_observed_is_no_road(read):
    law = law_without(read, lambda origin, _: origin == "café", sites=("port", "café", "not visited"))
    assert law.means[0, 1].tolist() == [math.inf, 0, math.inf]


def test_gaps_survive_the_inline_form(read):
    problem = read(text_of(readings=READINGS[5:]))
    assert Problem.from_dict(problem.to_dict()) == problem


ROW = "port,café,2012-05-01T06:00,"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "times.csv: is empty"),
        ('{"from": [0]}', "times.csv: is JSON, and observations must be a table with the columns origin"),
        ("a,b\n1,2", "times.csv: has no header row with the columns origin, destination, departure and minutes"),
        (HEADER, "times.csv: has no rows"),
        (gzip.compress(text_of().encode(), mtime=0)[:-20], "damaged"),
        (text_of().replace("minutes", "minute"), "row 1: needs a column minutes, or seconds; is it 'minute'?"),
        (text_of().replace("minutes", "minutes,Minutes"), "row 1: two columns give minutes"),
        (text_of() + "\n\n" + ROW + "-1", "row 28, column minutes: must be from 0 to 1e+12 minutes"),
        (text_of() + ROW + "inf\n" + ROW + "soon", "row 27, column minutes: must be a number, not 'soon'"),
        (text_of() + ROW + "inf", "row 26, column minutes: must be a number, not 'inf'"),
        (text_of() + "port,café,,5", "row 26, column departure: is empty"),
        (text_of() + ",café,2012-05-01T06:00,5", "row 26, column origin: is empty"),
        (text_of() + ROW + "12,5", "row 26: has 5 cells, and the header has 4; a decimal comma needs quotes"),
        (text_of() + '"' + ROW + "1\n" + ROW + "1", 'row 26: a cell opens with " and does not close'),
        (text_of() + "port,café,2012-02-30T06:00,5", "row 26, column departure: '2012-02-30T06:00' is not a date"),
        (text_of() + "port,café,2012-05-01,5", "is not a date with a time of day"),
        (text_of() + "port,café,2012-05-01T06:61,5", "is not a date with a time of day"),
        (text_of() + "port,café,05/02/2012 06:00,5", "may have the day or the month first"),
        (text_of() + "Port,café,2012-05-01T06:00,5", "row 26, column origin: 'Port' and 'port' both fit the site"),
        (text_of().replace("café", "cafe"), "site 'café' and another site of the problem; did you mean 'cafe'?"),
        (text_of(readings=READINGS[:4]), "has only one day"),
        (text_of(readings=READINGS[:16]), "'café' to 'port' has no hour with readings on two days"),
        (text_of() + (ROW + "x\n") * 80, "30 more faults"),
    ],
    ids=lambda value: str(value)[-40:],
)
def test_a_bad_file_is_refused_with_place_and_cause(read, content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(content)


@pytest.mark.parametrize("path", ["absent.csv", ".", "", "a\0b"])
def test_a_path_that_cannot_be_read_is_refused(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=r"^travel"):
        Problem(port="port", sites=[{"id": "port"}], travel={"observations": path})


def test_too_many_days_are_refused(read):
    first = datetime.datetime(2000, 1, 1)
    with pytest.raises(LimitError, match="2,001 days"):
        read(text_of(readings=[("port", "café", first + datetime.timedelta(day), 5) for day in range(2001)]))
