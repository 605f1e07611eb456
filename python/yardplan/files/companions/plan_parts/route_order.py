"""In which order each spotter does its rows of a plan, which may have been edited by hand.

A planner who gives a job to another driver, or moves it in time, seldom renumbers the column
`order`. So that column decides only where nothing shows it to be out of date.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from yardplan.files.cells import keyword
from yardplan.files.companions.plan_parts.planned_times import written_seconds
from yardplan.files.findings import Reading
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.tables.numbers import Floats, column_numbers, parse_number
from yardplan.files.tables.table import Table
from yardplan.files.times.own_times import column_times
from yardplan.files.vocabulary.plans import EMPTY_DRIVE, LEAVE_BY, ORDER, WORDS_FOR_ORDER

_ROUNDED_SECONDS = 1.01  # leave_by is rounded down to a whole second


class RouteOrder:
    """Sorts rows by their `order`, or else by `times`: each row's start, or NaN for its own."""

    def __init__(self, table: Table, jobs: list[int], times: Floats, day: LoadedDay) -> None:
        self._is_timed = ~np.isnan(times)
        times = np.where(self._is_timed, times, day.problem.start[jobs])
        self._table, self._times, self._clock = table, times, day.clock
        self._column = _order_column(table)
        self._numbers = _order_numbers(table, self._column)
        problem = day.problem
        ends = times + (problem.end - problem.start)[jobs]
        ties = [math.inf if math.isnan(number) else number for number in self._numbers]
        ids = [problem.ids[job] for job in jobs]
        self._by_time = list(zip(times.tolist(), ends.tolist(), ties, ids, strict=True))

    def sorted_routes(self, routes: Sequence[list[int]]) -> list[list[int]]:
        """Each route's rows in turn, with a note wherever order and time disagree."""
        ordered, followed, overruled = [], [], []
        for rows in routes:
            by_time = sorted(rows, key=self._by_time.__getitem__)
            numbered = [row for row in by_time if not math.isnan(self._numbers[row])]
            by_order = sorted(numbered, key=self._numbers.__getitem__)
            differing = [a for a, b in zip(by_order, numbered, strict=True) if a != b]
            if differing and self._is_up_to_date(rows):
                ordered.append(by_order)
                followed += differing
            else:
                ordered.append(by_time)
                overruled += differing
        self._note(sorted(followed), sorted(overruled))
        return ordered

    def _is_up_to_date(self, rows: list[int]) -> bool:
        """Whether the rows count 1, 2, 3, or have a number like 2.5 that was put in on purpose."""
        numbers = sorted(self._numbers[row] for row in rows)
        if any(map(math.isnan, numbers)) or len(set(numbers)) < len(numbers):
            return False
        if self._table.is_plan and any(number % 1 for number in numbers):
            return True
        return numbers == list(range(1, len(rows) + 1)) and not self._is_retimed[rows].any()

    @cached_property
    def _is_retimed(self) -> NDArray[np.bool_]:
        """Whether each row's start differs from the one for which `leave_by` was worked out."""
        quiet = replace(self._table, reading=Reading(self._table.reading.options))
        leave = column_times(quiet, LEAVE_BY, self._times, self._clock)
        shift = np.abs(leave + written_seconds(quiet, EMPTY_DRIVE) - self._times)
        return self._is_timed & (shift > _ROUNDED_SECONDS)

    def _note(self, followed: list[int], overruled: list[int]) -> None:
        table = self._table
        if followed:
            table.note(
                f"the jobs in {table.row_list(followed)} are done as the column "
                f"{table.headers[self._column or 0]!r} says, which is not their order in time."
            )
        if overruled and table.is_plan:
            table.note(
                f"the jobs in {table.row_list(overruled)} are done in order of time, as the column "
                f"{ORDER!r} is out of date there."
            )
        elif overruled:
            table.note(
                f"the jobs in {table.row_list(overruled)} are done in order of time, not as the "
                f"column {table.headers[self._column or 0]!r} says. To have it obeyed, number each "
                "spotter's jobs 1, 2, 3 and so on."
            )


def _order_column(table: Table) -> int | None:
    if table.is_plan:
        return table.headers.index(ORDER) if ORDER in table.headers else None
    used = {column for columns in table.matches.values() for column in columns}
    fitting = (c for c, header in enumerate(table.headers) if keyword(header) in WORDS_FOR_ORDER)
    return next((c for c in fitting if c not in used), None)


def _order_numbers(table: Table, column: int | None) -> list[float]:
    """NaN where there is none. In a plan, a cell that is no number is a fault."""
    if column is None:
        return [math.nan] * len(table)

    def parse(text: str, mark: str) -> float:
        if text and table.is_plan:
            return parse_number(text, mark)
        with suppress(ValueError):
            return parse_number(text, mark)
        return math.nan

    numbers: list[float] = column_numbers(
        replace(table, matches={ORDER: [column]}), ORDER, parse
    ).tolist()
    return numbers
