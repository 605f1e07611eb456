"""yardplan beside its peers. Every value must agree, and the checker must accept every plan.

Our time runs from NumPy arrays to a Plan. From 500 jobs on, a peer's time leaves out building its
input.
"""

from functools import partial

import pytest

import workloads
import yardplan as yp
from peers import PEERS
from yardplan.model.vector_width import SUPPORTED

FLEETS = (200, 300, 400)
TIMETABLES = [
    ("lieshout-1000", 219),
    ("lieshout-1000", 250),
    ("capmetro-austin", 272),
    ("capmetro-austin", 366),
]


def cases(suite, name, workload, goals, peers=None, kernels=()):
    for goal in goals:
        rivals = [
            peer for peer in PEERS[goal] if (peer in peers if peers else "time-space" not in peer)
        ]
        for solver in ["yardplan", *kernels, *rivals]:
            yield pytest.param(
                suite, name, workload, goal, solver, id=f"{suite}-{name}-{goal}-{solver}"
            )


def all_cases():
    seeds = iter(range(workloads.FRESH_SEED, 2 * workloads.FRESH_SEED))
    narrower = list(SUPPORTED)[:-1]
    for rate in workloads.RATES:
        for spotters in FLEETS:
            day = partial(workloads.yard, spotters, rate, next(seeds))
            yield from cases(
                "yard", f"{rate}_{spotters}", day, ["max-sum", "max-min"], kernels=narrower
            )
        day = partial(workloads.yard, 300, rate, next(seeds))
        yield from cases("fleet", rate, day, ["min-fleet"])
        by_job = partial(lambda day: day().job_by_job(), day)
        yield from cases("matrix", rate, by_job, PEERS, peers=["LEMON", "OR-Tools", "lap"])
    for name, spotters in TIMETABLES:
        day = partial(workloads.timetable, name, spotters)
        yield from cases("timetable", f"{name}_{spotters}", day, ["max-sum"], ["LEMON-time-space"])
    for lines, terminals in [(13, 12), (28, 40), (50, 100)]:
        for share in (0, 0.15):
            day = partial(workloads.generated_timetable, lines, terminals, 2000 + lines, share)
            yield from cases(
                "generated", f"{lines}_{share}", day, ["max-sum"], ["LEMON-time-space"]
            )
    for doors, lines, spotters in workloads.table3_rows():
        day = partial(workloads.yard, spotters, "77s", next(seeds), doors, lines)
        # The yard suite shows that POT and SciPy are far from the fastest on large days.
        peers = ["LEMON", "OR-Tools", "lap"] if doors == 200 else None
        yield from cases(
            "table3", f"{doors}x{lines}_{spotters}", day, ["max-sum", "max-min"], peers
        )


def ours(day, goal):
    return yp.min_fleet(day.problem()) if goal == "min-fleet" else day.solve(goal)


def value_of(result, goal):
    if goal == "min-fleet":
        return result
    return result.buffer_sum if goal == "max-sum" else result.buffer_min


@pytest.mark.parametrize(("suite", "name", "workload", "goal", "solver"), list(all_cases()))
def test_solver(timed, monkeypatch, suite, name, workload, goal, solver):
    if suite == "timetable" and not workloads.TIMETABLES.is_dir():
        pytest.skip("the timetables in ../shared/data are absent")
    day = workload()
    expected = value_of(ours(day, goal), goal)
    timed = partial(timed, group=f"{suite} {name} {goal}", suite=suite, goal=goal, solver=solver)

    if peer := PEERS[goal].get(solver):
        value = timed(peer(day) if len(day.start) >= 500 else lambda: peer(day)())
    else:
        if solver in SUPPORTED:
            monkeypatch.setenv("YARDPLAN_KERNEL", solver)
        result = timed(partial(ours, day, goal))
        value = value_of(result, goal)
        if goal != "min-fleet":
            yp.verify(result)
    assert value == pytest.approx(expected, rel=1e-9)
