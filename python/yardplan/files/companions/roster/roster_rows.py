"""The shift that each row of a roster gives, before it is put on a day."""

import re
from contextlib import suppress
from dataclasses import dataclass

from yardplan.files.cells import CellError, keyword
from yardplan.files.companions.roster.roster_breaks import WrittenBreak, break_columns, breaks_in
from yardplan.files.companions.roster.roster_cells import RosterColumn, RowFaultError, filled
from yardplan.files.companions.roster.wall_times import TWO_TIMES, WallTime
from yardplan.files.companions.roster.weekdays import WEEK, WeekdayColumns
from yardplan.files.findings import quoted
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock, DateClock
from yardplan.files.units import DAY
from yardplan.files.vocabulary import SPOTTERS

_CLOCK_TIME = re.compile(r"\d:\d\d")
_VAGUE = frozenset({"from", "to", "in", "out"})
_ABSENT = frozenset({"off", "dayoff", "rest", "sick", "leave", "vacation", "holiday", "absent"})


@dataclass(frozen=True)
class WrittenShift:
    """One row's shift. Its times of day are on the first day, or past the midnight after it.

    Attributes:
        day: How many days after the first day of the jobs it starts, where the row tells.
        weekdays: On which it may start.
        column: Where a fault of the shift as a whole is reported.
    """

    row: int
    column: RosterColumn
    start: WallTime | None
    end: WallTime | None
    breaks: tuple[WrittenBreak, ...]
    day: int | None
    weekdays: frozenset[int]


class ShiftColumns:
    """The columns of a roster that give times."""

    def __init__(self, table: Table, clock: Clock) -> None:
        def column(meaning: str) -> RosterColumn | None:
            has_values = table.has_values(meaning)
            return RosterColumn(table, table.position(meaning), clock) if has_values else None

        self._name = RosterColumn(table, table.position("spotter"), clock)
        self._start, self._end = (_if_times(column(m), m) for m in ("available", "until"))
        self._length = None if self._end else column("shift_length")
        self._hours = None if self._start else _hours_column(table, clock)
        if self._hours:
            self._end = self._length = None
        self._date = column("date") if isinstance(clock, DateClock) else None
        self._breaks = break_columns(table, clock)
        self._weekdays = WeekdayColumns(
            table,
            has_dates=isinstance(clock, DateClock),
            has_hours=bool(self._start or self._hours or self._end),
        )

    def positions(self) -> set[int]:
        """The columns that are used."""
        columns = [self._start, self._end, self._length, self._hours, self._date]
        columns += [column for group in self._breaks for column in group.values()]
        return {column.position for column in columns if column} | self._weekdays.positions

    def is_absent(self, row: int) -> bool:
        """Whether a word like "off" stands in place of the row's hours."""
        column = self._start or self._hours
        return column is not None and keyword(column.texts[row]) in _ABSENT

    def shift(self, row: int) -> WrittenShift | None:
        """Read a row. None if it has a fault, which is then recorded."""
        breaks: list[WrittenBreak] = []
        for columns in self._breaks:
            with suppress(RowFaultError):
                breaks += breaks_in(columns, row)
        with suppress(RowFaultError):
            start, end = self._times(row)
            column = filled(self._start or self._hours, row) or filled(self._end, row) or self._name
            day, weekdays = self._day(row, start), self._weekdays.days[row]
            if day is None and weekdays != WEEK:  # each working day needs a start and an end
                start = start or WallTime(0, has_day=False)
                end = end or start.plus(DAY)
            return WrittenShift(row, column, start, end, tuple(breaks), day, weekdays)
        return None

    def _times(self, row: int) -> tuple[WallTime | None, WallTime | None]:
        start = end = None
        if column := filled(self._hours or self._start, row):
            text, mark = column.texts[row], column.mark(row)
            with column.checking(row):
                if column is self._start and not TWO_TIMES.fullmatch(text):
                    start = column.wall.read(text, mark)
                elif hours := column.wall.read_range(text, mark):
                    start, end = hours[0], _end_of(*hours)
                else:
                    raise CellError("is not a shift's hours", "write it like 06:00-14:00")
        if column := filled(self._end, row):
            with column.checking(row):
                end = _end_of(start, column.wall.read(column.texts[row], column.mark(row)))
        elif column := filled(self._length, row):
            with column.checking(row):
                if start is None:
                    raise CellError("is the length of a shift that has no start")
                end = start.plus(column.length(column.texts[row], column.mark(row), "hours"))
        if start is None and filled(self._date, row) and not (end and end.has_day):
            return WallTime(0, has_day=False), end or WallTime(DAY, has_day=False)
        return start, end

    def _day(self, row: int, start: WallTime | None) -> int | None:
        if start is not None and start.has_day:
            return int(start.seconds // DAY)
        if column := filled(self._date, row):
            with column.checking(row):
                return column.wall.day_of(column.texts[row])
        if self._date:
            header = quoted(self._date.header)
            self._date.table.note(f"a shift whose {header} is empty is worked on every day.")
        # A timetable's 25:10 says which day it is on.
        return 0 if start is not None and not 0 <= start.seconds < DAY else None


def _end_of(start: WallTime | None, end: WallTime) -> WallTime:
    if start is None:
        return end
    placed = end.ending(start)
    if not end.has_day and placed.since(start) == 0:
        raise CellError("ends the shift as it starts", "write a whole day like 06:00 to 30:00")
    return placed


def _hours_column(table: Table, clock: Clock) -> RosterColumn | None:
    """The column with hours like "06:00-14:00". One headed "Shift" may only say "Early"."""
    if "shift" in table.stated:
        return RosterColumn(table, table.position("shift"), clock) if "shift" in table else None
    for position, header in enumerate(table.headers):
        if keyword(header) in SPOTTERS["shift"]:
            column = RosterColumn(table, position, clock)
            if any(_CLOCK_TIME.search(t) or column.wall.read_range(t) for t in column.texts):
                return column
    return None


def _if_times(column: RosterColumn | None, meaning: str) -> RosterColumn | None:
    """The column, unless it is headed "From" or the like and holds places."""
    if column is None or keyword(column.header) not in _VAGUE or meaning in column.table.stated:
        return column
    return column if any(text[:1].isdigit() for text in column.texts) else None
