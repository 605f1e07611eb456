"""Sets of plans for one day, made to be read side by side.

`settings` are further arguments of `solve` that all the plans share: pins, effort and seed.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count, islice
from typing import Any, NamedTuple

import numpy as np

from yardplan.analysis.scenarios import Scenarios
from yardplan.model import (
    InfeasibleError,
    InputError,
    Plan,
    Problem,
    Spotter,
    StoppedError,
    busy_routes,
    chooses_doors,
    evaluate,
    fleet_of,
    has_planned_starts,
    progress_of,
    with_progress,
    without_needs,
)
from yardplan.solving import OBJECTIVES, Replan, min_fleet, solve
from yardplan.solving.objectives import LEAST_LATE
from yardplan.terminal import Day, Simulation

OnProgress = Callable[[float], None] | None
Spotters = int | Sequence[Spotter]

# Solve for at most this many scenarios. The solver holds them all in memory, where a simulation
# draws them in blocks.
_MOST_RUNS_TO_SOLVE_FOR = 1000
_JOBS_AT_FULL_EFFORT = 2000
_SECONDS_FOR_A_GLANCE = 5.0


class Optima(NamedTuple):
    """The best that a plan's own spotters could do.

    Attributes:
        min_fleet: The fewest spotters that do every job on time, or None if no fleet can.
        plans: The plans at the jobs' own times, by objective. Empty if there is none.
        least_late: The least late plan, where the plan is late or there is no other.
    """

    min_fleet: int | None
    plans: dict[str, Plan]
    least_late: Plan | None


def optima_beside(plan: Plan, progress: OnProgress = None, **settings: Any) -> Optima:
    """The best plans for the jobs and the spotters of `plan`. Skills count only with a roster."""
    problem = without_needs(plan.problem) if plan.spotters is None else plan.problem
    spotters = len(plan.routes) if plan.spotters is None else plan.spotters
    settings["leave_out"] = bool(plan.left_out)
    # Pin by number where the fleet is a count, as `solve` then names its spotters 1, 2 and so on.
    by_number = {job: str(number + 1) for job, number in fleet_of(plan).pins}
    settings["pinned"] = by_number if plan.spotters is None else plan.pinned
    plans = {}
    with suppress(InfeasibleError):
        for step, objective in enumerate(() if chooses_doors(problem) else ("max-min", "max-sum")):
            share = share_of(progress, step, 2)
            plans[objective] = solve(problem, spotters, objective, progress=share, **settings)
    is_late = bool(np.any(plan.lateness > 0))
    late = glance_at_least_late(problem, spotters, **settings) if is_late or not plans else None
    return Optima(fleet_on_time(without_needs(problem)), plans, late)


def fleet_on_time(problem: Problem, floor: float | None = None) -> int | None:
    """The minimum fleet, or None where some job is late with any fleet or doors are chosen."""
    if chooses_doors(problem):
        return None
    try:
        return min_fleet(problem, floor=floor)
    except InfeasibleError:
        return None


def modest_effort(problem: Problem) -> float:
    """The effort of a search that nobody asked for by name. It stays quick on a huge day."""
    return min(1, _JOBS_AT_FULL_EFFORT / max(1, len(problem)))


def glance_at_least_late(problem: Problem, spotters: Spotters, **settings: Any) -> Plan | None:
    """The least-late plan that a few seconds find, if they find one."""
    limit = settings.get("time_limit")
    settings["time_limit"] = min(
        _SECONDS_FOR_A_GLANCE, _SECONDS_FOR_A_GLANCE if limit is None else limit
    )
    try:
        return solve(
            problem, spotters, LEAST_LATE, **{"effort": modest_effort(problem), **settings}
        )
    except InfeasibleError:
        return None
    except StoppedError as stop:
        return stop.plan


def glance_at_revision(revise: Callable[..., Replan]) -> Plan | None:
    """The same for the jobs ahead. `revise` is `replan`, with its arguments filled in."""
    plain = dict.fromkeys(("change_cost", "floor", "delays"))
    with suppress(InfeasibleError, StoppedError):
        return revise(objective=LEAST_LATE, time_limit=_SECONDS_FOR_A_GLANCE, **plain).ahead
    return None


def objective_plans(
    day: Day,
    spotters: Spotters,
    objectives: Sequence[str],
    scenarios: Scenarios,
    progress: OnProgress = None,
    **settings: Any,
) -> dict[str, Plan]:
    """The best plan for each objective. Those that take delays are solved for these."""
    fewer = replace(scenarios, runs=min(scenarios.runs, _MOST_RUNS_TO_SOLVE_FOR))
    return {
        objective: solve(
            day.problem,
            spotters,
            objective,
            delays=fewer.for_solving(day) if "delays" in OBJECTIVES[objective].takes else None,
            progress=share_of(progress, step, len(objectives)),
            **settings,
        )
        for step, objective in enumerate(objectives)
    }


def with_spare_spotters(plan: Plan, spotters: int) -> Plan:
    """The same plan for a larger fleet. The idle spotters take the lowest numbers not in use."""
    routes = dict(busy_routes(plan))
    routes |= {name: () for name in plan.pinned.values() if name not in routes}
    if spotters < len(routes):
        raise InputError(
            f"the plan uses {len(routes):,} spotters, more than the {spotters:,} given"
        )
    spare = min(spotters - len(routes), len(plan.problem))  # no more could ever get a job
    numbers = (name for name in map(str, count(1)) if name not in routes)
    routes |= dict.fromkeys(islice(numbers, spare), ())
    larger = evaluate(
        plan.problem,
        routes.values(),
        names=routes,
        left_out=plan.left_out,
        starts=plan.starts if has_planned_starts(plan) else None,
        pinned=plan.pinned,
    )
    progress = progress_of(plan)
    return larger if progress is None else with_progress(larger, progress)


def simulate_all(
    day: Day, plans: Sequence[Plan], scenarios: Scenarios, progress: OnProgress = None
) -> list[Simulation]:
    """The lateness of each plan under the same delays."""
    simulations = []
    for plan in plans:
        simulations.append(scenarios.simulate(day, plan))
        if progress:
            progress(len(simulations) / len(plans))
    return simulations


def share_of(progress: OnProgress, step: int, steps: int) -> OnProgress:
    """The callback for one of several equal steps."""
    return None if progress is None else lambda fraction: progress((step + fraction) / steps)
