import dataclasses
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

from yardplan.model import InputError, Problem, Spotter, evaluate
from yardplan.solving import solve
from yardplan.terminal import Day, RunningMean, generate, replay, simulate


@pytest.fixture(scope="module")
def day():
    return generate(10, 4, seed=1)


@pytest.fixture(scope="module")
def plan(day):
    return solve(day.problem, 14, "max-sum")


def plain_replay(plan, shifts):
    """Follows each spotter by the clock, with no use of buffers."""
    problem = plan.problem
    lateness = np.zeros(len(problem))
    for route in plan.routes:
        clock, last = problem.horizon_start, None
        for job in route:
            clock += 0 if last is None else float(problem.drive(last, job))
            shifted_end = problem.end[job] + shifts[job]
            clock = max(shifted_end, clock + problem.end[job] - problem.start[job])
            lateness[job], last = clock - shifted_end, job
    return lateness


@pytest.mark.parametrize("objective", ["feasible", "max-sum", "max-min"])
def test_the_kernel_replays_as_plain_python_does(day, objective):
    plan = solve(day.problem, 12, objective)
    delays = day.sample_delays(25, seed=2)
    lateness = replay(plan, delays)
    assert lateness.any()
    assert np.array_equal(lateness, [plain_replay(plan, shifts) for shifts in delays])


def test_impossible_routes_are_replayed_in_their_own_order(day):
    routes = np.random.default_rng(0).permutation(80).reshape(8, 10).tolist()
    plan = evaluate(day.problem, routes)
    delays = day.sample_delays(3)
    assert np.array_equal(replay(plan, delays), [plain_replay(plan, row) for row in delays])


def test_no_delay_gives_no_lateness(day, plan):
    assert not replay(plan, np.zeros((2, 80))).any()
    result = simulate(day, plan, runs=5, late_arrival=None, slow_handling=None)
    assert dataclasses.astuple(result) == (5, 0, 0, 0, 0, 0, 0)


def test_a_buffer_absorbs_its_length_and_passes_on_the_rest():
    plan = evaluate(Problem([0, 100, 200], [60, 160, 260], 10), [[0, 1, 2]])
    lateness = replay(plan, [[30, 0, 0], [100, 0, 0], [100, 80, 0]])
    assert lateness.tolist() == [[0, 0, 0], [0, 70, 40], [0, 0, 50]]


def test_a_spotter_that_is_free_too_late_makes_its_first_job_late():
    plan = evaluate(Problem([100], [160], 0), [[0]], spotters=[Spotter("S", available=130)])
    assert replay(plan, [[0], [20]]).tolist() == [[30], [10]]


def test_a_job_left_out_has_no_lateness_and_is_not_counted():
    problem = Problem([0, 60, 60], [60, 120, 120], 0)
    plan = evaluate(problem, [[0, 1]], left_out=[2])
    assert np.array_equal(replay(plan, [[120, 0, 0]]), [[0, 120, np.nan]], equal_nan=True)
    assert simulate(Day(problem), plan, [[120, 0, 0]]).awl == pytest.approx(2 / 2)


def test_the_measures_are_those_of_the_paper(day, plan):
    delays = day.sample_delays(2000, seed=3)  # Several blocks.
    minutes = replay(plan, delays) / 60
    to_door = day.problem.destination < 10
    by_run = {
        "awl": (minutes * day.problem.weight).sum(axis=1) / 80,
        "trl": minutes[:, ~to_door].sum(axis=1) / 40,
        "drl": minutes[:, to_door].sum(axis=1) / 10,
    }
    result = simulate(day, plan, delays)
    for name, values in by_run.items():
        assert getattr(result, name) == pytest.approx(values.mean())
        assert getattr(result, f"{name}_margin") == pytest.approx(1.961 * stats.sem(values), 1e-3)


@pytest.mark.parametrize("runs", [2, 3, 7, 10, 14, 25, 100])
def test_margins_follow_students_t(runs):
    values = np.random.default_rng(runs).normal(1e9, 1, (runs, 1))
    means = RunningMean(1)
    means.add(values[:1])
    assert means.estimates() == [(values[0, 0], None)]
    means.add(values[1:])
    margin = stats.t.ppf(0.975, runs - 1) * stats.sem(values[:, 0] - 1e9)
    assert means.estimates()[0] == pytest.approx((values.mean(), margin), rel=0.002)


def test_streamed_scenarios_are_the_sampled_ones(day, plan):
    options = {"seed": 4, "slow_handling": (0.5, 600)}
    sampled = simulate(day, plan, day.sample_delays(2000, **options))
    assert simulate(day, plan, runs=2000, **options) == sampled


def test_streaming_takes_no_more_memory_for_more_scenarios(day, plan):
    def peak(runs):
        tracemalloc.start()
        try:
            simulate(day, plan, runs=runs)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(50_000) < 1.1 * peak(5_000)


def test_without_trucks_there_is_only_awl(day, plan):
    result = simulate(Day(day.problem), plan, runs=10)
    assert result.awl > 0
    assert result.trl is result.drl is result.trl_margin is None


def test_a_day_without_jobs_is_never_late():
    problem = Problem([], [], 0)
    assert simulate(Day(problem), evaluate(problem, [[]]), runs=3).awl == 0


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), offset=1).reshape(array.shape)


@pytest.mark.parametrize(
    "reshape",
    [
        np.asfortranarray,
        unaligned,
        lambda delays: delays.astype(">f8"),
        lambda delays: delays.astype(np.uint16),
        lambda delays: np.repeat(delays, 2, axis=1)[:, ::2],
        lambda delays: delays[::-1].copy()[::-1],
        np.ndarray.tolist,
    ],
)
def test_delays_may_have_any_layout_and_are_not_changed(day, plan, reshape):
    delays = day.sample_delays(4)
    given = reshape(delays.copy())
    assert np.array_equal(replay(plan, given), replay(plan, delays))
    assert np.array_equal(given, delays)


def test_threads_give_the_serial_results(day, plan):
    def run(seed):
        return simulate(day, plan, runs=1000, seed=seed)

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(run, range(8))) == list(map(run, range(8)))


@pytest.mark.parametrize(
    "delays",
    [np.zeros(80), np.zeros((2, 79)), np.zeros((0, 80)), -np.ones((1, 80)), [[np.nan] * 80], "x"],
)
def test_bad_delays_are_named(day, plan, delays):
    with pytest.raises(InputError, match="delays"):
        replay(plan, delays)
    with pytest.raises(InputError, match="delays"):
        simulate(day, plan, delays)


def test_the_plan_must_belong_to_the_day(day, plan):
    with pytest.raises(InputError, match="other jobs"):
        simulate(generate(10, 4, seed=2), plan)
    with pytest.raises(InputError, match="day must be a Day"):
        simulate(day.problem, plan)
    with pytest.raises(InputError, match="plan must be a Plan"):
        simulate(day, plan.routes)


def test_a_link_without_a_route_cannot_be_replayed():
    plan = evaluate(Problem([0, 100], [60, 160], np.inf, ids=["a", "b"]), [[0, 1]])
    with pytest.raises(InputError, match="no route to job 'b'"):
        replay(plan, [[0, 0]])
