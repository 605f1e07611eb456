"""Time and memory against the number of jobs, in one yard of 200 doors with 300 spotters."""

import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

import workloads
import yardplan as yp
from peers import PEERS

GOALS = {"max-sum": "LEMON", "max-min": "OR-Tools"}
PEAK_MEMORY = """
import sys, workloads
from pathlib import Path
workloads.yard(300, sys.argv[1], jobs=int(sys.argv[2])).solve(sys.argv[3])
print(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
"""


def peak_megabytes(rate, jobs, goal):
    """Of a whole process that generates the day and solves it."""
    words = [sys.executable, "-c", PEAK_MEMORY, rate, str(jobs), goal]
    return int(subprocess.check_output(words, cwd=Path(__file__).parent)) * 1024 / 1e6


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("jobs", [500, 1000, 2000, 5000, 20_000, 100_000])
@pytest.mark.parametrize("rate", workloads.RATES)
def test_size(timed, rate, jobs, goal):
    day = workloads.yard(300, rate, jobs=jobs)
    labels = {"suite": "size", "goal": goal, "solver": "yardplan", "jobs": jobs, "rate": rate}
    if jobs >= 20_000 and sys.platform == "linux":
        labels["megabytes"] = peak_megabytes(rate, jobs, goal)
    yp.verify(timed(partial(day.solve, goal), f"size {rate} {jobs} {goal}", **labels))


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("jobs", [500, 1000, 2000, 5000])
def test_size_of_peer(timed, jobs, goal):
    day = workloads.yard(300, "77s", jobs=jobs)
    labels = {"suite": "size", "goal": goal, "solver": GOALS[goal], "jobs": jobs, "rate": "77s"}
    value = timed(PEERS[goal][GOALS[goal]](day), f"size 77s {jobs} {goal}", **labels)
    plan = day.solve(goal)
    assert value == pytest.approx(
        plan.buffer_sum if goal == "max-sum" else plan.buffer_min, rel=1e-9
    )
