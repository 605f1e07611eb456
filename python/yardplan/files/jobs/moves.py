"""A table of moves: each job's id, times and weight."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yardplan.files.cells import clean
from yardplan.files.findings import quoted
from yardplan.files.jobs.lengths import check_move_time_unused, move_seconds
from yardplan.files.jobs.priorities import read_weights, weight_column
from yardplan.files.tables.durations import format_duration
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock, DateClock, DayClock
from yardplan.files.times.date_columns import check_undated
from yardplan.files.times.time_columns import Timeline, read_timeline
from yardplan.files.travel.drives import Drives
from yardplan.files.units import HOUR, LONGEST_TIME
from yardplan.files.vocabulary.plans import LEAVE_BY
from yardplan.model import InputError, Integers, job_faults
from yardplan.model.faults import option

_OPTIONAL_TIMES = ("earliest", "due", "actual_start", "actual_end")
_LONG_MOVE = 4 * HOUR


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
    has_trucks = ("door" in table or "chosen_door" in table) and (
        "trailer" in table or table.is_plan
    )
    timeline = read_job_times(table, meanings, like, arrival=has_trucks and "arrival" in table)
    start = end = timeline.times[meanings[0]]
    if len(meanings) == 2:
        end = timeline.times["end"]
        if table.has_values("duration") and not table.is_plan:
            table.note(
                "a job lasts from its start to its end; the duration is not used. If it may lie "
                f"anywhere between them, give {table.column_option('due', table.header('end'))}."
            )
        check_move_time_unused(table, "end")
        _note_long_moves(table, end - start)
    elif meanings == ["start"]:
        end = np.round(start + move_seconds(table, travel, timeline), 6)
    else:
        start = np.round(end - move_seconds(table, travel, timeline), 6)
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


def with_horizon(moves: Moves, *, is_update: bool) -> Moves:
    """Unless it is stated, the horizon starts at the midnight before the first move.

    A move that is due just after midnight starts on the day before. Times without dates have no
    such day, so there the horizon starts with that move.
    """
    table, timeline, clock = moves.table, moves.timeline, moves.timeline.clock
    if table.reading.options.horizon_start is not None or clock.is_plain:
        return moves
    first = float(np.nanmin(moves.start, initial=timeline.horizon))
    is_sooner = -LONGEST_TIME < first < timeline.horizon
    horizon = timeline.horizon
    if is_sooner:
        horizon = clock.midnight(first) if isinstance(clock, DateClock) else first
    advice = f"To change that, give {option('horizon_start')}."
    if isinstance(clock, DateClock) and (is_sooner or not is_update):
        zone = f" ({clock.zone})" if clock.zone else ""
        date = clock.local(horizon)
        table.note(f"the horizon starts at midnight on {date:%Y-%m-%d}{zone}. {advice}")
    elif is_sooner:
        table.note(f"the horizon starts with the first job, at {clock.format(first)}. {advice}")
    return replace(moves, timeline=replace(timeline, horizon=horizon))


def checked_moves(moves: Moves, opens: float) -> Moves:
    """Report what a Problem would refuse, by file and row. No job may start before `opens`."""
    table, timeline = moves.table, moves.timeline
    if len(set(moves.ids)) < len(table):
        table.reject_repeats(
            "id",
            moves.ids,
            "is the id of row {} too",
            remedy=f"name another column with {table.column_option('id')}, "
            f"or number the jobs with {table.column_option('id', '')}",
        )
    backwards = _backwards_remedy(moves)
    for fault in job_faults(moves.start, moves.end, moves.weight, None, opens):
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
    return moves
