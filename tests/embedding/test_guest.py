"""yardplan inside someone else's process."""

import signal
import subprocess
import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import yardplan as yp
from yardplan import _core
from yardplan.model import native_day, vector_width
from yardplan.solving.exact.networks import network_of
from yardplan.solving.links import link_rules
from yardplan.solving.watch import Watch

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc or sets a limit")


def run(code):
    words = [sys.executable, "-W", "error", "-c", textwrap.dedent(code)]
    result = subprocess.run(words, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


@pytest.fixture(scope="module")
def long_day():
    return yp.generate(200, 5, trucks=30_000).problem


@pytest.fixture
def long_solve(long_day):
    """An engine whose solve takes seconds, during which no Python code of ours runs."""
    cost = _core.LinkCost(_core.CostKind.buffer_gain)
    rules = link_rules(long_day, 300)
    network = network_of(native_day(long_day, rules.fleet), rules, Watch())
    return _core.Assignment(network, cost, vector_width())


def test_the_import_loads_only_numpy_and_leaves_no_trace():
    output = run("""
        import logging, sys, threading
        import numpy
        before = set(sys.modules)
        from yardplan import *
        loaded = {name.partition(".")[0] for name in set(sys.modules) - before}
        foreign = loaded - sys.stdlib_module_names - {"numpy", "yardplan"}
        print([name for name in foreign if "cython" not in name and "sysconfig" not in name])
        root = logging.root
        print(root.handlers, list(root.manager.loggerDict), threading.active_count())
    """)
    assert output == "[]\n[] [] 1\n"


def test_solves_in_many_threads_give_the_serial_results():
    problem = yp.generate(50, 6).problem
    tasks = [(m, o) for m in range(40, 60) for o in ("max-min", "max-sum", "balanced")]

    def routes(task):
        return yp.solve(problem, *task).routes

    with ThreadPoolExecutor(8) as threads:
        assert list(threads.map(routes, tasks)) == list(map(routes, tasks))


def test_other_threads_run_while_the_core_works(long_solve):
    """With the interpreter's own switching all but off, only a released GIL lets them."""
    begun, seen = threading.Event(), threading.Event()
    witness = threading.Thread(target=lambda: begun.wait() and seen.set())

    def watch(done):
        raise yp.StoppedError(f"seen: {seen.is_set()}")

    witness.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)
    try:
        begun.set()
        with pytest.raises(yp.StoppedError, match="seen: True"):
            long_solve.solve(0, watch)
    finally:
        sys.setswitchinterval(interval)
        witness.join()


def test_ctrl_c_interrupts_the_core(long_solve):
    interrupt = threading.Timer(0.1, signal.raise_signal, [signal.SIGINT])
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        interrupt.start()
        with pytest.raises(KeyboardInterrupt):
            long_solve.solve(0, None)
    finally:
        interrupt.join()
        signal.signal(signal.SIGINT, handler)
    with pytest.raises(RuntimeError, match="no solve has finished"):
        long_solve.sources()


@pytest.mark.parametrize("objective", ["max-sum", "max-min", "balanced"])
def test_a_cancelled_solve_offers_a_plan_that_is_not_called_optimal(long_day, objective):
    cancel = threading.Event()

    def progress(done):
        if done > 0.02:
            cancel.set()

    with pytest.raises(yp.StoppedError, match="cancelled") as stop:
        yp.solve(long_day, 300, objective, cancel=cancel, progress=progress)
    assert not stop.value.plan.optimal
    assert not stop.value.plan.impossible
    with pytest.raises(yp.ProofError):
        yp.verify(stop.value.plan)


@pytest.mark.parametrize("function", [yp.solve, yp.pareto])
def test_a_time_limit_of_zero_stops_before_any_plan(worked_example, function):
    with pytest.raises(yp.StoppedError, match="time limit of 0 s") as stop:
        function(worked_example, 2, time_limit=0)
    assert stop.value.plan is None


def test_progress_rises_to_one():
    reports = []
    yp.solve(yp.generate(200, 5, trucks=5000).problem, 300, "balanced", progress=reports.append)
    assert reports == sorted(reports)
    assert (reports[0], reports[-1]) == (0, 1)


def test_an_error_in_the_callback_comes_out_as_it_is(long_day):
    with pytest.raises(ZeroDivisionError):
        yp.solve(long_day, 300, "max-sum", progress=lambda done: 1 / (done < 0.03))


@linux_only
def test_running_out_of_memory_raises_memory_error():
    output = run("""
        import pathlib, resource
        import numpy as np
        import yardplan as yp
        start = np.arange(20_000.0)
        problem = yp.Problem(start, start, 0)
        pages = int(pathlib.Path("/proc/self/statm").read_text().split()[0])
        limit = pages * resource.getpagesize() + 2**28
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
        try:
            yp.solve(problem, 1, "expected-delay", delays=np.zeros((1, 20_000)))
        except MemoryError:
            print(yp.min_fleet(problem))
    """)
    assert output == "1\n"


@linux_only
def test_memory_does_not_grow_over_10000_solves_of_which_half_fail():
    output = run("""
        import gc, pathlib, resource
        import yardplan as yp
        day = yp.generate(10, 3).problem
        failing = [{"spotters": 1}, {"floor": -1}, {"time_limit": 0},
                   {"objective": "least-cost", "link_cost": lambda *_: float("nan")}]
        passing = [{"objective": name} for name in ("max-min", "max-sum", "balanced", "feasible")]

        def memory_after(rounds):
            failures = 0
            for options in (failing + passing) * rounds:
                problem = yp.Problem(day.start, day.end, day.travel, origin=day.origin,
                                     destination=day.destination)
                try:
                    yp.solve(problem, **{"spotters": 20} | options)
                except (yp.InputError, yp.InfeasibleError, yp.StoppedError):
                    failures += 1
            assert failures == 4 * rounds
            gc.collect()
            pages = int(pathlib.Path("/proc/self/statm").read_text().split()[1])
            return pages * resource.getpagesize()

        before = memory_after(1250)  # the interpreter's own tables grow once
        print(memory_after(1250) - before)
    """)
    assert int(output) < 100_000  # 10 bytes a solve


@linux_only
def test_a_table_of_locations_builds_no_square_array():
    output = run("""
        import resource
        import yardplan as yp
        problem = yp.generate(50, 4, trucks=5000, mean_interarrival=77).problem
        before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        for objective in ("max-min", "max-sum", "balanced"):
            yp.solve(problem, 100, objective)
        print((resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) * 1024)
    """)
    assert int(output) < 10_000**2 / 4  # one of doubles would take 32 times as much
