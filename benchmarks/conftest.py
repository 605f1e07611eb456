import time
from pkgutil import resolve_name

import numpy as np
import pytest

_YARDSTICK = np.random.default_rng(0).random(40_000)
SECONDS_OF_ROUNDS = 0.5


def pytest_configure(config):
    config.addinivalue_line("markers", "tracked: track.py holds this benchmark to a baseline")


def time_yardstick(clock):
    """Fixed work, a little of it in Python. Noise on the machine slows it as it does the solver."""
    began = clock()
    np.argsort(_YARDSTICK, kind="stable")
    sum(range(40_000))
    return clock() - began


def rounds_for(function):
    began = time.perf_counter()
    function()
    return int(np.clip(SECONDS_OF_ROUNDS / (time.perf_counter() - began), 1, 40))


@pytest.fixture
def timed(benchmark, pytestconfig):
    """Times a function, with a run of the yardstick before each round.

    A first call sets the number of rounds. A function that is known to be `slow` runs only once.
    """
    clock = resolve_name(pytestconfig.getoption("benchmark_timer"))

    def run(function, group, slow=False, **labels):
        benchmark.group = group  # read when the timing starts
        yardsticks = [time_yardstick(clock) for _ in range(4)]
        result = benchmark.pedantic(
            function,
            setup=lambda: yardsticks.append(time_yardstick(clock)),
            rounds=1 if slow else rounds_for(function),
        )
        benchmark.extra_info.update(labels, yardstick=float(np.median(yardsticks)))
        return result

    return run
