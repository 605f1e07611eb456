"""How one plan of a day differs from another."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from yardplan.model import Plan, Stay, busy_routes, chooses_doors, stays_of
from yardplan.model.door_plans import live_keys


@dataclass(frozen=True)
class Change:
    """A job whose spotter is not what it was.

    Attributes:
        job: The job's id.
        kind: "new", "cancelled", "moved" to another spotter, or "left-out".
        before: The name of its spotter in the old plan, if it had one.
        after: The name of its spotter in the new plan, if it has one.
    """

    job: str
    kind: Literal["new", "cancelled", "moved", "left-out"]
    before: str | None
    after: str | None


def changes_between(old: Plan, new: Plan) -> tuple[Change, ...]:
    before, after = _spotter_by_job(old), _spotter_by_job(new)
    changes = [
        Change(job, "cancelled", spotter, None)
        for job, spotter in before.items()
        if job not in after
    ]
    for job, spotter in after.items():
        if job not in before:
            changes.append(Change(job, "left-out" if spotter is None else "new", None, spotter))
        elif before[job] != spotter:
            kind: Literal["moved", "left-out"] = "left-out" if spotter is None else "moved"
            changes.append(Change(job, kind, before[job], spotter))
    return tuple(changes)


class DoorChange(NamedTuple):
    """A trailer's stay in the new plan, and the door that it had in the old."""

    stay: Stay
    before: str


def door_changes_between(old: Plan, new: Plan) -> tuple[DoorChange, ...]:
    if not chooses_doors(new.problem):
        return ()
    before = stays_by_name(old)
    pairs = ((stay, before.get(key, stay).door) for key, stay in stays_by_name(new).items())
    return tuple(DoorChange(stay, door) for stay, door in pairs if door and door != stay.door)


def stays_by_name(plan: Plan) -> dict[object, Stay]:
    """Each stay under what stands for it in every plan of the day."""
    loads = [stay for stay in stays_of(plan) if stay.is_live]
    keys = live_keys([(load.name, load.due) for load in loads])
    found: dict[object, Stay] = dict(zip(keys, loads, strict=True))
    return found | {plan.problem.ids[s.moves[-1]]: s for s in stays_of(plan) if s.moves}


def _spotter_by_job(plan: Plan) -> dict[str, str | None]:
    ids = plan.problem.ids
    spotters: dict[str, str | None] = dict.fromkeys(ids)
    for name, route in busy_routes(plan):
        spotters.update(dict.fromkeys(map(ids.__getitem__, route), name))
    return spotters
