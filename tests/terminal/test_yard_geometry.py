import dataclasses

import numpy as np
import pytest

from yardplan.model import InputError
from yardplan.terminal import Yard


def drive(yard, origin, destination):
    names = yard.location_names
    return yard.travel()[names.index(origin), names.index(destination)]


@pytest.mark.parametrize(
    ("origin", "destination", "metres"),
    [
        ("D1", "D1", 0),
        ("D1", "P1-1", 100),
        ("D1", "P3-11", 100 + 2 * 42.9768 + 10 * 3.6576),
        # Out to the middle of the road, along it, and back in.
        ("D1", "D2", 2 * (48.4632 - 3.9624) + 3.6576),
        ("P2-1", "P2-6", 2 * (26.8224 - 3.9624) + 5 * 3.6576),
        ("P1-1", "P2-1", 2 * (26.8224 - 3.9624) + 42.9768),
    ],
)
def test_drives_follow_table_5(origin, destination, metres):
    assert drive(Yard(20, 3), origin, destination) == np.ceil(metres / 5)


def test_a_move_is_coupling_a_loaded_drive_and_uncoupling():
    assert Yard(2, 1, parking_distance=90).move_seconds(0, 2) == 30 + 90 / 3 + 20


def test_travel_is_symmetric_and_no_detour_is_quicker():
    table = Yard(40, 3).travel()  # More rows than one block.
    assert np.array_equal(table, table.T)
    assert (table[:, :, None] + table[None, :, :] >= table[:, None, :]).all()


def test_positions_are_in_the_order_of_the_names():
    yard = Yard(2, 2, door_spacing=5)
    assert yard.location_names == ("D1", "D2", "P1-1", "P1-2", "P2-1", "P2-2")
    expected = [[0, 0], [5, 0], [0, 100], [3.6576, 100], [0, 142.9768], [3.6576, 142.9768]]
    assert yard.positions == pytest.approx(np.array(expected))


@pytest.mark.parametrize("name", [field.name for field in dataclasses.fields(Yard)][2:])
def test_every_dimension_changes_some_move(name):
    yard = Yard(6, 2)
    changed = dataclasses.replace(yard, **{name: 2 * getattr(yard, name)})
    places = np.arange(18)

    def times(of):
        return np.stack([of.travel(), of.move_seconds(places[:, None], places)])

    assert not np.array_equal(times(yard), times(changed))


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({"doors": 0}, "doors"),
        ({"doors": 2.5}, "doors"),
        ({"lines": -1}, "lines"),
        ({"doors": 10**6}, "limit"),
        ({"empty_speed": 0}, "empty_speed"),
        ({"coupling": -1}, "coupling"),
        ({"door_spacing": float("nan")}, "door_spacing"),
        ({"parking_apron": 3}, "parking_apron"),
    ],
)
def test_bad_dimensions_are_named(arguments, named):
    with pytest.raises(InputError, match=named):
        Yard(**({"doors": 2, "lines": 1} | arguments))


def test_all_bad_dimensions_are_named_at_once():
    with pytest.raises(InputError) as error:
        Yard(0, 0, loaded_speed="fast")
    assert len(error.value.faults) == 3


@pytest.mark.parametrize("origin", [-1, 4, 0.5, "D1"])
def test_a_move_needs_locations_of_the_yard(origin):
    with pytest.raises(InputError, match="origin"):
        Yard(2, 1).move_seconds(origin, 0)
