"""The paper's other future work: what it gains to plan doors and spotters together.

Its rival plans one after the other. A rule gives each trailer a door, and least-late then plans the
spotters for those doors. The booked doors, each of which is any that was free, are shown too.
"""

from __future__ import annotations

import numpy as np

from yardplan.model import Appointment, Plan, Problem
from yardplan.model.door_plans import as_driven
from yardplan.solving import solve
from yardplan.study.result_tables import ResultTable, Row, groups, mean
from yardplan.study.tasks import Task
from yardplan.terminal.booked_days import booked_day, with_doors_to_choose

BOOKED, DOORS_FIRST, TOGETHER = "booked doors", "doors first", "together"
_MARGIN = 600  # seconds for which the rule likes a door to have been free


def tasks(quick: bool, seed: int) -> list[Task]:
    size = {"jobs": 24, "hours": 1} if quick else {"jobs": 360, "hours": 23}
    return [
        Task(
            planned_doors,
            size | {"spare_doors": spare, "spotters": spotters, "instance": instance, "seed": seed},
        )
        for spare in ((4,) if quick else (0, 4, 20))
        for spotters in ((3,) if quick else (3, 4, 6))
        for instance in range(1 if quick else 5)
    ]


def planned_doors(
    jobs: int, hours: float, spare_doors: int, spotters: int, instance: int, seed: int
) -> list[Row]:
    """The planned lateness of one day, in weighted minutes for each job."""
    day_seed = np.random.SeedSequence([seed, jobs, instance]).generate_state(1).item()
    day = booked_day(jobs, day_seed, hours=hours, spare_doors=spare_doors)
    unbooked = with_doors_to_choose(day, keeps_bookings=False)
    problems = {
        BOOKED: day.problem,
        DOORS_FIRST: at_nearest_free_doors(unbooked),
        TOGETHER: unbooked,
    }
    return [
        {"plan": name, "awl": _awl(solve(problem, spotters, "least-late"))}
        for name, problem in problems.items()
    ]


def at_nearest_free_doors(problem: Problem) -> Problem:
    """The problem with fixed doors, as the rule gives them.

    In order of time, each trailer takes the door nearest to its slot among those that have been
    free for a while, or else the one that has been free longest.
    """
    doors, seconds, slots = problem.doors, problem.loaded_travel, problem.origin
    assert doors is not None
    assert seconds is not None
    assert slots is not None
    free, chosen = np.full(len(doors), -np.inf), {}
    stays = [(int(one.move_in or 0), int(one.move_out or 0)) for one in problem.appointments]
    for move_in, move_out in sorted(stays, key=lambda moves: problem.end[moves[0]]):
        is_free = free + _MARGIN <= problem.end[move_in]
        lengths = np.where(is_free, seconds[slots[move_in], : len(doors)], np.inf)
        door = int(lengths.argmin() if is_free.any() else free.argmin())
        free[door], chosen[problem.ids[move_in]] = problem.start[move_out], doors[door].name
    placed = as_driven(problem, chosen, None)
    fixed = [Appointment(*moves) for moves in stays]
    return placed.replace(appointments=fixed, doors=None, loaded_travel=None)


def summarise(rows: list[Row]) -> list[ResultTable]:
    means = []
    for setting, own in groups(rows, "spare_doors", "spotters"):
        awl = {shared["plan"]: mean(days, "awl") for shared, days in groups(own, "plan")}
        share = awl[TOGETHER] / awl[DOORS_FIRST] if awl[DOORS_FIRST] else None
        means.append({**setting, **awl, "together_to_doors_first": share})
    title = "Planned lateness in minutes, with doors as booked, planned first, and planned together"
    return [ResultTable("doors_means", means, title)]


def _awl(plan: Plan) -> float:
    return float(plan.lateness @ plan.problem.weight) / len(plan.problem) / 60
