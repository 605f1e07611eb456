"""The kinds of input that are known to break assignment and matching solvers."""

import math
import tracemalloc

import numpy as np
import pytest

import oracles
import yardplan as yp

SOLVED = ("max-min", "max-sum", "balanced", "feasible")


def two_waves(drives, weight=None):
    """Any matrix, as the drives from one wave of jobs to a second."""
    size = len(drives)
    travel = np.full((2 * size, 2 * size), np.inf)
    travel[:size, size:] = drives
    start = np.repeat([0, 10_000], size)
    return yp.Problem(start, start + 1, travel, weight=weight)


@pytest.mark.parametrize("objective", SOLVED)
def test_a_chain_of_100000_jobs(objective):
    start = np.arange(100_000) * 10.0
    plan = yp.solve(yp.Problem(start, start + 5, travel=2), 1, objective)
    assert plan.routes == (tuple(range(100_000)),)
    assert plan.buffer_min == 3
    assert plan.work.row_scans < 10 * 100_000


def test_one_augmenting_path_through_the_whole_day():
    """Each job can follow only its two forerunners, and the obvious choice fails at the end."""
    jobs = 3000
    travel = np.full((jobs, jobs), np.inf)
    before = np.arange(jobs - 2)
    travel[before, before + 1] = travel[before, before + 2] = travel[-2, -1] = 0
    start = np.arange(jobs) * 10.0
    assert yp.min_fleet(yp.Problem(start, start + 1, travel), forbidden=[(jobs - 3, jobs - 1)]) == 1


def test_a_deep_layered_graph_of_dead_ends_takes_polynomial_work():
    layers, width = 400, 4
    layer = np.repeat(np.arange(layers), width)
    travel = np.where(layer[:, None] + 1 == layer, 0, np.inf)
    travel[:, -1] = np.inf
    problem = yp.Problem(layer * 10, layer * 10 + 1, travel)
    assert yp.min_fleet(problem) == width + 1
    assert yp.solve(problem, width + 1).work.row_scans < 20 * len(problem)


@pytest.mark.parametrize("objective", SOLVED)
def test_a_fleet_one_short_is_refused_although_no_jobs_overlap(objective):
    start = np.arange(300) * 10.0
    problem = yp.Problem(start, start + 5, travel=20)
    with pytest.raises(yp.InfeasibleError, match="3 needed, 2 given") as error:
        yp.solve(problem, 2, objective)
    assert error.value.spotters_needed == 3
    assert (error.value.jobs, error.value.window) == ((0, 1, 2), (0, 25))


def test_tenths_ties_and_thirds(kernel):
    rng = np.random.default_rng(0)
    tenths = rng.integers(0, 60, 300)
    weight = rng.integers(1, 3, 300) / 3
    problem = yp.Problem(tenths * 0.1, tenths * 0.1 + 0.1, travel=0.2, weight=weight)
    buffers = (tenths - tenths[:, None] - 3) / 10
    case = oracles.Case(problem, np.where(buffers >= 0, buffers, -np.inf))
    fleet = yp.min_fleet(problem)
    firsts = -oracles.first_gains(case)
    best = oracles.scipy_least_cost(case, -buffers * weight, fleet, first_costs=firsts)

    assert fleet == 300 - oracles.most_links(case.allowed())
    assert yp.solve(problem, fleet, "max-sum").buffer_sum == pytest.approx(
        oracles.buffer_sum(case, best), rel=1e-12
    )


def test_a_tenth_and_two_tenths_make_three():
    plan = yp.solve(yp.Problem([0, 0.3], [0.1, 0.4], travel=0.2), 1)
    assert plan.buffer_min == 0


@pytest.mark.parametrize("stand_in", [np.inf, 999_999, 1e30, np.finfo(float).max])
@pytest.mark.parametrize("objective", ["max-sum", "max-min"])
def test_a_stand_in_for_no_route_is_never_used_and_does_no_harm(kernel, stand_in, objective):
    rng = np.random.default_rng(1)
    drives = rng.integers(0, 50_000, (40, 40)) / 1000
    is_missing = (rng.random((40, 40)) < 0.7) & ~np.eye(40, dtype=bool)
    too_slow = yp.solve(two_waves(np.where(is_missing, 10_000, drives)), 40, objective)

    plan = yp.solve(two_waves(np.where(is_missing, stand_in, drives)), 40, objective)

    yp.verify(plan)
    assert plan.drives.max() < 50
    figure = "buffer_sum" if objective == "max-sum" else "buffer_min"
    assert getattr(plan, figure) == getattr(too_slow, figure)


