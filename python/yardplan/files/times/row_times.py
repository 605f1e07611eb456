"""A first look at times, for choosing rows and columns before the times are read."""

import datetime as dt
import math
from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto

from yardplan.files.cells import clean
from yardplan.files.findings import Reading, quoted
from yardplan.files.options import ReadOptions
from yardplan.files.tables.numbers import looks_like_number
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import DateClock
from yardplan.files.times.dates import is_date, parse_date
from yardplan.files.times.notation import stated_notation
from yardplan.files.times.time_columns import read_times
from yardplan.model import InputError
from yardplan.model.faults import option


class TimeKind(Enum):
    """A plain number, a time of day, or a date with a time of day."""

    NUMBER = auto()
    TIME_OF_DAY = auto()
    MOMENT = auto()


def is_time(text: str, options: ReadOptions) -> bool:
    """Whether a cell could be a time: a number, a time of day or a date."""
    notation, text = stated_notation(options), clean(text)
    with suppress(ValueError):
        stamp = notation.any_stamp(text)
        return stamp.time is not None or is_date(stamp.date)
    return looks_like_number(text)


def time_kind(text: str, options: ReadOptions) -> TimeKind | None:
    """How a cell gives its time; None if it gives none, as a date alone does."""
    if looks_like_number(text):
        return TimeKind.NUMBER
    with suppress(ValueError):
        stamp = stated_notation(options).any_stamp(text)
        if stamp.time is not None:
            return TimeKind.MOMENT if stamp.date else TimeKind.TIME_OF_DAY
    return None


def row_dates(table: Table, meaning: str) -> list[dt.date | None]:
    """The local date of each row's time; None where it has none, or is faulty.

    Raises:
        InputError: If no row has a date because of a fault, such as a missing year.
    """
    scratch = Reading(replace(table.reading.options, horizon_start=None))
    clock, times = read_times(replace(table, reading=scratch), [meaning], None, optional=[meaning])
    if not isinstance(clock, DateClock):
        return [None] * len(table)
    return [None if math.isnan(t) else clock.local(t).date() for t in times[meaning].tolist()]


def parse_day(value: str | dt.date, table: Table) -> dt.date:
    """Read the day that the user chose, as 2025-03-14 or as the table writes its dates."""
    if isinstance(value, dt.date):
        return dt.date(value.year, value.month, value.day)
    notation, text = stated_notation(table.reading.options), clean(str(value))
    near = None if notation.year is None else dt.date(notation.year, 7, 2)
    try:
        stamp = None
        with suppress(ValueError):
            stamp = notation.day_stamp(text)
        if stamp and stamp.time:
            raise ValueError("has a time of day; give the date alone")
        return parse_date(
            stamp.date if stamp else text, notation.order or table.dialect.date_order, near
        )
    except ValueError as error:
        raise InputError(f"{option('day')}: {quoted(text)} {error}") from None
