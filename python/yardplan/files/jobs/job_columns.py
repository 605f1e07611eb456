"""Finds the table of jobs: whether its rows are moves or appointments, and what each column is.

Headers propose a meaning, and the cells decide where a header could mean two things.
"""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np

from yardplan.files.cells import Grid, clean, clean_all, keyword
from yardplan.files.findings import Reading, quoted
from yardplan.files.jobs.lengths import read_durations
from yardplan.files.jobs.row_choice import says_live
from yardplan.files.jobs.rules import is_yes_or_no, names_in
from yardplan.files.jobs.statuses import says_cancelled
from yardplan.files.jobs.waits import row_names
from yardplan.files.tables.headers import match_columns, parse_header, stated_columns
from yardplan.files.tables.numbers import looks_like_number
from yardplan.files.tables.table import Table
from yardplan.files.tables.table_finder import find_table, header_row
from yardplan.files.tables.time_marks import with_time_marks
from yardplan.files.tables.windows import split_windows
from yardplan.files.times.date_columns import TIME_MEANINGS, arrange_dates
from yardplan.files.times.row_times import TimeKind, is_time, time_kind
from yardplan.files.times.stamp_columns import is_no_value
from yardplan.files.times.time_columns import read_timeline
from yardplan.files.units import HOUR
from yardplan.files.vocabulary import APPOINTMENTS, MOVES, Vocabulary
from yardplan.files.vocabulary.jobs import (
    LAST_RESORT,
    OPTIONAL_MEANINGS,
    REAL_END,
    REAL_START,
    STOP,
)
from yardplan.model import InputError

_CELLS_SAMPLED = 50
_SHORTEST_STAY = HOUR / 2  # hardly any move lasts so long
_APPOINTMENT_WORDS = ("appointment", "appt", "booking")
_OF_ROAD_TRUCKS = frozenset({"driver", "tractor", "tractorid", "vehicle", "vehicleid"})
_PLACE_OF = {"start": "from", "end": "to"}
_FURTHER_TIMES = ("earliest", "actual_start", "actual_end")
_SHORTEST_PASSCODE = 4


def holds_appointments(grid: Grid, reading: Reading) -> bool:
    """Whether rows are appointments: as stated, or as a door with a slot or a long stay says."""
    options = reading.options
    if not grid.rows:
        return False
    top = header_row(grid, APPOINTMENTS, reading)
    headers = clean_all(grid.rows[top])
    head = replace(
        grid, rows=grid.rows[: top + _CELLS_SAMPLED], numbers=grid.numbers[: top + _CELLS_SAMPLED]
    )
    as_moves = settled_columns(find_table(head, MOVES, Reading(options)), MOVES, has_yard=False)
    if as_moves.is_plan:
        return False
    if options.rows is not None:
        return options.rows == "appointments"
    table = find_table(head, APPOINTMENTS, Reading(options))
    is_named = any(keyword(header).startswith(_APPOINTMENT_WORDS) for header in headers)
    if "from" in as_moves and "to" in as_moves:
        # From and To mean moves, except in a dock schedule, where they are the load's towns.
        return is_named and _never_reach_door(as_moves) and _stays_are_long(table)
    if (
        options.stay is not None
        or options.choose_doors
        or ("door" in table and ("slot" in table or is_named))
    ):
        return True
    spotters = {_key(as_moves, column) for column in as_moves.matches.get("spotter", ())}
    names_moves = bool(spotters - _OF_ROAD_TRUCKS) or ("id" in as_moves and "id" not in table)
    return ("door" in table or is_named) and not names_moves and _stays_are_long(table)


def _never_reach_door(moves: Table) -> bool:
    """Whether there are doors, and no origin or destination has a digit or is one of them."""
    if "door" not in moves:
        return False
    doors, origins, ends = (_sample(moves, moves.matches[m][0]) for m in ("door", "from", "to"))
    return not any(place in doors or any(map(str.isdigit, place)) for place in origins + ends)


def _stays_are_long(table: Table) -> bool:
    with suppress(InputError):
        table = split_windows(with_time_marks(arrange_dates(table), TIME_MEANINGS))
        table.require("start", "end" if "end" in table else "duration")
        timeline = read_timeline(table, [m for m in ("start", "end") if m in table], None)
        if "end" in table:
            seconds = timeline.times["end"] - timeline.times["start"]
        else:
            seconds = read_durations(table, timeline)
        is_long = seconds[~np.isnan(seconds)] >= _SHORTEST_STAY
        return not timeline.clock.is_plain and bool(2 * is_long.sum() > len(is_long))
    return False


