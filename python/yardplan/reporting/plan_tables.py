"""The figures of plans: a row of text or a record for each, so that several make a table."""

import math
from collections.abc import Sequence
from dataclasses import asdict

from yardplan.model import Plan, has_planned_starts
from yardplan.reporting.headline import buffer_text, least_buffer, sum_text
from yardplan.reporting.lateness import (
    doors_waiting,
    late_jobs,
    planned_awl,
    seconds_late,
    trucks_waiting,
    waiting,
)
from yardplan.reporting.listings import Listing, listing_of, spotter_of_job
from yardplan.reporting.phrases import late_text, rough, weighted
from yardplan.reporting.workload import shares
from yardplan.solving.objectives import weighted_lateness
from yardplan.terminal import Day, Simulation

Record = dict[str, str | float | None]

_MEASURES = {
    "awl": "AWL: lateness times weight, per job",
    "trl": "TRL: lateness in leaving a door, per truck",
    "drl": "DRL: lateness in reaching a door, summed, per door",
}


def plan_record(plan: Plan, simulation: Simulation | None = None) -> Record:
    """A plan's buffers for JSON and files, in seconds; simulated lateness is in minutes."""
    figures = {
        "buffer_min": plan.buffer_min,
        "buffer_sum": plan.buffer_sum,
        "least_buffer": least_buffer(plan),
    }
    record: Record = {"spotters": len(plan.routes)}
    record |= {key: _finite(value) for key, value in figures.items()}
    if simulation:
        record |= {key: value for key, value in asdict(simulation).items() if key != "runs"}
    return record


def lateness_record(plan: Plan, day: Day) -> Record:
    """How late a plan is without any delay. `planned_awl` is in minutes, like AWL."""
    late = waiting(plan)
    return {
        "late_jobs": late.late,
        "seconds_late": _finite(round(late.total, 3)),
        "worst_seconds_late": _finite(late.longest),
        "planned_awl": _finite(planned_awl(plan)),
        "door_wait_seconds": _finite(doors_waiting(plan, day).total) if day.trucks else None,
        "truck_wait_seconds": _finite(trucks_waiting(plan, day).total) if day.trucks else None,
    }


def summary_object(plan: Plan, day: Day) -> dict[str, object]:
    """What a printed summary adds to a plan's own JSON: what is late, and who works how much."""
    spotter, ids = spotter_of_job(plan), plan.problem.ids
    late = [
        {"job": ids[job], "spotter": spotter[job], "seconds": _finite(plan.lateness[job])}
        for job in late_jobs(plan)
    ]
    workload = [share._asdict() for share in shares(plan)]
    return {**lateness_record(plan, day), "late": late, "workload": workload}


def plans_listing(
    title: str,
    plans: Sequence[Plan],
    day: Day,
    simulations: Sequence[Simulation] | None = None,
    names: Sequence[str] | None = None,
) -> Listing:
    """A row for each plan: its lateness if any is planned to be late, else its buffers.

    The caption explains the columns.
    """
    columns = {} if names is None else {"Plan": names}
    columns[">Spotters"] = [f"{len(plan.routes):,}" for plan in plans]
    if any(plan.left_out for plan in plans):
        columns[">Left out"] = [f"{len(plan.left_out):,}" for plan in plans]
    notes = []
    is_late = any(seconds_late(plan).any() and has_planned_starts(plan) for plan in plans)
    if is_late:
        columns |= _lateness_columns(plans, day)
        if simulations:
            notes.append(
                "Late jobs and waiting are as planned, with no delay. AWL is with the delays."
            )
        else:
            columns[">Weighted"] = [rough(weighted_lateness(p.problem, p.lateness)) for p in plans]
            notes.append("Weighted: lateness times weight, summed, which least-late minimises.")
    else:
        columns[">Least buffer"] = [buffer_text(least_buffer(plan)) for plan in plans]
        columns[">F_min"] = [weighted(plan.buffer_min) for plan in plans]
        columns[">F_sum"] = [sum_text(plan) for plan in plans]
        notes = ["F_min: the least buffer per unit of weight. F_sum: buffer times weight, summed."]
    if simulations:
        measures = [name for name in _MEASURES if getattr(simulations[0], name) is not None]
        # A table of late plans shows AWL alone, as it has many columns already.
        for name in measures[:1] if is_late else measures:
            columns[f">{name.upper()} (min)"] = [_mean_text(each, name) for each in simulations]
            notes.append(f"{_MEASURES[name]}.")
        notes += [
            "Lateness is what waiting for the spotter adds to a job's own delay.",
            "Each measure is the mean over the scenarios, ± its 95% confidence interval.",
        ]
    return listing_of(title, columns, "\n".join(notes))


def _lateness_columns(plans: Sequence[Plan], day: Day) -> dict[str, list[str]]:
    lates = list(map(waiting, plans))
    columns = {
        ">Late jobs": [f"{late.late:,}" for late in lates],
        ">On average": [rough(late.total / late.late) if late.late else "" for late in lates],
        ">At worst": [late_text(late.longest) if late.late else "" for late in lates],
    }
    if not day.trucks:
        return columns | {">In all": [rough(late.total) for late in lates]}
    return columns | {
        ">Doors wait": [rough(doors_waiting(plan, day).total) for plan in plans],
        ">Trucks wait": [rough(trucks_waiting(plan, day).total) for plan in plans],
    }


def _mean_text(simulation: Simulation, measure: str) -> str:
    mean, margin = getattr(simulation, measure), getattr(simulation, f"{measure}_margin")
    return f"{mean:,.2f}" if margin is None else f"{mean:,.2f} ± {margin:,.2f}"


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
