"""A history of delays: how late each job was in each of several scenarios, such as past days."""

from collections.abc import Callable

import numpy as np

from yardplan.files.cells import Unreadable, clean
from yardplan.files.companions.companion_table import (
    job_positions,
    note_unused_columns,
    read_table,
    without_cancelled,
)
from yardplan.files.findings import counted, quoted
from yardplan.files.formats.sources import Source
from yardplan.files.jobs.lengths import duration_unit
from yardplan.files.jobs.loaded_day import LoadedDay, checked_loaded
from yardplan.files.size_limits import MAX_CELLS, check_limit
from yardplan.files.tables.durations import duration_parser
from yardplan.files.tables.headers import parse_header, shown_headers
from yardplan.files.tables.numbers import Floats, read_numbers
from yardplan.files.tables.table import Table
from yardplan.files.travel.drives import number_places
from yardplan.files.units import LONGEST_TIME
from yardplan.files.vocabulary import DELAYS
from yardplan.model import InputError
from yardplan.model.faults import option
from yardplan.terminal import Day

_NOT_GIVEN = frozenset({"", "-", "na", "n/a", "nan", "null"})
_REPEAT = "has its delay in row {} too"


def read_delays(
    source: Source, day: Day, *, on_note: Callable[[str], object] | None = None
) -> Floats:
    """Read a history of delays: how late each job was in each scenario, such as a past day.

    Args:
        source: A table in any form that `read_day` takes. It has a row for each scenario and
            job, or a row for each job and a column for each scenario, or the reverse.
        day: From `read_day`. Its options apply to this table too.
        on_note: Is called with a sentence for each thing that was assumed or skipped. By
            default, it is the function that `read_day` was given.

    Returns:
        Seconds as (scenarios, jobs), for the `delays` of `solve` and `replay`. A job that was
        early, or has no delay in a scenario, has 0.

    Raises:
        InputError: Lists every fault, with its file, row, column and value.

    Examples:
        >>> import yardplan as yp
        >>> jobs = {"id": ["a", "b"], "start": ["08:00", "09:00"], "end": ["08:05", "09:05"]}
        >>> day = yp.read_day(jobs, travel="90s")
        >>> yp.read_delays({"id": ["a", "b"], "Mon": ["2 min", "0"], "Tue": ["0", "45 s"]}, day)
        array([[120.,   0.],
               [  0.,  45.]])
    """
    loaded = checked_loaded(day)
    table = read_table(source, "delays", DELAYS, loaded, on_note)
    if not len(table):
        raise InputError(f"{table.name}: holds no scenario")
    if "id" in table:
        table = without_cancelled(table, loaded, "id")
        delays = _by_pair(table, loaded) if "scenario" in table else _by_job(table, loaded)
    else:
        delays = _by_scenario(table, loaded)
    table.reading.raise_faults()
    if not len(delays):
        raise InputError(f"{table.name}: holds no scenario")
    if absent := int(np.isnan(delays).sum()):
        table.note(f"a job is on time where no delay is given ({counted(absent, 'case')}).")
    if early := int((delays < 0).sum()):
        table.note(f"a job that was early counts as on time ({counted(early, 'case')}).")
    return np.where(delays > 0, delays, 0.0)


def _by_pair(table: Table, loaded: LoadedDay) -> Floats:
    table.require("delay")
    note_unused_columns(table, [table.position(m) for m in ("id", "scenario", "delay")])
    jobs = job_positions(table, "id", loaded)
    scenarios, (runs,) = number_places(table.names("scenario"))
    table.reject_repeats("id", list(zip(runs.tolist(), table.texts("id"), strict=True)), _REPEAT)
    delays = _unknown_delays(table, len(scenarios), loaded)
    seconds = _seconds(table, table.position("delay"), loaded)
    table.reading.raise_faults()
    delays[runs, jobs] = seconds
    return delays


def _by_job(table: Table, loaded: LoadedDay) -> Floats:
    jobs = job_positions(table, "id", loaded)
    table.reject_repeats("id", table.texts("id"), _REPEAT)
    columns = [c for c, header in enumerate(table.headers) if header and c != table.position("id")]
    columns = table.matches.get("delay") or [c for c in columns if not _holds_remarks(table, c)]
    if len(columns) > 1:
        headers = shown_headers([table.headers[column] for column in columns])
        table.note(f"each of the columns {headers} is a scenario.")
    note_unused_columns(table, {*columns, table.position("id")})
    delays = _unknown_delays(table, len(columns), loaded)
    seconds = [_seconds(table, column, loaded) for column in columns]
    table.reading.raise_faults()
    for run, values in enumerate(seconds):
        delays[run, jobs] = values
    return delays


def _holds_remarks(table: Table, column: int) -> bool:
    """Whether a column has words, and not one digit."""
    cells = [row[column] for row in table.rows]
    if any(isinstance(cell, Unreadable) or cell.startswith("#") for cell in cells):
        return False
    text = "".join(cells)
    return any(map(str.isalpha, text)) and not any(map(str.isdigit, text))


def _by_scenario(table: Table, loaded: LoadedDay) -> Floats:
    position_of = {name: position for position, name in enumerate(loaded.problem.ids)}
    if position_of.keys().isdisjoint(table.headers):
        table.require("id")
    delays = _unknown_delays(table, len(table), loaded)
    labels = {"", *loaded.cancelled, *(table.headers[c] for c in table.matches.get("scenario", ()))}
    for column, header in enumerate(table.headers):
        if header in position_of:
            delays[:, position_of.pop(header)] = _seconds(table, column, loaded, by_header=False)
        elif header not in labels:
            table.reading.fault(
                f"{table.name}: the header {quoted(header)} is repeated, "
                f"or is not a job of {loaded.name}"
            )
    return delays


def _unknown_delays(table: Table, runs: int, loaded: LoadedDay) -> Floats:
    check_limit(table.name, runs * len(loaded.problem), MAX_CELLS, "scenarios times jobs")
    return np.full((runs, len(loaded.problem)), np.nan)


def _seconds(table: Table, column: int, loaded: LoadedDay, by_header: bool = True) -> Floats:
    written = parse_header(table.headers[column]).unit if by_header else None
    unit = duration_unit(table, written, loaded.clock, (clean(row[column]) for row in table.rows))
    parse = duration_parser(unit, table.name, option("duration_unit"))

    def parse_cell(text: str, mark: str) -> float:
        return np.nan if text.casefold() in _NOT_GIVEN else parse(text, mark)

    def reject(row: int, reason: str) -> None:
        table.reject_cell(row, column, reason)

    cells = [row[column] for row in table.rows]
    seconds = read_numbers(table, cells, reject, parse_cell, unit)
    for row in np.flatnonzero(seconds > LONGEST_TIME).tolist():
        reject(row, "is too long for a delay")
    return seconds
