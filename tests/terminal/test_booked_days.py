"""Random days that are booked on the hour and the half hour."""

from itertools import combinations

import numpy as np
import pytest

from yardplan.terminal.booked_days import booked_day


@pytest.mark.parametrize(("jobs", "hours"), [(2, 23), (360, 23), (400, 2), (400, 100)])
def test_trucks_are_booked_on_the_half_hour_at_free_doors(jobs, hours):
    day = booked_day(jobs, seed=1, hours=hours)
    start, end = day.problem.start, day.problem.end
    assert len(day.problem) == jobs
    assert not np.concatenate([end[::2] % 1800, start[1::2] % 1800]).any()
    for first, second in combinations(day.trucks, 2):
        assert first.door != second.door or start[first.outbound] <= end[second.inbound]
    doors = len({truck.door for truck in day.trucks})
    assert len(day.problem.waits_for) == jobs - doors
    assert all(start[j] >= end[i] + lag for i, j, lag in day.problem.waits_for)


def test_the_seed_alone_decides_the_jobs():
    plain, early = booked_day(40, 3).problem, booked_day(40, 3, early=900, waits=False).problem
    assert early.start.tolist() == plain.start.tolist() != booked_day(40, 4).problem.start.tolist()
    assert (early.earliest == plain.earliest - 900).all()
    assert early.waits_for == ()
