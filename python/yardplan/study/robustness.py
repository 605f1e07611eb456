"""Section 4.4: the lateness of each plan, on 90 instances under 54 kinds of disturbance."""

from __future__ import annotations

from itertools import product

from yardplan.study.instances import (
    PLANS,
    TABLE3_INTERARRIVAL,
    draw_instance,
    lateness_columns,
    simulated_yard,
)
from yardplan.study.result_tables import ResultTable, Row, mean_lateness, select
from yardplan.study.tasks import Task
from yardplan.terminal import Measures, replay

KINDS = ("late arrival", "slow handling", "both")
PERCENTS = (5, 10, 20)
MINUTES = (10, 20, 30, 40, 50, 60)
WORST = {"kind": "both", "percent": 20, "minutes": 60}

_SHORT_FLEET = 20  # Often too few for the day, so the comparison of objectives leaves it out.


def tasks(quick: bool, seed: int) -> list[Task]:
    return [
        Task(
            simulated_plans,
            simulated_yard(quick)
            | {"spotters": spotters, "instance": instance, "seed": seed}
            | {"arrivals": arrivals, "runs": 5 if quick else 100},
        )
        for arrivals in ("text", "table3")
        for spotters in ((4, 12, 16) if quick else range(20, 101, 10))
        for instance in range(2 if quick else 10)
    ]


def simulated_plans(
    doors: int, lines: int, spotters: int, instance: int, seed: int, arrivals: str, runs: int
) -> list[Row]:
    """Every disturbance at the arrival rate of the text; only the worst at that of Table 3."""
    as_in_text = arrivals == "text"
    interarrival = None if as_in_text else TABLE3_INTERARRIVAL
    case = draw_instance(doors, lines, spotters, instance, seed, interarrival)
    plans = {name: case.plan(name) for name in PLANS}
    rows = []
    for kind, percent, minutes in product(KINDS, PERCENTS, MINUTES):
        scenario = {"kind": kind, "percent": percent, "minutes": minutes}
        if not as_in_text and scenario != WORST:
            continue
        disturbance = percent / 100, minutes * 60
        delays = case.day.sample_delays(
            runs,
            case.delay_seed,
            late_arrival=None if kind == "slow handling" else disturbance,
            slow_handling=None if kind == "late arrival" else disturbance,
        )
        for name, plan in plans.items():
            measures = Measures(case.day)
            measures.add(replay(plan, delays))
            rows.append({**scenario, "plan": name, **lateness_columns(measures.result())})
    return rows


def summarise(rows: list[Row]) -> list[ResultTable]:
    as_in_text = select(rows, arrivals="text")
    worst = select(rows, **WORST)
    ample = [row for row in worst if row["spotters"] != _SHORT_FLEET]
    objectives = mean_lateness(ample, "arrivals", "plan")
    for row in objectives:
        (max_min,) = select(objectives, arrivals=row["arrivals"], plan="max-min")
        row["awl_to_max_min"] = row["awl"] / max_min["awl"]
    return [
        ResultTable("lateness_by_disturbance", mean_lateness(as_in_text, *WORST, "plan")),
        ResultTable("lateness_by_fleet", mean_lateness(as_in_text, "spotters", "plan")),
        ResultTable("worst_case_by_fleet", mean_lateness(worst, "arrivals", "spotters", "plan")),
        ResultTable(
            "worst_case",
            mean_lateness(select(worst, arrivals="text"), "plan"),
            "Lateness in minutes in the worst case (both delays, 20%, up to 60 min)",
        ),
        ResultTable(
            "objectives",
            objectives,
            f"The same without fleets of {_SHORT_FLEET}, at both arrival rates",
        ),
    ]
