"""What a dispatcher must know of the yard as the reports have it."""

from __future__ import annotations

from collections.abc import Iterator

from yardplan.live.ledger import Ledger
from yardplan.live.snapshot import Snapshot
from yardplan.model.rules.appointments import ABSENT


def alerts_of(ledger: Ledger, snapshot: Snapshot, now: int) -> Iterator[str]:
    """A sentence for each job that may be stuck, and each trailer that is out of place."""
    day = ledger.day
    for name in sorted(ledger.spotters_out()):
        for job in filter(ledger.is_in_hand, ledger.work_of(name, now)):
            yield (
                f"Spotter {name!r} is out of service with job {day.jobs[job].id!r} in hand. Report "
                "it done, or report 'out' again with the place where the trailer was left."
            )
    for job in snapshot.jobs:
        record, own = ledger.records[job], day.jobs[job]
        if record.is_to_do and record.is_absent and record.ready_at is None and own.start <= now:
            yield f"Job {own.id!r} is due, but has not arrived. It needs a 'ready' event."
    for door, numbers in sorted(snapshot.doors.holders.items()):
        visits = [day.visits[number] for number in numbers]
        names = [repr(day.jobs[v.first].trailer or day.jobs[v.first].id) for v in visits]
        if door != ABSENT and len(visits) > 1:
            yield f"Door {day.doors[door].name!r} has {len(visits)} trailers: {', '.join(names)}."
        for name, visit in zip(names, visits, strict=True):
            if door == ABSENT and (day.choice or visit.door != ABSENT):
                yield f"Trailer {name} is at no known door. A 'done' event can name its place."
            elif day.choice and door not in (visit.wish.doors or [door]):
                yield f"Trailer {name} is at door {day.doors[door].name!r}, which does not fit it."
