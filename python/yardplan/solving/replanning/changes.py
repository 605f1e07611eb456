"""How one plan of a day differs from another."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from yardplan.model import Plan, busy_routes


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


def _spotter_by_job(plan: Plan) -> dict[str, str | None]:
    ids = plan.problem.ids
    spotters: dict[str, str | None] = dict.fromkeys(ids)
    for name, route in busy_routes(plan):
        spotters.update(dict.fromkeys(map(ids.__getitem__, route), name))
    return spotters
