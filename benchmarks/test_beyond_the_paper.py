"""The other objectives, re-planning, and how soon a solve can be stopped, on 2,000 jobs or more."""

import signal
import threading
import time
from itertools import pairwise

import numpy as np
import pytest

import workloads
import yardplan as yp


@pytest.fixture(scope="module", params=workloads.RATES)
def day(request):
    return yp.generate(200, 5, workloads.FRESH_SEED, workloads.RATES[request.param])


@pytest.mark.tracked
def test_balanced(timed, day):
    yp.verify(timed(lambda: yp.solve(day.problem, 300, "balanced"), "balanced", solver="yardplan"))


def test_expected_delay_on_500_scenarios(timed, day):
    delays = day.sample_delays(500)

    def solve():
        return yp.solve(day.problem, 300, "expected-delay", delays=delays)

    yp.verify(timed(solve, "expected-delay", solver="yardplan"), delays=delays)


@pytest.mark.tracked
@pytest.mark.parametrize("stability", [0, 300])
@pytest.mark.parametrize("objective", ["balanced", "max-min", "max-sum"])
def test_replan_with_nearly_all_jobs_ahead(timed, day, objective, stability):
    old = day.problem
    shift = day.sample_delays(1, late_arrival=(0.1, 600), slow_handling=(0.1, 600))[0]
    places = {"origin": old.origin, "destination": old.destination}
    new = yp.Problem(
        old.start + shift, old.end + shift, old.travel, weight=old.weight, ids=old.ids, **places
    )
    plan = yp.solve(old, 300)

    def replan():
        return yp.replan(plan, old.start.min() + 1, new, objective=objective, stability=stability)

    ahead = timed(replan, "replan", solver="yardplan").ahead
    assert len(ahead.problem) > 1990
    yp.verify(ahead)


@pytest.mark.parametrize(
    ("objective", "jobs"),
    [("max-sum", 100_000), ("max-min", 200_000), ("balanced", 100_000), ("expected-delay", 20_000)],
)
def test_longest_gap_between_reports_of_progress(benchmark, objective, jobs):
    """A time limit and a cancel flag are looked at whenever progress is reported."""
    day = yp.generate(200, 5, trucks=jobs // 2)
    delays = day.sample_delays(20) if objective == "expected-delay" else None
    moments = []

    def solve():
        moments.append(time.perf_counter())
        try:
            yp.solve(day.problem, 300, objective, delays=delays, time_limit=6, progress=report)
        except yp.StoppedError as stop:
            assert not stop.plan.optimal  # noqa: PT017
        moments.append(time.perf_counter())

    def report(done):
        moments.append(time.perf_counter())

    benchmark.pedantic(solve)
    benchmark.extra_info["gap"] = max(later - sooner for sooner, later in pairwise(moments))
    assert benchmark.extra_info["gap"] < 0.2


def test_time_from_ctrl_c_to_the_end_of_a_solve(benchmark):
    problem = yp.generate(200, 5, trucks=50_000).problem
    waits = []

    def interrupt_after(seconds):
        due = time.perf_counter() + seconds
        threading.Timer(seconds, signal.raise_signal, [signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            yp.solve(problem, 300, "max-sum")
        waits.append(time.perf_counter() - due)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    benchmark.pedantic(lambda: [interrupt_after(seconds) for seconds in np.geomspace(0.01, 1, 8)])
    signal.signal(signal.SIGINT, handler)
    benchmark.extra_info["gap"] = max(waits)
    assert max(waits) < 0.2
