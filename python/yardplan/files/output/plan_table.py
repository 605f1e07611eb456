"""A plan as a table: the user's own rows, with who does each job, when, and with what buffer."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from typing import TypeAlias

from yardplan.files.cells import folded, keyword
from yardplan.files.companions.plan_parts.planned_times import breaks_text
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.output.plan_record import has_breaks
from yardplan.files.tables.durations import format_duration
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock, DayClock
from yardplan.files.times.own_times import time_cell, time_text
from yardplan.files.travel.drives import Drives
from yardplan.files.vocabulary import OWN_HEADERS
from yardplan.files.vocabulary.plans import (
    BEGUN_BY,
    BREAK_AFTER,
    BREAK_BEFORE,
    BUFFERS,
    ORDER,
    PINNED_TO,
    PLANNED_TIMES,
    WILL_START,
    result_headers,
)
from yardplan.model import (
    Plan,
    busy_routes,
    has_planned_starts,
    numbered_routes,
    progress_of,
)

_Cell: TypeAlias = str | float | None
_Columns: TypeAlias = dict[str, dict[int, _Cell]]  # by header, then by job

_WHO = ("spotter", ORDER)


def _leave_by(plan: Plan) -> Floats:
    """The latest time at which the spotter can set off for each job; NaN for one left out."""
    return (_starts(plan) - plan.drives).round(3)


def plan_table(plan: Plan, loaded: LoadedDay) -> tuple[list[str], list[list[_Cell]]]:
    """The headers, and a row for each job."""
    who: dict[int, tuple[_Cell, _Cell]] = {
        job: (spotter, order)
        for spotter, route in busy_routes(plan)
        for order, job in enumerate(route, 1)
    }
    clock, done = loaded.clock, list(who)
    results = _planned_times(plan, done, clock) | _breaks(plan, clock)
    results |= _buffers(plan, done, clock) | _begun(plan, clock)
    who |= dict.fromkeys(plan.left_out, (None, None))
    table = _with_ready_times(_with_pins(loaded, plan), plan, clock)
    kept, cells = _kept_columns(table, has_planned_starts(plan)), table.rows
    rows = [
        [
            *who[job],
            *(cells[job][c] for c in kept.values()),
            *(c.get(job) for c in results.values()),
        ]
        for job in (sorted(who) if _order_has_meaning(loaded) else who)
    ]
    return [*_WHO, *kept, *results], rows


def _with_pins(loaded: LoadedDay, plan: Plan) -> Table:
    """The jobs' table, with the plan's pins by name where it would not give them back."""
    table, pins = loaded.table, plan.pinned
    is_known = all(folded(loaded.pinned.get(job, "")) == folded(pins[job]) for job in pins)
    # A "yes" pins a job to the spotter in its row, so it holds only where the plan obeys it.
    spotter = {
        job: name for name, route in busy_routes(plan) for job in route if job in loaded.pinned
    }
    is_obeyed = all(folded(spotter.get(job, "")) == folded(to) for job, to in loaded.pinned.items())
    if is_known and is_obeyed:
        return table
    names = {**loaded.pinned, **pins}
    header = table.header("pinned") if "pinned" in table else PINNED_TO
    return table.with_column("pinned", header, [names.get(job, "") for job in range(len(table))])


def _with_ready_times(table: Table, plan: Plan, clock: Clock) -> Table:
    """The table with the word that the plan rests on, beside any that it has from earlier ones."""
    progress = progress_of(plan)
    if progress is None or not progress.ready:
        return table
    cells = table.texts_or_blanks("reported_ready") if table.is_plan else [""] * len(table)
    ready = {job: time_text(time, clock) for job, time in progress.ready}
    cells = [ready.get(job, cell) for job, cell in enumerate(cells)]
    return table.with_column("reported_ready", OWN_HEADERS["reported_ready"], cells)


def _kept_columns(table: Table, has_planned_times: bool) -> dict[str, int]:
    """The user's columns by distinct headers. An earlier plan's own give way to the new ones."""
    earlier = {"spotter", *result_headers(table.headers)} if table.is_plan else set()
    alike = set(map(keyword, (*_WHO, *BUFFERS)))
    exact = {WILL_START, BREAK_BEFORE, BREAK_AFTER, BEGUN_BY}
    exact.update(PLANNED_TIMES if has_planned_times else ())
    columns: dict[str, int] = {}
    for column, header in enumerate(table.headers):
        if header not in earlier:
            name = f"original_{header}" if header in exact or keyword(header) in alike else header
            while name in columns:
                name = f"{name}_{column + 1}"
            columns[name] = column
    return columns


def _order_has_meaning(loaded: LoadedDay) -> bool:
    """Whether the plan would read back differently if its rows were sorted by spotter."""
    crosses_midnight = isinstance(loaded.clock, DayClock) and (
        loaded.clock.day_start > 0 or loaded.problem.horizon_start < 0
    )
    return crosses_midnight or (isinstance(loaded.travel, Drives) and loaded.travel.by_position)


def _starts(plan: Plan) -> Floats:
    return plan.starts if has_planned_starts(plan) else plan.problem.start


def _column(jobs: list[int], values: Floats, cell: Callable[[float], _Cell]) -> dict[int, _Cell]:
    return dict(zip(jobs, map(cell, values[jobs].tolist()), strict=True))


def _planned_times(plan: Plan, jobs: list[int], clock: Clock) -> _Columns:
    if not has_planned_starts(plan):
        return {}
    ends = plan.starts + (plan.problem.end - plan.problem.start)
    columns = (
        _column(jobs, plan.starts, lambda start: time_cell(start, clock)),
        _column(jobs, ends, lambda end: time_cell(end, clock)),
        _column(jobs, plan.lateness, float),
        _column(jobs, plan.lateness, lambda late: format_duration(late) if late else None),
    )
    return dict(zip(PLANNED_TIMES, columns, strict=True))


def _breaks(plan: Plan, clock: Clock) -> _Columns:
    """A break stands in the row of the job that follows it, or else of its spotter's last."""
    if not has_breaks(plan):
        return {}
    found: dict[str, dict[int, list[tuple[float, float]]]] = {
        header: defaultdict(list) for header in (BREAK_BEFORE, BREAK_AFTER)
    }
    for number, route in numbered_routes(plan).items():
        starts = _starts(plan)[list(route)].tolist()
        for pause in sorted(plan.breaks[number]):
            place = bisect_left(starts, pause[0])
            header = BREAK_BEFORE if place < len(route) else BREAK_AFTER
            found[header][route[min(place, len(route) - 1)]].append(pause)
    return {
        header: {job: breaks_text(pauses, clock) for job, pauses in by_job.items()}
        for header, by_job in found.items()
        if by_job
    }


def _buffers(plan: Plan, jobs: list[int], clock: Clock) -> _Columns:
    columns = (
        _column(jobs, _leave_by(plan), lambda time: _leaving_cell(time, clock)),
        _column(jobs, plan.drives, float),
        _column(jobs, plan.buffers, float),
        _column(jobs, plan.buffers, format_duration),
        _column(jobs, plan.buffers / plan.problem.weight, lambda buffer: round(buffer, 3)),
    )
    return dict(zip(BUFFERS, columns, strict=True))


def _leaving_cell(seconds: float, clock: Clock) -> _Cell:
    if not math.isfinite(seconds):
        return None
    if clock.unit is not None:
        return round(seconds / clock.unit, 6)
    # Whole seconds are all that a driver can use, and earlier is the safe side.
    return clock.format(math.floor(seconds))


def _begun(plan: Plan, clock: Clock) -> _Columns:
    """The time of the revision, in the row of each job that had begun by then."""
    progress = progress_of(plan)
    if progress is None or not progress.begun:
        return {}
    return {BEGUN_BY: dict.fromkeys(progress.begun, time_cell(progress.now, clock))}
