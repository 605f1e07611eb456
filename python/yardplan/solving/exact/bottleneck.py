"""Says why no plan exists, from the matcher's certificate."""

from __future__ import annotations

import numpy as np

from yardplan.model import InfeasibleError
from yardplan.solving.certificate import Shortage
from yardplan.solving.failures import shortage_among
from yardplan.solving.links import LinkRules


def too_few_spotters(rules: LinkRules, shortage: Shortage, missing: int) -> InfeasibleError:
    return shortage_among(rules, _bottleneck(rules, shortage), missing, is_exact=True)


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
