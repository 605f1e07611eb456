"""Plans as files: the user's own rows, with who does each job, when, and with what buffer."""

import math
import os
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from yardplan.files.cells import Dialect, folded, keyword
from yardplan.files.companions.plan_parts.memory import Memory, memory_of
from yardplan.files.companions.plan_parts.planned_times import breaks_text, time_cell
from yardplan.files.companions.roster import roster_table
from yardplan.files.findings import first_few, quoted
from yardplan.files.jobs.loaded_day import LoadedDay, checked_loaded
from yardplan.files.output.atomic import check_writable, replace_files
from yardplan.files.output.input_guard import refuse_files_of
from yardplan.files.output.plan_record import has_breaks
from yardplan.files.output.plan_record import plan_object as plan_object
from yardplan.files.output.table_writer import TABLE_SUFFIXES, json_file, records, table_file
from yardplan.files.output.workbook_writer import FIRST_SHEET, TableData, workbook_file
from yardplan.files.tables.durations import format_duration
from yardplan.files.tables.numbers import Floats, written_mark
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock, DayClock
from yardplan.files.travel.drives import Drives
from yardplan.files.vocabulary.plans import (
    BEGUN_BY,
    BREAK_AFTER,
    BREAK_BEFORE,
    BUFFERS,
    ORDER,
    PINNED_TO,
    PLANNED_TIMES,
    ROSTER_KEY,
    ROSTER_SHEET,
    SETTINGS_KEY,
    SETTINGS_SHEET,
    WILL_START,
    result_headers,
)
from yardplan.model import (
    InputError,
    Plan,
    busy_routes,
    has_planned_starts,
    numbered_routes,
    progress_of,
)
from yardplan.model.arguments import shown
from yardplan.terminal import Day

_Cell: TypeAlias = str | float | None
_Columns: TypeAlias = dict[str, dict[int, _Cell]]  # by header, then by job

_WHO = ("spotter", ORDER)


def write_plan(path: str | os.PathLike[str], plan: Plan, day: Day) -> None:
    """Write a plan as the commands do: the day's own rows, with who does each job and when.

    The user's times stay as they are. Planned starts, lateness and breaks are added where the plan
    has them, which makes it format version 2. xlsx and JSON also hold the roster and who is out of
    service. CSV and TSV cannot, and the day's `on_note` is told so.

    Args:
        path: The file to write, ending in .csv, .tsv, .xlsx or .json. It is replaced whole or not
            at all. It may be an earlier plan, but no other file that the day was read from.
        plan: A plan of the day's jobs.
        day: The day from `read_day`.

    Raises:
        InputError: The plan is for other jobs, the path is an input or cannot be written, or the
            table is too large for a workbook.

    Examples:
        >>> import pathlib, tempfile
        >>> import yardplan as yp
        >>> jobs = {"id": ["a", "b"], "start": ["08:00", "08:05"], "end": ["08:05", "08:15"]}
        >>> day = yp.read_day(jobs, travel="2min")
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "plan.csv")
        ...     write_plan(path, yp.solve(day.problem, 1, "least-late"), day)
        ...     print(path.read_text().splitlines()[2])
        1,2,b,08:05,08:15,08:07,08:17,120,2 min,08:05,120,0,0 s,0
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must name a file, not {shown(path)}")
    if not isinstance(plan, Plan):
        raise InputError(f"plan must be a Plan, not {type(plan).__name__}")
    loaded = checked_loaded(day)
    _check_same_times(plan, loaded)
    check_writable(path, TABLE_SUFFIXES)
    refuse_files_of(path, loaded, is_plan=True)
    replace_files({path: plan_file(plan, loaded, path)})


def _check_same_times(plan: Plan, loaded: LoadedDay) -> None:
    """The file has the day's times. Only a job that has begun may have others in the plan."""
    ours, theirs, progress = plan.problem, loaded.problem, progress_of(plan)
    if ours.ids != theirs.ids:
        return  # `plan_file` refuses it
    differs = (ours.start != theirs.start) | (ours.end != theirs.end)
    differs[list(progress.begun if progress else ())] = False
    if moved := [quoted(ours.ids[job]) for job in differs.nonzero()[0].tolist()]:
        raise InputError(
            f"the plan has other times for {first_few(moved)} than {loaded.name}; "
            "give the day that it was made for"
        )


def leave_by(plan: Plan) -> Floats:
    """The latest time at which the spotter can set off for each job; NaN for one left out."""
    return (_starts(plan) - plan.drives).round(3)


def plan_file(
    plan: Plan, loaded: LoadedDay, path: str | os.PathLike[str], objective: str | None = None
) -> bytes:
    """The file for a plan of the loaded jobs, in the format that the suffix of `path` names.

    A revised plan has no objective of its own, so `objective` gives the one to remember.
    """
    if plan.problem.ids != loaded.problem.ids:
        raise InputError(f"the plan is not for the jobs of {loaded.name}")
    table, memory = _plan_table(plan, loaded), memory_of(plan, loaded.clock, objective)
    suffix = Path(path).suffix.lower()
    if suffix not in (".json", ".xlsx"):
        _note_what_is_forgotten(memory, plan, path, loaded)
        return table_file(*table, path, _dialect(loaded.table))
    settings = memory.settings(loaded.clock)
    roster = memory.roster and roster_table(memory.roster, loaded)
    if suffix == ".json":
        remembered = {SETTINGS_KEY: settings} | ({ROSTER_KEY: records(*roster)} if roster else {})
        return json_file(plan_object(plan) | remembered | {"jobs": records(*table)})
    sheets: dict[str, TableData] = {FIRST_SHEET: table}
    if roster:
        sheets[ROSTER_SHEET] = roster
    entries = [(key, value) for key, values in settings.items() for value in values]
    sheets[SETTINGS_SHEET] = (("setting", "value"), entries)
    return workbook_file(sheets, path, loaded.reading.note)


def _note_what_is_forgotten(
    memory: Memory, plan: Plan, path: str | os.PathLike[str], loaded: LoadedDay
) -> None:
    parts = {
        "the roster": memory.roster,
        "the idle spotters": len(memory.fleet) > len(numbered_routes(plan)),
        "who is out of service": memory.out_of_service,
    }
    if lost := [part for part, is_there in parts.items() if is_there]:
        loaded.reading.note(
            f"{os.fspath(path)}: this format cannot hold {' or '.join(lost)}. Give that again "
            "whenever the plan is checked or revised, or write .xlsx or .json, which remember it."
        )


def _plan_table(plan: Plan, loaded: LoadedDay) -> tuple[list[str], list[list[_Cell]]]:
    who: dict[int, tuple[_Cell, _Cell]] = {
        job: (spotter, order)
        for spotter, route in busy_routes(plan)
        for order, job in enumerate(route, 1)
    }
    clock, done = loaded.clock, list(who)
    results = _planned_times(plan, done, clock) | _breaks(plan, clock)
    results |= _buffers(plan, done, clock) | _begun(plan, clock)
    who |= dict.fromkeys(plan.left_out, (None, None))
    table = _with_pins(loaded, plan)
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
        _column(jobs, leave_by(plan), lambda time: _leaving_cell(time, clock)),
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


def _dialect(table: Table) -> Dialect:
    usual = "," if table.dialect.separator == ";" else "."
    mark = table.reading.options.decimal or written_mark(table) or usual
    return replace(table.dialect, decimal=mark)
