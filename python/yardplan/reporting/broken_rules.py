"""What is wrong with a plan: impossible links, and other broken rules."""

import math
from collections.abc import Sequence

import numpy as np

from yardplan.files import counted, format_duration
from yardplan.model import (
    Plan,
    Violation,
    violation_text,
)
from yardplan.reporting.labels import Labels
from yardplan.reporting.lateness import judged_starts
from yardplan.reporting.listings import Listing, by_start, job_listing, link_columns

_OF_LINKS = ("too-soon", "no-route")


def fault_listings(plan: Plan, labels: Labels) -> list[Listing]:
    """The impossible links, and the other broken rules. What is past is no fault of a plan."""
    others = [violation for violation in plan.broken_rules if violation.rule not in _OF_LINKS]
    return [
        impossible_listing(plan, labels),
        violation_listing(counted(len(others), "broken rule"), others, plan, labels),
    ]


def impossible_jobs(plan: Plan) -> list[int]:
    """The jobs, not yet begun, that their spotter cannot reach in time."""
    return sorted({violation.job for violation in plan.broken_rules if violation.rule in _OF_LINKS})


def circle_in(plan: Plan) -> list[int]:
    """The jobs of a circle that the routes and the waits form, if there is one."""
    return [violation.job for violation in plan.broken_rules if violation.rule == "circle"]


def violation_listing(
    title: str, violations: Sequence[Violation], plan: Plan, labels: Labels
) -> Listing:
    """Each violation with its spotter and job, in order of time."""
    starts = np.where(np.isnan(plan.starts), plan.problem.start, judged_starts(plan))
    ordered = sorted(violations, key=lambda violation: starts[violation.job])
    rows = [
        [
            violation.spotter or "",
            plan.problem.ids[violation.job],
            labels.times.when(starts[violation.job]),
            violation_text(violation, plan.problem, _shortfall),
        ]
        for violation in ordered
    ]
    return Listing(title, ["Spotter", "Job", "Start", "Rule"], rows, [v.job for v in ordered])


def impossible_listing(plan: Plan, labels: Labels) -> Listing:
    """Each link that leaves too little time, with the seconds that are missing."""

    def missing(job: int) -> str:
        buffer = plan.buffers[job]
        return f"{-buffer:.12g} s" if math.isfinite(buffer) else "no route"

    jobs = by_start(plan, impossible_jobs(plan))
    columns = link_columns(plan, labels) | {">Missing": missing}
    return job_listing(counted(len(jobs), "impossible link"), jobs, columns)


def _shortfall(seconds: float) -> str:
    """Time that is missing, which is rounded up."""
    return format_duration(-seconds).removeprefix("-")
