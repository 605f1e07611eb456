"""Timing targets of the simulation and the generator."""

import pytest

import yardplan as yp


def test_10000_scenarios_of_600_jobs_take_under_a_second(benchmark):
    day = yp.generate(doors=50, lines=6)
    plan = yp.solve(day.problem, 60, "max-min")

    result = benchmark(yp.simulate, day, plan, runs=10_000)

    minutes = yp.replay(plan, day.sample_delays(10_000)) / 60
    assert result.awl == pytest.approx((minutes * day.problem.weight).mean())
    assert benchmark.stats["median"] < 1.0


def test_a_day_of_50000_trucks_is_generated_in_under_a_second(benchmark):
    day = benchmark(yp.generate, doors=200, lines=5, trucks=50_000)

    assert len(day.problem) == 100_000
    assert benchmark.stats["median"] < 1.0
