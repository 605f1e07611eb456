"""`yardplan inspect`: how a jobs file is read, without solving."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from yardplan.cli import flags
from yardplan.cli.console import print_table, say
from yardplan.cli.failures import flags_of
from yardplan.cli.reading_flags import reading_parameters, take_options, typed_flags
from yardplan.files import (
    LoadedDay,
    ReadOptions,
    check_writable,
    counted,
    format_duration,
    replace_files,
)
from yardplan.files.cells import clean
from yardplan.files.findings import Reading
from yardplan.files.idle_options import report_idle_options
from yardplan.files.jobs.day_reader import day_of
from yardplan.files.jobs.job_rows import JobRows, find_jobs, open_jobs, refuse_unmet_options
from yardplan.files.jobs.lengths import lasts_its_drive
from yardplan.files.jobs.priorities import is_mass
from yardplan.files.options import given_settings
from yardplan.files.site_settings import settings_text
from yardplan.files.tables.table import Table
from yardplan.files.tables.time_marks import with_time_marks
from yardplan.files.times.date_columns import TIME_MEANINGS
from yardplan.files.travel.travel_forms import read_travel
from yardplan.files.vocabulary import MEANINGS
from yardplan.files.vocabulary.jobs import OPTIONAL_MEANINGS
from yardplan.model import InputError
from yardplan.model.faults import as_message, option

_JOBS_SHOWN = 6
_WIDEST_CELL = 30


@click.command("inspect", cls=flags.DayCommand)
@reading_parameters
@click.option(
    "--write-config",
    "--out",
    "out",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Write these options, and the columns as found, to a .toml file for --config.",
)
def command(jobs: str, travel: str | float | None, out: Path | None, **values: Any) -> None:
    """Show how a file of jobs is read, without solving.

    It prints what each column was taken for, the first jobs, the span of the day, and all that
    was assumed or skipped. --travel is optional.

    \b
    Example:
      yardplan inspect export.xlsx --where Site=North --write-config north.toml
      yardplan solve export.xlsx --config north.toml --travel yard.toml --spotters 5
    """
    if out is not None:
        check_writable(out, (".toml",))
    if jobs == travel == "-":
        raise InputError("standard input can hold the jobs or the travel, but not both")
    options, notes = take_options(values), list[str]()
    reading = Reading(options, notes.append)
    travel = options.travel if travel is None else travel
    try:
        with reading.gathering():
            grid = open_jobs(jobs, reading)
            drives = 0.0 if travel is None else read_travel(travel, reading)
            rows = find_jobs(grid, drives, reading)
            _print_columns(rows)
            refuse_unmet_options(rows.table, has_travel=travel is not None)
            if travel is None:
                _do_without_travel(rows)
            loaded = day_of(rows, drives)
        reading.raise_faults()
        is_plan, has_travel = loaded.table.is_plan, travel is not None
        report_idle_options(reading, is_plan=is_plan, has_travel=has_travel, typed=typed_flags())
        _print_day(loaded)
    finally:
        _print_notes(notes)
    if out is not None:
        replace_files({out: settings_text(given_settings(_with_findings(options, rows)))})
        say(f"\nWrote {out}. Give it to any command as --config {out}")


def _do_without_travel(rows: JobRows) -> None:
    """Where only the travel could tell how long a move lasts, show moves of no length."""
    table, options = rows.table, rows.table.reading.options
    times = [meaning for meaning in ("start", "end", "duration") if table.has_values(meaning)]
    needs_travel = rows.are_appointments or (len(times) == 1 and "from" in table and "to" in table)
    if needs_travel and (options.move_time is None or lasts_its_drive(options)):
        table.reading.options = replace(options, move_time=0)
        table.note(
            f"the moves are shown without a length. "
            f"For that, give {option('travel')} or {option('move_time')}."
        )


def _meanings(table: Table, column: int) -> list[str]:
    return [meaning for meaning, columns in table.matches.items() if column in columns]


def _print_columns(rows: JobRows) -> None:
    table = rows.table
    with suppress(InputError), table.reading.on_trial(keep=False):  # the reading will report it
        table = with_time_marks(table, TIME_MEANINGS)
    kind = "appointments" if rows.are_appointments else "moves"
    say(f"{table.name}: {counted(len(table), 'row')}, read as {kind}")
    lines = []
    for column, header in enumerate(table.headers):
        example = next(filter(None, (clean(row[column]) for row in table.rows)), "")
        meaning = ", ".join(_meanings(table, column)) or "(not used)"
        if column in table.plan_columns:
            meaning = "(the plan's result)"
        lines.append([header, meaning, _cut(example)])
    print_table("Columns", ["Header", "Taken for", "First value"], lines)


def _print_day(loaded: LoadedDay) -> None:
    problem, clock = loaded.problem, loaded.clock
    if not len(problem):
        say("\nThere are no jobs.")
        return
    jobs = range(min(len(problem), _JOBS_SHOWN))
    columns = {header: [cell(job) for job in jobs] for header, cell in _job_columns(loaded)}
    filled = {header: cells for header, cells in columns.items() if any(cells)}
    print_table("First jobs", list(filled), zip(*filled.values(), strict=True))
    first, last = float(problem.start.min()), float(problem.end.max())
    work = format_duration(float((problem.end - problem.start).sum()))
    say(
        f"\n{counted(len(problem), 'job')} from {clock.format(first)} to {clock.format(last)} "
        f"({format_duration(last - first)}), with {work} of work."
    )
    progress = loaded.actuals
    counts = {
        "Trucks": len(loaded.trucks or ()),
        "Doors to choose from": len(problem.doors or ()),
        "Waits": len(problem.waits_for),
        "Jobs that need a skill": sum(map(bool, problem.needs)),
        "Pinned": len(loaded.pinned),
        "Under way": int((progress.begun & ~progress.done).sum()) if progress else 0,
        "Done": int(progress.done.sum()) if progress else 0,
    }
    if stated := [f"{label}: {count:,}." for label, count in counts.items() if count]:
        say(" ".join(stated))


def _job_columns(loaded: LoadedDay) -> Iterator[tuple[str, Callable[[int], str]]]:
    problem, time = loaded.problem, loaded.clock.format
    start, earliest = problem.start.tolist(), problem.earliest.tolist()
    yield ">Row", lambda job: str(loaded.table.numbers[job])
    yield "Job", lambda job: problem.ids[job]
    yield "Start", lambda job: time(start[job])
    yield "End", lambda job: time(float(problem.end[job]))
    yield "From", lambda job: loaded.place_names(job)[0]
    yield "To", lambda job: loaded.place_names(job)[1]
    yield ">Weight", lambda job: f"{problem.weight[job]:g}"
    yield "Earliest", lambda job: time(earliest[job]) if earliest[job] != start[job] else ""
    yield (
        "Waits for",
        lambda job: _cut(", ".join(problem.ids[i] for i, j, _ in problem.waits_for if j == job)),
    )
    yield "Needs", lambda job: _cut(", ".join(problem.needs[job]))
    yield "Pinned to", lambda job: loaded.pinned.get(job, "")


def _print_notes(notes: list[str]) -> None:
    if notes:
        say("\nAssumed or skipped")
    for text in notes:
        say(f"  {as_message(text).with_flags(flags_of())}")


def _with_findings(options: ReadOptions, rows: JobRows) -> ReadOptions:
    """Add the columns as found, so that a later export that differs is refused, not misread."""
    table = rows.table
    if table.is_plan:
        return options
    # Naming these would change their reading: a mass would become a weight, and a column of types
    # would be refused on a day without live loads. A guessed rule would bind where it cannot apply.
    unnamed = {"live", *OPTIONAL_MEANINGS, *["weight"] * is_mass(table)}
    nameable = set(MEANINGS["jobs"]) - unnamed - table.stated.keys()
    found = {
        f"jobs.{meaning}": table.headers[columns[0]]
        for meaning, columns in table.matches.items()
        if meaning in nameable and len(columns) == 1
    }
    own = {key: header for key, header in found.items() if rows.headers.count(header) == 1}
    kind = "appointments" if rows.are_appointments else "moves"
    return replace(options, rows=kind, columns=own | dict(options.columns))


def _cut(text: str) -> str:
    return text if len(text) <= _WIDEST_CELL else text[: _WIDEST_CELL - 3] + "..."
