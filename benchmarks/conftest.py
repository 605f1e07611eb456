import time

import numpy as np
import pytest

_YARDSTICK = np.random.default_rng(0).random(40_000)


def time_yardstick():
    """Fixed work, a little of it in Python. Noise on the machine slows it as it does the solver."""
    began = time.perf_counter()
    np.argsort(_YARDSTICK, kind="stable")
    sum(range(40_000))
    return time.perf_counter() - began


@pytest.fixture
def timed(benchmark):
    """Times a function for about a second, with a run of the yardstick before each round."""

    def run(function, group, **labels):
        benchmark.group = group  # read when the timing starts
        began = time.perf_counter()
        function()
        once = time.perf_counter() - began
        yardsticks = []
        result = benchmark.pedantic(
            function,
            setup=lambda: yardsticks.append(time_yardstick()),
            rounds=int(np.clip(0.7 / once, 1, 40)),
        )
        benchmark.extra_info.update(labels, yardstick=float(np.median(yardsticks)))
        return result

    return run
