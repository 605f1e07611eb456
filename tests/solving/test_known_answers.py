"""Published optima."""

import csv
import gzip

import numpy as np
import pytest

import yardplan as yp


def test_the_worked_example(kernel, worked_example):
    by_sum = yp.solve(worked_example, 2, "max-sum")
    assert (by_sum.routes, by_sum.buffer_sum) == (((0, 1, 2), (3,)), 36)
    assert by_sum.buffers.tolist() == [3, 0, 0, 11]

    by_min = yp.solve(worked_example, 2)
    assert (by_min.routes, by_min.buffer_min) == (((0, 2), (1, 3)), 2 / 3)
    assert by_min.buffers.tolist() == [3, 6, 1, 2]


def test_a_floor_admits_the_links_that_just_reach_it(worked_example):
    assert yp.solve(worked_example, 2, "max-sum", floor=2 / 3).routes == ((0, 2), (1, 3))
    with pytest.raises(yp.InfeasibleError) as error:
        yp.solve(worked_example, 2, "max-sum", floor=np.nextafter(2 / 3, 1))
    assert error.value.spotters_needed == 3


@pytest.mark.parametrize(("size", "optimum"), [(100, 305), (300, 626), (500, 991)])
def test_or_library(shared_data, kernel, size, optimum):
    """A cost matrix as the drives from one wave of jobs to a second."""
    text = gzip.decompress((shared_data / "or-library" / f"assign{size}.txt.gz").read_bytes())
    travel = np.full((2 * size, 2 * size), np.inf)
    travel[:size, size:] = np.array(text.split()[1:], float).reshape(size, size)
    start = np.repeat([0, 1000], size)

    plan = yp.solve(yp.Problem(start, start + 1, travel), size, "max-sum")

    yp.verify(plan)
    assert plan.drives.sum() == optimum


@pytest.mark.parametrize("instance", ["emery-go-round", "lieshout-1000", "capmetro-austin"])
def test_timetables(shared_data, instance):
    folder = shared_data / instance
    problem = yp.read_problem(folder / "jobs.csv", travel=folder / "travel.csv")
    with (shared_data / "expected.csv").open() as table:
        tight, roomy = (row for row in csv.DictReader(table) if row["instance"] == instance)

    assert yp.min_fleet(problem) == int(tight["min_fleet"])
    for row in (tight, roomy):
        by_sum, by_min = (
            yp.solve(problem, int(row["spotters"]), o) for o in ("max-sum", "max-min")
        )
        assert (by_sum.buffer_sum, by_min.buffer_min) == (int(row["max_sum"]), int(row["max_min"]))
        yp.verify(by_sum)
        yp.verify(by_min)
