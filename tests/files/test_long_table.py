"""The Rust shortcut for long texts gives what the reader of all tables gives, or leaves the text to it."""

import random

import pytest

from drayage import InputError
from drayage._files.csv_lines import BLOCK
from drayage._files.csv_table import csv_table
from drayage._files.legs import positions_of
from drayage._files.long_table import coded, long_table, split_in_core
from drayage._files.observation_file import OBSERVATIONS
from support.claims import SCALE

HEADER = "origin,destination,note,minutes\n"
ROWS = "".join(f"S{n % 7},Zoë {n % 5},{'x' * 400},{n}\n" for n in range(BLOCK // 400))
TEXT = HEADER + ROWS


def choose(head):
    return positions_of(head, ["minutes", "origin", "destination"])


def outcome(read, *arguments):
    try:
        head, rows, columns = read(*arguments)
    except InputError as error:
        return error.faults
    cells = [(name, set(cells), [cells[code] for code in codes]) for name, cells, codes in columns]
    return head, rows.tolist(), cells


def row_by_row(text):
    return outcome(lambda: coded(csv_table(text, OBSERVATIONS), choose))


REGULAR = {
    "plain": TEXT,
    "no last line end": TEXT.strip(),
    "semicolons": TEXT.replace(",", ";"),
    "tabs": TEXT.replace(",", "\t"),
    "all in quotes": "".join('"' + line.replace(",", '","') + '"\n' for line in TEXT.splitlines()),
    "delimiter and quote in a cell": TEXT + '"a,""b""",c,"",1\n',
    "title and blank rows": "May\n\n" + TEXT + "\n,,,\n \n" + ROWS,
    "delimiters at the end": TEXT + "a,b,c,1,,\n",
    "spaces": TEXT + "\xa0S1 , b\u200b,c,\t1\n",
    "empty cells": TEXT + "a,b,c,\n,b,,1\n",
    "repeated header": TEXT + TEXT + HEADER,
}
IRREGULAR = {
    "space before a quote": 'a, "b,c",1\n',
    "space after a quote": '"a" ,b,c,1\n',
    "text after a quote": '"a"a,b,c,1\n',
    "open quote": 'a,b,c,"1\n',
    "line break in a cell": 'a,b,"c\nd",1\na,b,c,2\n',
    "cut off": "a,b,c\n",
    "cut off, with a delimiter in quotes": 'a,"b,c",1\n',
    "too many cells": "a,b,c,1,5\n",
    "row of no-break spaces": "\xa0,,,\n",
    "only a note": ",,c,\n",
    "nearly the header": HEADER.replace("note", "page 2"),
    "very long cell": f"a,b,{'c' * (BLOCK + 1)},1\n",
}


@pytest.mark.parametrize("name", REGULAR)
def test_a_regular_text_takes_the_shortcut(name):
    assert outcome(split_in_core, REGULAR[name], OBSERVATIONS, choose) == row_by_row(REGULAR[name])


@pytest.mark.parametrize("name", IRREGULAR)
def test_an_irregular_row_is_read_as_in_a_short_text(name):
    text = TEXT + IRREGULAR[name]
    assert outcome(long_table, text, OBSERVATIONS, choose) == row_by_row(text)


def test_a_better_header_beyond_the_first_block_is_found():
    text = "destination,origin,minutes,note\n" + f"a,b,1,{'c' * 5000}\n" * 32
    text += "origin,destination,minutes,departure\na,b,1,c\n"
    assert long_table(text, OBSERVATIONS, choose).rows.tolist() == [35]


def test_random_rows_are_read_as_in_a_short_text():
    draw, shortcuts = random.Random(0), 0
    cells = [
        "a",
        "a",
        "1",
        "",
        " ",
        "\xa0",
        "\f",
        '"a"',
        '","',
        '""',
        '""""',
        ' "a"',
        '"',
        'a"',
        '="1"',
        "\n",
        "origin",
    ]
    for _ in range(80 * SCALE):
        text = TEXT + ",".join(draw.choices(cells, k=draw.choice([3, 4, 4, 4, 5]))) + "\na,b,c,1\n"
        assert outcome(long_table, text, OBSERVATIONS, choose) == row_by_row(text), text[len(TEXT) :]
        shortcuts += split_in_core(text, OBSERVATIONS, choose) is not None
    assert shortcuts > 10
