"""CSV and its relatives: find the separator and split the text."""

import importlib.util
import io
import re
from collections import Counter
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Any

from yardplan.files.cells import Dialect, Grid, Recognise, is_blank
from yardplan.files.size_limits import MAX_BYTES, MAX_CELLS, MAX_ROWS, check_limit, check_rows
from yardplan.model import InputError

# The comma comes last and so loses ties: it may be a decimal mark.
_SEPARATORS = "\t;|,"
_STATED_SEPARATOR = re.compile(r'"?sep=([,;\t|])"?[,;\t|]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_CHARACTERS = 200_000
_SAMPLE_ROWS = 60
_ROWS_BETWEEN_CHECKS = 1_000


class _QuoteError(InputError):
    """The text breaks the rules of CSV."""


@cache
def _csv() -> Any:
    """Our own instance of the csv module's engine, which takes a field of any length.

    The limit belongs to the module, so raising it in the shared one would affect the host program.
    """
    spec = importlib.util.find_spec("_csv")
    assert spec is not None
    assert spec.loader is not None
    engine = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(engine)
    engine.field_size_limit(MAX_BYTES)
    return engine


def split_text(text: str, name: str, topic: str, recognise: Recognise, marked: bool) -> Grid:
    """Split delimited text. `marked` says that a plan made from it wants a byte-order mark."""
    if stated := _STATED_SEPARATOR.match(text):
        separator, text = stated[1], text[stated.end() :]
    else:
        separator = _likeliest_separator(text[:_SAMPLE_CHARACTERS], recognise)
    check_limit(name, max(text.count("\n"), text.count("\r")), MAX_ROWS, "rows")
    check_limit(name, text.count(separator), MAX_CELLS, "cells")
    try:
        rows, numbers = _rows(text, name, topic, separator)
    except _QuoteError:
        # Spaces after a closing quote are the one harmless breach of the format.
        unpadded = re.sub(rf'" +(?=[{separator}\r\n]|\Z)', '"', text)
        rows, numbers = _rows(unpadded, name, topic, separator)
    found = any(len(row) > 1 for row in rows[:_SAMPLE_ROWS])
    return Grid(name, rows, numbers, Dialect(separator if found else ",", marked))


def _likeliest_separator(sample: str, recognise: Recognise) -> str:
    present = [mark for mark in _SEPARATORS if mark in sample] or [","]
    if len(present) == 1:
        return present[0]
    return max(present, key=lambda mark: _fit(sample, mark, recognise))


def _fit(sample: str, separator: str, recognise: Recognise) -> tuple[int, int]:
    """Known headers first; then how many rows have the same number of cells."""
    rows: list[list[str]] = []
    with suppress(_csv().Error):
        reader = _csv().reader(io.StringIO(sample, newline=""), delimiter=separator)
        rows.extend(islice((row for row in reader if len(row) > 1), _SAMPLE_ROWS))
    known = max(map(recognise, rows), default=0)
    return known if known > 1 else 0, max(Counter(map(len, rows)).values(), default=0)


def _rows(text: str, name: str, topic: str, separator: str) -> tuple[list[list[str]], list[int]]:
    # Without `strict`, a quote that is never closed would swallow the rows after it.
    reader = _csv().reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True
    )
    rows, numbers, number = [], [], 0
    try:
        for number, row in enumerate(reader, 1):
            if not is_blank(row):
                rows.append(row)
                numbers.append(number)
            if not number % _ROWS_BETWEEN_CHECKS:
                check_rows(name, len(rows), topic)
    except _csv().Error as error:
        raise _QuoteError(
            f"{name}, row {number + 1}: a quotation mark is misplaced or never closed, "
            f"or this is not a table ({error})"
        ) from None
    return rows, numbers
