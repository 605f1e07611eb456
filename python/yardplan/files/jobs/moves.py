"""A table of moves: each job's id, times and weight."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yardplan.files.cells import clean
from yardplan.files.findings import quoted
from yardplan.files.jobs.priorities import read_weights, weight_column
from yardplan.files.options import ReadOptions
from yardplan.files.tables.durations import duration_parser, format_duration, parse_duration
from yardplan.files.tables.numbers import Floats, column_numbers, within
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock, DayClock
from yardplan.files.times.date_columns import check_undated
from yardplan.files.times.time_columns import Timeline, read_timeline
from yardplan.files.travel.drives import UNKNOWN, Drives
from yardplan.files.units import HOUR, LONGEST_TIME, SECONDS_IN
from yardplan.files.vocabulary.plans import LEAVE_BY
from yardplan.model import InputError, Integers, job_faults
from yardplan.model.faults import option

_OPTIONAL_TIMES = ("earliest", "due", "actual_start", "actual_end")
_LONG_MOVE = 4 * HOUR
_UNDER_AN_HOUR = re.compile(r"0?0:[0-5]\d")


@dataclass(frozen=True, eq=False)
class Moves:
    """One job for each row of `table`. A number is NaN where its cell was rejected.

    Attributes:
        pairs: The move in and the move out of each appointment.
        opens: For a job with a due time, the start that its row gives; otherwise NaN.
    """

    table: Table
    ids: list[str]
    start: Floats
    end: Floats
    weight: Floats
    timeline: Timeline
    weight_meaning: str | None
    pairs: Integers = field(default_factory=lambda: np.empty((0, 2), np.int64))
    opens: Floats | None = None

    def shared(self, values: NDArray[Any]) -> Integers:
        """The pairs whose two moves have the same value, which is then their appointment's."""
        pairs: Integers = self.pairs[values[self.pairs[:, 0]] == values[self.pairs[:, 1]]]
        return pairs


def needed_times(table: Table) -> list[str]:
    """The columns that every move must fill."""
    meanings = [meaning for meaning in ("start", "end") if table.has_values(meaning)]
    if len(meanings) == 1 and table.has_values("duration"):
        return [*meanings, "duration"]
    return meanings or ["start" if "start" in table else "end"]


def read_moves(table: Table, travel: Drives | float | None, like: Timeline | None) -> Moves:
    """Read start and end, or either with a duration. `travel` is None if it was unreadable."""
    meanings = [meaning for meaning in needed_times(table) if meaning != "duration"]
    has_trucks = "door" in table and ("trailer" in table or table.is_plan)
    timeline = read_job_times(table, meanings, like, arrival=has_trucks and "arrival" in table)
    start = end = timeline.times[meanings[0]]
    if len(meanings) == 2:
        end = timeline.times["end"]
        if table.has_values("duration") and not table.is_plan:
            table.note(
                "a job lasts from its start to its end; the duration is not used. If it may lie "
                f"anywhere between them, give {table.column_option('due', table.header('end'))}."
            )
        _check_move_time_unused(table, "end")
        _note_long_moves(table, end - start)
    elif meanings == ["start"]:
        end = np.round(start + _move_seconds(table, travel, timeline), 6)
    else:
        start = np.round(end - _move_seconds(table, travel, timeline), 6)
    meaning, weights = read_importance(table)
    moves = Moves(table, table.names("id"), start, end, weights, timeline, meaning)
    return _at_due_times(moves) if "due" in timeline.times else moves


def _note_long_moves(table: Table, seconds: Floats) -> None:
    """A move of many hours among short ones is mostly a slip, or was never closed."""
    rows = np.flatnonzero(seconds >= _LONG_MOVE).tolist()
    if rows and 2 * np.count_nonzero(seconds < HOUR / 2) > len(seconds):
        table.note(
            f"the job lasts {format_duration(_LONG_MOVE)} or more in {table.row_list(rows)}, far "
            "longer than the others, and keeps a spotter for all that time. Check its times."
        )


def read_job_times(
    table: Table,
    needed: Sequence[str],
    like: Timeline | None,
    *,
    arrival: bool,
    gaps: Sequence[str] = (),
) -> Timeline:
    """Read the `needed` times and the optional ones. Of the needed, `gaps` may be empty."""
    optional = ["arrival"] if arrival else []
    optional += [meaning for meaning in _OPTIONAL_TIMES if table.has_values(meaning)]
    timeline = read_timeline(table, [*needed, *optional], like, optional=[*gaps, *optional])
    if table.is_plan:
        _check_read_as_written(table, timeline.clock)
    if isinstance(timeline.clock, DayClock):
        check_undated(table, needed[0])
    return timeline


