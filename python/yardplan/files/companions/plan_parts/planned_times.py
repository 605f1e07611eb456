"""The times in a plan's own columns: planned starts, breaks, and when the plan was revised."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from yardplan.files.cells import CellError, clean
from yardplan.files.tables.numbers import Floats, parse_number
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.times.own_times import column_times, read_near, time_text
from yardplan.files.units import DAY, LONGEST_TIME
from yardplan.files.vocabulary.plans import LATE_SECONDS, WILL_START
from yardplan.model import Problem, Spotter

_UNTIL = re.compile(r"\s+to\s+", re.IGNORECASE)
_SAME_SECONDS = 0.002


class Pause(NamedTuple):
    """A break as a plan gives it, in seconds. `end` is NaN if only its start is given."""

    start: float
    end: float


def breaks_text(breaks: Sequence[tuple[float, float]], clock: Clock) -> str:
    """Write breaks like "09:30 to 10:00; 12:00 to 12:15"."""
    return "; ".join(f"{time_text(a, clock)} to {time_text(b, clock)}" for a, b in breaks)


def read_pauses(text: str, near: float, clock: Clock) -> list[Pause]:
    """Read what `breaks_text` wrote. A break's end may be left out."""
    pauses = []
    for entry in filter(None, map(str.strip, text.split(";"))):
        try:
            first, *rest = _UNTIL.split(entry, maxsplit=1)
            start = read_near(first, near, clock)
            pauses.append(Pause(start, read_near(rest[0], start, clock) if rest else math.nan))
        except ValueError:
            example = breaks_text([(near, near + 1800)], clock)
            raise CellError("is not a break", f"write it like {example!r}") from None
    return pauses


def column_pauses(table: Table, header: str, near: Floats, clock: Clock) -> list[list[Pause]]:
    """The breaks in each row under one of a plan's own headers."""
    pauses: list[list[Pause]] = [[] for _ in table.rows]
    if header in table.headers:
        column = table.headers.index(header)
        for row, text in enumerate(table.column_texts(column)):
            try:
                pauses[row] = read_pauses(text, near.item(row), clock)
            except CellError as error:
                table.reject_cell(row, column, error.reason, remedy=error.remedy)
    return pauses


def written_seconds(table: Table, header: str) -> Floats:
    """Seconds that yardplan worked out. They only serve as hints, so a faulty cell gives 0."""
    seconds = np.zeros(len(table))
    if header in table.headers:
        column = table.headers.index(header)
        for row, cells in enumerate(table.rows):
            with suppress(ValueError):
                seconds[row] = parse_number(clean(cells[column]).replace(",", "."), ".")
    return np.clip(seconds, 0, LONGEST_TIME)


def planned_starts(table: Table, jobs: list[int], problem: Problem, clock: Clock) -> Floats | None:
    """Each row's planned start, or NaN; None for a plan that keeps the jobs' own times."""
    if WILL_START not in table.headers:
        return None
    own, late = problem.start[jobs], written_seconds(table, LATE_SECONDS)
    # Without dates, a start that is half a day late or early must still get the right day.
    near = np.where(late > 0, own + late, np.minimum(own, problem.earliest[jobs] + DAY / 2))
    return column_times(table, WILL_START, near, clock)


def in_roster_order(pauses: Sequence[Pause], spotter: Spotter) -> list[tuple[float, float]] | None:
    """Match breaks to those that the spotter must take; None if their numbers differ."""
    if len(pauses) != len(spotter.breaks):
        return None
    unmatched, matched = dict(enumerate(spotter.breaks)), {}
    for start, end in sorted(pauses):
        misfits = {
            number: (
                abs(end - start - due.duration) > _SAME_SECONDS,
                max(due.earliest - start, start - due.latest, _SAME_SECONDS),
                due.latest,
            )
            for number, due in unmatched.items()
        }
        number = min(misfits, key=misfits.__getitem__)
        matched[number] = (start, start + unmatched.pop(number).duration)
    return [matched[number] for number in sorted(matched)]
