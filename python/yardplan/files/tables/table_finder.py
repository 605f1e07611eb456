"""Finds the table in a grid: its header below any titles, and its rows of data."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import zip_longest

from yardplan.files.cells import Grid, clean, clean_all, is_blank, keyword
from yardplan.files.findings import Reading, counted, quoted
from yardplan.files.formats.sources import Content
from yardplan.files.size_limits import MAX_CELLS, MAX_COLUMNS, check_limit
from yardplan.files.tables.headers import (
    count_known,
    match_columns,
    shown_headers,
    stated_columns,
    stated_for,
)
from yardplan.files.tables.remarks import filled_width, has_numbers, is_comment, rows_of_remarks
from yardplan.files.tables.table import Table
from yardplan.files.units import METRES_IN, SECONDS_IN
from yardplan.files.vocabulary import Vocabulary
from yardplan.model import InputError
from yardplan.model.faults import Message, option

_ROWS_SEARCHED = 50


def read_grid(content: Content, topic: str, known: Sequence[Vocabulary], reading: Reading) -> Grid:
    """Lay out a source that should hold a table in one of the `known` vocabularies."""
    return content.grid(topic, partial(_recognised, known=known, reading=reading), reading)


def _recognised(row: list[str], known: Sequence[Vocabulary], reading: Reading) -> int:
    stated = reading.options.columns
    return max(count_known(row, words, stated_for(words.topic, stated)) for words in known)


def find_table(grid: Grid, vocabulary: Vocabulary, reading: Reading) -> Table:
    """Find the header below any titles, and keep the rows of data."""
    if not grid.rows:
        raise InputError(f"{grid.name}: there is nothing in it, not even a header")
    top = header_row(grid, vocabulary, reading)
    if vocabulary.topic == "jobs":
        grid, top = _with_joined_header(grid, top, vocabulary, reading)
    headers = clean_all(grid.rows[top])
    del headers[filled_width(headers) :]
    rows, numbers = grid.rows[top + 1 :], grid.numbers[top + 1 :]
    check_limit(grid.name, len(headers), MAX_COLUMNS, "columns")
    check_limit(grid.name, len(headers) * len(rows), MAX_CELLS, "cells")
    topic = vocabulary.topic
    matches = match_columns(headers, vocabulary, stated_for(topic, reading.options.columns))
    table = Table(
        grid.name,
        headers,
        rows,
        numbers,
        grid.dialect,
        matches,
        reading,
        topic,
        grid.rows[:top],
        grid.has_unreadable,
    )
    _find_named_headers(table)
    if top:
        table.note(f"skipped {counted(top, 'row')} above the header in row {grid.numbers[top]}.")
    remarks = rows_of_remarks(table, grid.rows[top])
    table = table.without(remarks, "comment, total or repeated header")
    _refuse_units_row(table)
    if topic == "jobs":
        _refuse_second_header(table)
    return _squared(table, spare=len(grid.rows[top]))


def _with_joined_header(
    grid: Grid, top: int, vocabulary: Vocabulary, reading: Reading
) -> tuple[Grid, int]:
    """Join a header of two rows, as where "Planned" and "Actual" each head a "Start" and an "End".

    Returns the grid with one row for both, and that row's position.
    """
    for upper in range(max(top - 1, 0), min(top + 1, len(grid.rows) - 2)):
        if grid.numbers[upper + 1] != grid.numbers[upper] + 1:
            continue
        joined = _joined(*map(clean_all, grid.rows[upper : upper + 2]))
        known = (_recognised(row, [vocabulary], reading) for row in (joined, grid.rows[top]))
        if joined and next(known) >= next(known):
            reading.note(
                f"{grid.name}: the header takes the rows {grid.numbers[upper]} and "
                f"{grid.numbers[upper + 1]}, and is read as {shown_headers(joined)}."
            )
            rows = [*grid.rows[:upper], joined, *grid.rows[upper + 2 :]]
            numbers = grid.numbers[:upper] + grid.numbers[upper + 1 :]
            return replace(grid, rows=rows, numbers=numbers), upper
    return grid, top


def _joined(groups: list[str], names: list[str]) -> list[str]:
    """One header from both rows. Empty unless names repeat, and the groups tell them apart."""
    filled = list(filter(None, names))
    are_words = all(map(keyword, filled)) and not has_numbers(groups) and not has_numbers(names)
    if len(set(filled)) == len(filled) or not are_words:
        return []
    joined, group = [], ""
    for above, name in zip_longest(groups, names, fillvalue=""):
        group = above or group
        if filled.count(name) > 1:
            joined.append(f"{group} {name}".strip())
        else:
            joined.append(name or above)
    distinct = list(filter(None, joined))
    return joined if len(set(distinct)) == len(distinct) else []


def _find_named_headers(table: Table) -> None:
    """Record which of the user's headers this file has. One named for it alone must be there."""
    for key, header in table.reading.options.columns.items():
        topic, _, meaning = key.rpartition(".")
        if topic not in ("", table.topic):
            continue
        if meaning in table and stated_columns(table.headers, header):
            table.reading.obeyed.add(key)
        # A named column must exist, except in the jobs: an update of them may still bring it.
        elif topic and header and topic != "jobs":
            raise InputError(
                f"{table.name}: {option('columns')} names {quoted(header)} for {key!r}, "
                f"which is not among {shown_headers(table.headers)}"
            )


