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


@pytest.mark.tracked
@pytest.mark.skipif(not hasattr(yp, "Door"), reason="this release keeps the booked doors")
@pytest.mark.parametrize("keeps_bookings", [True, False])
def test_chosen_doors(timed, keeps_bookings):
    day = booked_days.booked_day(400, workloads.FRESH_SEED, spare_doors=4)
    problem = booked_days.with_doors_to_choose(day, keeps_bookings)
    yp.verify(timed(partial(yp.solve, problem, 4, "least-late"), "chosen doors 400", slow=True))
