import numpy as np
import pytest

from yardplan.model import InputError, Problem
from yardplan.terminal import Day, DelaySampler, Yard, day_from_appointments, generate


def plain_retime(day, late, slow):
    """Section 4.3 word for word, in times of day and not in shifts."""
    problem = day.problem
    shifts = np.empty(len(problem))
    door_free = {}
    for truck, arrives_late, takes_longer in zip(day.trucks, late, slow, strict=True):
        begin, end = problem.end[truck.inbound], problem.start[truck.outbound]
        new_begin = max(truck.arrival + arrives_late, door_free.get(truck.door, 0))
        door_free[truck.door] = new_end = new_begin + (end - begin) + takes_longer
        shifts[truck.inbound], shifts[truck.outbound] = new_begin - begin, new_end - end
    return shifts


@pytest.mark.parametrize("mean_interarrival", [0, 200, 300, 900])
def test_the_kernel_retimes_trucks_as_plain_python_does(mean_interarrival):
    day = generate(6, 8, seed=4, mean_interarrival=mean_interarrival)
    sampler = DelaySampler(day.problem, day.trucks, (0.3, 3600), (0.3, 1800))
    late, slow = sampler.draw(np.random.default_rng(0), 30)
    expected = [plain_retime(day, *scenario) for scenario in zip(late, slow, strict=True)]
    assert np.array_equal(sampler.retime(late, slow), expected)


@pytest.mark.parametrize("nothing", [None, (0, 3600), (1, 0)])
def test_no_disturbance_shifts_nothing_even_where_windows_overlap(nothing):
    day = day_from_appointments("AB", [0, 0], [1, 1], [500, 900], [1000, 1500], Yard(1, 1))
    assert not day.sample_delays(5, late_arrival=nothing, slow_handling=nothing).any()


def test_without_trucks_each_job_is_delayed_independently():
    day = Day(Problem([0, 0], [10, 10], 0))
    delays = day.sample_delays(50_000, late_arrival=(0.2, 3600), slow_handling=None)
    struck = delays[delays > 0]
    assert len(struck) / delays.size == pytest.approx(0.2, abs=0.005)
    assert np.quantile(struck, [0.25, 0.5, 1]) == pytest.approx([900, 1800, 3600], rel=0.03)
    assert abs(np.corrcoef(delays.T)[0, 1]) < 0.02
    assert day.sample_delays(50_000).mean() == pytest.approx(2 * 0.2 * 1800, rel=0.02)


def test_slow_handling_spares_the_move_to_the_door():
    day = generate(8, 1)  # A door for each truck.
    delays = day.sample_delays(50, late_arrival=None, slow_handling=(1, 600))
    assert not delays[:, ::2].any()
    assert 250 < delays[:, 1::2].mean() < 350


def test_more_runs_only_add_rows():
    day = generate(20, 5)
    many = day.sample_delays(1000, seed=7)
    assert np.array_equal(many[:400], day.sample_delays(400, seed=7))
    assert len(np.unique(many, axis=0)) == 1000
    assert not np.array_equal(many[:400], day.sample_delays(400, seed=8))


@pytest.mark.parametrize(
    "arguments",
    [
        {"runs": 0},
        {"runs": 1.5},
        {"runs": 10**30},
        {"seed": -1},
        {"late_arrival": (1.1, 60)},
        {"late_arrival": (-0.1, 60)},
        {"late_arrival": 0.2},
        {"slow_handling": (0.2, -1)},
        {"slow_handling": (float("nan"), 60)},
        {"slow_handling": (0.2, 60, 1)},
    ],
)
def test_bad_arguments_are_named(arguments):
    with pytest.raises(InputError, match=next(iter(arguments))):
        generate(2, 1).sample_delays(**({"runs": 1} | arguments))
