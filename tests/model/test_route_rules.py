"""Earliest times, waits, needs, shifts and breaks are checked, kept and copied whole."""

import pickle

import numpy as np
import pytest

import yardplan as yp
from yardplan.model import JobTable, in_millis, retimed, subset

IDS = ["in", "out", "next"]


def three_jobs(**options):
    return yp.Problem([0, 100, 200], [60, 160, 260], 10, **{"ids": IDS} | options)


@pytest.fixture
def ruled():
    return three_jobs(
        earliest=[0, 50.5, 230], waits_for=[(0, 1, 5), (1, 2, -0.25)], needs=["cold", None, {2, 1}]
    )


def test_the_defaults_add_no_rule():
    problem = three_jobs()
    assert problem.earliest.tolist() == [0, 100, 200]
    assert (problem.waits_for, problem.needs) == ((), ((), (), ()))
    assert not in_millis(problem).has_time_rules


@pytest.mark.parametrize("through", [lambda x: x, lambda x: pickle.loads(pickle.dumps(x))])
def test_the_rules_are_kept(ruled, through):
    problem = through(ruled)
    assert problem.earliest.tolist() == [0, 50.5, 230]
    assert problem.waits_for == ((0, 1, 5), (1, 2, -0.25))
    assert problem.needs == (("cold",), (), ("1", "2"))
    with pytest.raises(ValueError, match="read-only"):
        problem.earliest[0] = 1


def test_waits_may_be_an_array_of_floats():
    assert three_jobs(waits_for=np.array([[0, 2, 1.5]])).waits_for == ((0, 2, 1.5),)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"waits_for": [(0, 1, 0), (1, 0, 0)]}, "job 'in' waits for job 'out', which .* job 'in'"),
        ({"waits_for": [(2, 0, 0), (1, 2, -999), (2, 1, 0)]}, "circle: job 'next' .* 'out'"),
        ({"waits_for": [(1, 1, 0)]}, "job 'out' waits for itself"),
        ({"waits_for": [(0, 3, 0)]}, "row 0: 3 is not the position .* job 'in'"),
        ({"waits_for": [(-1, 1, 0)]}, "-1 is not the position"),
        ({"waits_for": [(0.5, 1, 0)]}, "0.5 is not the position"),
        ({"waits_for": [("in", "out", 0)]}, "'in' is not the position"),
        ({"waits_for": [(0, 1)]}, r"\(0, 1\) is not \(before, after, lag\)"),
        ({"waits_for": (0, 1, 5)}, r"0 is not \(before, after, lag\)"),
        ({"waits_for": "abc"}, "waits_for must be a sequence"),
        ({"waits_for": [(0, 1, np.nan)]}, "lag from job 'in' to job 'out' must be a finite"),
        ({"waits_for": [(0, 1, "5")]}, "lag from job 'in' to job 'out' must be a finite"),
        ({"earliest": [0, np.nan, 0]}, r"row 1, column earliest: nan .*\(job 'out'\)"),
        ({"earliest": [0, 0, "noon"]}, r"'noon' is not a number \(job 'next'\)"),
        ({"earliest": [0, 0]}, r"earliest must have the shape \(3,\)"),
        ({"weight": [1, 0, 1]}, r"row 1, column weight: 0.0 .*\(job 'out'\)"),
        ({"needs": "abc"}, "needs must be a sequence"),
        ({"needs": {0: "a", 1: "b", 2: "c"}}, "needs must be a sequence"),
        ({"needs": [(), ()]}, "needs must have 3 entries"),
        ({"needs": [(), np.nan, ()]}, "needs of job 'out': nan"),
    ],
)
def test_a_fault_names_its_jobs(options, message):
    with pytest.raises(yp.InputError, match=message):
        three_jobs(**options)


def test_a_long_circle_is_found_and_cut_short():
    jobs = 5000
    waits = [(job, (job + 1) % jobs, 0) for job in range(jobs)]
    with pytest.raises(yp.InputError, match="a chain of 4,980 more"):
        yp.Problem(np.zeros(jobs), np.ones(jobs), 0, waits_for=waits)


def test_a_subset_keeps_the_rules_that_lie_inside(ruled):
    part = subset(ruled, np.array([1, 2]))
    assert (part.ids, part.earliest.tolist()) == (("out", "next"), [50.5, 230])
    assert (part.waits_for, part.needs) == (((0, 1, -0.25),), ((), ("1", "2")))


def test_a_retimed_copy_changes_nothing_else(ruled):
    old, new = in_millis(ruled), in_millis(retimed(ruled, earliest=np.array([1, 2, 3])))
    changed = [
        name for name in JobTable._fields if repr(getattr(old, name)) != repr(getattr(new, name))
    ]
    assert changed == ["earliest"]


def test_default_earliest_times_move_with_the_starts():
    table = in_millis(three_jobs())
    moved = retimed(three_jobs(), start=table.start + 1000, end=table.end + 1000)
    assert moved.earliest.tolist() == [1, 101, 201]


def test_a_lone_skill_or_break_is_one():
    lunch = yp.Break(10, 20, 5)
    assert yp.Spotter("a", breaks=lunch, skills="cold") == yp.Spotter(
        "a", None, None, None, [lunch], ["cold"]
    )
    assert len({yp.Spotter("a", breaks=[lunch], skills=["cold"])}) == 1


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: yp.Break(20, 10, 5), "latest start, 10, is before its earliest, 20"),
        (lambda: yp.Break(0, 10, -5), "duration must be at least 0"),
        (lambda: yp.Break(np.nan, 10, 5), "earliest must be a finite number"),
        (lambda: yp.Spotter("a", 100, until=50), "'a': its shift ends at 50, before it starts"),
        (lambda: yp.Spotter("a", until=-1), "'a': its shift ends at -1, before it starts at 0"),
        (lambda: yp.Spotter("a", until=np.nan), "'a': until must be a finite number"),
        (lambda: yp.Spotter("a", 100, breaks=[yp.Break(0, 99, 5)]), "outside its shift"),
        (lambda: yp.Spotter("a", 0, until=100, breaks=[yp.Break(96, 99, 5)]), "outside its shift"),
        (lambda: yp.Spotter("a", breaks=[yp.Break(-9, -5, 1)]), "outside its shift"),
        (lambda: yp.Spotter("a", breaks=[yp.Break(0, 4, 5)] * 2), "cannot take all its 2 breaks"),
        (lambda: yp.Spotter("a", breaks=[(0, 4, 5)]), "must be Break objects"),
        (lambda: yp.Spotter("a", skills=[None]), "skills must be names"),
    ],
)
def test_an_impossible_roster_is_refused(make, message):
    with pytest.raises(yp.InputError, match=message):
        yp.solve(three_jobs(), [make()])


@pytest.mark.parametrize(
    ("spotters", "pinned", "message"),
    [
        ([yp.Spotter("Ann")], {1: "Bob"}, "job 'out' is pinned to the unknown spotter 'Bob'"),
        (2, {1: "3"}, "unknown spotter '3'; a count names them '1' to '2'"),
        (2, {1: "0"}, "unknown spotter '0'"),
        (2, {1: "01"}, "unknown spotter '01'"),
        (2, {3: "1"}, "3 is not the position"),
        (2, {"out": "1"}, "'out' is not the position"),
        (2, [(1, "1")], "pinned must map"),
    ],
)
def test_a_faulty_pin_is_refused(spotters, pinned, message):
    with pytest.raises(yp.InputError, match=message):
        yp.solve(three_jobs(), spotters, pinned=pinned)
