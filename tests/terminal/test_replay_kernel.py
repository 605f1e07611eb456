"""The kernel indexes without bounds checks, so it must refuse whatever does not fit."""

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
        "delays": np.zeros((1, 4)),
    }


def test_the_sound_arguments_give_the_results_worked_by_hand():
    arguments = retime_arguments()
    _replay.retime_trucks(**arguments)
    assert arguments["delays"].tolist() == [[9, 14, 10, 10]]


@pytest.mark.parametrize("name", retime_arguments())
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
def test_an_array_that_does_not_fit_is_refused(name, spoil):
    arguments = retime_arguments()
    arguments[name] = spoil(arguments[name])
    with pytest.raises((TypeError, ValueError, IndexError)):
        _replay.retime_trucks(**arguments)


@pytest.mark.parametrize("name", ["inbound", "outbound", "ahead"])
@pytest.mark.parametrize("position", [-2, 4, np.iinfo(np.intp).max])
def test_a_position_out_of_range_is_refused(name, position):
    arguments = retime_arguments()
    arguments[name][-1] = position
    with pytest.raises(IndexError):
        _replay.retime_trucks(**arguments)
