"""Units of work: run on any executor, saved as they finish, and never run twice."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, as_completed
from pathlib import Path
from typing import Any, NamedTuple

import yardplan
from yardplan.files import FORMAT_VERSION, replace_files
from yardplan.model import InfeasibleError
from yardplan.study.result_tables import Row


class Task(NamedTuple):
    """A call whose rows depend on its arguments alone, wherever and whenever it is made."""

    function: Callable[..., list[Row]]
    arguments: dict[str, Any]

    @property
    def name(self) -> str:
        return "-".join([self.function.__name__, *map(str, self.arguments.values())])


class Outcome(NamedTuple):
    """The rows of a task; or, if its instance is infeasible, none and the fleet that it needs."""

    rows: list[Row]
    spotters_needed: int | None = None


def run_tasks(
    tasks: Sequence[Task],
    executor: Executor,
    folder: Path,
    progress: Callable[[float], None] | None = None,
) -> dict[str, Outcome]:
    """Return the outcome of each task by its name, running those not yet saved in ``folder``."""
    outcomes = {task.name: saved for task in tasks if (saved := _load(task, folder))}
    pending: dict[Future[Outcome], Task] = {}
    try:
        for task in tasks:
            if task.name not in outcomes:
                # In two pieces, because Dask looks inside a tuple for further calls to make.
                pending[executor.submit(_perform, task.function, task.arguments)] = task
        for future in as_completed(pending):
            task = pending[future]
            outcomes[task.name] = future.result()
            _save(task, outcomes[task.name], folder)
            if progress:
                progress(len(outcomes) / len(tasks))
    except BrokenExecutor:
        raise  # It is failing the other futures itself, and would trip over a cancelled one.
    except BaseException:
        # One by one, because Dask's executor does not take shutdown(cancel_futures=True).
        for future in reversed(pending):
            future.cancel()
        raise
    return outcomes


def _perform(function: Callable[..., list[Row]], arguments: dict[str, Any]) -> Outcome:
    try:
        return Outcome(function(**arguments))
    except InfeasibleError as error:
        return Outcome([], error.spotters_needed)


def _stamp(task: Task) -> Row:
    return {
        "format_version": FORMAT_VERSION,
        "yardplan": yardplan.__version__,
        "arguments": task.arguments,
    }


def _save(task: Task, outcome: Outcome, folder: Path) -> None:
    record = {**_stamp(task), "outcome": outcome._asdict()}
    replace_files({folder / f"{task.name}.json": json.dumps(record, allow_nan=False)})


def _load(task: Task, folder: Path) -> Outcome | None:
    """A file that is damaged, or from another version, only means that the task is run again."""
    try:
        record = json.loads((folder / f"{task.name}.json").read_bytes())
        if all(record[key] == value for key, value in _stamp(task).items()):
            return Outcome(**record["outcome"])
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        pass
    return None
