"""When a door is closed, as the doors' table gives it. A time without a date holds every day."""

import re
from collections.abc import Iterator
from itertools import pairwise

from yardplan.files.cells import keyword
from yardplan.files.jobs.doors.door_table import ListedDoor, says_all_day
from yardplan.files.jobs.statuses import NO
from yardplan.files.tables.table import Table
from yardplan.files.tables.windows import window_in
from yardplan.files.times.clock import Clock
from yardplan.files.units import DAY, LONGEST_TIME

Period = tuple[float, float]

_BETWEEN_PERIODS = re.compile(r"[;|\n]|,\s*(?=\d\d?:\d\d)")
_UNTIL = re.compile(r"\s+(?:to|until|[-\u2013\u2014])\s+|(?<=\d)[-\u2013\u2014](?=[\d.]+$)", re.I)
_DAYS_PAST_THE_JOBS = 3  # for as long as this, late trailers still meet the daily hours
_SHUT_FOR = 365 * DAY  # a door that is out of service is never worth waiting for
_MOST_DAYS = 1000


def closed_hours(table: Table, door: ListedDoor, clock: Clock) -> list[Period]:
    """The periods in which the door is closed, or is not open. A faulty cell is rejected."""
    first, last = clock.span[0] - DAY, clock.span[1] + _DAYS_PAST_THE_JOBS * DAY
    if door.is_shut:
        return [(first, last + _SHUT_FOR)]
    closed, opened = (
        sorted(p for row in door.rows for p in _periods(table, row, kind, clock, (first, last)))
        for kind in ("closed", "open")
    )
    if not opened:
        return closed
    edges, reach = [(first, first), *opened, (last, last)], first
    for (_, until), (opens, _) in pairwise(edges):
        reach = max(reach, until)
        closed += [(reach, opens)] * (reach < opens)
    return closed


def _periods(table: Table, row: int, kind: str, clock: Clock, span: Period) -> Iterator[Period]:
    """Those of one row: from one cell like "12:00-13:00; 18:00 to 19:00", and from a pair."""
    whole, begin, end = (
        table.texts(meaning)[row] if meaning in table else ""
        for meaning in (kind, f"{kind}_from", f"{kind}_until")
    )
    if bool(begin) != bool(end):
        given = f"{kind}_from" if begin else f"{kind}_until"
        remedy = "give both when it begins and when it ends"
        table.reject([row], given, "is only one end of a period", remedy=remedy)
    elif begin:
        try:
            yield from _each_day(begin, end, clock, span)
        except ValueError as error:
            table.reject([row], f"{kind}_from", f"to {end!r} is no period: one time {error}")
    if keyword(whole) in NO | {"none", "never"} or says_all_day(whole):
        return
    try:
        for entry in filter(None, map(str.strip, _BETWEEN_PERIODS.split(whole))):
            begin, end = (clock.unit is None and window_in(entry)) or _UNTIL.split(entry)
            yield from _each_day(begin, end, clock, span)
    except ValueError:
        remedy = "write each like '12:00 to 13:00', with times like the jobs'"
        table.reject([row], kind, "is not a list of periods", remedy=remedy)


def _each_day(begin: str, end: str, clock: Clock, span: Period) -> Iterator[Period]:
    moment, last = span[0] - DAY, None
    for _ in range(_MOST_DAYS):
        starts = clock.read_after(begin, moment)
        if starts == last or (last is not None and starts > span[1]):
            return
        # "24:00" ends the day on which the period begins, whichever that is.
        ends = clock.read_after("00:00" if end in ("24:00", "24:00:00") else end, starts + 1)
        if not -LONGEST_TIME < starts <= ends < LONGEST_TIME:
            raise ValueError("is out of order, or out of range")
        yield starts, ends
        moment, last = starts + 1, starts
