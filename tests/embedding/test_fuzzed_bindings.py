"""Whatever it is given, yardplan gives a proven plan or a plain refusal, and never crashes."""

import random
import subprocess
import sys
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

import yardplan as yp
from fuzz.bindings import (
    REFUSALS,
    Arguments,
    choose_doors,
    unaligned,
    use_core,
    use_public_functions,
)
from yardplan import _core

seeded = settings(derandomize=True, database=None, deadline=None)

SOUND = {
    "start": [0, 10, 40],
    "end": [5, 20, 45],
    "travel": [[0, 1, 2], [1, 0, 3], [2, 3, 0]],
    "weight": [1, 2, 3],
    "origin": [0, 1, 2],
    "destination": [2, 0, 1],
}
ANY_ARRAY = arrays.arrays(
    arrays.scalar_dtypes() | arrays.unicode_string_dtypes() | arrays.array_dtypes(),
    st.sampled_from([(3,), (3, 3)]) | arrays.array_shapes(min_dims=0, min_side=0, max_side=3),
)


@pytest.mark.parametrize("use", [use_public_functions, use_core, choose_doors])
def test_calls_with_a_few_spoilt_arguments(use):
    successes = []

    @settings(seeded, max_examples=400)
    @given(st.integers(0, 2**32))
    def run(seed):
        successes.append(use(Arguments(random.Random(seed).randrange)))

    run()
    assert 0.15 < np.mean(np.array(successes) > 0) < 0.85  # both outcomes are well tried


@settings(seeded, max_examples=300)
@given(st.sampled_from(list(SOUND)), ANY_ARRAY)
def test_any_array_in_a_problem_is_solved_or_refused_and_left_unchanged(name, array):
    before = array.tobytes()
    with suppress(*REFUSALS):
        yp.verify(yp.solve(yp.Problem(**SOUND | {name: array}), 2, "max-sum"))
    assert array.tobytes() == before
    assert array.flags.writeable


@settings(seeded, max_examples=200)
@given(st.sampled_from(["spotters", "forbidden", "forced", "floor", "objective"]), ANY_ARRAY)
def test_any_array_as_an_option_is_solved_or_refused(name, array):
    with suppress(*REFUSALS):
        assert yp.solve(yp.Problem(**SOUND), **{"spotters": 2, name: array}).optimal


@pytest.mark.parametrize("jobs", [0, 3])
def test_unaligned_arrays_are_accepted(jobs):
    times = unaligned(np.arange(float(jobs)))
    problem = yp.Problem(times, times, unaligned(np.zeros((jobs, jobs))))
    assert problem.start.tolist() == list(range(jobs))


def test_none_is_no_engine():
    with pytest.raises(TypeError):
        _core.Matcher.worst_link(None)


@pytest.mark.parametrize("size", ["50, 6", "200, 5, trucks=30_000"], ids=["short", "long"])
def test_python_exits_cleanly_while_a_daemon_thread_solves(size):
    code = f"""if True:
        import threading, time
        import yardplan as yp
        problem = yp.generate({size}).problem

        def solve_for_ever():
            while True:
                yp.solve(problem, 300, "max-sum")

        class SlowExit:
            def __del__(self, sleep=time.sleep):
                sleep(0.2)

        threading.Thread(target=solve_for_ever, daemon=True).start()
        time.sleep(0.2)
        time.slow_exit = SlowExit()
    """
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=60)
    assert (result.returncode, result.stderr) == (0, b"")
