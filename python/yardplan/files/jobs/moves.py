"""A table of moves: each job's id, times and weight."""

import re
from dataclasses import dataclass, replace

import numpy as np

from yardplan.files.jobs.priorities import read_weights, weight_column
from yardplan.files.tables.durations import duration_parser, parse_duration
from yardplan.files.tables.numbers import Floats, column_numbers, within
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.times.time_columns import Timeline, read_timeline
from yardplan.files.travel.drives import UNKNOWN, Drives
from yardplan.files.units import HOUR, LONGEST_TIME, SECONDS_IN
from yardplan.model import InputError, job_faults

_UNDER_AN_HOUR = re.compile(r"0?0:[0-5]\d")


@dataclass(frozen=True, eq=False)
class Moves:
    """One job for each row of `table`. A number is NaN where its cell was rejected."""

    table: Table
    ids: list[str]
    start: Floats
    end: Floats
    weight: Floats
    timeline: Timeline
    weight_meaning: str | None


def read_moves(table: Table, travel: Drives | float | None, like: Timeline | None) -> Moves:
    """Read start and end, or either with a duration. `travel` is None if it was unreadable."""
    meanings = [meaning for meaning in ("start", "end") if table.has_values(meaning)]
    meanings = meanings or ["start" if "start" in table else "end"]
    arrival = ["arrival"] if all(m in table for m in ("trailer", "door", "arrival")) else []
    timeline = read_timeline(table, meanings + arrival, like)
    start = end = timeline.times[meanings[0]]
    if len(meanings) == 2:
        end = timeline.times["end"]
        if table.has_values("duration"):
            table.note("a job lasts from its start to its end; the duration is not used.")
    elif meanings == ["start"]:
        end = np.round(start + _move_seconds(table, travel, timeline), 6)
    else:
        start = np.round(end - _move_seconds(table, travel, timeline), 6)
    meaning, weights = read_importance(table)
    return Moves(table, table.names("id"), start, end, weights, timeline, meaning)


def read_importance(table: Table) -> tuple[str | None, Floats]:
    """The column that gives the weights, and the weights. A fault here does not end the reading."""
    with table.reading.gathering():
        meaning = weight_column(table)
        return meaning, read_weights(table, meaning)
    return None, np.ones(len(table))


def read_durations(table: Table, timeline: Timeline) -> Floats:
    """The column of durations, in seconds."""
    unit = duration_unit(table, table.unit("duration"), timeline.clock)
    if unit is None and all(map(_UNDER_AN_HOUR.fullmatch, table.texts("duration"))):
        unit = HOUR  # as minutes and seconds, no job would last a minute
        table.note(f"the column {table.header('duration')!r} is read as hours and minutes.")
    where = f"{table.name}, column {table.header('duration')!r}"
    seconds = column_numbers(
        table, "duration", duration_parser(unit, where, "--duration-unit"), unit
    )
    table.reject(np.flatnonzero(seconds < 0).tolist(), "duration", "is negative")
    return within(table, "duration", np.where(seconds < 0, np.nan, seconds), LONGEST_TIME)


def duration_unit(table: Table, written: str | None, clock: Clock) -> float | None:
    """As stated by flag or header; beside times that are plain numbers, their unit."""
    named = table.reading.options.duration_unit or written
    return SECONDS_IN.get(named or "", clock.unit if clock.is_plain else None)


def stated_move_time(table: Table) -> float | None:
    """The seconds that the user gave for every move, if any."""
    stated = table.reading.options.move_time
    return None if stated is None else parse_duration(stated, "--move-time")


def _move_seconds(
    table: Table, travel: Drives | float | None, timeline: Timeline
) -> Floats | float:
    if table.has_values("duration") or not len(table):
        return read_durations(table, timeline) if len(table) else 0.0
    if (stated := stated_move_time(table)) is not None:
        return stated
    if isinstance(travel, Drives) and travel.yard and "from" in table and "to" in table:
        origin, destination = travel.locate(table, "from"), travel.locate(table, "to")
        table.note(f"each move lasts as long as it takes in {travel.name}.")
        seconds = travel.yard.move_seconds(origin.clip(0), destination.clip(0))
        return np.where((origin == UNKNOWN) | (destination == UNKNOWN), np.nan, seconds)
    lacking = "end" if table.has_values("start") else "start"
    raise InputError(
        f"{table.name}: no column gives the {lacking} or the duration of a job; name one with "
        f"--column {lacking}=HEADER or --column duration=HEADER, or give --move-time"
    )


def checked_moves(moves: Moves) -> Moves:
    """Report what a Problem would refuse, by file and row, and settle the horizon's start."""
    table, timeline = moves.table, moves.timeline
    if table.reading.options.horizon_start is None and not timeline.clock.is_plain:
        # A job due just after midnight starts on the day before.
        horizon = float(np.nanmin(moves.start, initial=timeline.horizon))
        timeline = replace(timeline, horizon=horizon)
    if len(set(moves.ids)) < len(table):
        table.reject_repeats("id", moves.ids, "is the id of row {} too")
    for fault in job_faults(moves.start, moves.end, moves.weight, None, timeline.horizon):
        meaning, reason = fault.column, fault.reason
        if fault.value != fault.value:
            continue  # its cell has been rejected already
        if meaning == "weight":
            meaning = moves.weight_meaning or meaning
        elif meaning == "start" and "horizon" in reason:
            when = timeline.clock.format(timeline.horizon)
            reason = f"has the job start before the horizon does, at {when}; see --horizon-start"
        if meaning in ("start", "end") and meaning not in timeline.times:
            meaning = next(iter(timeline.times))
        table.reject([fault.position], meaning, reason)
    return replace(moves, timeline=timeline)
