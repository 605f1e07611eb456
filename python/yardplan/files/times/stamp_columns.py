"""A column of written moments, held as arrays so that long files read quickly."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from yardplan.files.cells import explained, keyword
from yardplan.files.tables.numbers import Floats, looks_like_number
from yardplan.files.tables.table import Table
from yardplan.files.times.dates import is_date
from yardplan.files.times.stamps import Stamp, TimeStyle, not_a_time, time_style
from yardplan.model.faults import option

Cell = TypeVar("Cell", bound=Hashable)
Mask = NDArray[np.bool_]

ABSENT = Stamp("", np.nan)
"""Stands for a cell that was rejected, or that may be empty and is."""

_NO_VALUE = frozenset({"", "na", "nan", "nat", "null", "none", "tbd", "tba", "pending"})
# What databases write for "never": the first or the last moment that they can hold.
_NEVER = re.compile(
    r"(?:(?:0000|0001|1753|1899|1900|1970)-?(?:00-?00|01-?01|12-?3[01])"
    r"|(?:0?[01]|12|3[01])[./](?:0?[01]|12|3[01])[./](?:0000|0001|1753|1899|1900|1970))"
    r"(?:[ T][0:.]+(?:Z|\+00:?00)?| 12:00(?::00)? AM)?"
    r"|(?:9999-?12-?31|(?:12.31|31.12).9999)(?:[ T].*)?"
)
_DATE_END = re.compile("[ T]")
_YEAR_OF_NEVER = re.compile(r"000[01]|1753|1899|19[07]0|9999")


def is_no_value(text: str) -> bool:
    """Whether a cell is empty, or holds a word like "NULL"."""
    return not text[:1].isdigit() and keyword(text) in _NO_VALUE


def given_times(table: Table, meaning: str) -> list[str]:
    """A column's texts, empty where a cell like "NULL" or "0000-00-00" says that it has no time."""
    texts = table.texts(meaning)
    distinct = set(texts) - {""}
    blanks = {text for text in distinct if is_no_value(text)}
    suspects = set(filter(_YEAR_OF_NEVER.search, distinct))
    never = {text for text in suspects if _NEVER.fullmatch(text) and not looks_like_number(text)}
    # Keep midnight on a "never" date if other times use that date too. Some programs store times of
    # day so.
    dates_in_use = {_DATE_END.split(text)[0] for text in suspects - never}
    blanks.update(text for text in never if _DATE_END.split(text)[0] not in dates_in_use)
    return ["" if text in blanks else text for text in texts] if blanks else texts


@dataclass(eq=False)
class StampColumn:
    """The fields of each row's Stamp. An absent time, or offset, is NaN."""

    table: Table
    meaning: str
    date: NDArray[np.object_]
    time: Floats
    offset: Floats
    date_meaning: str
    """The column that gave the dates."""
    days_later: Floats | float = 0.0
    """1 where a moment falls on the day after the date that another column gave it."""

    @property
    def present(self) -> Mask:
        return ~np.isnan(self.time)

    @property
    def dated(self) -> Mask:
        dated: Mask = self.present & (self.date != "")
        return dated

    def reject(self, rows: Mask, reason: str, remedy: str, meaning: str | None = None) -> None:
        """Record a fault in each of these rows, which count as absent from then on."""
        faulty = np.flatnonzero(rows).tolist()
        self.table.reject(faulty, meaning or self.meaning, reason, remedy=remedy)
        self.time[rows] = np.nan

    def style(self) -> TimeStyle:
        """Taken from the earliest time of day, the likeliest to show whether hours are padded."""
        timed = np.flatnonzero(self.time > 0)
        if not len(timed):
            return TimeStyle()
        return time_style(self.table.texts(self.meaning)[timed[self.time[timed].argmin()]])


def read_stamps(
    table: Table, meaning: str, cells: Sequence[Cell], parse: Callable[[Cell], Stamp]
) -> StampColumn:
    """Parse a column, each distinct cell once. `parse` raises ValueError with the reason."""
    number_of = {cell: number for number, cell in enumerate(dict.fromkeys(cells))}
    numbers = np.fromiter(map(number_of.__getitem__, cells), np.intp, len(cells))
    stamps, reasons = [], {}
    for cell, number in number_of.items():
        try:
            stamps.append(parse(cell))
        except ValueError as error:
            stamps.append(ABSENT)
            reasons[number] = explained(error)
    for row, number in enumerate(numbers.tolist() if reasons else ()):
        if number in reasons:
            reason, remedy = reasons[number]
            table.reject([row], meaning, reason, remedy=remedy)
    column = StampColumn(
        table,
        meaning,
        np.array([stamp.date for stamp in stamps], dtype=object)[numbers],
        np.array([0 if s.time is None else s.time for s in stamps], dtype=np.float64)[numbers],
        np.array([stamp.offset for stamp in stamps], dtype=np.float64)[numbers],
        meaning,
    )
    _check_bare_dates(column, np.array([stamp.time is None for stamp in stamps], bool)[numbers])
    return column


def read_written(
    table: Table, meaning: str, texts: Sequence[str], parse: Callable[[str], Stamp]
) -> StampColumn:
    """Parse a column of text. Minutes and seconds are looked up, so each hour is parsed once."""
    seconds_of = _minutes_and_seconds()
    hours, seconds = [], []
    for text in texts:
        colon = text.find(":")
        zero = ":00:00" if text[colon + 3 : colon + 4] == ":" else ":00"
        within = seconds_of.get(text[colon : colon + len(zero)], 0)
        hours.append(text[:colon] + zero + text[colon + len(zero) :] if within else text)
        seconds.append(within)
    column = read_stamps(table, meaning, hours, parse)
    column.time += np.copysign(seconds, column.time)
    return column


@cache
def _minutes_and_seconds() -> dict[str, int]:
    parts = [f":{number:02}" for number in range(60)]
    minutes = {part: 60 * number for number, part in enumerate(parts)}
    return minutes | {m + s: at + n for m, at in minutes.items() for n, s in enumerate(parts)}


def _check_bare_dates(column: StampColumn, bare: Mask) -> None:
    """Exports drop a time of 00:00, so a date alone means midnight, among moments with times."""
    if bare.any():
        texts = column.date.tolist()
        no_dates = {text for text in set(column.date[bare].tolist()) if not is_date(text)}
        column.reject(bare & np.array([t in no_dates for t in texts]), *explained(not_a_time()))
        bare &= column.present
    if 2 * bare.sum() > column.present.sum():
        named = column.table.column_option(column.meaning)
        remedy = f"name the column of times with {named}, or give {option('time_format')}"
        column.reject(bare, "has no time of day", remedy)
    elif bare.any():
        rows = column.table.row_list(np.flatnonzero(bare).tolist())
        column.table.note(f"a date without a time is read as 00:00 in {rows}.")
