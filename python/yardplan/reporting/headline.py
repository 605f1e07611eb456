"""The few figures by which a plan is judged."""

import math
from typing import NamedTuple

import numpy as np

from yardplan.files import Clock, format_duration
from yardplan.model import Plan, busy_routes
from yardplan.reporting.labels import Times
from yardplan.reporting.phrases import number, weighted
from yardplan.reporting.tight_links import linked_jobs

_AIMS = {
    "max-min": "the widest least buffer",
    "max-sum": "the greatest sum of buffers",
    "balanced": "the widest least buffer, then few short ones",
    "expected-delay": "the least delay passed from one job to the next",
    "least-cost": "the least cost of links",
    "feasible": "feasibility alone",
}


class Figure(NamedTuple):
    name: str
    value: str
    detail: str


def provenance(plan: Plan) -> str:
    """A sentence on what the plan was made for, and whether it is the best for that."""
    if plan.objective is None:
        return "The plan as given."
    aim = f"{_AIMS[plan.objective]} ({plan.objective})"
    if plan.objective == "feasible":
        return f"Solved for {aim}."
    return f"Optimal for {aim}." if plan.optimal else f"Planned for {aim}; not proven optimal."


def headline(plan: Plan, clock: Clock) -> list[Figure]:
    """Jobs, spotters, buffers and empty driving."""
    return [_jobs(plan, clock), _spotters(plan), *_buffers(plan), _driving(plan)]


def least_buffer(plan: Plan) -> float:
    """The seconds of the shortest buffer on any link, whatever its weight; inf without a link."""
    return float(plan.buffers[linked_jobs(plan)].min(initial=math.inf))


def buffer_text(seconds: float) -> str:
    """A buffer as a duration, or in words where it is infinite."""
    return format_duration(seconds) if math.isfinite(seconds) else weighted(seconds)


def sum_text(plan: Plan) -> str:
    """F_sum, or why there is none."""
    return number(plan.buffer_sum) if math.isfinite(plan.buffer_sum) else weighted(plan.buffer_sum)


def _jobs(plan: Plan, clock: Clock) -> Figure:
    problem = plan.problem
    if not len(problem):
        return Figure("Jobs", "0", "nothing to do")
    when = Times(clock, problem).span(problem.start.min(), problem.end.max())
    if plan.left_out:
        done = len(problem) - len(plan.left_out)
        return Figure("Jobs", f"{done:,} of {len(problem):,}", when)
    return Figure("Jobs", f"{len(problem):,}", when)


def _spotters(plan: Plan) -> Figure:
    busy = len(busy_routes(plan))
    idle = len(plan.routes) - busy
    return Figure("Spotters", f"{busy:,}", f"and {idle:,} idle" if idle else "none idle")


def _buffers(plan: Plan) -> list[Figure]:
    buffers = np.sort(plan.buffers[linked_jobs(plan)])
    median = buffers[(len(buffers) - 1) // 2] if len(buffers) else math.inf
    return [
        Figure(
            "Least buffer",
            buffer_text(least_buffer(plan)),
            f"least weighted buffer (F_min): {weighted(plan.buffer_min)}",
        ),
        Figure("Median buffer", buffer_text(median), f"weighted sum (F_sum): {sum_text(plan)}"),
    ]


def _driving(plan: Plan) -> Figure:
    driven = np.isfinite(plan.drives)
    moving = (plan.problem.end - plan.problem.start)[~np.isnan(plan.drives)].sum()
    return Figure(
        "Empty driving",
        format_duration(plan.drives[driven].sum()),
        f"beside {format_duration(moving)} of jobs",
    )
