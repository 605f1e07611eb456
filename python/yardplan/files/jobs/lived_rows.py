"""A day's rows after its events: less the cancelled jobs, with the added ones, at their places."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yardplan.files.jobs.actuals import Actuals
from yardplan.files.jobs.file_words import FileWords
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.jobs.priorities import weight_column
from yardplan.files.tables.headers import stated_columns
from yardplan.files.tables.numbers import format_number
from yardplan.files.tables.table import Table
from yardplan.files.vocabulary import OWN_HEADERS
from yardplan.live.booked import Job
from yardplan.model import Problem, in_millis
from yardplan.model.rules.appointments import ABSENT, DOOR
from yardplan.solving.replanning.changes import ANY_SLOT


def with_rows_for(
    loaded: LoadedDay,
    words: FileWords,
    jobs: Mapping[int, Job],
    problem: Problem,
    pinned: Mapping[int, str],
) -> LoadedDay:
    """The arguments from `jobs` on are those of `Export.day_of`."""
    old, count = loaded.table, len(loaded.table)
    kept = [job for job in jobs if job < count]
    added, last = len(jobs) - len(kept), max(old.numbers, default=1)
    table = replace(
        old,
        rows=[list(old.rows[job]) for job in kept]
        + [[""] * len(old.headers) for _ in range(added)],
        numbers=[old.numbers[job] for job in kept] + list(range(last + 1, last + 1 + added)),
    )
    if added:
        table = _with_columns_for_any_job(table, problem)
    _Writer(table, loaded, words, problem).write(jobs)

    def of_jobs(column: NDArray[Any], blank: float) -> NDArray[Any]:
        return np.concatenate((column[kept], np.full(added, blank, column.dtype)))

    times = {meaning: of_jobs(column, np.nan) for meaning, column in loaded.timeline.times.items()}
    travel, places = in_millis(problem).travel, loaded.places
    return replace(
        loaded,
        problem=problem,
        trucks=None,
        pinned=dict(pinned),
        table=replace(table),  # drops the columns that were cached before the writing
        timeline=replace(loaded.timeline, times=times),
        places=places and replace(places, origin=travel.origin, destination=travel.destination),
        cancelled=loaded.cancelled | set(loaded.problem.ids).difference(problem.ids),
        actuals=loaded.actuals and Actuals(*map(of_jobs, loaded.actuals, (np.nan, np.nan, 0, 0))),
    )


def _with_columns_for_any_job(table: Table, problem: Problem) -> Table:
    """The user's own words for a priority may have none for an added job's weight."""
    if "id" not in table:
        table = table.with_column("id", OWN_HEADERS["id"], problem.ids)
    if any(problem.needs) and "needs" not in table:
        table = table.with_column("needs", "needs", [""] * len(table))
    if (problem.weight != 1).any() and weight_column(table) is None and "weight" not in table:
        table = table.with_column("weight", "weight", ["1"] * len(table))
    return table


class _Writer:
    """Fills the cells of added jobs, and changes those of jobs that have other places now."""

    def __init__(self, table: Table, loaded: LoadedDay, words: FileWords, problem: Problem) -> None:
        self._table, self._loaded, self._words, self._problem = table, loaded, words, problem
        self._booking_columns = words.booking_columns
        moves = in_millis(problem).bookings.rows[:, :DOOR].tolist()
        self._pairs = {job: pair for pair in moves if ABSENT not in pair for job in pair}

    def write(self, jobs: Mapping[int, Job]) -> None:
        every = list(jobs.values())
        for row, (old, job) in enumerate(jobs.items()):
            is_added = old >= len(self._loaded.table)
            if is_added or (job.origin, job.destination) != self._words.ends_of(old):
                self._write_move(row, job, is_added)
                move_in, move_out = self._pairs.get(row, (row, row))
                for own in {move_in, move_out}:
                    self._write_booking(own, every[move_in], move_in, move_out, is_added)

    def _write_move(self, row: int, job: Job, is_added: bool) -> None:
        table, time = self._table, self._loaded.clock.format
        start, end = self._problem.start.item(row), self._problem.end.item(row)
        cells = {"from": job.origin.name, "to": job.destination.name}
        if is_added or row in self._pairs:
            cells |= {"start": time(start), "end": time(end)}
        if is_added:
            cells |= {"id": job.id, "trailer": job.trailer, "needs": ";".join(job.needs)}
            cells |= {"duration": f"{end - start:g}s", "weight": format_number(job.weight)}
            for header, value in (job.columns or {}).items():
                table.rows[row][stated_columns(table.headers, header)[0]] = str(value)
        for meaning, cell in cells.items():
            if meaning in table and (cell != ANY_SLOT or is_added):
                table.rows[row][table.matches[meaning][0]] = cell

    def _write_booking(
        self, row: int, first: Job, move_in: int, move_out: int, is_added: bool
    ) -> None:
        """The user's own columns of an appointment, which overrule its moves when they are read."""
        problem, time = self._problem, self._loaded.clock.format
        cells = {}
        if move_in != move_out and self._loaded.site is None:
            cells["door"] = first.destination.name
        if move_in != move_out and first.origin.name != ANY_SLOT:
            cells["slot"] = first.origin.name
        if is_added:
            begin, end = problem.end.item(move_in), problem.start.item(move_out)
            cells |= {"id": first.id.removesuffix("-in"), "start": time(begin)}
            cells |= {"end": time(max(begin, end)), "duration": f"{max(end - begin, 0):g}s"}
            self._table.numbers[row] = self._table.numbers[move_in]
        for meaning, cell in cells.items():
            if meaning in self._booking_columns:
                self._table.rows[row][self._booking_columns[meaning][0]] = cell