@pytest.mark.parametrize("horizon_moves_too", [True, False])
def test_unix_timestamps_and_shuffled_rows_give_the_same_value(horizon_moves_too):
    day = yp.generate(10, 6, seed=2).problem
    epoch = 1_766_000_000.123
    order = np.random.default_rng(2).permutation(len(day))
    moved = yp.Problem(
        day.start[order] + epoch,
        day.end[order] + epoch,
        day.travel,
        weight=day.weight[order] if horizon_moves_too else None,
        origin=day.origin[order],
        destination=day.destination[order],
        horizon_start=epoch if horizon_moves_too else 0,
    )
    if not horizon_moves_too:
        day = yp.Problem(
            day.start, day.end, day.travel, origin=day.origin, destination=day.destination
        )
    first_jobs_gain = 0 if horizon_moves_too else 20 * epoch

    assert yp.solve(moved, 20).buffer_min == yp.solve(day, 20).buffer_min
    assert yp.solve(moved, 20, "max-sum").buffer_sum - first_jobs_gain == pytest.approx(
        yp.solve(day, 20, "max-sum").buffer_sum, abs=1e-4
    )


def test_a_heavy_job_that_gets_no_buffer_does_not_blur_the_light_ones(kernel):
    """The heavy job's wish for a column that it cannot have drives the prices to 1e15."""
    rng = np.random.default_rng(3)
    drives = rng.integers(0, 5000, (30, 30)).astype(float)
    drives[-1, :], drives[-1, -1] = np.inf, 9999
    light = np.full(60, 1e-6)
    heavy = np.append(light[:-1], 1e6)

    plan = yp.solve(two_waves(drives, heavy), 30, "max-sum")

    yp.verify(plan)
    assert plan.drives.sum() == yp.solve(two_waves(drives), 30, "max-sum").drives.sum()


def test_back_to_back_jobs_at_one_place_need_one_spotter():
    problem = yp.Problem([0, 10, 20], [10, 20, 30], [[0]], origin=[0] * 3, destination=[0] * 3)
    assert yp.min_fleet(problem) == 1
    assert yp.solve(problem, 1, "max-sum").routes == ((0, 1, 2),)


def test_jobs_of_no_length_link_in_the_order_of_their_ids():
    problem = yp.Problem([5, 5, 5], [5, 5, 5], travel=0, ids=["c", "a", "b"])
    for objective in SOLVED:
        assert yp.solve(problem, 1, objective).routes == ((1, 2, 0),)


@pytest.mark.parametrize("objective", SOLVED)
@pytest.mark.parametrize("spotters", [10**6, 10**15])
def test_memory_follows_the_jobs_not_the_spotters(objective, spotters):
    problem = yp.generate(10, 5).problem
    tracemalloc.start()
    plan = yp.solve(problem, spotters, objective)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()

    yp.verify(plan)
    assert peak < 200_000
    assert (len(plan.routes), len(plan.routes[99]), plan.routes[-1]) == (spotters, 1, ())
    assert plan.buffer_sum == pytest.approx(problem.weight @ problem.start)


@pytest.mark.parametrize("objective", SOLVED)
@pytest.mark.parametrize(("jobs", "spotters"), [(0, 0), (0, 3), (1, 1), (4, 4)])
def test_nothing_to_decide(objective, jobs, spotters):
    start = np.arange(jobs) * 10.0
    plan = yp.solve(yp.Problem(start, start + 1, travel=0), spotters, objective)
    yp.verify(plan)
    assert list(plan.routes) == [(job,) for job in range(jobs)] + [()] * (spotters - jobs)
    assert (plan.buffer_sum, plan.buffer_min) == (start.sum(), math.inf)


def test_a_detour_may_be_quicker_than_the_direct_drive():
    """The first and last job clash, yet one spotter does both by way of the second."""
    travel = [[0, 1, 1000], [1, 0, 1], [1000, 1, 0]]
    problem = yp.Problem([0, 10, 20], [5, 15, 25], travel)
    assert yp.min_fleet(problem) == 1
    assert yp.solve(problem, 1, "max-sum").routes == ((0, 1, 2),)


def test_more_jobs_than_a_32_bit_square_holds():
    start = np.arange(50_000) * 10.0
    problem = yp.Problem(start, start + 25, travel=2)
    assert yp.solve(problem, 4).buffer_min == 13
    last_ends = problem.end[-4:].sum()
    assert yp.solve(problem, 4, "max-sum").buffer_sum == last_ends - 50_000 * 25 - 49_996 * 2
