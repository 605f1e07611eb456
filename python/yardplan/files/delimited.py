"""CSV and its relatives: find the separator and split the text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from yardplan.files.cells import Dialect, Grid, is_blank
from yardplan.files.limits import MAX_CELLS, MAX_ROWS, check_limit
from yardplan.model import InputError

# The comma comes last and so loses ties: it may be a decimal mark.
_SEPARATORS = "\t;|,"
_STATED_SEPARATOR = re.compile(r'"?sep=([,;\t|])"?[,;\t|]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_CHARACTERS = 200_000
_SAMPLE_ROWS = 60


def split_text(text: str, name: str, recognise: Callable[[list[str]], int], marked: bool) -> Grid:
    """Split delimited text. `recognise` counts the known headers in a row."""
    if stated := _STATED_SEPARATOR.match(text):
        separator, text = stated[1], text[stated.end() :]
    else:
        sample = text[:_SAMPLE_CHARACTERS]
        separator = max(_SEPARATORS, key=lambda mark: _fit(sample, mark, recognise))
    check_limit(name, max(text.count("\n"), text.count("\r")), MAX_ROWS, "rows")
    check_limit(name, text.count(separator), MAX_CELLS, "cells")
    try:
        rows, numbers = _rows(text, name, separator)
    except InputError:
        # Spaces after a closing quote are the one harmless breach of the format.
        unpadded = re.sub(rf'" +(?=[{separator}\r\n]|\Z)', '"', text)
        rows, numbers = _rows(unpadded, name, separator)
    found = any(len(row) > 1 for row in rows[:_SAMPLE_ROWS])
    return Grid(name, rows, numbers, Dialect(separator if found else ",", marked))


def _fit(sample: str, separator: str, recognise: Callable[[list[str]], int]) -> tuple[int, int]:
    """Known headers first; then how many rows have the same number of cells."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
        rows.extend(islice((row for row in reader if len(row) > 1), _SAMPLE_ROWS))
    known = max(map(recognise, rows), default=0)
    return known if known > 1 else 0, max(Counter(map(len, rows)).values(), default=0)


def _rows(text: str, name: str, separator: str) -> tuple[list[list[str]], list[int]]:
    # Without `strict`, a quote that is never closed would swallow the rows after it.
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True
    )
    rows, numbers, number = [], [], 0
    try:
        for number, row in enumerate(reader, 1):
            if not is_blank(row):
                rows.append(row)
                numbers.append(number)
    except csv.Error as error:
        raise InputError(
            f"{name}, row {number + 1}: a quotation mark is misplaced or never closed, "
            f"or this is not a table ({error})"
        ) from None
    return rows, numbers
