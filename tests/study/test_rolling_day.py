import numpy as np
import pytest

from yardplan.solving import min_fleet, replan, solve
from yardplan.study import dispatch
from yardplan.study.dispatch import expected_starts, roll_through
from yardplan.terminal import Yard, day_from_appointments, generate, replay


@pytest.fixture(scope="module")
def day():
    return generate(12, 4, seed=1)


@pytest.fixture(scope="module")
def plan(day):
    return solve(day.problem, 12, "balanced")


@pytest.fixture
def replans(monkeypatch):
    """Records the time, the updated jobs and the resulting plan of each re-plan."""
    calls = []

    def recording(plan, now, problem, **options):
        result = replan(plan, now, problem, **options)
        calls.append((now, problem, result.plan))
        return result

    monkeypatch.setattr(dispatch, "replan", recording)
    return calls


def test_a_day_without_a_replan_is_the_replay_of_its_plan(day, plan):
    delays = day.sample_delays(5)
    for shifts, lateness in zip(delays, replay(plan, delays), strict=True):
        rolled = roll_through(day, plan, shifts, step=1e6)
        assert rolled.steps == 0
        assert np.array_equal(rolled.lateness, lateness)


def test_replanning_an_undisturbed_day_makes_nothing_late(day, plan):
    rolled = roll_through(day, plan, np.zeros(len(day.problem)), step=300)
    assert rolled.steps > 20
    assert not rolled.lateness.any()


def test_replanning_is_less_late_than_the_fixed_plan(day, plan):
    delays = day.sample_delays(4, seed=1)
    rolled = np.array([roll_through(day, plan, shifts, step=300).lateness for shifts in delays])
    assert (rolled >= 0).all()
    assert (rolled @ day.problem.weight).sum() < (replay(plan, delays) @ day.problem.weight).sum()


def test_the_replanner_knows_nothing_of_the_future(day, plan, replans):
    shifts = day.sample_delays(1, seed=2)[0]
    noon = 5400
    other_future = shifts + 1000 * (day.problem.start + shifts > noon)

    def told(scenario):
        replans.clear()
        roll_through(day, plan, scenario, step=600)
        return [(now, problem.start.tolist()) for now, problem, _ in replans]

    first, second = told(shifts), told(other_future)
    morning = sum(now <= noon for now, _ in first)
    assert morning >= noon // 600
    assert first[:morning] == second[:morning]
    assert first != second


def test_a_fleet_that_falls_short_postpones_jobs_and_still_does_them_all(day, replans):
    plan = solve(day.problem, min_fleet(day.problem), "balanced")
    shifts = day.sample_delays(1, seed=3)[0]
    rolled = roll_through(day, plan, shifts, step=600)
    assert (rolled.lateness >= 0).all()
    short = {
        now
        for now, problem, revised in replans
        if any(problem.start[job] < now + 600 for job in revised.left_out)
    }
    assert rolled.short_steps == len(short) > 0
    assert rolled.steps == len({now for now, _, _ in replans})


def test_an_overdue_job_holds_up_those_behind_it_at_its_door():
    day = day_from_appointments(
        "ABC", [0, 0, 1], [2, 3, 3], [1000, 2100, 2100], [2000, 3000, 3000], Yard(2, 1)
    )
    start = day.problem.start
    seen = np.full(6, np.nan)
    overdue = expected_starts(day, seen, now=start[0] + 200, patience=300)
    assert (overdue - start).tolist() == [500, 500, 400, 400, 0, 0]
    seen[0] = start[0] + 150
    arrived = expected_starts(day, seen, now=start[0] + 200, patience=300)
    assert (arrived - start).tolist() == [150, 150, 50, 50, 0, 0]
