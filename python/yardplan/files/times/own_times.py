"""Times in the columns that yardplan itself adds to a table, written and read back."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from yardplan.files.cells import CellError, Typed
from yardplan.files.tables.numbers import Floats, decimal_mark, format_number
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock, DateClock
from yardplan.files.units import DAY, LONGEST_TIME

_NEAR = 7 * DAY  # swapping day and month moves a date by 27 days or more


def time_cell(seconds: float, clock: Clock) -> str | float:
    """A time as the jobs have them, which reads back to the millisecond."""
    return clock.format(seconds) if clock.unit is None else round(seconds, 3) / clock.unit


def time_text(seconds: float, clock: Clock) -> str:
    """`time_cell`, as text."""
    cell = time_cell(seconds, clock)
    return cell if isinstance(cell, str) else format_number(cell)


def read_near(text: str, near: float, clock: Clock, mark: str = ".") -> float:
    """Read a time. One without a date goes to the day that brings it nearest to `near`."""
    try:
        seconds = clock.read_after(text, near - DAY / 2, mark)
    except ValueError:
        if (found := _in_either_date_order(text, near, clock)) is None:
            raise
        seconds = found
    if abs(seconds) > LONGEST_TIME:
        raise CellError("is out of range", "check its unit")
    return seconds


def _in_either_date_order(text: str, near: float, clock: Clock) -> float | None:
    """A spreadsheet may have respelt the plan's dates. Only one order puts them near the job."""
    if isinstance(clock, DateClock) and clock.order is None:
        for order in ("dmy", "mdy"):
            with suppress(ValueError):
                seconds = replace(clock, order=order).read(text)
                if abs(seconds - near) < _NEAR:
                    return seconds
    return None


def column_times(table: Table, header: str, near: Floats, clock: Clock) -> Floats:
    """The times under one of a plan's own headers; NaN for an empty cell, or a faulty one."""
    times = np.full(len(table), np.nan)
    if header not in table.headers:
        return times
    column = table.headers.index(header)
    texts = table.column_texts(column)
    mark = "." if clock.unit is None else decimal_mark(table, set(texts))
    for row, text in enumerate(texts):
        if text:
            is_stored = isinstance(table.rows[row][column], Typed)
            try:
                times[row] = read_near(text, near.item(row), clock, "." if is_stored else mark)
            except ValueError as error:
                table.reject_cell(row, column, str(error))
    return times
