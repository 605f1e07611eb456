"""The breaks of a roster: fixed, or a length inside a window, and any number of them."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TypeAlias

from yardplan.files.cells import CellError, plain
from yardplan.files.companions.roster.roster_cells import RosterColumn, filled
from yardplan.files.companions.roster.wall_times import WallTime
from yardplan.files.findings import quoted
from yardplan.files.tables.durations import format_duration
from yardplan.files.tables.headers import parse_header, shown_headers
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.units import HOUR, SECONDS_IN
from yardplan.files.vocabulary.companions import BREAK_HEADER, BREAK_PARTS
from yardplan.model import InputError

BreakColumns: TypeAlias = dict[str, RosterColumn]
"""The columns that give one break, by their meaning in `BREAK_PARTS`."""

_SEPARATOR = re.compile(r"[;|\n&+]|,(?!\d{1,2}(?![\d:]))")
_LENGTH = re.compile(
    r"\(?(?<![\d:.,])((?:\d[\d.,]{0,9} ?(?:minutes?|mins?|m|hours?|hrs?|h|s)(?![a-z])\.? ?)+)\)?",
    re.IGNORECASE,
)
_JOINING_WORDS = re.compile(r"^(?:between|from|within|in|at|@) *| *\bfor$", re.IGNORECASE)
_TOO_LONG_FOR_A_BREAK = re.compile(r"(?!0?[01]:)\d+:")  # 0:30 is a length, and 10:30 a time
_LONGEST_USUAL = HOUR
_HOW_TO_WRITE = "write it like 12:00-12:30, or like 30 min between 11:00 and 13:00"


@dataclass(frozen=True)
class WrittenBreak:
    """A break as its row gives it. Where a limit is None, the shift's own holds.

    Attributes:
        column: Where a fault of the break as a whole is reported.
        earliest: Its earliest start.
        latest: Its latest start.
        end: Its latest end.
    """

    row: int
    column: RosterColumn
    earliest: WallTime | None
    latest: WallTime | None
    end: WallTime | None
    length: float


def break_columns(table: Table, clock: Clock) -> list[BreakColumns]:
    """Group the columns by break: "Lunch From" goes with "Lunch To", and not with "Break 2 To"."""
    stated = {table.position(m): m for m in BREAK_PARTS if m in table}
    taken = {column for columns in table.matches.values() for column in columns}
    groups: dict[str, BreakColumns] = {}
    for position, header in enumerate(table.headers):
        if position in stated:
            name, meaning = "break", stated[position]
        elif position in taken or (known := _break_header(header)) is None:
            continue
        else:
            name, meaning = known
            if name == "break" and meaning in table.stated:
                continue
        group = groups.setdefault(name, {})
        if meaning in group:
            raise InputError(
                f"{table.name}: the columns {shown_headers([group[meaning].header, header])} "
                f"could each be {meaning!r}; number the breaks, as in 'Break 2 Start'"
            )
        group[meaning] = RosterColumn(table, position, clock)
    return list(groups.values())


def _break_header(header: str) -> tuple[str, str] | None:
    """Which break a header belongs to, and which part of it the column gives."""
    key, unit = parse_header(header)
    found = BREAK_HEADER.fullmatch(key)
    if found is None:
        return None
    part = found["before"] + found["after"]
    name = found["which"] + found["kind"] + found["number"] + found["last"]
    meaning = next((m for m, parts in BREAK_PARTS.items() if part in parts), None)
    if meaning == "break" and unit in SECONDS_IN:
        meaning = "break_length"
    return None if meaning is None else (name, meaning)


def breaks_in(columns: BreakColumns, row: int) -> Iterator[WrittenBreak]:
    """The breaks that one group of columns gives in a row."""
    given = {meaning: column for meaning, column in columns.items() if filled(column, row)}
    parts = _Parts()
    for meaning, column in given.items():
        text, mark = column.texts[row], column.mark(row)
        with column.checking(row):
            if meaning == "break_length":
                parts = replace(parts, length=column.length(text, mark, "minutes"))
            elif meaning != "break":
                parts = parts.with_time(meaning, column.wall.read(text, mark))
    if whole := given.get("break"):
        with whole.checking(row):
            texts = filter(None, map(str.strip, _SEPARATOR.split(plain(whole.texts[row]))))
            every = [_with_text(parts, text, whole, row) for text in texts]
    else:
        every = [parts] if given else []
    for parts in every:
        if parts.length == 0:
            continue
        first = given.get("break") or given.get("break_start") or next(iter(given.values()))
        with (given.get("break_latest") or given.get("break_end") or first).checking(row):
            written = parts.completed(row, first)
        if written.length == 0:  # as in 00:00 to 00:00
            continue
        if not (parts.start or parts.latest or parts.end):
            first.table.note(
                f"{quoted(first.header)} gives no time for the break, so it may be taken at any "
                "time in the shift, even first or last. 'Break From' and 'Break To' give a window."
            )
        elif parts.length is None and written.length > _LONGEST_USUAL:
            first.table.note(
                f"a break that {quoted(first.header)} begins has no length, so it lasts all of "
                f"{format_duration(written.length)}. If that is a window, give 'Break Length'."
            )
        yield written


@dataclass(frozen=True)
class _Parts:
    start: WallTime | None = None
    latest: WallTime | None = None
    end: WallTime | None = None
    length: float | None = None

    def with_time(self, meaning: str, time: WallTime) -> "_Parts":
        if meaning == "break_start":
            return replace(self, start=time)
        return replace(self, end=time) if meaning == "break_end" else replace(self, latest=time)

    def completed(self, row: int, column: RosterColumn) -> WrittenBreak:
        """A start with only an end or only a length is fixed. All three give a window."""
        start, latest, end, length = self.start, self.latest, self.end, self.length
        if start is not None:
            latest, end = latest and latest.ending(start), end and end.ending(start)
        elif latest and end:
            end = end.ending(latest)
        if length is None:
            if start is None or end is None or latest is not None:
                raise CellError("gives a break without a length", "add a column 'Break Length'")
            return WrittenBreak(row, column, start, start, None, end.since(start))
        if start and end and end.since(start) < length:
            raise CellError("leaves less time than the break lasts", "widen the window")
        return WrittenBreak(row, column, start, latest if latest or end else start, end, length)


def _with_text(parts: _Parts, text: str, column: RosterColumn, row: int) -> _Parts:
    """Add what a cell like "12:00-12:30", "30 min" or "30 min at 12:00" says."""
    mark, found = column.mark(row), _Parts()
    if window := column.wall.read_range(text, mark):
        found = _Parts(start=window[0], end=window[1])
    elif length := _LENGTH.search(text):
        rest = _JOINING_WORDS.sub("", text.replace(length[0], " ").strip(" ,")).strip(" ()")
        with suppress(ValueError):
            times = column.wall.read_range(rest, mark) if rest else (None, None)
            start, end = times or (column.wall.read(rest, mark), None)
            found = _Parts(start, None, end, column.length(length[1].strip(), mark, "minutes"))
    else:
        with suppress(ValueError):
            has_other_part = parts.length is not None or parts.end is not None
            if parts.start is None and (has_other_part or _TOO_LONG_FOR_A_BREAK.match(text)):
                found = _Parts(start=column.wall.read(text, mark))
            else:
                found = _Parts(length=column.length(text, mark, "minutes"))
    said = {name: value for name, value in vars(found).items() if value is not None}
    if not said:
        raise CellError("is not a break", _HOW_TO_WRITE)
    if any(getattr(parts, name) not in (None, value) for name, value in said.items()):
        raise CellError("is at odds with the break's other columns", "give each part once")
    return replace(parts, **said)
