import json
import os
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor

import pytest

from yardplan.model import Problem
from yardplan.solving import solve
from yardplan.study import local_processes
from yardplan.study.tasks import Outcome, Task, run_tasks


class Counting(ThreadPoolExecutor):
    submitted = 0

    def submit(self, *call):
        self.submitted += 1
        return super().submit(*call)


def square(number):
    return [{"square": number**2}]


def three_jobs_at_once(spotters):
    solve(Problem([0, 0, 0], [9, 9, 9], 0), spotters)
    return [{"solved": True}]


TASKS = [Task(square, {"number": number}) for number in range(10)]
SQUARES = {f"square-{number}": Outcome([{"square": number**2}]) for number in range(10)}


def test_an_interrupted_study_keeps_what_it_finished(tmp_path):
    def interrupt(fraction):
        if fraction >= 0.4:
            raise KeyboardInterrupt

    with Counting(1) as executor, pytest.raises(KeyboardInterrupt):
        run_tasks(TASKS, executor, tmp_path, interrupt)
    fractions = []
    with Counting(1) as executor:
        assert run_tasks(TASKS, executor, tmp_path, fractions.append) == SQUARES
    assert executor.submitted == 6
    assert fractions == [0.5, 0.6, 0.7, 0.8, 0.9, 1]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: text[:20],
        lambda text: "[]",
        lambda text: "{}",
        lambda text: json.dumps(json.loads(text) | {"yardplan": "0.0.1"}),
        lambda text: json.dumps(json.loads(text) | {"format_version": 0}),
    ],
)
def test_a_damaged_or_outdated_result_is_made_again(tmp_path, spoil):
    with Counting(1) as executor:
        run_tasks(TASKS, executor, tmp_path)
        saved = tmp_path / "square-3.json"
        saved.write_text(spoil(saved.read_text()))
        assert run_tasks(TASKS, executor, tmp_path) == SQUARES
    assert executor.submitted == 11


def test_an_infeasible_instance_is_kept_with_the_fleet_that_it_needs(tmp_path):
    tasks = [Task(three_jobs_at_once, {"spotters": spotters}) for spotters in (2, 3)]
    with Counting(1) as executor:
        fresh, resumed = (run_tasks(tasks, executor, tmp_path) for _ in range(2))
    assert fresh == resumed
    assert fresh["three_jobs_at_once-2"] == Outcome([], spotters_needed=3)
    assert fresh["three_jobs_at_once-3"].rows == [{"solved": True}]


def test_any_other_failure_is_raised_and_not_saved(tmp_path):
    with Counting(1) as executor, pytest.raises(TypeError):
        run_tasks([Task(square, {"number": "three"})], executor, tmp_path)
    assert not list(tmp_path.iterdir())


def test_an_interrupt_withdraws_the_work_that_has_not_begun(tmp_path):
    futures = []

    class Stalled(Executor):
        def submit(self, *_):
            if len(futures) == 5:
                raise KeyboardInterrupt
            futures.append(Future())
            return futures[-1]

    with pytest.raises(KeyboardInterrupt):
        run_tasks(TASKS, Stalled(), tmp_path)
    assert [future.cancelled() for future in futures] == [True] * 5


def lose_worker(number):
    os._exit(number)


def test_a_lost_worker_ends_the_run(tmp_path):
    tasks = [Task(lose_worker, {"number": number}) for number in range(1, 500)]
    with local_processes(1) as executor, pytest.raises(BrokenExecutor):
        run_tasks(tasks, executor, tmp_path)
