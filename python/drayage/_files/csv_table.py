"""Reads a table from delimited text."""

import csv
import functools
import itertools
import re
from collections.abc import Iterator

from drayage._errors import Fault, InputError
from drayage._files.table import ROWS_SEARCHED, Layout, Table, cell_of, filled_rows, table_of
from drayage._limits import MAX_CELLS, enforce

_DELIMITERS = ",;\t|"


class _BadQuoteError(Exception):
    pass


def csv_table(text: str, layout: Layout) -> Table:
    """The table in a text. The delimiter is the one that gives the best header, as decimal commas mislead a count."""
    # The limit is checked on the text, because Python's reader builds a whole row before its cells can be counted.
    enforce("", max(3 * text.count("\n"), *map(text.count, _DELIMITERS)), MAX_CELLS, "or more cells")
    # With the cache, a text that recurs is tidied and stored only once.
    convert = functools.cache(cell_of)
    top = [line[0] for line in itertools.islice(re.finditer(r"[^\n]+\n?", text), ROWS_SEARCHED)]

    def score(delimiter: str) -> int:
        try:
            return layout.best_score(filled_rows(csv.reader(top, delimiter=delimiter, skipinitialspace=True), convert))
        except csv.Error:
            return 0

    delimiter = max(_DELIMITERS, key=score)
    try:
        return table_of(filled_rows(_records(text, delimiter), convert), layout, delimiter)
    except _BadQuoteError:
        # Only the strict reader notices an open quote. It also refuses spaces after a closing one, so they are removed.
        text = re.sub(f'" ++(?=[{delimiter}\n]|$)', '"', text)
    try:
        return table_of(filled_rows(_records(text, delimiter), convert), layout, delimiter)
    except _BadQuoteError as error:
        raise InputError(error.args) from None


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    # A pattern finds the lines, because `io.StringIO` would copy the text at four bytes a character.
    done, lines = 0, (line[0] for line in re.finditer(r".*\n|.+", text))
    try:
        for record in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True):
            done += 1
            yield record
    except csv.Error as error:
        cause = 'a cell opens with " and does not close with it; inside quotes, write a quote twice'
        if "field limit" in str(error):
            cause = f"a cell is longer than {csv.field_size_limit():,} characters, or {cause}"
        raise _BadQuoteError(Fault(f"row {done + 1}", cause)) from None
