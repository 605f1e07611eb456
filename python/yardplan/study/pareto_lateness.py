"""Fig. 12: the Pareto frontier of one day, and the lateness of each plan on it."""

from __future__ import annotations

from yardplan.solving import pareto
from yardplan.study.instances import draw_instance, lateness_columns
from yardplan.study.result_tables import MEASURES, ResultTable, Row
from yardplan.study.tasks import Task
from yardplan.terminal import simulate


def tasks(quick: bool, seed: int) -> list[Task]:
    if quick:
        size = {"doors": 10, "lines": 3, "spotters": 18, "step": 50, "runs": 20}
    else:
        size = {"doors": 50, "lines": 5, "spotters": 150, "step": 10, "runs": 1000}
    return [Task(simulated_frontier, {**size, "instance": 0, "seed": seed})]


def simulated_frontier(
    doors: int, lines: int, spotters: int, step: float, runs: int, instance: int, seed: int
) -> list[Row]:
    case = draw_instance(doors, lines, spotters, instance, seed, None)
    delays = case.day.sample_delays(runs, case.delay_seed)
    return [
        {"f_min": plan.buffer_min, "f_sum": plan.buffer_sum}
        | lateness_columns(simulate(case.day, plan, delays))
        for plan in pareto(case.day.problem, spotters, step)
    ]


def summarise(rows: list[Row]) -> list[ResultTable]:
    ends = [{key: row[key] for key in ("f_min", "f_sum", *MEASURES)} for row in (rows[0], rows[-1])]
    return [ResultTable("frontier_ends", ends, f"The two ends of a frontier of {len(rows)} plans")]
