"""What the report of a re-plan says that others do not."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from yardplan.files import counted
from yardplan.model import Plan
from yardplan.reporting.labels import Labels
from yardplan.reporting.listings import Listing
from yardplan.solving import Replan


class Revision(NamedTuple):
    """A re-plan, as its report shows it.

    Attributes:
        now: When it was made. Jobs that ended by then are struck out.
        ahead: The plan of the work that is still to do, which the figures are for.
        lead: What stands at the top of the page.
        changed: The jobs that are marked as new in their driver's list.
    """

    now: float
    ahead: Plan
    lead: Sequence[Listing]
    changed: frozenset[int]


def revision_of(result: Replan, labels: Labels, now: float) -> Revision:
    """What the report shows of a re-plan."""
    names = {change.job for change in result.changes}
    changed = frozenset(job for job, name in enumerate(result.plan.problem.ids) if name in names)
    return Revision(now, result.ahead, [changes_listing(result, labels)], changed)


def changes_listing(result: Replan, labels: Labels) -> Listing:
    """What a replan changed: the cancelled jobs, then the others, soonest first."""
    start = dict(zip(result.plan.problem.ids, result.plan.starts.tolist(), strict=True))
    rows = [
        [
            c.job,
            labels.times.brief(start[c.job]) if c.job in start else "",
            c.kind,
            c.before or "",
            c.after or "",
        ]
        for c in sorted(result.changes, key=lambda change: start.get(change.job, -math.inf))
    ]
    headers = ["Job", "Start", "Change", "Was with", "Now with"]
    return Listing(counted(len(rows), "change"), headers, rows)
