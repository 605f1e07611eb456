"""Sets of plans for one day, made to be read side by side."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count, islice
from typing import NamedTuple

from yardplan.analysis.scenarios import Scenarios
from yardplan.model import (
    InfeasibleError,
    InputError,
    Plan,
    Problem,
    Spotter,
    busy_routes,
    evaluate,
)
from yardplan.solving import min_fleet, solve
from yardplan.terminal import Day, Simulation

Progress = Callable[[float], None] | None

_MOST_RUNS_TO_SOLVE_FOR = 1000  # a long simulation streams its scenarios, but the solver holds them


class Optima(NamedTuple):
    """The best that a plan's own spotters could do. `plans` is empty if they are too few."""

    min_fleet: int
    plans: dict[str, Plan]


def optima_beside(plan: Plan, progress: Progress = None) -> Optima:
    """The max-min and max-sum plans for the jobs and the spotters of `plan`."""
    spotters = len(plan.routes) if plan.spotters is None else plan.spotters
    objectives = ("max-min", "max-sum")
    try:
        plans = {
            objective: solve(
                plan.problem,
                spotters,
                objective,
                leave_out=bool(plan.left_out),
                progress=_share(progress, step, len(objectives)),
            )
            for step, objective in enumerate(objectives)
        }
    except InfeasibleError:
        plans = {}
    return Optima(min_fleet(plan.problem), plans)


def fleet_plans(
    problem: Problem, sizes: Sequence[int], objective: str, progress: Progress = None
) -> list[Plan]:
    """The best plan for each number of spotters."""
    return [
        solve(problem, size, objective, progress=_share(progress, step, len(sizes)))
        for step, size in enumerate(sizes)
    ]


def objective_plans(
    day: Day,
    spotters: int | Sequence[Spotter],
    objectives: Sequence[str],
    scenarios: Scenarios,
    progress: Progress = None,
) -> dict[str, Plan]:
    """The best plan for each objective."""
    fewer = replace(scenarios, runs=min(scenarios.runs, _MOST_RUNS_TO_SOLVE_FOR))
    return {
        objective: solve(
            day.problem,
            spotters,
            objective,
            delays=fewer.for_solving(day) if objective == "expected-delay" else None,
            progress=_share(progress, step, len(objectives)),
        )
        for step, objective in enumerate(objectives)
    }


def with_spare_spotters(plan: Plan, spotters: int) -> Plan:
    """The same plan for a larger fleet. The idle spotters take the lowest numbers not in use."""
    routes = dict(busy_routes(plan))
    if spotters < len(routes):
        raise InputError(
            f"the plan uses {len(routes):,} spotters, more than the {spotters:,} given"
        )
    spare = min(spotters - len(routes), len(plan.problem))  # no more could ever get a job
    numbers = (name for name in map(str, count(1)) if name not in routes)
    routes |= dict.fromkeys(islice(numbers, spare), ())
    return evaluate(plan.problem, routes.values(), names=routes, left_out=plan.left_out)


def simulate_all(
    day: Day, plans: Sequence[Plan], scenarios: Scenarios, progress: Progress = None
) -> list[Simulation]:
    """The lateness of each plan under the same delays."""
    simulations = []
    for plan in plans:
        simulations.append(scenarios.simulate(day, plan))
        if progress:
            progress(len(simulations) / len(plans))
    return simulations


def _share(progress: Progress, step: int, steps: int) -> Progress:
    """The callback for one of several equal steps."""
    return None if progress is None else lambda fraction: progress((step + fraction) / steps)
