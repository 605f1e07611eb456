"""Timetables go through the time-space flow, and long days through stretches."""

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import yardplan as yp


def long_day(rng, jobs, places, weight):
    start = np.cumsum(rng.integers(0, 90, jobs))
    return yp.Problem(
        start,
        start + rng.integers(1, 400, jobs),
        rng.integers(0, 200, (places, places)),
        weight=weight,
        origin=rng.integers(places, size=jobs),
        destination=rng.integers(places, size=jobs),
    )


def best_sum_by_scipy(problem, spotters):
    """Each job takes an earlier job or a start. A forbidden link costs more than any plan."""
    drives = problem.travel[problem.destination][:, problem.origin]
    buffers = (problem.start - problem.end[:, None] - drives).T
    firsts = np.repeat((problem.start - problem.horizon_start)[:, None], spotters, axis=1)
    gains = np.hstack((np.where(buffers >= 0, buffers, -np.inf), firsts)) * problem.weight[:, None]
    return gains[linear_sum_assignment(gains, maximize=True)].sum()


@pytest.mark.parametrize("seed", range(12))
def test_timetables_agree_with_scipy(seed):
    rng = np.random.default_rng(seed)
    jobs = int(rng.integers(40, 400))
    problem = long_day(rng, jobs, int(rng.integers(1, jobs // 6)), np.full(jobs, 1 / (1 + seed)))
    spotters = yp.min_fleet(problem) + seed % 4 * 3
    plan = yp.solve(problem, spotters, "max-sum")
    assert plan.work.bids == 0
    assert yp.verify(plan) == "optimal"
    assert plan.buffer_sum == pytest.approx(best_sum_by_scipy(problem, spotters), rel=1e-12)
    watched = yp.solve(problem, spotters, "max-sum", time_limit=60)
    assert watched.routes == plan.routes


def test_equal_drives_make_all_places_one():
    day = long_day(np.random.default_rng(0), 300, 200, None)
    places = {"origin": day.origin, "destination": day.destination}
    weight = np.full(300, 1 / 3)
    problem = yp.Problem(day.start, day.end, np.full((200, 200), 60), weight=weight, **places)
    plan = yp.solve(problem, 40, "max-sum")
    assert plan.work.bids == 0
    assert plan.buffer_sum == pytest.approx(best_sum_by_scipy(problem, 40), rel=1e-12)
    crew = [yp.Spotter(str(number), -100, number if number % 2 else None) for number in range(40)]
    assert yp.verify(yp.solve(problem, crew, "max-sum")) == "optimal"


def test_a_timetable_short_of_spotters_names_the_shortage():
    problem = long_day(np.random.default_rng(0), 400, 5, None)
    needed = yp.min_fleet(problem)
    with pytest.raises(yp.InfeasibleError) as error:
        yp.solve(problem, needed - 1, "max-sum")
    assert error.value.spotters_needed == needed


@pytest.mark.parametrize("objective", ["max-sum", "balanced"])
@pytest.mark.parametrize("weights", [1, 5])
def test_long_days_are_proven_and_their_work_grows_as_their_jobs_do(objective, weights):
    def steps_for_each_job(jobs):
        rng = np.random.default_rng(weights)
        problem = long_day(rng, jobs, 300, rng.integers(1, weights + 1, jobs))
        plan = yp.solve(problem, yp.min_fleet(problem) + 1, objective)
        assert yp.verify(plan) == "optimal"
        return (plan.work.bids + plan.work.row_scans) / jobs

    assert steps_for_each_job(4000) < 1.5 * steps_for_each_job(1000)


def test_a_long_day_that_is_not_local_is_proven_too():
    """Spare spotters wait all day for the heavy jobs of the evening, which no stretch can see."""
    rng = np.random.default_rng(0)
    problem = long_day(rng, 3000, 300, np.where(np.arange(3000) < 2700, 1, 9))
    assert yp.verify(yp.solve(problem, yp.min_fleet(problem) + 5, "max-sum")) == "optimal"
