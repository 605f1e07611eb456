"""Beyond the paper: what expected-delay is worth when the real delays are not the assumed ones."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardplan.solving import solve
from yardplan.study.instances import TRAINING_RUNS, draw_instance, lateness_columns, simulated_yard
from yardplan.study.result_tables import ResultTable, Row, groups, mean_lateness
from yardplan.study.tasks import Task
from yardplan.terminal import WORST_CASE, Day, Disturbance, simulate


class _Delays(NamedTuple):
    late_arrival: Disturbance | None
    slow_handling: Disturbance | None
    by_truck: bool = True

    def sample(self, day: Day, runs: int, seed: int) -> NDArray[np.float64]:
        source = day if self.by_truck else Day(day.problem)
        return source.sample_delays(runs, seed, self.late_arrival, self.slow_handling)


_DELAYS = {
    "worst": _Delays(WORST_CASE, WORST_CASE),
    "mild": _Delays((0.05, 1200), (0.05, 1200)),
    "severe": _Delays((0.4, 7200), (0.4, 7200)),
    "late only": _Delays(WORST_CASE, None),
    "slow only": _Delays(None, WORST_CASE),
    "independent": _Delays(WORST_CASE, WORST_CASE, by_truck=False),
}
_SHORT_HISTORY = 20


def tasks(quick: bool, seed: int) -> list[Task]:
    size = {"spotters": 14, "runs": 10} if quick else {"spotters": 60, "runs": 200}
    return [
        Task(misjudged_delays, simulated_yard(quick) | size | {"instance": instance, "seed": seed})
        for instance in range(2 if quick else 10)
    ]


def misjudged_delays(
    doors: int, lines: int, spotters: int, runs: int, instance: int, seed: int
) -> list[Row]:
    case = draw_instance(doors, lines, spotters, instance, seed, None)
    day = case.day
    assumed = {
        name: delays.sample(day, TRAINING_RUNS, case.planning_seed)
        for name, delays in _DELAYS.items()
    }
    assumed[f"worst, {_SHORT_HISTORY} scenarios"] = assumed["worst"][:_SHORT_HISTORY]
    plans = {name: case.plan(name) for name in ("max-min", "balanced")} | {
        f"assumes {name}": solve(day.problem, spotters, "expected-delay", delays=delays)
        for name, delays in assumed.items()
    }
    real = {name: delays.sample(day, runs, case.delay_seed) for name, delays in _DELAYS.items()}
    return [
        {"plan": plan_name, "real": real_name, **lateness_columns(simulate(day, plan, delays))}
        for plan_name, plan in plans.items()
        for real_name, delays in real.items()
    ]


def summarise(rows: list[Row]) -> list[ResultTable]:
    means = mean_lateness(rows, "plan", "real")
    awl = [plan | {row["real"]: row["awl"] for row in own} for plan, own in groups(means, "plan")]
    return [
        ResultTable("mismatch_means", means),
        ResultTable("mismatch_awl", awl, "AWL in minutes under each kind of real delays"),
    ]
