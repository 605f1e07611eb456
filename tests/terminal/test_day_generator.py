import pickle

import numpy as np
import pytest

from yardplan.model import InputError
from yardplan.terminal import generate


def windows(day):
    """Each truck's arrival, begin and end at its door."""
    problem = day.problem
    return np.array(
        [(t.arrival, problem.end[t.inbound], problem.start[t.outbound]) for t in day.trucks]
    ).T


def test_each_truck_is_moved_from_its_own_slot_to_its_door_and_back():
    day = generate(7, 3, seed=1)
    problem, yard = day.problem, day.yard
    assert len(problem) == 42
    assert sorted(problem.origin[t.inbound] for t in day.trucks) == list(range(7, 28))
    for truck in day.trucks:
        door = problem.locations.index(truck.door)
        assert problem.destination[truck.inbound] == door == problem.origin[truck.outbound]
        assert problem.origin[truck.inbound] == problem.destination[truck.outbound]
    seconds = yard.move_seconds(problem.origin, problem.destination)
    assert np.array_equal(problem.end - problem.start, seconds)
    assert np.array_equal(problem.travel, yard.travel())


def test_trucks_dock_first_come_first_served():
    day = generate(5, 20, seed=2, mean_interarrival=340)
    free = {f"D{number}": 0 for number in range(1, 6)}
    waits = []
    for truck in sorted(day.trucks, key=lambda truck: truck.inbound):
        begin = day.problem.end[truck.inbound]
        assert free[truck.door] == min(free.values())
        assert begin == max(truck.arrival, free[truck.door])
        free[truck.door] = day.problem.start[truck.outbound]
        waits.append(begin - truck.arrival)
    assert min(waits) == 0 < max(waits)


@pytest.mark.parametrize(("mean_interarrival", "gap"), [(None, 1800 / 50), (77, 77)])
def test_the_distributions_are_those_of_the_paper(mean_interarrival, gap):
    day = generate(50, 2, seed=3, mean_interarrival=mean_interarrival, trucks=10_000)
    arrival, begin, end = windows(day)
    gaps = np.diff(np.sort(arrival))
    assert arrival.min() == 1800
    assert (gaps.mean(), gaps.std()) == pytest.approx((gap, gap), rel=0.04)
    assert ((end - begin).mean(), (end - begin).std()) == pytest.approx((1800, 360), rel=0.03)
    weight = day.problem.weight
    assert 0.5 <= weight.min() < weight.max() <= 10
    assert weight.mean() == pytest.approx(3 * 1.25, rel=0.02)
    assert np.array_equal(day.problem.start, np.rint(day.problem.start))


def test_the_seed_decides_the_day():
    first, again, other = (generate(4, 2, seed).problem.start for seed in (5, 5, 6))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_no_job_starts_before_zero_in_a_vast_yard():
    day = generate(2, 2, parking_distance=20_000)
    assert day.problem.horizon_start == 0 <= day.problem.start.min()


def test_a_day_pickles():
    day = generate(3, 2)
    assert np.array_equal(pickle.loads(pickle.dumps(day)).sample_delays(5), day.sample_delays(5))


@pytest.mark.parametrize(
    "arguments",
    [
        {"doors": 0},
        {"seed": -1},
        {"seed": None},
        {"mean_interarrival": -1},
        {"mean_interarrival": float("inf")},
        {"trucks": 0},
        {"trucks": 10**9},
    ],
)
def test_bad_arguments_are_named(arguments):
    with pytest.raises(InputError, match=next(iter(arguments))):
        generate(**({"doors": 2, "lines": 1} | arguments))