def header_row(grid: Grid, vocabulary: Vocabulary, reading: Reading) -> int:
    """The first row with the most known headers or, failing those, the first full row."""
    rows = grid.rows[:_ROWS_SEARCHED]
    scores = [_recognised(row, [vocabulary], reading) for row in rows]
    if max(scores) > 1:
        return scores.index(max(scores))
    widths = [0 if is_comment(row) else filled_width(row) for row in rows]
    usual = sorted(widths)[len(widths) * 3 // 4]
    first = next(index for index, width in enumerate(widths) if width >= usual)
    # Prefer the first row of just the usual width, if it is words above numbers. A wider row before
    # it is then a title with commas.
    exact = widths.index(usual)
    is_header = not has_numbers(rows[exact]) and any(map(has_numbers, rows[exact + 1 : exact + 2]))
    return exact if is_header else first


def _refuse_units_row(table: Table) -> None:
    """Refuse a row of units under the header. Skipping it would lose them."""
    words = [keyword(cell) for row in table.rows[:1] for cell in row]
    if "" in words and {"", *SECONDS_IN, *METRES_IN}.issuperset(words) and len(table.matches) > 2:
        raise InputError(
            f"{table.name}, row {table.numbers[0]}: holds units, not data; "
            "put them in the headers, as in 'duration (min)'"
        )


def _refuse_second_header(table: Table) -> None:
    """Refuse a further table with its columns in another order, which would swap their meanings."""
    headers = set(table.headers) - {""}
    for number, row in zip(table.numbers, table.rows, strict=True):
        if row[0] in headers and len(headers.intersection(row)) > max(len(headers) / 2, 2):
            shared = zip(clean_all(row), table.headers, strict=False)
            if any(cell in headers and cell != header for cell, header in shared):
                raise InputError(
                    f"{table.name}, row {number}: a second header has the columns in another "
                    "order; give each table a sheet or a file of its own"
                )


def _squared(table: Table, spare: int) -> Table:
    """Give each row the header's width. Cells past it mean that the row has slipped."""
    width = len(table.headers)
    if set(map(len, table.rows)) <= {width}:
        return table
    rows = []
    for number, row in zip(table.numbers, table.rows, strict=True):
        if not is_blank(row[spare:]):
            stray = quoted(next(filter(clean, row[spare:])))
            table.reading.fault(
                Message(
                    f"{table.name}, row {number}: {stray} stands past the last header",
                    kind=(table.name, "slipped row"),
                    remedy="put quotes around a value that holds the separator",
                )
            )
        rows.append(row[:width] + [""] * (width - len(row)))
    return replace(table, rows=rows)
