"""What `fleet` adds where doors are chosen. Each function gives nothing for any other day."""

from typing import Any

from yardplan.analysis.door_shortage import doors_wanted, short_of, with_spotters_to_spare
from yardplan.cli.console import progress_bar
from yardplan.files import LoadedDay
from yardplan.model import Plan
from yardplan.reporting.plan_tables import Record, lateness_record


def ample_plan(loaded: LoadedDay, search: dict[str, Any]) -> Plan | None:
    """The day's plan with spotters to spare."""
    if loaded.site is None:
        return None
    with progress_bar("Solving with spotters to spare") as progress:
        return with_spotters_to_spare(loaded.problem, progress, **search)


def shortage_record(plan: Plan, ample: Plan | None) -> Record:
    """For a row of the table."""
    return {} if ample is None else {"short_of": short_of(plan, ample)}


def ample_record(ample: Plan | None, loaded: LoadedDay) -> dict[str, object]:
    """For the JSON object."""
    if ample is None:
        return {}
    return {
        "doors": len(ample.problem.doors or ()),
        "doors_wanted": doors_wanted(ample),
        "with_spotters_to_spare": lateness_record(ample, loaded),
    }
