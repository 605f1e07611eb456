"""Rules that a reader took from a column which may have another use, like "Skill" or "Release".

Such a rule binds wherever it can apply. Where it could only forbid every plan, it is set aside.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from yardplan.model.job_table import JobTable
from yardplan.model.problem import Problem, checked_problem, in_millis, problem_of
from yardplan.model.rules.spotter import Spotter


def with_guesses(problem: Problem, rules: Iterable[str]) -> Problem:
    """A copy in which these of "needs", "earliest" and "waits_for" are guesses."""
    return problem_of(in_millis(problem)._replace(guessed=frozenset(rules)))


def missed_waits(jobs: JobTable) -> NDArray[np.bool_]:
    """Which waits do not hold at the jobs' own times."""
    before, after, lag = jobs.waits.T
    missed: NDArray[np.bool_] = jobs.end[before] + lag > jobs.start[after]
    return missed


def settled(problem: Problem, spotters: object, fixed_times: bool) -> Problem:
    """The problem for these spotters and this kind of objective, with no guess left.

    Needs count only if some spotter has a skill. At fixed times, an earliest start or a wait counts
    only if those times keep it.
    """
    jobs = in_millis(checked_problem(problem))
    if not jobs.guessed:
        return problem
    if "needs" in jobs.guessed and not may_have_skills(spotters):
        jobs = jobs._replace(needs=None)
    if "earliest" in jobs.guessed and fixed_times:
        jobs = jobs._replace(earliest=np.minimum(jobs.earliest, jobs.start))
    if "waits_for" in jobs.guessed and fixed_times:
        jobs = jobs._replace(waits=jobs.waits[~missed_waits(jobs)])
    return problem_of(jobs._replace(guessed=frozenset()))


def may_have_skills(spotters: object) -> bool:
    """Whether any spotter has a skill. An iterator may, since looking would use it up."""
    if not isinstance(spotters, Iterable):
        return False
    is_iterator = iter(spotters) is spotters
    return is_iterator or any(isinstance(one, Spotter) and one.skills for one in spotters)
