"""The paper's future work: a delayed day re-planned in rolling steps, beside fixed plans."""

from __future__ import annotations

import numpy as np

from yardplan.study.dispatch import roll_through
from yardplan.study.instances import draw_instance, lateness_columns, simulated_yard
from yardplan.study.result_tables import ResultTable, Row, mean_lateness, select
from yardplan.study.tasks import Task
from yardplan.terminal import Measures, simulate

_FIXED_PLANS = ("max-min", "balanced", "expected-delay")
_STEP_MINUTES = (15, 5)


def tasks(quick: bool, seed: int) -> list[Task]:
    return [
        Task(
            rolled_day,
            simulated_yard(quick) | {"spotters": spotters, "instance": instance, "seed": seed},
        )
        for spotters in ((12,) if quick else (30, 60))
        for instance in range(2 if quick else 10)
    ]


def rolled_day(doors: int, lines: int, spotters: int, instance: int, seed: int) -> list[Row]:
    """Put every plan through the same single scenario of the worst case."""
    case = draw_instance(doors, lines, spotters, instance, seed, None)
    delays = case.day.sample_delays(1, case.delay_seed)
    plans = {name: case.plan(name) for name in _FIXED_PLANS}
    rows = [
        {"plan": f"fixed {name}", **lateness_columns(simulate(case.day, plan, delays))}
        | {"steps": 0, "short_steps": 0}
        for name, plan in plans.items()
    ]
    for minutes in _STEP_MINUTES:
        rolled = roll_through(case.day, plans["balanced"], delays[0], minutes * 60)
        measures = Measures(case.day)
        measures.add(rolled.lateness[np.newaxis])
        rows.append(
            {"plan": f"re-planned every {minutes} min", **lateness_columns(measures.result())}
            | {"steps": rolled.steps, "short_steps": rolled.short_steps}
        )
    return rows


def summarise(rows: list[Row]) -> list[ResultTable]:
    means = mean_lateness(rows, "spotters", "plan")
    for row in means:
        own = select(rows, spotters=row["spotters"], plan=row["plan"])
        row |= {key: sum(day[key] for day in own) for key in ("steps", "short_steps")}
    return [ResultTable("rolling_means", means, "Lateness in minutes, fixed and re-planned")]
