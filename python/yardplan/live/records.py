"""What the events about one job add up to. Times are milliseconds.

The events are taken in the order in which they happened, so it does not matter when they came.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from yardplan.live.booked import BookedDay, Visit
from yardplan.live.words import Place
from yardplan.model.rules.appointments import ABSENT


class Entry(NamedTuple):
    """An event whose names have been looked up. `number` is its position in the log."""

    at: int
    number: int
    kind: str
    job: int = ABSENT
    spotter: str | None = None
    door: int = ABSENT
    place: Place | None = None
    when: int | None = None
    is_status: bool = False


@dataclass(slots=True)
class Record:
    """Where one job stands.

    Attributes:
        origin: Where its trailer is fetched.
        destination: Where it is set down.
        length: How long that takes.
        door: The door at which it was reported, or for an appointment the trailer's door.
        can_start: From when it can start, by the latest word.
        ready_at: When it was reported to be ready.
        is_absent: Whether its status is that its trailer has not arrived.
        set_off: When its spotter set off for it.
        start: When the move itself began, if that was reported.
        end: When it was done.
        has_left_door: Whether it is a move out that broke down on its way.
    """

    origin: Place
    destination: Place
    length: int = 0
    door: int = ABSENT
    can_start: int | None = None
    ready_at: int | None = None
    is_absent: bool = False
    spotter: str | None = None
    set_off: int | None = None
    start: int | None = None
    end: int | None = None
    is_begun: bool = False
    is_cancelled: bool = False
    has_left_door: bool = False
    pinned_spotter: str | None = None
    pinned_door: int = ABSENT

    @property
    def is_to_do(self) -> bool:
        return not (self.is_begun or self.is_cancelled)


def record_of(day: BookedDay, job: int, entries: Iterable[Entry], origin: Place) -> Record:
    """The job after these entries, which are in order. An "out" is a breakdown during it."""
    record, is_move_out = Record(origin, day.jobs[job].destination), day.is_move_out(job)
    firm = None  # from when the trailer is said to be ready
    for entry in entries:
        match entry.kind:
            case "expected":
                record.can_start = max(time for time in (entry.when, firm) if time is not None)
                record.is_absent |= entry.is_status
            case "ready":
                record.can_start = firm = entry.at if entry.when is None else entry.when
                record.ready_at = entry.at
                if entry.place and is_move_out:
                    record.destination = entry.place
                elif entry.place:
                    record.origin = entry.place
            case "started" if record.end is None:
                _start(record, entry)
            case "started":  # a slip of the clocks, or the same news twice
                record.spotter = record.spotter or entry.spotter
            case "done":
                _finish(record, entry, is_move_out)
            case "out" if record.end is None and entry.place:
                record.origin, record.has_left_door = entry.place, is_move_out
                record.is_begun, record.door = False, ABSENT
                record.spotter = record.set_off = record.start = None
            case "cancelled":
                record.is_cancelled = True
            case "pinned":
                record.pinned_spotter = entry.spotter or record.pinned_spotter
                if entry.door != ABSENT and not record.is_begun:
                    record.pinned_door = entry.door
    # A trailer that was left on the way still has to be moved on.
    record.is_cancelled &= not (record.is_begun or record.has_left_door)
    return record


def _start(record: Record, entry: Entry) -> None:
    if record.spotter != entry.spotter or not record.is_begun:
        record.set_off = entry.at
    record.is_begun, record.spotter = True, entry.spotter or record.spotter
    record.start = record.start if entry.when is None else entry.when
    record.door = record.door if entry.door == ABSENT else entry.door


def _finish(record: Record, entry: Entry, is_move_out: bool) -> None:
    record.is_begun, record.spotter = True, record.spotter or entry.spotter
    record.end = entry.at if record.end is None else record.end
    if entry.place:
        record.destination = entry.place
    if not is_move_out and (entry.place or record.door == ABSENT):
        record.door = entry.door


def join_moves(day: BookedDay, visit: Visit, records: dict[int, Record]) -> None:
    """Makes the records of one visit agree: on its door, and on whether it takes place."""
    bringing = records.get(visit.move_in) or records.get(visit.load)
    pulling = records.get(visit.move_out)
    if bringing and pulling and (pulling.is_begun or pulling.has_left_door):
        bringing.is_begun = True
    has_come = bringing is None or bringing.is_begun
    is_cancelled = not has_come and any(record.is_cancelled for record in records.values())

    pin = bringing.pinned_door if bringing else ABSENT
    if pulling and pin == ABSENT and not has_come:
        pin = pulling.pinned_door
    reported = (record.door for record in (pulling, bringing) if record)
    door = next((door for door in (*reported, pin, visit.door) if door != ABSENT), ABSENT)
    place = None if door == ABSENT else day.doors[door]
    if bringing and bringing.end is not None and bringing.door == ABSENT:
        booked = day.jobs[visit.first].destination
        if bringing.destination != booked:  # it was set down at no door
            door, place = ABSENT, bringing.destination
    for record in records.values():
        record.door, record.pinned_door, record.is_cancelled = door, pin, is_cancelled
    if place and bringing:
        bringing.destination = place
    if place and pulling and not pulling.has_left_door:
        pulling.origin = place