def settled_columns(table: Table, vocabulary: Vocabulary, *, has_yard: bool) -> Table:
    """Match the headers again, in the light of their cells. A yard can tell a move's length."""
    stated = {m: h for m, h in table.stated.items() if not _is_for_travel(table, m)}
    by_headers = match_columns(table.headers, vocabulary, stated)
    table = replace(table, matches=by_headers)

    def matched(passed_over: Collection[str]) -> Table:
        def fits(meaning: str, column: int, tier: int) -> bool:
            is_open = column not in table.plan_columns and _key(table, column) not in passed_over
            return is_open and _fits(table, meaning, column, tier)

        return replace(table, matches=match_columns(table.headers, vocabulary, stated, fits))

    usual = matched(passed_over=LAST_RESORT)
    has_time = "start" in usual or "end" in usual
    table = (
        usual if has_time and _has_length(usual, vocabulary, has_yard) else matched(passed_over=())
    )
    _drop_rivals(table, vocabulary)
    if vocabulary is MOVES:
        _take_places(table, by_headers)
    _take_stand_ins(table, vocabulary, has_yard)
    _note_unlike_times(table, by_headers)
    for meaning in ("start", "end"):
        # Keep a column whose cells do not fit if no other does: its faults will name the cells.
        columns = by_headers.get(meaning, [])
        is_spare = columns and _is_free(table, columns[0])
        if meaning not in table and is_spare and _key(table, columns[0]) not in LAST_RESORT:
            table.matches[meaning] = columns
    return table


def _fits(table: Table, meaning: str, column: int, tier: int) -> bool:
    key = _key(table, column)
    if meaning == "end" and key in STOP.split():
        return _holds_times(table, column) and not _holds_numbers(table, column)
    if meaning == "end" and key in REAL_END.split() and _is_progress(table, column):
        return False
    if meaning in _PLACE_OF:
        return not _holds_names(table, column)
    if meaning == "cancelled":
        return tier == 0 or all(says_cancelled(c) is not None for c in _sample(table, column))
    if meaning == "live":
        return tier == 0 or any(says_live(row[column]) for row in table.rows)
    if meaning in _FURTHER_TIMES:
        return _is_like_planned_times(table, column)
    return tier == 0 or meaning not in OPTIONAL_MEANINGS or _may_hold(table, meaning, column)


def _may_hold(table: Table, meaning: str, column: int) -> bool:
    """Whether the cells under a header with other uses, like "After" or "PIN", have this one."""
    cells = [cell for cell in _sample(table, column) if not is_no_value(cell)]
    if meaning == "pinned":
        pins_nobody = "spotter" not in table and is_yes_or_no(cells)
        are_passcodes = any(cell.isdigit() and len(cell) >= _SHORTEST_PASSCODE for cell in cells)
        return not pins_nobody and not are_passcodes
    ids = row_names(table)
    return any(name.split()[0] in ids or name in ids for c in cells for name in names_in(c))


def _is_like_planned_times(table: Table, column: int) -> bool:
    """Whether most of a column's cells could go on the clock of the jobs' start and end."""
    planned = (table.matches.get("start") or table.matches.get("end") or [column])[0]
    options = table.reading.options
    usable = {time_kind(cell, options) for cell in _sample(table, planned)} - {None}
    if options.time_unit == "clock" or TimeKind.MOMENT in usable:
        usable.add(TimeKind.TIME_OF_DAY)
    if TimeKind.TIME_OF_DAY in usable and any("date" in keyword(h) for h in table.headers):
        usable.add(TimeKind.MOMENT)
    cells = [cell for cell in _sample(table, column) if not is_no_value(cell)]
    return not cells or 2 * sum(time_kind(cell, options) in usable for cell in cells) > len(cells)


def _note_unlike_times(table: Table, by_headers: dict[str, list[int]]) -> None:
    for meaning in _FURTHER_TIMES:
        for column in by_headers.get(meaning, ()):
            if meaning not in table and _is_free(table, column) and _holds_times(table, column):
                header = table.headers[column]
                table.note(
                    f"the column {quoted(header)} is not read as {meaning!r}, since it is unlike "
                    f"the jobs' times. To insist, give {table.column_option(meaning, header)}."
                )


