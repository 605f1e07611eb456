"""The paper's future work: delayed days under fixed plans, a dispatcher's rule and re-planning.

There are two kinds of day. The paper's have spotters to spare. Booked days have too few, and are
run both with and without doors in the loop, by which a late spotter delays the door in turn.
"""

from __future__ import annotations

import numpy as np

from yardplan.model import Floats, Plan, evaluate
from yardplan.solving import min_fleet, solve
from yardplan.study.dispatchers import Replanner, greedy
from yardplan.study.instances import draw_instance, lateness_columns, simulated_yard
from yardplan.study.live_day import Dispatcher, delayed, live_through
from yardplan.study.result_tables import ResultTable, Row, mean, mean_lateness, select
from yardplan.study.tasks import Task
from yardplan.terminal import Day, Measures
from yardplan.terminal.booked_days import booked_day

GREEDY = "greedy"
_FIXED_TIME_PLANS = ("max-min", "balanced", "expected-delay")
_NOTICE_MINUTES = 10
# Pairs of the minutes between steps and the minutes of notice.
_PAPER_PACES = ((15, 0), (5, 0), (5, _NOTICE_MINUTES))
_CHANGE_COSTS = {"re-planned": 0.0, "re-planned, few changes": None}
_SETTING = ("yard", "spotters", "doors_in_loop", "step", "notice")


def tasks(quick: bool, seed: int) -> list[Task]:
    paper = [
        Task(
            rolled_paper_day,
            ({"doors": 6, "lines": 2} if quick else simulated_yard(quick))
            | {"spotters": spotters, "instance": instance, "seed": seed},
        )
        for spotters in ((8,) if quick else (12, 30, 60))
        for instance in range(2 if quick else 5)
    ]
    size = {"jobs": 24, "hours": 1, "step": 5} if quick else {"jobs": 360, "hours": 23, "step": 1}
    booked = [
        Task(
            rolled_booked_day,
            size
            | {"spotters": spotters, "doors_in_loop": loop, "instance": instance, "seed": seed},
        )
        for loop in (False, True)
        for spotters in ((3,) if quick else (3, 4, 6))
        for instance in range(1 if quick else 3)
    ]
    return paper + booked


def rolled_paper_day(doors: int, lines: int, spotters: int, instance: int, seed: int) -> list[Row]:
    """Put every plan and dispatcher through the same single scenario of the worst case."""
    case = draw_instance(doors, lines, spotters, instance, seed, None)
    trial = _Trial(case.day, spotters, case.delay_seed, "paper")
    names = _FIXED_TIME_PLANS if spotters >= min_fleet(case.day.problem) else ()
    rows = [trial.fixed(name, case.plan(name)) for name in names]
    rows.append(trial.fixed("least-late", trial.plan))
    for step, notice in _PAPER_PACES:
        rows += trial.greedy(step, notice), trial.replanned("re-planned", step, notice)
    return rows


def rolled_booked_day(
    jobs: int, hours: float, step: int, spotters: int, doors_in_loop: bool, instance: int, seed: int
) -> list[Row]:
    """Likewise for a booked day. Every fleet works the same days and delays."""
    day_seed, delay_seed = np.random.SeedSequence([seed, jobs, instance]).generate_state(2).tolist()
    day = booked_day(jobs, day_seed, hours=hours, waits=doors_in_loop)
    trial = _Trial(day, spotters, delay_seed, "booked")
    return [
        trial.fixed("least-late", trial.plan),
        trial.greedy(step, _NOTICE_MINUTES),
        *(trial.replanned(name, step, _NOTICE_MINUTES) for name in _CHANGE_COSTS),
    ]


def summarise(rows: list[Row]) -> list[ResultTable]:
    means = mean_lateness(rows, *_SETTING, "plan")
    for row in means:
        setting = {key: row[key] for key in _SETTING}
        rival = select(means, **setting, plan=GREEDY)
        has_ratio = rival and rival[0]["awl"] > 0
        row["awl_to_greedy"] = row["awl"] / rival[0]["awl"] if has_ratio else None
        own = select(rows, **setting, plan=row["plan"])
        row["changes"] = None if own[0]["changes"] is None else mean(own, "changes")
    title = "Lateness in minutes under fixed plans, greedy dispatch and re-planning"
    return [ResultTable("rolling_means", means, title)]


class _Trial:
    """One day, one fleet and one scenario. Steps and notice are in minutes."""

    def __init__(self, day: Day, spotters: int, delay_seed: int, yard: str) -> None:
        self._day, self._spotters, self._yard = day, spotters, yard
        self._delays = day.sample_delays(1, delay_seed)[0]
        self.plan = solve(day.problem, spotters, "least-late")

    def fixed(self, name: str, plan: Plan) -> Row:
        """Each spotter keeps to its route, however long it must wait for a truck."""
        truth = delayed(self._day, self._day.problem.start + self._delays)
        return self._row(f"fixed {name}", evaluate(truth, plan.routes).lateness, None, None)

    def greedy(self, step: int, notice: int) -> Row:
        return self._row(GREEDY, self._lived(greedy, step, notice), step, notice)

    def replanned(self, name: str, step: int, notice: int) -> Row:
        replanner = Replanner(self.plan, _CHANGE_COSTS[name])
        lateness = self._lived(replanner, step, notice)
        return self._row(name, lateness, step, notice) | {"changes": replanner.changes}

    def _lived(self, dispatcher: Dispatcher, step: int, notice: int) -> Floats:
        return live_through(
            self._day, self._delays, self._spotters, dispatcher, 60 * step, 60 * notice
        )

    def _row(self, plan: str, lateness: Floats, step: int | None, notice: int | None) -> Row:
        measures = Measures(self._day)
        measures.add(lateness[np.newaxis])
        return {
            "yard": self._yard,
            "doors_in_loop": bool(self._day.problem.waits_for),
            "step": step,
            "notice": notice,
            "plan": plan,
            **lateness_columns(measures.result()),
            "changes": None,
        }
