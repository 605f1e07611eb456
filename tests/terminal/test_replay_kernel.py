"""The kernels index without bounds checks, so they must refuse whatever does not fit."""

import numpy as np
import pytest

from yardplan import _replay


def positions(*values):
    return np.array(values, dtype=np.intp)


def retime_arguments():
    return {
        "inbound": positions(0, 2),
        "outbound": positions(1, 3),
        "ahead": positions(-1, 1),
        "gap": np.array([0.0, 4.0]),
        "wait": np.array([1.0, 0.0]),
        "late": np.array([[10.0, 0.0]]),
        "slow": np.array([[5.0, 0.0]]),
        "shifts": np.zeros((1, 4)),
    }


def replay_arguments():
    return {
        "job": positions(0, 1),
        "predecessor": positions(-1, 0),
        "buffer": np.array([0.0, 3.0]),
        "shifts": np.array([[10.0, 2.0, 0.0, 0.0]]),
        "lateness": np.zeros((1, 4)),
    }


KERNELS = [(_replay.retime_trucks, retime_arguments), (_replay.replay_routes, replay_arguments)]
EVERY_ARGUMENT = [(kernel, make, name) for kernel, make in KERNELS for name in make()]


def test_the_sound_arguments_give_the_results_worked_by_hand():
    retime, replay = retime_arguments(), replay_arguments()
    _replay.retime_trucks(**retime)
    _replay.replay_routes(**replay)
    assert retime["shifts"].tolist() == [[9, 14, 10, 10]]
    assert replay["lateness"].tolist() == [[0, 5, 0, 0]]


@pytest.mark.parametrize(("kernel", "make", "name"), EVERY_ARGUMENT)
@pytest.mark.parametrize(
    "spoil",
    [
        lambda array: None,
        lambda array: array[:-1].copy(),
        lambda array: array[..., :-1].copy(),
        lambda array: array.astype(np.float32),
        lambda array: array[np.newaxis],
        lambda array: array[..., ::-1],
    ],
)
def test_an_array_that_does_not_fit_is_refused(kernel, make, name, spoil):
    arguments = make()
    arguments[name] = spoil(arguments[name])
    with pytest.raises((TypeError, ValueError, IndexError)):
        kernel(**arguments)


@pytest.mark.parametrize(
    ("kernel", "make", "name"),
    [case for case in EVERY_ARGUMENT if case[1]()[case[2]].dtype != float],
)
@pytest.mark.parametrize("position", [-2, 4, np.iinfo(np.intp).max])
def test_a_position_out_of_range_is_refused(kernel, make, name, position):
    arguments = make()
    arguments[name][-1] = position
    with pytest.raises(IndexError):
        kernel(**arguments)
