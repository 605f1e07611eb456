"""Plans as files: the plan's table, and what else the format can remember."""

import os
from dataclasses import replace
from pathlib import Path

from yardplan.files.cells import Dialect
from yardplan.files.companions.plan_parts.memory import Memory, memory_of
from yardplan.files.companions.roster import roster_table
from yardplan.files.findings import first_few, quoted
from yardplan.files.jobs.doors.door_table import as_remembered
from yardplan.files.jobs.doors.planned_day import as_planned
from yardplan.files.jobs.loaded_day import LoadedDay, checked_loaded
from yardplan.files.output.atomic import check_is_path, check_writable, replace_files
from yardplan.files.output.input_guard import refuse_files_of
from yardplan.files.output.plan_record import plan_object
from yardplan.files.output.plan_table import plan_table
from yardplan.files.output.table_writer import TABLE_SUFFIXES, json_file, records, table_file
from yardplan.files.output.workbook_writer import FIRST_SHEET, TableData, workbook_file
from yardplan.files.tables.numbers import written_mark
from yardplan.files.tables.table import Table
from yardplan.files.vocabulary.plans import (
    DOORS_KEY,
    DOORS_SHEET,
    ROSTER_KEY,
    ROSTER_SHEET,
    SETTINGS_KEY,
    SETTINGS_SHEET,
)
from yardplan.model import (
    InputError,
    Plan,
    chooses_doors,
    has_planned_starts,
    in_millis,
    numbered_routes,
    progress_of,
    retimed,
)
from yardplan.model.under_way import on_problem
from yardplan.terminal import Day
from yardplan.terminal.day import day_at_doors


def write_plan(path: str | os.PathLike[str], plan: Plan, day: Day) -> None:
    """Write a plan as the commands do: the day's own rows, with who does each job and when.

    The user's times stay as they are. Planned starts, lateness and breaks are added where the plan
    has them, which makes it format version 2. Chosen doors make it version 3. xlsx and JSON also
    hold the roster, the doors' table and who is out of service. CSV and TSV cannot, and the day's
    `on_note` is told so.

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
    check_is_path(path)
    if not isinstance(plan, Plan):
        raise InputError(f"plan must be a Plan, not {type(plan).__name__}")
    loaded = checked_loaded(day)
    _check_same_times(plan, loaded)
    check_writable(path, TABLE_SUFFIXES)
    refuse_files_of(path, loaded, is_plan=True)
    replace_files({path: plan_file(_due_as_booked(plan, loaded), loaded, path)})


def _check_same_times(plan: Plan, loaded: LoadedDay) -> None:
    """The file has the day's times. Only a job that has begun may have others in the plan."""
    ours, theirs, progress = plan.problem, loaded.problem, progress_of(plan)
    if ours.ids != theirs.ids:
        return  # `plan_file` refuses it
    theirs = day_at_doors(loaded, plan).problem
    differs = (ours.start != theirs.start) | (ours.end != theirs.end)
    differs[list(progress.begun if progress else ())] = False
    if moved := [quoted(ours.ids[job]) for job in differs.nonzero()[0].tolist()]:
        raise InputError(
            f"the plan has other times for {first_few(moved)} than {loaded.name}; "
            "give the day that it was made for"
        )


def _due_as_booked(plan: Plan, loaded: LoadedDay) -> Plan:
    """The plan with every job due at the day's time, from which the file counts its lateness.

    In a revised plan, a job that has begun may be due at its real start instead.
    """
    progress = progress_of(plan)
    if progress is None or not has_planned_starts(plan) or plan.problem.ids != loaded.problem.ids:
        return plan
    booked = day_at_doors(loaded, plan).problem
    start, real = in_millis(booked).start, in_millis(plan.problem)
    if (start == real.start).all():
        return plan
    return on_problem(plan, retimed(booked, end=start + real.end - real.start))


def plan_file(plan: Plan, loaded: LoadedDay, path: str | os.PathLike[str]) -> bytes:
    """The file for a plan of the loaded jobs, in the format that the suffix of `path` names."""
    if plan.problem.ids != loaded.problem.ids:
        raise InputError(f"the plan is not for the jobs of {loaded.name}")
    if chooses_doors(plan.problem) != (loaded.site is not None):
        raise InputError(f"only one of the plan and {loaded.name} has doors to choose")
    table, memory = plan_table(plan, as_planned(loaded, plan)), memory_of(plan, loaded.clock)
    suffix = Path(path).suffix.lower()
    if suffix not in (".json", ".xlsx"):
        _note_what_is_forgotten(memory, plan, path, loaded)
        return table_file(*table, path, _dialect(loaded.table))
    settings = memory.settings(loaded.clock)
    roster = memory.roster and roster_table(memory.roster, loaded)
    doors = as_remembered(loaded.site.table) if loaded.site and loaded.site.table else None
    if suffix == ".json":
        tables = {ROSTER_KEY: roster, DOORS_KEY: doors}
        remembered = {SETTINGS_KEY: settings} | {k: records(*t) for k, t in tables.items() if t}
        return json_file(plan_object(plan) | remembered | {"jobs": records(*table)})
    sheets: dict[str, TableData] = {FIRST_SHEET: table}
    if roster:
        sheets[ROSTER_SHEET] = roster
    if doors:
        sheets[DOORS_SHEET] = doors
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
        "the doors' table": loaded.site and loaded.site.table,
    }
    if lost := [part for part, is_there in parts.items() if is_there]:
        loaded.reading.note(
            f"{os.fspath(path)}: this format cannot hold {' or '.join(lost)}. Give that again "
            "whenever the plan is checked or revised, or write .xlsx or .json, which remember it."
        )


def _dialect(table: Table) -> Dialect:
    usual = "," if table.dialect.separator == ";" else "."
    mark = table.reading.options.decimal or written_mark(table) or usual
    return replace(table.dialect, decimal=mark)
