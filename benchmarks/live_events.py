"""One event on a booked day that has so far gone to plan, as the arguments of `replan`."""

from functools import cache

import numpy as np

import yardplan as yp
from yardplan.terminal.booked_days import booked_day

QUARTER_HOUR = 900


@cache
def planned_day(jobs, spotters, seed):
    """A booked day with the waits of its trucks, planned for least-late."""
    return yp.solve(booked_day(jobs, seed).problem, spotters, "least-late")


def overrun(plan, job):
    """The job in hand will take 15 minutes longer."""
    longer = plan.problem.end + QUARTER_HOUR * _only(plan, job)
    return {"now": plan.starts[job] + 60, "problem": _edited(plan.problem, end=longer)}


def late_truck(plan, job):
    """With ten minutes' notice, a job is put off by half an hour."""
    problem, delay = plan.problem, 2 * QUARTER_HOUR * _only(plan, job)
    times = {name: getattr(problem, name) + delay for name in ("start", "end", "earliest")}
    return {"now": problem.start[job] - 600, "problem": _edited(problem, **times)}


def hot_move(plan, job):
    """A new move of the highest priority, between this job's places, is wanted now."""
    problem, now = plan.problem, plan.starts[job]
    move = {
        "start": now,
        "end": now + problem.end[job] - problem.start[job],
        "earliest": now,
        "weight": 5,
        "origin": problem.origin[job],
        "destination": problem.destination[job],
    }
    columns = {name: np.append(getattr(problem, name), value) for name, value in move.items()}
    return {"now": now, "problem": _edited(problem, ids=[*problem.ids, "hot"], **columns)}


def breakdown(plan, job):
    """This job's spotter is out of service for the rest of the day."""
    number = next(number for number, route in enumerate(plan.routes) if job in route)
    return {"now": plan.starts[job] + 60, "out_of_service": [str(number + 1)]}


EVENTS = (overrun, late_truck, hot_move, breakdown)


def spread_over(plan, count):
    """That many jobs, evenly spaced through the day."""
    by_time = np.argsort(plan.starts, kind="stable")
    return by_time[((np.arange(count) + 0.5) * len(by_time) / count).astype(int)].tolist()


def _only(plan, job):
    return np.arange(len(plan.problem)) == job


def _edited(problem, **changes):
    fields = ("start", "end", "travel", "weight", "origin", "destination", "ids", "earliest")
    return yp.Problem(
        **{name: getattr(problem, name) for name in fields} | changes, waits_for=problem.waits_for
    )
