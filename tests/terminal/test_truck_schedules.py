import numpy as np
import pytest

from yardplan.model import InputError, Problem
from yardplan.terminal import Day, Truck, Yard, day_from_appointments, generate, pair_moves

ONE = {"trailer": ["A"], "door": [0], "slot": [1], "begin": [1000], "end": [2000]}
PLACES = ("Dock", "Lot")


def test_an_appointment_in_a_yard_gives_two_jobs():
    day = day_from_appointments(**ONE, travel=Yard(1, 1, parking_distance=90), weight=[3])
    assert day.problem.ids == ("A-in", "A-out")
    assert day.problem.start.tolist() == [920, 2000]
    assert day.problem.end.tolist() == [1000, 2080]
    assert day.problem.weight.tolist() == [3, 3]
    assert day.trucks == (Truck("A", "D1", 1000, 0, 1),)


@pytest.mark.parametrize(
    ("options", "seconds"),
    [
        ({"travel": [[0, 60], [30, 0]]}, [50 + 50, 50 + 100]),
        ({"travel": 30}, [100, 100]),
        ({"travel": 30, "move_seconds": 240}, [240, 240]),
    ],
)
def test_appointments_need_no_yard(options, seconds):
    problem = day_from_appointments(**ONE, locations=PLACES, **options).problem
    assert (problem.end - problem.start).tolist() == seconds


def test_a_trailer_may_come_twice_and_a_move_may_start_before_midnight():
    day = day_from_appointments(["A", "A"], [0, 0], [1, 1], [0, 5000], [900, 6000], Yard(1, 1))
    assert day.problem.ids == ("A-in", "A-out", "A-in-2", "A-out-2")
    assert day.problem.horizon_start == day.problem.start[0] < 0


def test_no_appointments_make_an_empty_day():
    day = day_from_appointments([], [], [], [], [], Yard(1, 1))
    assert day.sample_delays(3).shape == (3, 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"arrival": [1001]}, "'A' has its arrival at 1001"),
        ({"end": [999]}, "'A' leaves door 'Dock'"),
        ({"door": [2]}, "door"),
        ({"slot": [1, 1]}, "one entry for each"),
        ({"begin": [1, 2]}, "begin"),
        ({"locations": None}, "locations"),
        ({"travel": [[0, np.inf], [1, 0]]}, "no route for a trailer from 'Dock' to 'Lot'"),
        ({"travel": np.zeros((3, 3))}, "travel"),
    ],
)
def test_bad_appointments_are_named(options, message):
    with pytest.raises(InputError, match=message):
        day_from_appointments(**(ONE | {"travel": 30, "locations": PLACES} | options))


def test_shuffled_jobs_that_name_their_trucks_are_delayed_as_on_the_generated_day():
    day = generate(4, 5, seed=1)
    order = np.random.default_rng(0).permutation(len(day.problem))
    truck_of = {job: truck for truck in day.trucks for job in (truck.inbound, truck.outbound)}
    trailer, door, arrival, _, _ = zip(*(truck_of[job] for job in order), strict=True)
    ids = [day.problem.ids[job] for job in order]
    problem = Problem(day.problem.start[order], day.problem.end[order], 0, ids=ids)
    read_back = Day(problem, trucks=pair_moves(problem, trailer, door, arrival))
    assert np.array_equal(read_back.sample_delays(20), day.sample_delays(20)[:, order])


def test_moves_pair_up_in_order_of_time_and_others_serve_no_truck():
    problem = Problem([300, 0, 100, 200, 50], [310, 10, 110, 210, 60], 0)
    trucks = pair_moves(problem, ["A"] * 5, ["D", "D", "D", "D", ""])
    assert trucks == (Truck("A", "D", 10, 1, 2), Truck("A", "D", 210, 3, 0))


def test_a_move_without_its_partner_is_refused():
    with pytest.raises(InputError, match="'A' has an odd number of jobs at door 'D'"):
        pair_moves(Problem([0], [10], 0), ["A"], ["D"])


@pytest.mark.parametrize(("inbound", "outbound"), [(0, 0), (0, 2), (-1, 1)])
def test_trucks_must_fit_the_jobs(inbound, outbound):
    with pytest.raises(InputError, match="trucks"):
        Day(Problem([0, 100], [10, 110], 0), trucks=(Truck("A", "D", 0, inbound, outbound),))


@pytest.mark.parametrize("name", ["problem", "yard", "trucks"])
@pytest.mark.parametrize("value", [7, ["A"]])
def test_a_day_names_an_argument_of_the_wrong_type(name, value):
    with pytest.raises(InputError, match=name):
        Day(**{"problem": Problem([0], [10], 0), name: value})
