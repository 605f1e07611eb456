"""A date that is given once for each day: in a row of its own, or in the day's first row."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate, pairwise

from yardplan.files.cells import clean, clean_all, is_stored_time, keyword
from yardplan.files.findings import counted, quoted
from yardplan.files.tables.headers import stated_for
from yardplan.files.tables.table import Table
from yardplan.files.times.dates import is_date
from yardplan.files.times.notation import Notation, stated_notation

_LABEL = re.compile(r"\A(?:date|day|datum)\s*:\s*", re.IGNORECASE)


def with_dates_filled(table: Table) -> Table:
    """Repeat each day's date in all of its rows, and drop the rows that hold only a date."""
    if stated_for(table.topic, table.reading.options.columns).get("date") == "":
        return table
    notation = stated_notation(table.reading.options)
    headings = {
        index: date
        for index, row in enumerate(table.rows)
        # Of any two cells in such a row, one is empty. That rules out most rows at once.
        if not (row[0].strip() and row[-1].strip()) and (date := _heading(row, notation))
    }
    for column in _columns_of_moments(table, headings, notation) if headings else ():
        # A bare date in a column of dates with times is a job at midnight, and not a heading.
        headings = {i: date for i, date in headings.items() if not clean(table.rows[i][column])}
    if headings:
        return _under_headings(table, headings, notation)
    return _filled_down(table) if "date" in table else table


def _columns_of_moments(
    table: Table, headings: dict[int, str], notation: Notation
) -> Iterator[int]:
    """The columns of starts or ends whose first job has a date of its own."""
    job = next((row for index, row in enumerate(table.rows) if index not in headings), None)
    for column in [*table.matches.get("start", ()), *table.matches.get("end", ())]:
        with suppress(ValueError):
            if job is None or notation.any_stamp(clean(job[column])).date:
                yield column


def _heading(row: Sequence[str], notation: Notation) -> str | None:
    """The date of a row that holds nothing else, but for a label like "Date:"."""
    filled = [cell for cell in row if cell]
    if len(filled) > 2:
        filled = [cell for cell in filled if not cell.isspace()]
    if len(filled) == 2 and keyword(filled[0]) in ("", "date", "day", "datum"):
        del filled[0]
    if len(filled) != 1:
        return None
    cell = filled[0] if is_stored_time(filled[0]) else _LABEL.sub("", clean(filled[0]))
    with suppress(ValueError):
        stamp = notation.day_stamp(cell, is_stored_time(cell))
        if not stamp.time and not cell.replace(".", "", 1).isdigit() and is_date(stamp.date):
            return cell
    return None


def _under_headings(table: Table, headings: dict[int, str], notation: Notation) -> Table:
    above = [date for row in table.titles if (date := _heading(row, notation))]
    date, kept = above[-1] if above else "", {}
    for index in range(len(table)):
        if index in headings:
            date = headings[index]
        else:
            kept[index] = date
    if not any(kept.values()):
        return table.without(sorted(headings), "date without jobs")
    table.note(
        f"a date in a row of its own holds for the rows below it: {table.row_list([*headings])}."
    )
    rows = [list(table.rows[index]) for index in kept]
    if "date" not in table:
        rows = [[*row, ""] for row in rows]
        added = {"date": [len(table.headers)]}
        table = replace(table, headers=[*table.headers, "date"], matches=table.matches | added)
    column = table.matches["date"][0]
    for row, date in zip(rows, kept.values(), strict=True):
        row[column] = row[column] if clean(row[column]) else date
    return replace(table, rows=rows, numbers=[table.numbers[index] for index in kept])


def _filled_down(table: Table) -> Table:
    """Where neighbours repeat a date, every row should have one, and an empty cell is a fault."""
    column = table.matches["date"][0]
    cells = [row[column] for row in table.rows]
    texts = clean_all(cells)
    if all(texts) or not any(texts) or any(one and one == other for one, other in pairwise(texts)):
        return table
    dates = accumulate(cells, _own_or_above)
    rows = [
        [*row[:column], d, *row[column + 1 :]] for row, d in zip(table.rows, dates, strict=True)
    ]
    empty = counted(texts.count(""), "empty cell")
    table.note(f"the date above holds for {empty} in the column {quoted(table.headers[column])}.")
    return replace(table, rows=rows)


def _own_or_above(above: str, cell: str) -> str:
    return cell if clean(cell) else above
