"""Section 4.2: objective values and run times on 360 instances, beside the paper's Table 3."""

from __future__ import annotations

import csv
import statistics
import time
from importlib import resources

from yardplan.model import Plan, Spotter
from yardplan.solving import solve
from yardplan.study.instances import TABLE3_INTERARRIVAL, draw_instance
from yardplan.study.result_tables import ResultTable, Row, mean, select
from yardplan.study.tasks import Task

_SIZE = ("doors", "lines", "spotters")
_PAPER_COLUMN = {
    "max_sum_seconds": "max_sum_cpu_s",
    "max_sum_f_sum": "max_sum_f_sum",
    "max_sum_f_min": "max_sum_f_min",
    "max_min_seconds": "max_min_cpu_s",
    "max_min_f_sum": "max_min_f_sum",
    "max_min_f_min": "max_min_f_min",
    "first_jobs_f_sum": "max_min_f_sum",
    "first_jobs_f_min": "max_min_f_min",
}


def paper_table() -> list[Row]:
    """Table 3 of Tadumadze, Boysen and Emde (2020), which is licensed under CC BY 4.0."""
    text = resources.files("yardplan.study").joinpath("table3.csv").read_text(encoding="utf-8")
    return [
        {key: float(cell) if "." in cell else int(cell) for key, cell in row.items()}
        for row in csv.DictReader(text.splitlines())
    ]


def tasks(quick: bool, seed: int) -> list[Task]:
    return [
        Task(timed_solves, {**_size(row), "instance": instance, "seed": seed})
        for row in paper_table()
        if not quick or (row["doors"] == 20 and row["lines"] <= 3)
        for instance in range(2 if quick else 10)
    ]


def timed_solves(doors: int, lines: int, spotters: int, instance: int, seed: int) -> list[Row]:
    problem = draw_instance(doors, lines, spotters, instance, seed, TABLE3_INTERARRIVAL).day.problem
    row: Row = {"jobs": len(problem)}
    for objective in ("max-sum", "max-min"):
        began = time.perf_counter()
        plan = solve(problem, spotters, objective)
        prefix = objective.replace("-", "_")
        row |= {f"{prefix}_seconds": time.perf_counter() - began, **_values(prefix, plan)}
    # The first buffer of a spotter with a time of its own counts in F_min.
    from_dawn = [Spotter(str(number), available=0) for number in range(spotters)]
    return [row | _values("first_jobs", solve(problem, from_dawn, "max-min"))]


def summarise(rows: list[Row]) -> list[ResultTable]:
    means = []
    for paper in paper_table():
        if solved := select(rows, **_size(paper)):
            ours = {key: mean(solved, key) for key in _PAPER_COLUMN}
            theirs = {f"paper_{key}": paper[key] for key in _PAPER_COLUMN.values()}
            means.append(
                {**_size(paper), "jobs": paper["jobs"], "days": len(solved)} | ours | theirs
            )
    beside = [
        {key: row[key] for key in ("doors", "jobs", "spotters", "days")}
        | {
            "f_sum": row["max_sum_f_sum"],
            "paper_f_sum": row["paper_max_sum_f_sum"],
            "f_min": row["max_min_f_min"],
            "f_min_first_jobs": row["first_jobs_f_min"],
            "paper_f_min": row["paper_max_min_f_min"],
        }
        for row in means
    ]
    fit = [
        _deviation(means, "F_sum of max-sum", "max_sum_f_sum"),
        _deviation(means, "F_min of max-min, first jobs counted", "first_jobs_f_min"),
        _deviation(means, "F_min of max-min, as defined", "max_min_f_min"),
    ]
    return [
        ResultTable("table3_means", means),
        ResultTable("table3_optima", beside, "Table 3: the optimum of each objective"),
        ResultTable(
            "table3_fit", fit, "Table 3: deviation from the paper over its rows, in percent"
        ),
    ]


def _size(row: Row) -> Row:
    return {key: row[key] for key in _SIZE}


def _values(prefix: str, plan: Plan) -> Row:
    return {f"{prefix}_f_sum": plan.buffer_sum, f"{prefix}_f_min": plan.buffer_min}


def _deviation(means: list[Row], label: str, key: str) -> Row:
    percent = [100 * abs(row[key] / row[f"paper_{_PAPER_COLUMN[key]}"] - 1) for row in means]
    return {
        "value": label,
        "mean": statistics.mean(percent),
        "median": statistics.median(percent),
        "worst": max(percent),
    }
