"""Joins the work that has begun and a plan of the rest into a plan of the whole day."""

from __future__ import annotations

import numpy as np

from yardplan.model import (
    Plan,
    Progress,
    has_planned_starts,
    in_millis,
    plan_of_routes,
    timing_of,
    with_progress,
)
from yardplan.model.plan import ruled_routes
from yardplan.model.under_way import plan_under_way
from yardplan.solving.replanning.carried_doors import with_doors_ahead
from yardplan.solving.replanning.situation import Situation


def with_its_past(
    situation: Situation, rest: Plan, pins: dict[int, str], at_own_times: bool
) -> Plan:
    """The jobs that have begun, followed by a plan of those ahead."""
    crew, past, ahead = situation.crew, situation.past, situation.jobs
    starts = past.starts / 1000
    starts[ahead] = rest.starts
    progress = Progress(
        situation.now,
        tuple(np.flatnonzero(situation.is_begun).tolist()),
        tuple(name for name in crew.names if name in crew.out_of_service),
        crew.spotters if crew.has_roster else None,
        may_be_late=has_planned_starts(rest),
    )
    breaks = [
        [(start, start + pause.duration) for start, pause in zip(own, spotter.breaks, strict=True)]
        for spotter, own in zip(crew.spotters, situation.break_starts(rest.breaks), strict=True)
    ]
    # Without its starts, a plan is timed anew, and these rules could then move work that is done.
    may_drift = any(breaks) or in_millis(situation.day).has_time_rules
    plan = plan_under_way(
        with_doors_ahead(situation.day, rest.problem, list(progress.begun)),
        situation.joined(rest.routes),
        progress,
        starts=None if at_own_times and not may_drift else starts,
        breaks=breaks if any(breaks) else None,
        names=crew.names,
        left_out=[*past.missed, *ahead[list(rest.left_out)].tolist()],
        pinned=pins,
    )
    if at_own_times and may_drift:
        at_own = plan_of_routes(*ruled_routes(plan), timing_of(plan), planned_starts=False)
        return with_progress(at_own, progress)
    return plan
