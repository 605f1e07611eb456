"""Says why no plan exists, from the matcher's certificate."""

from __future__ import annotations

import numpy as np

from yardplan.model import InfeasibleError
from yardplan.solving.certificate import Shortage
from yardplan.solving.links import LinkRules

_JOBS_NAMED = 8


def check_forced_links_reach_floor(rules: LinkRules) -> None:
    if (worst := rules.worst_forced_link()) < rules.floor:
        raise InfeasibleError(
            f"no fleet reaches the floor of {rules.floor:g}: a forced link has only {worst:g}"
        )


def too_few_spotters(rules: LinkRules, shortage: Shortage, missing: int) -> InfeasibleError:
    return shortage_among(rules, _bottleneck(rules, shortage), missing, is_exact=True)


def shortage_among(
    rules: LinkRules, jobs: list[int], missing: int, is_exact: bool
) -> InfeasibleError:
    """The error for a shortage. Under rules of whole routes, more spotters may be missing."""
    problem = rules.problem
    window = (float(problem.start[jobs].min()), float(problem.end[jobs].max()))
    names = ", ".join(problem.ids[job] for job in jobs[:_JOBS_NAMED])
    needed = rules.fleet.size + missing
    goal = f" for a floor of {rules.floor:g}" if rules.floor else ""
    return InfeasibleError(
        f"too few spotters{goal}: {'' if is_exact else 'at least '}{needed} needed, "
        f"{rules.fleet.size} given. "
        f"The shortage arises from {window[0]:.15g} s to {window[1]:.15g} s, among these "
        f"{len(jobs)} jobs: {names}{', ...' if len(jobs) > _JOBS_NAMED else ''}",
        needed,
        tuple(jobs),
        window,
    )


def _bottleneck(rules: LinkRules, shortage: Shortage) -> list[int]:
    """The jobs on neither side of the vertex cover, no two of which can be linked.

    Jobs that forced links chain together count as one, which is named after the first.
    """
    successor = dict(rules.forced.tolist())
    covered = set(shortage.sources.tolist())
    jobs = []
    for job in shortage.jobs.tolist():
        last = job
        while last in successor:
            last = successor[last]
        if last not in covered:
            jobs.append(job)
    by_start = np.lexsort((jobs, rules.problem.start[jobs]))
    return [jobs[position] for position in by_start]
