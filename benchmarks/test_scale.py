"""Time and memory against the number of jobs, in one yard of 200 doors with 300 spotters."""

import sys
from functools import partial

import pytest

import workloads
import yardplan as yp
from memory import peak_memory
from peers import YARD_PEERS

GOALS = {"max-sum": "LEMON", "max-min": "OR-Tools"}


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("jobs", [500, 1000, 2000, 5000, 20_000, 100_000])
@pytest.mark.parametrize("rate", workloads.RATES)
def test_size(timed, rate, jobs, goal):
    day = workloads.yard(300, rate, jobs=jobs)
    labels = {"suite": "size", "goal": goal, "solver": "yardplan", "jobs": jobs, "rate": rate}
    if jobs >= 20_000 and sys.platform == "linux":
        labels["megabytes"] = peak_memory(day, goal).megabytes
    solve = partial(day.solve, goal)
    yp.verify(timed(solve, f"size {rate} {jobs} {goal}", slow=jobs > 20_000, **labels))


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("jobs", [500, 1000, 2000, 5000])
def test_size_of_peer(timed, jobs, goal):
    day = workloads.yard(300, "77s", jobs=jobs)
    labels = {"suite": "size", "goal": goal, "solver": GOALS[goal], "jobs": jobs, "rate": "77s"}
    solve = YARD_PEERS[goal][GOALS[goal]](day)
    value = timed(solve, f"size 77s {jobs} {goal}", slow=jobs > 2000, **labels)
    plan = day.solve(goal)
    assert value == pytest.approx(
        plan.buffer_sum if goal == "max-sum" else plan.buffer_min, rel=1e-9
    )
