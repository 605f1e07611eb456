"""Reading 100,000 rows of CSV. The target is 2 s."""

import datetime as dt

import numpy as np
import pytest

from yardplan import read_problem

ROWS = 100_000
PLACES = 100
MIDNIGHT = dt.datetime(2025, 3, 14)


def spelled(pattern):
    return lambda seconds: (MIDNIGHT + dt.timedelta(seconds=seconds)).strftime(pattern)


TIME_FORMATS = {
    "seconds": str,
    "clock": spelled("%H:%M:%S"),
    "iso": spelled("%Y-%m-%dT%H:%M:%S+01:00"),
    "american": spelled("%m/%d/%Y %I:%M:%S %p"),
}


@pytest.mark.benchmark(group="reading")
@pytest.mark.parametrize("time_format", TIME_FORMATS)
def test_read_jobs(benchmark, tmp_path, time_format):
    rng = np.random.default_rng(0)
    start = rng.integers(0, 85_000, ROWS)
    end = start + rng.integers(60, 600, ROWS)
    weight = rng.uniform(0.5, 10, ROWS).round(2)
    origin, destination = rng.integers(PLACES, size=(2, ROWS))
    write = TIME_FORMATS[time_format]
    columns = (array.tolist() for array in (start, end, weight, origin, destination))
    rows = (
        f"M{job:06},{write(s)},{write(e)},{w},L{a},L{b}\n"
        for job, (s, e, w, a, b) in enumerate(zip(*columns, strict=True))
    )
    pairs = (f"L{a},L{b},{abs(a - b)}\n" for a in range(PLACES) for b in range(PLACES))
    jobs, travel = tmp_path / "jobs.csv", tmp_path / "travel.csv"
    jobs.write_text("id,start,end,weight,from,to\n" + "".join(rows))
    travel.write_text("from,to,seconds\n" + "".join(pairs))

    problem = benchmark.pedantic(read_problem, (jobs, travel), rounds=3)

    assert np.array_equal([problem.start, problem.end, problem.weight], [start, end, weight])
    assert np.array_equal(problem.drive(np.arange(ROWS), 0), abs(destination - origin[0]))