def _is_progress(table: Table, column: int) -> bool:
    """Whether a column like "completed" holds real ends beside a planned start."""
    starts = table.matches.get("start")
    if not starts or _key(table, starts[0]) in REAL_START.split():
        return False
    has_gaps = not all(clean(row[column]) for row in table.rows)
    return has_gaps or ("actual_start" in table and "duration" in table)


def _take_places(table: Table, by_headers: dict[str, list[int]]) -> None:
    """Read a "start" and a "stop" that hold names as the origin and the destination."""
    starts = by_headers.get("start", [])
    if "start" not in table or not starts or not _is_free(table, starts[0]):
        return
    stops = [c for c in range(len(table.headers)) if _key(table, c) in ("end", "finish", "stop")]
    for time, columns in {"start": starts, "end": stops}.items():
        place = _PLACE_OF[time]
        for column in columns:
            is_open = place not in table and place not in table.stated and _is_free(table, column)
            if is_open and _holds_names(table, column):
                table.matches[place] = [column]
                table.note(
                    f"the column {quoted(table.headers[column])} holds no times, and is read as "
                    f"{place!r}. To change that, give {table.column_option(time)}."
                )


def _drop_rivals(table: Table, vocabulary: Vocabulary) -> None:
    """Drop an optional meaning for which two columns compete under doubtful headers."""
    for meaning in OPTIONAL_MEANINGS.intersection(table.matches).difference(table.stated):
        first, *others = table.matches[meaning]
        if others and vocabulary[meaning].get(_key(table, first)):
            del table.matches[meaning]


def _has_length(table: Table, vocabulary: Vocabulary, has_yard: bool) -> bool:
    options = table.reading.options
    if "start" in table and "end" in table:
        return True
    by_yard = has_yard and "from" in table and "to" in table
    is_stated = (options.move_time if vocabulary is MOVES else options.stay) is not None
    return by_yard or is_stated or table.has_values("duration")


def _take_stand_ins(table: Table, vocabulary: Vocabulary, has_yard: bool) -> None:
    """Take a due, an earliest or a real time for a start or an end that has no column."""

    def take(meaning: str, *others: str) -> None:
        other = next((other for other in others if table.has_values(other)), None)
        if other and meaning not in table and table.stated.get(meaning) != "":
            table.matches[meaning] = table.matches.pop(other)
            table.note(f"the column {quoted(table.header(meaning))} is read as the {meaning}.")

    if "start" not in table:
        take("end", "due")
    if "end" not in table:
        is_log = "start" not in table and not table.has_values("earliest")
        take("start", "earliest", "actual_start")
        # Prefer a log's real end to its time elapsed, which may count from the request.
        if (
            is_log
            and "duration" in table
            and _key(table, table.matches["duration"][0]) in LAST_RESORT
        ):
            take("end", "actual_end")
    if "start" not in table or not (
        _has_length(table, vocabulary, has_yard) or "actual_start" in table
    ):
        take("end", "actual_end")


def _is_for_travel(table: Table, meaning: str) -> bool:
    """Whether `from=start` is meant for the travel list, since the jobs' "start" holds times."""
    columns = table.reading.options.columns
    if meaning not in ("from", "to") or f"jobs.{meaning}" in columns:
        return False
    own = match_columns(table.headers, MOVES, {})
    return any(
        column in (*own.get("start", ()), *own.get("end", ()))
        and _holds_times(table, column)
        and (meaning in own or not _holds_numbers(table, column))
        for column in stated_columns(table.headers, columns[meaning])
    )


def _key(table: Table, column: int) -> str:
    return parse_header(table.headers[column]).key


def _is_free(table: Table, column: int) -> bool:
    is_taken = any(column in columns for columns in table.matches.values())
    return not is_taken and column not in table.plan_columns


def _sample(table: Table, column: int) -> list[str]:
    return list(islice(filter(None, (clean(row[column]) for row in table.rows)), _CELLS_SAMPLED))


def _holds_times(table: Table, column: int) -> bool:
    cells = [cell for cell in _sample(table, column) if any(map(str.isdigit, cell))]
    return 2 * sum(is_time(cell, table.reading.options) for cell in cells) > len(cells)


def _holds_numbers(table: Table, column: int) -> bool:
    cells = _sample(table, column)
    return 2 * sum(map(looks_like_number, cells)) > len(cells)


def _holds_names(table: Table, column: int) -> bool:
    cells = _sample(table, column)
    are_words = 2 * sum(cell[0].isalpha() for cell in cells) > len(cells)
    return are_words and not any(is_time(cell, table.reading.options) for cell in cells)
