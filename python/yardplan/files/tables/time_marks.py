"""Columns that complete a time in another column: AM or PM, and the time zone.

Each mark is joined to its time, so that all later reading, and a plan's rows, have it in one cell.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from yardplan.files.cells import clean, keyword
from yardplan.files.findings import first_few, quoted
from yardplan.files.tables.table import Table
from yardplan.model import InputError
from yardplan.model.faults import option

_HALVES = {"am": "AM", "a": "AM", "pm": "PM", "p": "PM"}
_HALF_HEADER = re.compile(r"amo?r?pm|meridi|^ap$|^(?:start|end)?(?:period|half)$|^$")
_BARE_TIME = re.compile(r"(?:^|[ T-])(\d\d?):(\d\d)(?::\d\d(?:\.\d+)?)?$")
_WITHOUT_COLON = re.compile(r"(\d\d??)(?:\.?([0-5]\d))?")
_WITHOUT_ZONE = re.compile(r"[^:]*\d(?::\d\d){1,2}(?:\.\d+)?(?: ?[ap]m)?", re.IGNORECASE)
_DATE = re.compile(r"[^:]{6,}:")
_ZONE_HEADER = re.compile(r"timezone|^tz|tz$|(?:utc|gmt)offset")
_ZONE_MARK = re.compile(r"[A-Za-z]{1,5}|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?")
_OFFSET_IN_HOURS = re.compile(r"([+-]?)(\d\d?)(?:\.([05])0?)?")
_HALF_A_DAY = 12 * 60


class _Hour(NamedTuple):
    """A time on a clock of 12 hours, in minutes after 12:00, and the half of the day."""

    minutes: int
    is_pm: bool


def with_time_marks(table: Table, meanings: Sequence[str]) -> Table:
    """Join the marks to the times of these meanings, of which the first two are start and end."""
    times = [table.matches[meaning][0] for meaning in meanings if meaning in table]
    if not times:
        return table
    start, end = (table.matches.get(meaning, [None])[0] for meaning in meanings[:2])
    return _with_zones(_with_halves(table, times, start, end), times)


def _spare_columns(table: Table, meaning: str) -> list[int]:
    if meaning in table.stated:
        return table.matches.get(meaning, [])
    used = table.plan_columns.union(*table.matches.values())
    return [column for column in range(len(table.headers)) if column not in used]


def _minutes(cell: str) -> int | None:
    """The minutes after midnight of a time that has no AM, PM or zone of its own."""
    text = clean(cell)
    found = _WITHOUT_COLON.fullmatch(text) or _BARE_TIME.search(text)
    return 60 * int(found[1]) + int(found[2] or 0) if found else None


def _with_halves(table: Table, times: list[int], start: int | None, end: int | None) -> Table:
    marks = [column for column in _spare_columns(table, "am_pm") if _holds_halves(table, column)]
    owners = {_owner(table, mark, times): mark for mark in marks if _is_half_column(table, mark)}
    if marks and not owners:
        _note_doubtful_halves(table, marks[0], times)
    if not any(_lacks_half(row[column]) for column in owners for row in table.rows):
        return table
    rows = [list(row) for row in table.rows]
    for number, row in enumerate(rows):
        known = _marked_hours(table, number, owners)
        for column in (time for time in times if known and _lacks_half(row[time])):
            minutes = (_minutes(row[column]) or 0) % _HALF_A_DAY
            own = known.get(column) or _beside(known, column, minutes, start, end)
            if column == start and list(known) == [end] and own.is_pm != known[max(known)].is_pm:
                reason, remedy = "may be for the start or the end", "add AM or PM to the times"
                table.reject_cell(number, owners[max(known)], reason, remedy=remedy)
            text = clean(row[column])
            if _WITHOUT_COLON.fullmatch(text):
                text = f"{minutes // 60 or 12}:{minutes % 60:02}"
            row[column] = f"{text} {'PM' if own.is_pm else 'AM'}"
    table.note(f"the times take AM or PM from {_listed(table, list(owners.values()))}.")
    return replace(table, rows=rows, matches=table.matches | {"am_pm": list(owners.values())})


def _lacks_half(cell: str) -> bool:
    return 60 <= (_minutes(cell) or 0) < 60 + _HALF_A_DAY


def _note_doubtful_halves(table: Table, mark: int, times: list[int]) -> None:
    """A column like "Shift" may hold AM and PM too. Times from 13:00 on show that it is no mark."""
    if all(_lacks_half(row[times[0]]) for row in table.rows):
        header = table.headers[mark]
        table.note(
            f"the times are read on a clock of 24 hours. If the column {quoted(header)} tells "
            f"their half of the day, give {table.column_option('am_pm', header)}."
        )


def _holds_halves(table: Table, column: int) -> bool:
    words = filter(None, (keyword(row[column]) for row in table.rows))
    if table.headers[column] and _is_half_column(table, column):
        return any(word in _HALVES for word in words)
    return next(words, "") in ("am", "pm") and all(word in ("am", "pm") for word in words)


def _is_half_column(table: Table, column: int) -> bool:
    return "am_pm" in table.stated or bool(_HALF_HEADER.search(keyword(table.headers[column])))


def _owner(table: Table, mark: int, times: list[int]) -> int:
    """The time that a column of marks is for: the one that it names, or the last before it."""
    key = keyword(table.headers[mark])
    for column in times:
        if (stem := keyword(table.headers[column]).removesuffix("time")) and stem in key:
            return column
    return max((column for column in times if column < mark), default=times[0])


def _marked_hours(table: Table, row: int, owners: dict[int, int]) -> dict[int, _Hour]:
    cells, hours = table.rows[row], {}
    for column, mark in owners.items():
        if (minutes := _minutes(cells[column])) is None:
            continue
        if half := _HALVES.get(keyword(cells[mark])):
            hours[column] = _Hour(minutes % _HALF_A_DAY, half == "PM")
        else:
            table.reject_cell(row, mark, "is neither AM nor PM", remedy="write one of them")
    return hours


def _beside(
    known: dict[int, _Hour], column: int, minutes: int, start: int | None, end: int | None
) -> _Hour:
    """The half of a time without a mark. An end follows its start; another time is near it."""
    anchor = next(iter(known))
    gap = minutes - known[anchor].minutes
    if (anchor, column) == (start, end):
        passes_twelve = gap < 0
    elif (anchor, column) == (end, start):
        passes_twelve = gap > 0
    else:
        passes_twelve = abs(gap) > _HALF_A_DAY / 2
    return _Hour(minutes, known[anchor].is_pm != passes_twelve)


def _with_zones(table: Table, times: list[int]) -> Table:
    marks = [
        column
        for column in _spare_columns(table, "time_zone")
        if "time_zone" in table.stated or _ZONE_HEADER.search(keyword(table.headers[column]))
    ]
    owners = {_owner(table, mark, times): mark for mark in marks}
    sources = {column: owners.get(column, marks[0]) for column in times if marks}
    zone_of = {
        (number, column): zone
        for number, row in enumerate(table.rows)
        for column, mark in sources.items()
        if (zone := clean(row[mark])) and _lacks_zone(row[column])
    }
    zones, stated = list(dict.fromkeys(zone_of.values())), table.reading.options.timezone
    if not zones:
        return table
    table = replace(table, matches=table.matches | {"time_zone": marks})
    is_dated = "date" in table or any(_DATE.match(clean(row[times[0]])) for row in table.rows)
    may_convert = is_dated or table.topic != "jobs"
    if len(zones) == 1 and (stated in (None, zones[0]) or not may_convert):
        advice = "" if stated else f" If its clocks may change, give {option('timezone')}."
        table.note(f"all times are local to {quoted(zones[0])}, and are read as written.{advice}")
        return table
    suffixes = {zone: _zone_suffix(zone) for zone in zones}
    if not (may_convert and all(suffixes.values())):
        header, besides = table.headers[marks[0]], f", and {option('timezone')} is given"
        raise InputError(
            f"{table.name}: the column {quoted(header)} holds {first_few(map(quoted, zones), 3)}"
            f"{besides if stated else ''}, but one day has one clock; give the times dates and "
            f"offsets like +01:00, choose one zone with {option('where', {header: zones[0]})}, "
            f"or ignore the column with {table.column_option('time_zone', '')}"
        )
    rows = [list(row) for row in table.rows]
    for (number, column), zone in zone_of.items():
        rows[number][column] = f"{clean(rows[number][column])} {suffixes[zone]}"
    table.note(f"the times take their zone from {_listed(table, marks)}.")
    return replace(table, rows=rows)


def _lacks_zone(cell: str) -> bool:
    return _WITHOUT_ZONE.fullmatch(clean(cell)) is not None


def _zone_suffix(zone: str) -> str | None:
    """The zone as it may follow a time; None for a name like Europe/Berlin, which may not."""
    if hours := _OFFSET_IN_HOURS.fullmatch(zone):
        return f"{hours[1] or '+'}{int(hours[2]):02}:{30 if hours[3] == '5' else 0:02}"
    return zone if _ZONE_MARK.fullmatch(zone) else None


def _listed(table: Table, columns: list[int]) -> str:
    headers = (table.headers[column] or f"column {column + 1}" for column in columns)
    return first_few(map(quoted, headers))
