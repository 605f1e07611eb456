"""The kinds of day on which the engine is slowest: many ties, or no spotter to spare."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import workloads
import yardplan as yp


def equal_weights(day):
    return replace(day, weight=np.ones_like(day.weight))


def least_fleet(day):
    return replace(day, spotters=yp.min_fleet(day.problem()))


def equal_weights_and_least_fleet(day):
    return equal_weights(least_fleet(day))


def thirds_and_one_drive(day):
    return replace(day, weight=np.full_like(day.weight, 1 / 3), travel=np.full_like(day.travel, 60))


@pytest.mark.parametrize("jobs", [2000, 10_000])
@pytest.mark.parametrize(
    ("objective", "change"),
    [
        ("max-sum", equal_weights),
        ("max-sum", equal_weights_and_least_fleet),
        ("max-sum", thirds_and_one_drive),
        ("balanced", least_fleet),
    ],
)
def test_slow_input(timed, objective, change, jobs):
    day = change(workloads.yard(300, "text", jobs=jobs))
    yp.verify(timed(partial(day.solve, objective), "slow inputs", solver="yardplan"))
