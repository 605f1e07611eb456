"""The few figures by which a plan is judged."""

import math
from typing import NamedTuple

import numpy as np

from yardplan.files import counted, format_duration
from yardplan.model import Plan, busy_routes, chooses_doors, has_planned_starts, stays_of
from yardplan.reporting.labels import Labels
from yardplan.reporting.lateness import (
    Waiting,
    doors_waiting,
    seconds_early,
    seconds_late,
    trucks_waiting,
    waiting,
    work_span,
)
from yardplan.reporting.phrases import late_text, number, rough, weighted
from yardplan.reporting.tight_links import linked_jobs


class Figure(NamedTuple):
    name: str
    value: str
    detail: str


def headline(plan: Plan, labels: Labels) -> list[Figure]:
    """Jobs, spotters, what starts late or early, the buffers if nothing is late, and driving."""
    figures, is_late = [_jobs(plan, labels), _spotters(plan)], bool(seconds_late(plan).any())
    if is_late:
        figures += _lateness(plan, labels)
    elif has_planned_starts(plan):
        figures.append(Figure("Late jobs", "0", "none starts after its time"))
    if len(early := seconds_early(plan)):
        figures.append(
            Figure("Early jobs", f"{len(early):,}", f"by up to {late_text(early.max())}")
        )
    if chooses_doors(plan.problem):
        figures.append(_doors(plan))
    return [*figures, *([] if is_late else _buffers(plan)), _driving(plan)]


def _lateness(plan: Plan, labels: Labels) -> list[Figure]:
    """How many jobs are late, and how long doors and trucks wait for them."""
    late = waiting(plan)
    figures = [Figure("Late jobs", f"{late.late:,}", _lengths(late))]
    for name, waits, what in (
        ("Doors wait", doors_waiting(plan, labels.day), "come late"),
        ("Trucks wait", trucks_waiting(plan, labels.day), "leave late"),
    ):
        if waits.jobs:
            detail = f"{waits.late:,} of {counted(waits.jobs, 'trailer')} {what}"
            longest = f", by up to {late_text(waits.longest)}" if waits.late else ""
            figures.append(Figure(name, rough(waits.total), detail + longest))
    return figures


def _lengths(late: Waiting) -> str:
    if late.late == 1:
        return f"by {late_text(late.longest)}"
    slight = late.late - late.noticeably_late
    under_a_minute = f"; {slight:,} by under a minute" if 0 < slight < late.late else ""
    return f"by up to {late_text(late.longest)}, {rough(late.total)} in all{under_a_minute}"


def least_buffer(plan: Plan) -> float:
    """The seconds of the shortest buffer on any link, whatever its weight; inf without a link."""
    return float(plan.buffers[linked_jobs(plan)].min(initial=math.inf))


def buffer_text(seconds: float) -> str:
    """A buffer as a duration, or in words where it is infinite."""
    return format_duration(seconds) if math.isfinite(seconds) else weighted(seconds)


def sum_text(plan: Plan) -> str:
    """F_sum, or why there is none."""
    return number(plan.buffer_sum) if math.isfinite(plan.buffer_sum) else weighted(plan.buffer_sum)


def _jobs(plan: Plan, labels: Labels) -> Figure:
    problem = plan.problem
    if not len(problem):
        return Figure("Jobs", "0", "nothing to do")
    when = labels.times.dated(*work_span(plan))
    if plan.left_out:
        done = len(problem) - len(plan.left_out)
        return Figure("Jobs", f"{done:,} of {len(problem):,}", when)
    return Figure("Jobs", f"{len(problem):,}", when)


def _spotters(plan: Plan) -> Figure:
    busy = len(busy_routes(plan))
    idle = len(plan.routes) - busy
    return Figure("Spotters", f"{busy:,}", f"and {idle:,} idle" if idle else "none idle")


def _doors(plan: Plan) -> Figure:
    stays = [stay for stay in stays_of(plan) if stay.door]
    used, doors = len({stay.door for stay in stays}), len(plan.problem.doors or ())
    booked = [stay for stay in stays if stay.booked_door and not stay.had_docked]
    changed = sum(stay.has_changed_door for stay in booked)
    detail = (
        f"{changed:,} of {counted(len(booked), 'booked door')} changed"
        if booked
        else "none was booked"
    )
    if waits := [
        s.docks - s.due for s in stays if s.is_live and s.docks > s.due and not s.had_docked
    ]:
        detail += f"; {counted(len(waits), 'live load')} must wait, up to {late_text(max(waits))}"
    return Figure("Doors", f"{used:,} of {doors:,}", detail)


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
