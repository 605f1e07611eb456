"""From the times in a plan's rows to its breaks, its progress and its missing starts."""

from collections.abc import Sequence

import numpy as np

from yardplan.files.companions.plan_parts.memory import Memory
from yardplan.files.companions.plan_parts.planned_times import (
    column_pauses,
    in_roster_order,
    read_pauses,
)
from yardplan.files.companions.roster import find_spotters
from yardplan.files.findings import first_few, quoted
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.own_times import column_times
from yardplan.files.units import HOUR
from yardplan.files.vocabulary.plans import (
    BEGUN_BY,
    BREAK_AFTER,
    BREAK_BEFORE,
    WILL_START,
)
from yardplan.model import (
    Problem,
    Progress,
    Spotter,
    evaluate,
    in_millis,
    retimed,
)
from yardplan.solving.objectives import LEAST_LATE

_Breaks = list[list[tuple[float, float]] | None]


def read_breaks(
    table: Table, rows: list[list[int]], times: Floats, memory: Memory, loaded: LoadedDay
) -> _Breaks | None:
    """Each spotter's breaks; None where the plan leaves them open."""
    if memory.roster is None:
        return None
    before, after = (
        column_pauses(table, header, times, loaded.clock) for header in (BREAK_BEFORE, BREAK_AFTER)
    )
    breaks, misfits = [], []
    for spotter, route in zip(memory.roster, rows, strict=True):
        given = [pause for row in route for pause in before[row] + after[row]]
        if not route and spotter.breaks:
            text = memory.idle_breaks.get(spotter.name, "")
            given = read_pauses(text, spotter.breaks[0].earliest + 6 * HOUR, loaded.clock)
        breaks.append(in_roster_order(given, spotter))
        if given and breaks[-1] is None:
            misfits.append(quoted(spotter.name))
    if misfits:
        table.note(
            f"the breaks of {first_few(misfits)} are not those of the roster, so the roster's "
            "are put where there is most room."
        )
    return breaks if any(breaks) else None


def read_progress(
    table: Table,
    jobs: list[int],
    times: Floats,
    memory: Memory,
    names: list[str],
    loaded: LoadedDay,
) -> Progress | None:
    """Where the day stood, if the plan is a revised one."""
    now, begun = memory.now, []
    if table.is_plan and BEGUN_BY in table.headers:
        texts = table.column_texts(table.headers.index(BEGUN_BY))
        begun = [row for row, text in enumerate(texts) if text]
    if begun:
        soon_after = np.full(len(table), times[begun].max() + 6 * HOUR)
        now = float(np.max(column_times(table, BEGUN_BY, soon_after, loaded.clock)[begun]))
    if now is None and not memory.out_of_service:
        return None
    return Progress(
        loaded.problem.horizon_start if now is None else now,
        tuple(sorted(jobs[row] for row in begun)),
        tuple(
            find_spotters(memory.out_of_service, names, f"{table.name}, settings, out_of_service")
        ),
        memory.roster,
        WILL_START in table.headers if memory.now is None else memory.objective == LEAST_LATE,
    )


def completed_starts(
    starts: Floats,
    problem: Problem,
    routes: list[list[int]],
    left_out: list[int],
    roster: Sequence[Spotter] | None,
) -> Floats:
    """Time the jobs that have no planned start, around those that have one."""
    jobs, is_open = in_millis(problem), np.isnan(starts)
    given = np.maximum(np.rint(1000 * np.nan_to_num(starts)), jobs.horizon)
    start = np.where(is_open, jobs.start, given).astype(np.int64)
    earliest = np.where(is_open, np.maximum(jobs.start, jobs.earliest), start)
    held = retimed(problem, start=start, end=start + jobs.end - jobs.start, earliest=earliest)
    timed = evaluate(held, routes, spotters=roster, left_out=left_out)
    return np.where(is_open, timed.starts, starts)
