"""Days as users have them: equal or few weights, and hardly a spotter to spare.

Ten times the jobs should take about ten times as long.
"""

import sys
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pytest

import workloads
import yardplan as yp
from memory import peak_memory

TIME_LIMIT = 10  # seconds
SPARE_SPOTTERS = {"tight0": 0, "tight5": 5}


def all_cases():
    fleets = [*SPARE_SPOTTERS, "ample"]
    for weights, fleet, objective, jobs in product(
        ["equal", "few", "paper"], fleets, ["max-sum", "balanced"], [2000, 20_000]
    ):
        marks = [pytest.mark.tracked] if jobs == 2000 or fleet == "tight0" else []
        yield pytest.param(weights, fleet, objective, jobs, marks=marks)


@pytest.fixture
def timed_solve(timed, benchmark):
    """Checks the plan's proof. A solve that meets the time limit is labelled as stopped."""

    def run(day, objective, name):
        solve = partial(day.solve, objective, TIME_LIMIT)
        labels = {"suite": "growth", "day": name, "goal": objective, "jobs": day.jobs}
        plan = timed(solve, f"tied and tight {day.jobs}", slow=day.jobs > 2000, **labels)
        benchmark.extra_info["stopped"] = plan is None
        if plan is not None:
            assert plan.optimal
            yp.verify(plan)

    return run


@pytest.mark.parametrize(("weights", "fleet", "objective", "jobs"), list(all_cases()))
def test_growth(timed_solve, weights, fleet, objective, jobs):
    day = workloads.weighted_yard(weights, jobs)
    if fleet in SPARE_SPOTTERS:
        day = day.with_spare_spotters(SPARE_SPOTTERS[fleet])
    timed_solve(day, objective, f"{weights}_{fleet}")


@pytest.mark.parametrize("jobs", [2000, 20_000])
def test_inexact_weights_and_one_drive(timed_solve, jobs):
    day = workloads.yard(300, "text", jobs=jobs)
    day = replace(day, weight=np.full(jobs, 1 / 3), travel=np.full_like(day.travel, 60))
    timed_solve(day, "max-sum", "thirds_ample")


@pytest.mark.skipif(sys.platform != "linux", reason="the peak is read from /proc")
@pytest.mark.parametrize("objective", ["max-sum", "balanced"])
@pytest.mark.parametrize("kind", ["equal", "few", "paper", "buses"])
def test_peak_memory(benchmark, kind, objective):
    if kind == "buses":
        day = workloads.generated_timetable(250, 300, workloads.FRESH_SEED)
    else:
        day = workloads.weighted_yard(kind, 20_000).with_spare_spotters(0)
    peak = benchmark.pedantic(peak_memory, (day, objective, 6 * TIME_LIMIT))
    benchmark.extra_info.update(peak._asdict())
