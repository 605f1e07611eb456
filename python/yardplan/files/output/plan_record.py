"""A plan as the JSON object that `--json` prints, and with which a JSON plan file begins."""

from yardplan.files.formats.records import DOOR_PLAN_VERSION, FORMAT_VERSION, TIMED_PLAN_VERSION
from yardplan.files.output.table_writer import json_value
from yardplan.model import (
    Plan,
    Violation,
    chooses_doors,
    has_planned_starts,
    numbered_routes,
    stays_of,
)
from yardplan.model.plan import fleet_of


def has_breaks(plan: Plan) -> bool:
    """Whether any of its spotters must take a break."""
    return any(spotter.breaks for spotter in plan.spotters or ())


def format_version(plan: Plan) -> int:
    """The lowest version that can hold the plan."""
    if chooses_doors(plan.problem):
        return DOOR_PLAN_VERSION
    return TIMED_PLAN_VERSION if has_planned_starts(plan) or has_breaks(plan) else FORMAT_VERSION


def plan_object(plan: Plan) -> dict[str, object]:
    """The JSON object of a plan. Of spotters that are only counted, the idle ones are omitted."""
    ids = plan.problem.ids
    routes = numbered_routes(plan) if plan.spotters is None else dict(enumerate(plan.routes))
    record: dict[str, object] = {
        "format_version": format_version(plan),
        "objective": plan.objective,
        "optimal": plan.optimal,
        "buffer_sum": json_value(plan.buffer_sum),
        "buffer_min": json_value(plan.buffer_min),
        "spotters": [fleet_of(plan).name_of(number) for number in routes],
        "routes": [[ids[job] for job in route] for route in routes.values()],
        "left_out": [ids[job] for job in plan.left_out],
    }
    if format_version(plan) == FORMAT_VERSION:
        return record
    if has_planned_starts(plan):
        done = [job for route in routes.values() for job in route]
        for key, seconds in {"starts": plan.starts, "lateness": plan.lateness}.items():
            record[key] = {ids[job]: seconds.item(job) for job in done}
    if chooses_doors(plan.problem):
        record |= _doors(plan)
    return record | {
        "breaks": [list(map(list, plan.breaks[number])) for number in routes],
        "bound": json_value(plan.bound),
        "violations": [violation_record(violation, plan) for violation in plan.violations],
    }


def _doors(plan: Plan) -> dict[str, object]:
    """Each move's door, the booked door of those that have left it, and the live loads."""
    ids, fields = plan.problem.ids, ("name", "door", "booked_door", "due", "docks", "leaves")
    changed = (stay for stay in stays_of(plan) if stay.has_changed_door)
    return {
        "doors": plan.doors,
        "doors_changed_from": {ids[job]: s.booked_door for s in changed for job in s.moves},
        "live_loads": [{name: getattr(load, name) for name in fields} for load in plan.live_loads],
    }


def violation_record(violation: Violation, plan: Plan) -> dict[str, object]:
    """A broken rule, with its jobs named by their ids."""
    ids, other = plan.problem.ids, violation.other
    return {
        "rule": violation.rule,
        "job": ids[violation.job],
        "spotter": violation.spotter,
        "other": ids[other] if isinstance(other, int) and violation.rule != "break" else other,
        "seconds": json_value(violation.seconds),
    }
