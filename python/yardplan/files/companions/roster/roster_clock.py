"""A roster often comes from another program than the jobs, and spells its times another way."""

import re
from contextlib import suppress
from dataclasses import replace

from yardplan.files.cells import clean
from yardplan.files.findings import quoted
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock, DateClock

_FOUR_DIGITS = re.compile(r"0\d[0-5]\d($| ?-)", re.ASCII)
_DAY_AND_MONTH = re.compile(r"(?<![\d:./-])\d\d?([./-])\d\d?\1\d{2,4}(?![\d:])", re.ASCII)


def roster_clock(table: Table, clock: Clock) -> Clock:
    """The jobs' clock, with what the roster shows of a notation that the jobs leave open."""
    if clock.unit is None and clock.notation.unit is None:
        starts = _cells(table, "available", "shift")
        if example := next(filter(_FOUR_DIGITS.match, starts), None):
            table.note(f"times like {quoted(example)} are read as hours and minutes.")
            clock = replace(clock, notation=replace(clock.notation, unit="clock"))
    if isinstance(clock, DateClock) and clock.order is None:
        found = map(_DAY_AND_MONTH.search, _cells(table, "date", "available", "until", "shift"))
        dates = {date[0] for date in found if date}
        fitting = [order for order in ("dmy", "mdy") if _fit(dates, replace(clock, order=order))]
        if len(fitting) == 1:
            first = "day" if fitting == ["dmy"] else "month"
            table.note(f"dates are read with the {first} first, as they then meet the jobs' days.")
            clock = replace(clock, order=fitting[0])
    return clock


def _cells(table: Table, *meanings: str) -> list[str]:
    columns = [column for meaning in meanings for column in table.matches.get(meaning, ())]
    return [clean(row[column]) for column in columns for row in table.rows]


def _fit(dates: set[str], clock: DateClock) -> bool:
    """Whether these are all dates on this clock, and one is a day of the jobs."""
    first, last = (clock.local(seconds).date() for seconds in clock.span)
    with suppress(ValueError):
        days = [clock.date(text) for text in dates]
        return any(first <= day <= last for day in days)
    return False
