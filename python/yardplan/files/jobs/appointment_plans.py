"""A plan of appointments: two rows for each, with the derived times beside the user's own.

A planner who moves an appointment edits the user's columns, so those overrule the derived ones.
"""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardplan.files.cells import folded
from yardplan.files.findings import Reading, quoted
from yardplan.files.jobs.appointment_rows import derive_moves, read_stays
from yardplan.files.jobs.job_columns import settled_columns
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.tables.windows import split_windows
from yardplan.files.times.clock import DayClock
from yardplan.files.times.date_columns import arrange_dates
from yardplan.files.times.time_columns import Timeline, read_timeline
from yardplan.files.travel.drives import Drives
from yardplan.files.units import DAY
from yardplan.files.vocabulary import APPOINTMENTS, OWN_HEADERS
from yardplan.model import InputError, Integers
from yardplan.model.faults import option

_DERIVED = ("id", "start", "end", "from", "to")
_MOVE_IN = re.compile(r"(.*)-in(-\d+)?", re.DOTALL)
_BEGIN, _END = ("start", "date"), ("end", "end_date", "duration")


def appointment_pairs(table: Table) -> Integers:
    """The rows of each move in and its move out, if this is a plan of appointments."""
    pairs = []
    if table.is_plan and all(OWN_HEADERS[meaning] in table.headers for meaning in _DERIVED):
        row_of = {name: row for row, name in enumerate(table.texts("id"))}
        for name, row in row_of.items():
            found = _MOVE_IN.fullmatch(name)
            if found and (partner := f"{found[1]}-out{found[2] or ''}") in row_of:
                pairs.append((row, row_of[partner]))
    return np.array(pairs, np.int64).reshape(-1, 2)


class _Edit(NamedTuple):
    """The columns of one field, and for each appointment the row in which it was edited, or -1."""

    meanings: tuple[str, ...]
    source: Integers


def following_bookings(table: Table, travel: Drives | float | None) -> Table:
    """Derive the moves again where the user's own columns have been edited, and say so."""
    pairs = appointment_pairs(table)
    if not len(pairs) or table.reading.options.rows == "moves":
        return table
    quiet = Reading(replace(table.reading.options, stay=None))
    try:
        derived = read_timeline(replace(table, reading=quiet), ["start", "end"], None)
        quiet.raise_faults()
    except InputError:
        # Leave the table as it is. The fault is reported when its moves are read.
        return table
    bookings = _bookings(table, quiet)
    begin, end = _booked_times(table, bookings, derived, pairs)
    inbound, outbound = pairs.T
    docks, leaves = derived.times["end"][inbound], derived.times["start"][outbound]
    edits = [
        _Edit(_BEGIN, _edited_row(pairs, np.abs(begin[pairs] - docks[:, None]) >= 1)),
        _Edit(
            _END, _edited_row(pairs[:, ::-1], np.abs(end[pairs[:, ::-1]] - leaves[:, None]) >= 1)
        ),
        _place_edit(table, bookings, pairs, "door", "to"),
        _place_edit(table, bookings, pairs, "slot", "from"),
    ]
    is_edited = np.any([edit.source >= 0 for edit in edits], axis=0)
    if not is_edited.any():
        return table
    new_begin = np.where(edits[0].source >= 0, begin[edits[0].source], docks)
    new_end = np.where(edits[1].source >= 0, end[edits[1].source], leaves)
    table = replace(table, rows=[list(row) for row in table.rows])
    _copy_edits(table, bookings, pairs, edits)
    is_moved = (edits[2].source >= 0) | (edits[3].source >= 0)
    lengths = derived.times["end"] - derived.times["start"]
    if is_moved.any():
        lengths[pairs[is_moved]] = _change_places(table, bookings, pairs[is_moved], travel, derived)
    if backwards := pairs[new_end < new_begin, 1].tolist():
        raise InputError(
            f"{table.name}, {table.row_list(backwards)}: the appointment ends before it begins"
        )
    for (move_in, move_out), first, last in zip(
        pairs[is_edited].tolist(),
        new_begin[is_edited].tolist(),
        new_end[is_edited].tolist(),
        strict=True,
    ):
        _write(
            table,
            move_in,
            start=derived.clock.format(first - lengths[move_in]),
            end=derived.clock.format(first),
        )
        _write(
            table,
            move_out,
            start=derived.clock.format(last),
            end=derived.clock.format(last + lengths[move_out]),
        )
    _note_edits(table, bookings, pairs[is_edited], edits)
    return replace(table)  # drops the columns that were cached before the edits


def _bookings(table: Table, quiet: Reading) -> Table:
    """The same rows, with the meanings that the user's own columns had in their first file."""
    own = set(OWN_HEADERS.values()) - {OWN_HEADERS["chosen_door"]}
    halves = {f"{header} ({half})" for header in table.headers for half in ("start", "end")}
    hidden = own | halves | {table.headers[column] for column in table.plan_columns}
    headers = ["" if header in hidden else header for header in table.headers]
    bookings = replace(table, headers=headers, matches={}, reading=quiet)
    bookings = settled_columns(bookings, APPOINTMENTS, has_yard=True)
    if "chosen_door" in table:  # the moves follow that, and the user's own column is a preference
        bookings.matches["door"] = [table.position("chosen_door")]
    return bookings


