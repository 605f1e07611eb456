import math

import numpy as np
import pytest

import yardplan as yp


def test_routes_are_scored_in_the_order_given(worked_example):
    plan = yp.evaluate(worked_example, [[1, 3], [], np.array([0, 2])])
    assert plan.routes == ((1, 3), (), (0, 2))
    assert (plan.buffer_sum, plan.buffer_min) == (22, 2 / 3)
    assert plan.predecessors.tolist() == [-1, -1, 0, 1]
    assert plan.drives.tolist() == [0, 0, 3, 1]
    assert not plan.optimal
    assert plan.impossible == ()


def test_an_impossible_link_gets_the_seconds_that_it_lacks(worked_example):
    plan = yp.evaluate(worked_example, [[0, 1], [2, 3]])
    assert (plan.impossible, plan.buffers[3]) == ((3,), -8)


def test_a_link_without_a_route_is_impossible():
    plan = yp.evaluate(yp.Problem([0, 9, 20], [1, 10, 21], travel=math.inf), [[0, 1], [2]])
    assert (plan.impossible, plan.drives[1], plan.buffer_sum) == ((1,), math.inf, -math.inf)


def test_a_named_spotters_first_buffer_counts(worked_example):
    fleet = [yp.Spotter("A", available=2.75), yp.Spotter("B", available=1, location=0)]
    plan = yp.evaluate(worked_example, [[0, 2], [1, 3]], spotters=fleet)
    assert (plan.buffer_min, plan.buffers[1]) == (0.25, 4)


def test_jobs_left_out_have_no_buffer(worked_example):
    plan = yp.evaluate(worked_example, [[0, 2]], left_out=[3, 1])
    assert (plan.left_out, plan.buffer_sum) == ((1, 3), 4)
    assert np.isnan(plan.buffers[[1, 3]]).all()


def test_unknown_repeated_and_missing_jobs_are_all_named(worked_example):
    with pytest.raises(yp.InputError) as error:
        yp.evaluate(worked_example, [[0, 1, 9], [1, 3, -1]])
    assert error.value.faults == (
        "route 0: 9 is not the position of one of 4 jobs",
        "route 1: -1 is not the position of one of 4 jobs",
        "job '1' (position 1) is listed 2 times",
        "job '2' (position 2) is in no route",
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"spotters": [yp.Spotter("A")]}, "2 routes for 1 spotters"),
        ({"names": ["A"]}, "1 names for 2 routes"),
        ({"names": ["A", "A"]}, "2 spotters are named 'A'"),
        ({"routes": [0, 1, 2, 3]}, "route 0 must be a sequence"),
    ],
)
def test_spotters_must_match_the_routes(worked_example, arguments, message):
    with pytest.raises(yp.InputError, match=message):
        yp.evaluate(worked_example, **{"routes": [[0, 2], [1, 3]]} | arguments)
