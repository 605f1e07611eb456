"""Named spotters, a caller's own links and costs, and the errors for bad arguments."""

import math
import pickle

import numpy as np
import pytest

import yardplan as yp


@pytest.fixture
def problem():
    return yp.Problem(
        [100, 100, 300, 300],
        [200, 200, 400, 400],
        [[0, 50, np.inf], [50, 0, 150], [10, 10, 0]],
        origin=[0, 1, 0, 1],
        destination=[0, 1, 0, 1],
        ids=["a", "b", "c", "d"],
        locations=["north", "south", "gate"],
    )


def test_named_spotters_keep_their_order_and_may_stay_idle(problem):
    fleet = [
        yp.Spotter("late", available=1000),
        yp.Spotter("south", available=70, location="south"),
        yp.Spotter("north", location=0),
    ]
    plan = yp.solve(problem, fleet, "max-sum")
    assert plan.routes == ((), (1, 3), (0, 2))
    assert plan.spotters == tuple(fleet)
    assert plan.buffer_min == 30


def test_too_few_named_spotters_count_towards_those_needed(problem):
    with pytest.raises(yp.InfeasibleError) as error:
        yp.solve(problem, [yp.Spotter("late", available=1000), yp.Spotter("early")])
    assert (error.value.spotters_needed, error.value.jobs) == (3, (0, 1))


def test_a_shortage_names_the_rush_and_not_the_quiet_hours():
    start = np.array([0, 100, 200, 500, 510, 520, 900])
    with pytest.raises(yp.InfeasibleError, match="from 500 s to 570 s") as error:
        yp.solve(yp.Problem(start, start + 50, travel=5), 2)
    copy = pickle.loads(pickle.dumps(error.value))
    assert (copy.spotters_needed, copy.jobs, copy.window) == (3, (3, 4, 5), (500, 570))


def test_a_floor_above_a_forced_link_is_beyond_any_fleet(problem):
    with pytest.raises(yp.InfeasibleError, match="forced link has only 50") as error:
        yp.solve(problem, 4, floor=60, forced=[(0, 3)])
    assert error.value.spotters_needed is None


def test_a_function_of_links_serves_as_a_cost(problem):
    tightest = yp.solve(problem, 2, "least-cost", link_cost=lambda before, after, buffer: buffer)
    assert tightest.routes == ((0, 3), (1, 2))


def test_an_infinite_cost_forbids_a_link(problem):
    cost = np.zeros((4, 4))
    cost[0, 2], cost[0, 3] = np.inf, 1e30
    plan = yp.solve(problem, 2, "least-cost", link_cost=cost)
    yp.verify(plan, link_cost=cost)
    assert plan.routes == ((0, 3), (1, 2))

    cost[0, 3] = np.inf
    with pytest.raises(yp.InfeasibleError):
        yp.solve(problem, 2, "least-cost", link_cost=cost)
    assert len(yp.solve(problem, 2, "least-cost", link_cost=cost, leave_out=True).left_out) == 1


def test_huge_costs_on_unused_links_do_not_blur_the_small_ones():
    rng = np.random.default_rng(0)
    problem = yp.generate(10, 5).problem
    small = rng.random((100, 100))
    is_huge = rng.random((100, 100)) < 0.4
    huge, barred = np.where(is_huge, 1e30, small), np.where(is_huge, np.inf, small)
    plan = yp.solve(problem, 25, "least-cost", link_cost=huge)
    yp.verify(plan, link_cost=huge)
    assert plan.routes == yp.solve(problem, 25, "least-cost", link_cost=barred).routes


def test_a_huge_reward_that_no_plan_can_take_does_not_blur_the_small_ones():
    """The last job can only follow job 0, so job 20 never gets the link that it is lured to."""
    start = np.repeat([0, 100], 20)
    problem = yp.Problem(start, start + 1, travel=0)
    small = -np.random.default_rng(0).random((40, 40))
    small[1:20, 39] = np.inf
    lured = small.copy()
    lured[0, 20] = -1e30
    plan = yp.solve(problem, 20, "least-cost", link_cost=lured)
    yp.verify(plan, link_cost=lured)
    assert plan.routes == yp.solve(problem, 20, "least-cost", link_cost=small).routes


