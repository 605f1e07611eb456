"""Who does which job, and when: a plan that yardplan wrote, or the user's own assignment."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from yardplan.files.cells import as_cell, folded, keyword
from yardplan.files.companions.companion_table import job_positions, without_cancelled
from yardplan.files.companions.plan_parts.chosen_doors import with_doors_of_plan
from yardplan.files.companions.plan_parts.memory import Memory, read_memory
from yardplan.files.companions.plan_parts.plan_objects import grid_of_routes, note_disagreement
from yardplan.files.companions.plan_parts.planned_times import (
    planned_starts,
)
from yardplan.files.companions.plan_parts.route_order import RouteOrder
from yardplan.files.companions.plan_parts.schedule import (
    completed_starts,
    read_breaks,
    read_progress,
)
from yardplan.files.companions.roster import are_pins_meant, pins_for
from yardplan.files.findings import Reading, counted, first_few, quoted
from yardplan.files.formats.records import DOOR_PLAN_VERSION, TIMED_PLAN_VERSION
from yardplan.files.formats.sources import Content, Source, open_source
from yardplan.files.jobs.loaded_day import LoadedDay, checked_loaded, with_real_lengths
from yardplan.files.tables.table import Table
from yardplan.files.tables.table_finder import find_table, read_grid
from yardplan.files.vocabulary import ASSIGNMENT, PLAN_MARK
from yardplan.files.vocabulary.plans import (
    BREAK_AFTER,
    BREAK_BEFORE,
    PINNED_TO,
    RESULTS,
)
from yardplan.model import (
    InputError,
    Plan,
    Problem,
    Spotter,
    evaluate,
    fleet_for,
)
from yardplan.model.arguments import millis
from yardplan.model.faults import option
from yardplan.model.plan import with_made_for
from yardplan.model.under_way import in_time_for, plan_under_way
from yardplan.terminal import Day


def read_plan(source: Source | None, day: Day, spotters: Sequence[Spotter] | None = None) -> Plan:
    """Read a plan of the day's jobs, and score it as `evaluate` does.

    A plan that yardplan wrote comes back with its order, its planned starts, its doors and its
    breaks. From xlsx and JSON it also has its roster, and who is out of service. It may have been
    edited by hand, so it claims no objective and no optimality.

    Args:
        source: A file from `write_plan`, the object that `--json` prints, or any table of job id
            and spotter, in a form that `read_day` takes. None reads the spotter column of the
            day's own jobs. Without an order, each spotter does its jobs in order of time. A job
            with an empty spotter is left out.
        day: The day from `read_day`. A plan file holds its jobs, so it can be read as a day too.
        spotters: The roster, in place of any that the plan remembers.

    Returns:
        The plan. A rule that it breaks is no error, and is listed in `Plan.violations`.

    Raises:
        InputError: A job is unknown, repeated or missing, or a cell cannot be read.

    Examples:
        >>> import yardplan as yp
        >>> jobs = {"id": ["a", "b"], "start": ["08:00", "08:10"], "end": ["08:05", "08:15"]}
        >>> day = yp.read_day(jobs, travel="2min")
        >>> plan = read_plan({"id": ["b", "a"], "driver": ["Ann", "Ann"]}, day)
        >>> plan.names, plan.routes, plan.buffer_min
        (('Ann',), ((0, 1),), 180.0)
    """
    return read_plan_file(source, checked_loaded(day), spotters)


def read_plan_file(
    source: Source | None,
    loaded: LoadedDay,
    spotters: Sequence[Spotter] | None = None,
    fallback: Sequence[Spotter] = (),
) -> Plan:
    """`read_plan`, for a day that is known to be loaded.

    `fallback` is the roster for a plan that has breaks but could not remember whose they are.
    It may lack some of the plan's spotters, and may be newer than the plan. So a spotter's start
    and place count only if its first job can be reached from them.
    """
    reading = loaded.reading.for_another_file()
    content = None if source is None else open_source(source, "plan", reading)
    table = _assignment_table(content, loaded, reading)
    table = without_cancelled(replace(table, headers=_as_written(table.headers)), loaded, "id")
    memory = _memory(content, table, loaded, spotters)
    has_breaks = table.is_plan and bool({BREAK_BEFORE, BREAK_AFTER} & {*table.headers})
    if is_forgotten := memory.roster is None and has_breaks:
        memory = replace(memory, roster=_forgotten_roster(table, fallback))
    jobs = job_positions(table, "id", loaded)
    _check_cover(table, jobs, loaded)
    names, rows, unassigned = _rows_by_spotter(table, memory, loaded, spotters is None)
    table.reading.raise_faults()
    if content is not None:
        loaded = with_doors_of_plan(loaded, table, jobs)

    given = planned_starts(table, jobs, loaded.problem, loaded.clock)
    own = loaded.problem.start[jobs]
    times = own if given is None else np.where(np.isnan(given), own, given)
    rows = RouteOrder(table, jobs, own if given is None else given, loaded).sorted_routes(rows)
    routes = [[jobs[row] for row in route] for route in rows]
    if is_forgotten and memory.roster:
        planned = millis(times[np.argsort(jobs)])
        roster = in_time_for(memory.roster, loaded.problem, routes, planned)
        memory = replace(memory, roster=tuple(roster))
    breaks = read_breaks(table, rows, times, memory, loaded)
    pinned = pins_for(loaded, memory.roster or list(map(Spotter, names)))
    pinned |= {} if content is None else _own_pins(table, jobs, names)
    progress = read_progress(table, jobs, times, memory, names, loaded)
    table.reading.raise_faults()

    problem = loaded.problem if progress is None else with_real_lengths(loaded, loaded.problem)
    left_out = [jobs[row] for row in unassigned]
    starts = None
    if given is not None:
        starts = given[np.argsort(jobs)]
        if untimed := sorted(set(np.flatnonzero(np.isnan(given)).tolist()).difference(unassigned)):
            table.note(f"the job in {table.row_list(untimed)} starts as soon as it can.")
            starts = completed_starts(starts, problem, routes, left_out, memory.roster)
    if progress is None:
        build = partial(evaluate, problem, routes, spotters=memory.roster)
    else:
        build = partial(plan_under_way, problem, routes, progress)
    plan = build(
        names=names if memory.roster is None else None,
        left_out=left_out,
        starts=starts,
        breaks=breaks,
        pinned=pinned,
    )
    return with_made_for(plan, memory.objective)


def _memory(
    content: Content | None, table: Table, loaded: LoadedDay, spotters: Sequence[Spotter] | None
) -> Memory:
    """What a file from yardplan remembers, with the given spotters in place of its roster."""
    if content is None and isinstance(loaded.reading.jobs_content, Content):
        content = loaded.reading.jobs_content
    is_own = table.is_plan or (content is not None and _has_routes(content))
    if is_own and content is not None and _has_routes(content):
        note_disagreement(content.objects, table)
    memory = read_memory(content if is_own else None, loaded, with_roster=spotters is None)
    if spotters is not None:
        roster = _checked_roster(spotters, loaded.problem)
        listed = {folded(spotter.name) for spotter in roster}
        resting = tuple(name for name in memory.out_of_service if folded(name) in listed)
        return replace(memory, roster=roster, out_of_service=resting)
    return memory


def _forgotten_roster(table: Table, fallback: Sequence[Spotter]) -> tuple[Spotter, ...] | None:
    if not fallback:
        table.note(
            "this plan was made for a roster, which the file does not hold. Its shifts and breaks "
            f"count only where {option('spotters')} gives it again."
        )
        return None
    names = _distinct([*(spotter.name for spotter in fallback), *table.texts("spotter")])
    return (*fallback, *map(Spotter, names[len(fallback) :]))


def _has_routes(content: Content) -> bool:
    return isinstance(content.objects, Mapping) and "routes" in content.objects


def _checked_roster(spotters: Sequence[Spotter], problem: Problem) -> tuple[Spotter, ...]:
    roster = fleet_for(problem, spotters).named
    if roster is None:
        raise InputError("spotters must be Spotter objects, not a count")
    return roster


def _assignment_table(content: Content | None, loaded: LoadedDay, reading: Reading) -> Table:
    if content is None:
        if "spotter" not in loaded.table:
            raise InputError(
                f"{loaded.name}: no column says which spotter does each job; give the "
                f"{option('plan')} in a file of its own, or name the column with "
                f"{loaded.table.column_option('spotter')}"
            )
        return replace(loaded.table, reading=reading)
    document = content.objects if isinstance(content.objects, Mapping) else {}
    version = as_cell(document.get("format_version"))
    # The rows have times on the user's clock, which hold whichever day the jobs now begin on.
    has_timed_rows = "jobs" in document and version in (
        str(TIMED_PLAN_VERSION),
        str(DOOR_PLAN_VERSION),
    )
    if has_timed_rows:
        grid = read_grid(replace(content, part="jobs"), "plan", [ASSIGNMENT], reading)
    elif _has_routes(content):
        grid = grid_of_routes(document, content.name, loaded.clock)
    else:
        grid = read_grid(content, "plan", [ASSIGNMENT], reading)
    table = find_table(grid, ASSIGNMENT, reading)
    table.require("id", "spotter")
    return table


def _as_written(headers: list[str]) -> list[str]:
    """Restore a plan's own headers, if they were all respelt, as in "Buffer Per Weight"."""
    if PLAN_MARK in headers or keyword(PLAN_MARK) not in map(keyword, headers):
        return headers
    spelling = {keyword(header): header for header in (*RESULTS, PINNED_TO)}
    return [spelling.get(keyword(header), header) for header in headers]


