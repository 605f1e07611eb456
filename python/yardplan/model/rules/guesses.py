"""Rules that a reader took from a column which may have another use, like "Skill" or "Release".

Such a rule binds wherever it can apply. Where it could only forbid every plan, it is set aside.
"""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches

import numpy as np
from numpy.typing import NDArray

from yardplan.model.job_table import JobTable
from yardplan.model.problem import Problem, checked_problem, in_millis, problem_of
from yardplan.model.rules.appointments import ABSENT, BEGIN, DOOR, MOVE_IN, STAY, Bookings, is_live
from yardplan.model.rules.skills import NoSkills
from yardplan.model.rules.spotter import Spotter, loose_name

_MOST_COMPARED = 50
_ALIKE = 0.75  # "Anne" and "Ann", as difflib measures it


class GuessedPins(dict[int, str]):
    """Pins from a column that may name something else than spotters. See `are_about`."""

    def are_about(self, spotters: int | Sequence[Spotter]) -> bool:
        """Whether a pin has a spotter's name, or nearly so, or the spotters have other rules."""
        pins = list(dict.fromkeys(map(loose_name, map(str, self.values()))))
        if isinstance(spotters, int):
            return any(pin.isdecimal() and 1 <= float(pin) <= spotters for pin in pins)
        names = {loose_name(spotter.name) for spotter in spotters}
        return (
            not names.isdisjoint(pins)
            or any(one.until is not None or one.breaks or one.skills for one in spotters)
            or any(get_close_matches(pin, names, 1, _ALIKE) for pin in pins[:_MOST_COMPARED])
        )


def missed_waits(jobs: JobTable) -> NDArray[np.bool_]:
    """Which of the stated waits do not hold at the jobs' own times."""
    before, after, lag = jobs.stated_waits.T
    missed: NDArray[np.bool_] = jobs.end[before] + lag > jobs.start[after]
    return missed


def settled(problem: Problem, spotters: object, fixed_times: bool) -> Problem:
    """The problem for these spotters and this kind of objective, with no guess left.

    Needs count only if the spotters' skills are known. At fixed times, an earliest start, a wait or
    a live load counts only if those times keep it.
    """
    jobs = in_millis(checked_problem(problem))
    if not jobs.guessed:
        return problem
    if "needs" in jobs.guessed and not have_known_skills(spotters):
        jobs = jobs._replace(needs=None)
    if "earliest" in jobs.guessed and fixed_times:
        jobs = jobs._replace(earliest=np.minimum(jobs.earliest, jobs.start))
    if "waits_for" in jobs.guessed and fixed_times:
        jobs = jobs._replace(stated_waits=jobs.stated_waits[~missed_waits(jobs)])
    if "live_loads" in jobs.guessed and fixed_times:
        jobs = jobs._replace(bookings=_without_overbooked_live_loads(jobs.bookings))
    return problem_of(jobs._replace(guessed=frozenset()))


def have_known_skills(spotters: object) -> bool:
    """Whether a spotter has a skill, or is said to have none.

    An iterator may, since looking would use it up.
    """
    if not isinstance(spotters, Iterable):
        return False
    return iter(spotters) is spotters or any(
        isinstance(one, Spotter) and (one.skills or isinstance(one.skills, NoSkills))
        for one in spotters
    )


def _without_overbooked_live_loads(bookings: Bookings) -> Bookings:
    """Drops each live load during whose stay a spotter is to dock another trailer at its door."""
    is_kept = np.ones(len(bookings.rows), bool)
    next_docking: dict[int, int] = {}
    for turn in reversed(range(len(bookings.rows))):
        row = bookings.rows[turn].tolist()
        if row[MOVE_IN] != ABSENT:
            next_docking[row[DOOR]] = row[BEGIN]
        elif row[DOOR] in next_docking:
            is_kept[turn] = row[BEGIN] + row[STAY] <= next_docking[row[DOOR]]
    return bookings.with_rows(bookings.rows[is_kept | ~is_live(bookings.rows)])
