"""The route search, on days whose bookings bunch up so that some jobs must be late."""

from functools import partial

import pytest

import workloads
import yardplan as yp

booked_days = pytest.importorskip("yardplan.terminal.booked_days")  # the first release lacks it


@pytest.mark.tracked
@pytest.mark.parametrize(
    ("jobs", "spotters", "early"), [(360, 3, 0), (360, 3, 600), (360, 5, 0), (2000, 16, 0)]
)
def test_least_late(timed, jobs, spotters, early):
    problem = booked_days.booked_day(jobs, workloads.FRESH_SEED, early=early).problem
    solve = partial(yp.solve, problem, spotters, "least-late")
    yp.verify(timed(solve, f"least-late {jobs}", slow=jobs > 1000))