def _check_cover(table: Table, jobs: list[int], loaded: LoadedDay) -> None:
    table.reject_repeats("id", table.texts("id"), "is in row {} too")
    covered = set(jobs)
    if absent := [name for job, name in enumerate(loaded.problem.ids) if job not in covered]:
        table.reading.fault(
            f"{table.name}: lacks {counted(len(absent), 'job')} of {loaded.name}: "
            f"{first_few(map(quoted, absent))}; to leave a job out, list it with an empty spotter"
        )


def _rows_by_spotter(
    table: Table, memory: Memory, loaded: LoadedDay, is_own_roster: bool
) -> tuple[list[str], list[list[int]], list[int]]:
    """The spotters' names, the rows of each, and the rows that have no spotter."""
    texts = table.texts("spotter")
    keys = {text: folded(text) for text in dict.fromkeys(texts)}
    if memory.roster is None:
        known = list(map(Spotter, _distinct([*memory.fleet, *keys])))
        pins = loaded.pinned.values() if are_pins_meant(loaded, known) else ()
        met = _distinct([*keys, *pins])
        names = _distinct([*memory.fleet, *sorted(met, key=lambda name: (len(name), name))])
    else:
        names = [spotter.name for spotter in memory.roster]
    routes: dict[str, list[int]] = {folded(name): [] for name in names}
    unassigned = []
    for row, text in enumerate(texts):
        if not text:
            unassigned.append(row)
        elif keys[text] in routes:
            routes[keys[text]].append(row)
        elif is_own_roster:
            remedy = f"add it there, or give another roster with {option('spotters')}"
            table.reject([row], "spotter", "is not in the plan's own roster", remedy=remedy)
        else:
            table.reject([row], "spotter", "is not among the spotters that were given")
    if unassigned:
        table.note(f"no spotter does the job in {table.row_list(unassigned)}; it is left out.")
    return names, [routes[folded(name)] for name in names], unassigned


def _distinct(names: list[str]) -> list[str]:
    """Each name once, in its first spelling."""
    spelling: dict[str, str] = {}
    for name in filter(None, names):
        spelling.setdefault(folded(name), name)
    return list(spelling.values())


def _own_pins(table: Table, jobs: list[int], names: list[str]) -> dict[int, str]:
    """The pins that a plan has besides those of its jobs file."""
    if not table.is_plan or PINNED_TO not in table.headers:
        return {}
    column, spelling = table.headers.index(PINNED_TO), {folded(name): name for name in names}
    keys = map(folded, table.column_texts(column))
    return {job: spelling[key] for job, key in zip(jobs, keys, strict=True) if key in spelling}
