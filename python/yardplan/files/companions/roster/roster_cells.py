"""The cells of a roster, read as times and lengths. A faulty cell is rejected where it stands."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property

from yardplan.files.cells import CellError, Typed, clean, explained, folded
from yardplan.files.companions.roster.wall_times import WallClock
from yardplan.files.findings import quoted
from yardplan.files.jobs.lengths import duration_unit
from yardplan.files.tables.durations import UnitUnknownError, duration_seconds
from yardplan.files.tables.headers import parse_header
from yardplan.files.tables.numbers import decimal_mark, looks_like_number
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.units import HOUR, LONGEST_TIME, SECONDS_IN
from yardplan.model import InputError
from yardplan.model.faults import option

_EMPTY = frozenset({"-", "--", "\u2013", "\u2014", "none", "na", "n/a", "null", "no"})


class RowFaultError(Exception):
    """A cell was rejected, so the rest of its row cannot be worked out."""


class RosterColumn:
    """One column of a roster, with its decimal mark and the unit that its header states."""

    def __init__(self, table: Table, position: int, clock: Clock) -> None:
        self.table, self.position = table, position
        self.header = table.headers[position]
        self.unit = parse_header(self.header).unit
        if clock.is_plain and self.unit in SECONDS_IN:
            clock = replace(clock, unit=SECONDS_IN[self.unit or ""])
        self.wall = WallClock(clock)
        texts = table.column_texts(position)
        self.texts = ["" if folded(text) in _EMPTY else text for text in texts]

    @cached_property
    def _mark(self) -> str:
        cells = (row[self.position] for row in self.table.rows)
        return decimal_mark(self.table, (clean(cell) for cell in cells if type(cell) is not Typed))

    def mark(self, row: int) -> str:
        """The decimal mark of a cell."""
        return "." if type(self.table.rows[row][self.position]) is Typed else self._mark

    @contextmanager
    def checking(self, row: int) -> Iterator[None]:
        """Turn a ValueError in this block into a fault of the row's cell."""
        try:
            yield
        except InputError:
            raise
        except ValueError as error:
            reason, remedy = explained(error)
            self.table.reject_cell(row, self.position, reason, remedy=remedy)
            raise RowFaultError from None

    def length(self, text: str, mark: str, usual_unit: str) -> float:
        """Read a length of time. A number whose unit is stated nowhere has the usual one."""
        unit = duration_unit(self.table, self.unit, self.wall.clock, [text])
        try:
            # No shift or break is given in minutes and seconds, so 0:30 is half an hour.
            seconds = duration_seconds(text, mark, HOUR if ":" in text else unit)
        except UnitUnknownError:
            seconds = duration_seconds(text, mark, SECONDS_IN[usual_unit])
            if looks_like_number(text):
                self.table.note(
                    f"the numbers in {quoted(self.header)} are read as {usual_unit}. "
                    f"If they are not, put the unit in the header or give "
                    f"{option('duration_unit')}."
                )
        if not 0 <= seconds <= LONGEST_TIME:
            raise CellError("is negative" if seconds < 0 else "is out of range")
        return seconds


def filled(column: RosterColumn | None, row: int) -> RosterColumn | None:
    """The column, if there is one and its cell in this row holds something."""
    return column if column is not None and column.texts[row] else None