def _booked_times(
    table: Table, bookings: Table, derived: Timeline, pairs: Integers
) -> tuple[Floats, Floats]:
    """Each row's begin and end by the user's columns; NaN where those cannot be read."""
    stay = np.full(len(table), np.nan)
    stay[pairs] = (derived.times["start"][pairs[:, 1]] - derived.times["end"][pairs[:, 0]])[:, None]
    unknown = np.full(len(table), np.nan)
    # An appointment without an end of its own keeps the stay that it had.
    bookings = replace(bookings, reading=Reading(replace(table.reading.options, stay=0)))
    try:
        bookings.require("start")
        bookings = split_windows(arrange_dates(bookings))
        timeline, begin, end = read_stays(bookings, derived)
    except InputError:
        timeline, begin, end = derived, unknown, unknown
    clock = timeline.clock
    if np.isnan(begin).all() or (type(clock), clock.unit) != (
        type(derived.clock),
        derived.clock.unit,
    ):
        table.note(
            "the moves are read from 'move_start' and 'move_end'. To follow edits of the "
            "appointments' own times, give the options with which those were first read."
        )
        return unknown, unknown
    with table.reading.gathering():
        bookings.reading.raise_faults()
    end = np.where(end == begin, begin + stay, end)
    if isinstance(clock, DayClock):  # the two readings may put midnight in different places
        days = DAY * np.round((derived.times["end"] - (begin + end) / 2) / DAY)
        begin, end = begin + days, end + days
    return begin, end


def _edited_row(pairs: Integers, differs: NDArray[np.bool_]) -> Integers:
    """The first row of each pair that differs, or -1. Either row may have been edited."""
    return np.where(differs[:, 0], pairs[:, 0], np.where(differs[:, 1], pairs[:, 1], -1))


def _place_edit(
    table: Table, bookings: Table, pairs: Integers, meaning: str, of_move_in: str
) -> _Edit:
    if len(bookings.matches.get(meaning, ())) != 1:
        return _Edit((), np.full(len(pairs), -1))
    booked = np.array(list(map(folded, bookings.texts(meaning))))[pairs]
    derived = np.array(list(map(folded, table.texts(of_move_in))))[pairs[:, :1]]
    return _Edit((meaning,), _edited_row(pairs, (booked != derived) & (booked != "")))


def _copy_edits(table: Table, bookings: Table, pairs: Integers, edits: list[_Edit]) -> None:
    """Copy each edit to the appointment's other row, which would otherwise look edited later."""
    for meanings, source in edits:
        columns = [column for meaning in meanings for column in bookings.matches.get(meaning, ())]
        if meanings == _END and not columns:  # a window holds both times in one cell
            columns = bookings.matches.get("start", [])
        for pair, row in zip(
            pairs[source >= 0].tolist(), source[source >= 0].tolist(), strict=True
        ):
            for column in columns:
                table.rows[pair[0]][column] = table.rows[pair[1]][column] = table.rows[row][column]


def _change_places(
    table: Table, bookings: Table, pairs: Integers, travel: Drives | float | None, derived: Timeline
) -> Floats:
    """Write the new places of these appointments' moves, and return the moves' new lengths."""
    inbound = pairs[:, 0].tolist()
    moved = replace(
        bookings,
        rows=[table.rows[row] for row in inbound],
        numbers=[table.numbers[row] for row in inbound],
        reading=table.reading,
    )
    anytime = np.zeros(len(moved))
    problem, slots = derive_moves(moved, [""] * len(moved), anytime, anytime, travel, derived.clock)
    doors = moved.texts_or_blanks("door")
    for (move_in, move_out), door, slot in zip(pairs.tolist(), doors, slots, strict=True):
        _write(table, move_in, **{"from": slot, "to": door})
        _write(table, move_out, **{"from": door, "to": slot})
    return (problem.end - problem.start).reshape(-1, 2)


def _write(table: Table, row: int, **cells: str) -> None:
    for meaning, cell in cells.items():
        table.rows[row][table.position(meaning)] = cell


def _note_edits(table: Table, bookings: Table, pairs: Integers, edits: list[_Edit]) -> None:
    meanings = (m for edit in edits if (edit.source >= 0).any() for m in edit.meanings)
    headers = ", ".join(quoted(bookings.header(m)) for m in meanings if m in bookings)
    table.note(
        f"the moves in {table.row_list(sorted(pairs.ravel().tolist()))} follow your own columns "
        f"{headers}, which differ from the plan's 'move_' columns. To follow those instead, give "
        f"{option('rows', 'moves')}."
    )