def test_infinite_costs_are_respected_in_choosing_what_to_leave_out():
    """Job 1 cannot follow job 0, so it is better to keep job 2, which can, than to lose both."""
    problem = yp.Problem([0, 20, 20], [10, 30, 30], travel=0, weight=[5, 3, 2])
    cost = np.zeros((3, 3))
    cost[0, 1] = np.inf
    plan = yp.solve(problem, 1, "least-cost", link_cost=cost, leave_out=True)
    yp.verify(plan, link_cost=cost)
    assert (plan.routes, plan.left_out) == (((0, 2),), (1,))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"spotters": -1}, "spotters must be a whole number of at least 0, not -1"),
        ({"spotters": 2.5}, "not 2.5"),
        ({"spotters": True}, "not True"),
        ({"spotters": "2"}, "not '2'"),
        ({"spotters": ["S1"]}, "Spotter objects, not 'S1'"),
        ({"spotters": [yp.Spotter("S"), yp.Spotter("S")]}, "2 spotters are named 'S'"),
        ({"spotters": [yp.Spotter("S", location="west")]}, "'S' is at the unknown location 'west'"),
        ({"spotters": [yp.Spotter("S", location=3)]}, "'S' is at the unknown location 3"),
        ({"spotters": [yp.Spotter("S", location=-1)]}, "unknown location -1"),
        ({"objective": "maxmin"}, "objective must be one of .* not 'maxmin'"),
        ({"floor": -1}, "floor must be at least 0"),
        ({"floor": math.nan}, "floor must be a finite number"),
        ({"scale": 5}, "scale goes with the objective balanced"),
        ({"objective": "balanced", "scale": 0}, "scale must be at least"),
        ({"objective": "expected-delay"}, "needs delays"),
        ({"objective": "expected-delay", "delays": np.zeros((2, 3))}, r"shape \(runs, 4\)"),
        ({"objective": "expected-delay", "delays": [[0, 0, -1, 0]]}, "row 0, column 2: -1"),
        ({"objective": "least-cost", "link_cost": np.zeros(4)}, r"shape \(4, 4\)"),
        ({"objective": "least-cost", "link_cost": np.full((4, 4), np.nan)}, "row 0, column 2: nan"),
        ({"objective": "least-cost", "link_cost": lambda *_: [1, 2, 3]}, "must return the shape"),
        ({"forbidden": [(0, 4)]}, r"forbidden, row 0: \(0, 4\) is not a pair"),
        ({"forced": [0, 2]}, "forced, row 0: 0 is not a pair"),
        (
            {"forced": [(0, 2), (0, 3)]},
            "'a' -> 'c' and 'a' -> 'd' clash: job 'a' has one successor",
        ),
        ({"forced": [(0, 2), (1, 2)]}, "job 'c' has one predecessor"),
        ({"forced": [(0, 2)], "forbidden": [(0, 2)]}, "'a' -> 'c' is forced and forbidden"),
        ({"forced": [(0, 1)]}, "'a' -> 'b' is 150 s short"),
        ({"time_limit": -1}, "time_limit must be at least 0"),
        ({"cancel": True}, "cancel must be like a threading.Event"),
        ({"progress": 3}, "progress must be a function"),
        ({"problem": "jobs.csv"}, "problem must be a Problem"),
    ],
)
def test_a_bad_argument_is_named(problem, arguments, message):
    with pytest.raises(yp.InputError, match=message):
        yp.solve(**{"problem": problem, "spotters": 2} | arguments)


def test_objectives_that_store_every_link_refuse_large_days_at_once():
    start = np.arange(20_001.0)
    with pytest.raises(yp.InputError, match="at most 20,000 jobs"):
        yp.solve(yp.Problem(start, start, 0), 1, "least-cost", link_cost=lambda *_: 0)


def test_an_unknown_kernel_is_refused(problem, monkeypatch):
    monkeypatch.setenv("YARDPLAN_KERNEL", "sse9")
    with pytest.raises(yp.InputError, match="YARDPLAN_KERNEL is 'sse9'"):
        yp.solve(problem, 2)
