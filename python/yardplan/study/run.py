"""A whole study: run the experiments, then write their tables and figures."""

from __future__ import annotations

from collections.abc import Callable, Collection
from concurrent.futures import Executor
from pathlib import Path
from typing import Protocol

from yardplan.files import replace_files, table_file
from yardplan.model import InputError, whole_number
from yardplan.reporting import require_extra
from yardplan.study import joint_doors, mismatch, pareto_lateness, robustness, rolling, table3
from yardplan.study.result_tables import ResultTable, Row
from yardplan.study.tasks import Task, run_tasks


class Experiment(Protocol):
    def tasks(self, quick: bool, seed: int) -> list[Task]:
        """One task for each instance."""

    def summarise(self, rows: list[Row]) -> list[ResultTable]:
        """Condense the rows of the feasible instances, which hold their task's arguments too."""


EXPERIMENTS: dict[str, Experiment] = {
    "table3": table3,
    "robustness": robustness,
    "frontier": pareto_lateness,
    "mismatch": mismatch,
    "rolling": rolling,
    "doors": joint_doors,
}


def run_study(
    folder: Path,
    executor: Executor,
    *,
    experiments: Collection[str] = tuple(EXPERIMENTS),
    quick: bool = False,
    seed: int = 0,
    figures: bool = True,
    progress: Callable[[float], None] | None = None,
) -> list[ResultTable]:
    """Run experiments on any executor, write CSV and PNG files to ``folder``, return the tables.

    Each instance is saved under ``folder/finished`` as it ends, and a later call carries on from
    there. Apart from the measured seconds, the results do not depend on the executor.
    """
    if unknown := sorted(set(experiments) - set(EXPERIMENTS)):
        raise InputError(f"experiments holds {unknown}; choose from {', '.join(EXPERIMENTS)}")
    if figures:
        require_extra("plot")
    seed = whole_number("seed", seed)
    tasks = {
        name: experiment.tasks(quick, seed)
        for name, experiment in EXPERIMENTS.items()
        if name in experiments
    }
    (folder / "finished").mkdir(parents=True, exist_ok=True)
    every_task = [task for own in tasks.values() for task in own]
    outcomes = run_tasks(every_task, executor, folder / "finished", progress)

    tables: list[ResultTable] = []
    counts = []
    for name, own in tasks.items():
        rows = [task.arguments | row for task in own for row in outcomes[task.name].rows]
        infeasible = [
            task.arguments | {"spotters_needed": outcomes[task.name].spotters_needed}
            for task in own
            if not outcomes[task.name].rows
        ]
        tables += ResultTable(name, rows), ResultTable(f"{name}_infeasible", infeasible)
        tables += EXPERIMENTS[name].summarise(rows) if rows else []
        counts.append({"experiment": name, "instances": len(own), "infeasible": len(infeasible)})
    tables.append(
        ResultTable("instances", counts, "Instances; the means leave out the infeasible ones")
    )
    _write(folder, tables, figures)
    return tables


def _write(folder: Path, tables: list[ResultTable], figures: bool) -> None:
    files = {}
    for name, rows, _ in tables:
        path = folder / f"{name}.csv"
        # Even an empty table is written, so that none is left over from an earlier run.
        headers = list(dict.fromkeys(key for row in rows for key in row)) or ["instance"]
        files[path] = table_file(headers, [list(map(row.get, headers)) for row in rows], path)
    if figures:
        from yardplan.study.figures import draw_figures

        files |= {folder / name: image for name, image in draw_figures(tables).items()}
    replace_files(files)
