import numpy as np

import yardplan as yp
from yardplan.study.greedy import dispatch_greedily


def test_the_most_weight_per_second_goes_first():
    problem = yp.Problem([0, 0, 0], [100, 100, 400], travel=10, weight=[1, 2, 3])
    routes, starts = dispatch_greedily(problem, 1)
    assert routes == [[1, 0, 2]]
    assert starts.tolist() == [110, 0, 220]


def test_a_heavy_job_is_waited_for_only_within_two_minutes():
    def first_job(start):
        problem = yp.Problem([0, start], [300, start + 300], travel=0, weight=[1, 100])
        return dispatch_greedily(problem, 1).routes[0][0]

    assert (first_job(120), first_job(121)) == (1, 0)


def test_slack_discounts_a_job_that_may_start_early():
    def first_job(weight):
        problem = yp.Problem([0, 600], [60, 660], travel=0, weight=[1, weight], earliest=[0, 0])
        return dispatch_greedily(problem, 1).routes[0][0]

    assert (first_job(2.7), first_job(2.8)) == (0, 1)  # on either side of e


def test_a_job_goes_to_the_spotter_that_can_start_it_first():
    problem = yp.Problem([0], [60], [[0, 100], [100, 0]], origin=[0], destination=[0])
    crew = [yp.Spotter("far", 0, 1), yp.Spotter("near", 50, 0)]
    routes, starts = dispatch_greedily(problem, crew)
    assert (routes, starts.tolist()) == ([[], [0]], [50])


def test_it_waits_for_begun_jobs_and_stops_when_told():
    waits = [(0, 1, 30), (1, 2, 500)]
    problem = yp.Problem([0, 0, 0], [100, 50, 50], travel=0, waits_for=waits)
    assert dispatch_greedily(problem, 1, begun=[0]).starts[1:].tolist() == [130, 680]
    routes, starts = dispatch_greedily(problem, 1, begun=[0], until=200)
    assert routes == [[1]]
    assert np.isnan(starts[[0, 2]]).all()