def _check_read_as_written(plan: Table, clock: Clock) -> None:
    """A plan keeps the user's cells, so it needs the options with which those were first read.

    Its own column of times shows whether they were taken for times of day, and had dates.
    """
    column = plan.headers.index(LEAVE_BY) if LEAVE_BY in plan.headers else None
    texts = [] if column is None else [clean(row[column]) for row in plan.rows]
    written = next((text for text in texts if ":" in text), None)
    if written is None:
        return
    if clock.unit is not None:
        lack, remedy = "are plain numbers", f"{option('time_unit')} or {option('time_format')}"
    elif isinstance(clock, DayClock) and clock.has_date(written):
        lack, remedy = "have no dates", plan.column_option("date")
    else:
        return
    raise InputError(
        f"{plan.name}: its {LEAVE_BY!r} is like {quoted(written)}, but the jobs' times {lack}; "
        f"give the options with which the plan was made, such as {remedy}"
    )


def _at_due_times(moves: Moves) -> Moves:
    """A job is late only once it would end after its due time. It may start from its start on."""
    table, due = moves.table, moves.timeline.times["due"]
    table.note(
        f"a job should end by its {table.header('due')!r}, and with least-late may start from its "
        f"{table.header('start' if 'start' in table else 'end')!r} on."
    )
    has_due = ~np.isnan(due)
    start = np.where(has_due, np.round(due - (moves.end - moves.start), 6), moves.start)
    opens = np.where(has_due, moves.start, np.nan)
    return replace(moves, start=start, end=np.where(has_due, due, moves.end), opens=opens)


def read_importance(table: Table) -> tuple[str | None, Floats]:
    """The column that gives the weights, and the weights. A fault here does not end the reading."""
    with table.reading.gathering():
        meaning = weight_column(table)
        return meaning, read_weights(table, meaning)
    return None, np.ones(len(table))


def read_durations(
    table: Table,
    timeline: Timeline,
    meaning: str = "duration",
    *,
    optional: bool = False,
    signed: bool = False,
) -> Floats:
    """A column of lengths of time, in seconds. If it is `optional`, an empty cell gives NaN."""
    header = table.header(meaning)
    unit = duration_unit(table, table.unit(meaning), timeline.clock)
    if unit is None and all(map(_UNDER_AN_HOUR.fullmatch, filter(None, table.texts(meaning)))):
        unit = HOUR  # read as m:ss, every job would last under a minute
        table.note(f"the column {header!r} is read as hours and minutes.")
    parse_length = duration_parser(
        unit, f"{table.name}, column {header!r}", option("duration_unit")
    )

    def parse(text: str, mark: str) -> float:
        return math.nan if optional and not text else parse_length(text, mark)

    seconds = column_numbers(table, meaning, parse, unit)
    if not signed:
        table.reject(np.flatnonzero(seconds < 0).tolist(), meaning, "is negative", remedy="mend it")
        seconds = np.where(seconds < 0, np.nan, seconds)
    return within(table, meaning, seconds, LONGEST_TIME)


def duration_unit(table: Table, written: str | None, clock: Clock) -> float | None:
    """The seconds in a duration of 1: by the option, the header, or the unit of plain times."""
    named = table.reading.options.duration_unit or written
    return SECONDS_IN.get(named or "", clock.unit if clock.is_plain else None)


def lasts_its_drive(options: ReadOptions) -> bool:
    """Whether the user has said that the travel file tells how long each job lasts."""
    return str(options.move_time).strip().lower() == "travel"


def stated_move_time(table: Table) -> float | None:
    """The seconds that the user gave for every move, if any."""
    options = table.reading.options
    if options.move_time is None or lasts_its_drive(options):
        return None
    return parse_duration(options.move_time, option("move_time"))


def _check_move_time_unused(table: Table, meaning: str) -> None:
    """Object to a move time that a column overrules. A plan may keep its first file's options."""
    if table.reading.options.move_time is None or table.is_plan:
        return
    text = (
        f"{option('move_time')} is not used, as the column {table.header(meaning)!r} tells how "
        f"long each job lasts. To use it, give {table.column_option(meaning, '')}"
    )
    if stated_move_time(table) is None:
        raise InputError(f"{table.name}: {text}")
    table.note(text)


