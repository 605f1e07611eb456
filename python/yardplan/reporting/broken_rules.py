"""What is wrong with a plan: impossible links, and other broken rules."""

import math
from collections.abc import Sequence

import numpy as np

from yardplan.files import counted, format_duration
from yardplan.model import (
    Plan,
    Violation,
    has_planned_starts,
    in_millis,
    violation_text,
)
from yardplan.model.plan import ruled_routes
from yardplan.reporting.labels import Labels
from yardplan.reporting.lateness import begun_jobs, judged_starts
from yardplan.reporting.listings import Listing, by_start, job_listing, link_columns

_OF_LINKS = ("too-soon", "no-route")


def broken_rules(plan: Plan) -> Sequence[Violation]:
    """The rules that a plan breaks at its planned starts or, without any, at the jobs' own.

    Without a roster, nobody's skills are known, so none counts as lacking.
    """
    violations = plan.violations
    if not has_planned_starts(plan) and plan.objective is None:
        day, routes = ruled_routes(plan)
        begun = set(begun_jobs(plan))
        timing = day.schedule(routes, in_millis(plan.problem).start)
        violations = tuple(found for found in timing.violations if found.job not in begun)
    return [found for found in violations if plan.spotters is not None or found.rule != "skill"]


def fault_listings(plan: Plan, labels: Labels) -> list[Listing]:
    """The impossible links, and the other broken rules. What is past is no fault of a plan."""
    others = [violation for violation in broken_rules(plan) if violation.rule not in _OF_LINKS]
    return [
        impossible_listing(plan, labels),
        violation_listing(counted(len(others), "broken rule"), others, plan, labels),
    ]


def impossible_jobs(plan: Plan) -> list[int]:
    """The jobs, not yet begun, that their spotter cannot reach in time."""
    return sorted(
        {violation.job for violation in broken_rules(plan) if violation.rule in _OF_LINKS}
    )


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