def _move_seconds(
    table: Table, travel: Drives | float | None, timeline: Timeline
) -> Floats | float:
    if not len(table):
        return 0.0
    if table.has_values("duration"):
        _check_move_time_unused(table, "duration")
        return read_durations(table, timeline)
    if (stated := stated_move_time(table)) is not None:
        return stated
    if lasts_its_drive(table.reading.options):
        return _drive_seconds(table, travel, timeline.clock)
    has_places = "from" in table and "to" in table
    if isinstance(travel, Drives) and travel.yard and has_places:
        origin, destination = travel.locate(table, "from"), travel.locate(table, "to")
        table.note(f"each move lasts as long as it takes in {travel.name}.")
        seconds = travel.yard.move_seconds(origin.clip(0), destination.clip(0))
        return np.where((origin == UNKNOWN) | (destination == UNKNOWN), np.nan, seconds)
    lacking = "end" if table.has_values("start") else "start"
    by_drive = f", or {option('move_time', 'travel')} if each lasts as long as its drive"
    by_stay = f", or {option('stay', '90min')} if each row is a stay at its door"
    other = by_drive if has_places else by_stay if "door" in table else ""
    raise InputError(
        f"{table.name}: no column gives the {lacking} or the duration of a job; name one with "
        f"{table.column_option(lacking)} or {table.column_option('duration')}, or give a length "
        f"like {option('move_time', '5min')}{other}"
    )


def _drive_seconds(table: Table, travel: Drives | float | None, clock: Clock) -> Floats | float:
    if not isinstance(travel, Drives):
        return travel or 0.0
    table.require("from", "to")
    origin, destination = travel.locate(table, "from"), travel.locate(table, "to")
    seconds = travel.seconds(origin, destination, clock)
    closed = ~np.isfinite(seconds) & (origin != UNKNOWN) & (destination != UNKNOWN)
    table.reject(
        np.flatnonzero(closed).tolist(),
        "to",
        f"has no drive from the job's {table.header('from')!r} in {travel.name}",
        remedy=f"add it, or give {option('both_ways', True)} if it is as long as the drive back",
    )
    return np.where(np.isfinite(seconds), seconds, np.nan)


def _backwards_remedy(moves: Moves) -> str:
    """Where every job ends before it starts, the columns are a stay's arrival and departure."""
    table = moves.table
    if "start" not in table or "end" not in table or (moves.end >= moves.start).any():
        return "mend the cell; for the next day, give dates or a time like 25:10"
    start, end = table.header("start"), table.header("end")
    return (
        f"if the two are the other way round, give {table.column_option('start', end)} "
        f"and {table.column_option('end', start)}"
    )


def checked_moves(moves: Moves) -> Moves:
    """Report what a Problem would refuse, by file and row, and settle the horizon's start."""
    table, timeline = moves.table, moves.timeline
    if table.reading.options.horizon_start is None and not timeline.clock.is_plain:
        # A job due just after midnight starts on the day before.
        horizon = float(np.nanmin(moves.start, initial=timeline.horizon))
        timeline = replace(timeline, horizon=horizon)
    if len(set(moves.ids)) < len(table):
        table.reject_repeats(
            "id",
            moves.ids,
            "is the id of row {} too",
            remedy=f"name another column with {table.column_option('id')}, "
            f"or number the jobs with {table.column_option('id', '')}",
        )
    backwards = _backwards_remedy(moves)
    for fault in job_faults(moves.start, moves.end, moves.weight, None, timeline.horizon):
        meaning, reason, remedy = fault.column, fault.reason, ""
        if fault.value != fault.value:
            continue  # its cell has been rejected already
        if meaning == "weight":
            meaning = moves.weight_meaning or meaning
        elif fault.rule == "horizon":
            when = timeline.clock.format(timeline.horizon)
            reason = f"has the job start before the horizon does, at {when}"
            remedy = f"see {option('horizon_start')}"
        elif meaning == "end":
            remedy = backwards
        if meaning in ("start", "end") and meaning not in timeline.times:
            meaning = next(iter(timeline.times))
        table.reject([fault.position], meaning, reason, remedy=remedy)
    return replace(moves, timeline=timeline)
