"""Turns the columns of an `added` event into a move, or into an appointment with its moves."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from yardplan.live.booked import ANY_DOOR, BookedDay, Job, Visit
from yardplan.live.events import Event, checked_time
from yardplan.live.words import Place
from yardplan.model import InputError, real_number, shown
from yardplan.model.arguments import is_whole
from yardplan.model.job_checks import job_faults
from yardplan.model.limits import MAX_SECONDS
from yardplan.model.rules.appointments import ABSENT, GAP, STAY, UNSET
from yardplan.model.rules.doors import DoorWish, wish_for
from yardplan.model.rules.names import checked_names

_OF_ANY = ("job", "trailer", "start", "end", "duration", "earliest", "weight", "needs", "pinned")
_OF_MOVES = ("origin", "destination")
_OF_APPOINTMENTS = ("slot", "door", "stay", "allowed_doors", "door_needs", "live")
_COLUMNS = (*_OF_ANY, *_OF_MOVES, *_OF_APPOINTMENTS)
_SYNONYMS = {"from": "origin", "from_": "origin", "to": "destination", "id": "job"}
_USUAL_MOVE = 240_000  # where the day has no job to go by
_NO_DOOR = ("", "tbd")


class Addition(NamedTuple):
    """New jobs, the visit that they serve, its name, and the spotter to whom they are pinned."""

    jobs: list[Job]
    visit: Visit | None
    name: str
    pinned: str | None


def addition_of(event: Event, day: BookedDay, at: int) -> Addition:
    """What the event books. The day stays as it is. Raises InputError."""
    row = _Row(event, day, at)
    is_appointment = any(name in row for name in _OF_APPOINTMENTS)
    if is_appointment and any(name in row for name in _OF_MOVES):
        raise InputError("a move has an origin and a destination, and an appointment a slot")
    jobs, visit = row.appointment() if is_appointment else row.move()
    for job in jobs:
        if day.has_job(job.id):
            raise InputError(f"there is a job {job.id!r} already")
        start, end, weight = np.array([[job.start / 1000], [job.end / 1000], [job.weight]])
        for fault in job_faults(start, end, weight, None, -MAX_SECONDS):
            raise InputError(f"its {fault.column}, {shown(fault.value)}, {fault.reason}")
    return Addition(jobs, visit, row.name, row.text("pinned") or None)


class _Row:
    """The columns by their meanings. Times are milliseconds."""

    def __init__(self, event: Event, day: BookedDay, at: int) -> None:
        self._day, self._words, self._at = day, day.words, at
        self._values: dict[str, Any] = {}
        self._own_columns: dict[str, Any] = {}
        for header, value in event.fields.items():
            known = _SYNONYMS.get(header, header) in _COLUMNS
            if (meaning := header if known else day.words.meaning(header)) is None:
                raise InputError(
                    f"{shown(header)} is no column of the day, nor one of {', '.join(_COLUMNS)}"
                )
            if (meaning := _SYNONYMS.get(meaning, meaning)) in _COLUMNS:
                self._values[meaning] = value
            elif meaning:
                raise InputError(f"the column {shown(header)} cannot be given for an added job")
            elif isinstance(value, str) or is_whole(value) or isinstance(value, float):
                self._own_columns[header] = value
            else:
                raise InputError(f"{header} must be text or a number, not {shown(value)}")
        self.name = self.text("job") or event.id or self.text("trailer")
        if not self.name:
            raise InputError("it needs the field 'job', with an id for the new job")

    def __contains__(self, meaning: str) -> bool:
        return meaning in self._values

    def text(self, meaning: str) -> str:
        value = self._values.get(meaning, "")
        if not (isinstance(value, str) or is_whole(value)):
            raise InputError(f"{meaning} must be a name, not {shown(value)}")
        return str(value).strip()

    def move(self) -> tuple[list[Job], Visit | None]:
        """A trailer that is moved to a door holds that door for a usual stay."""
        origin, destination = self._place("origin"), self._place("destination")
        start, end, length = self._time("start"), self._time("end"), self._duration("duration")
        if length is None:
            is_timed = start is not None and end is not None
            length = (end or 0) - (start or 0) if is_timed else self._length(origin, destination)
        if start is None:
            start = self._at if end is None else end - length
        job = self._job(self.name, start, start + length, origin, destination)
        door = self._day.door_at(destination.name, is_sure=False) if destination.name else ABSENT
        if door == ABSENT:
            return [job], None
        stays = self._day.table.bookings.rows[:, STAY]
        visit = self._visit(door, int(np.median(stays)) if len(stays) else 0, job.end)
        wish = DoorWish((self._day.doors[door].name,), (), (door,))
        return [job], visit._replace(move_in=len(self._day.jobs), wish=wish)

    def appointment(self) -> tuple[list[Job], Visit]:
        day, name, first = self._day, self.name, len(self._day.jobs)
        wish, door = self._wish(), ABSENT
        if self.text("door").casefold() not in _NO_DOOR:
            door = day.door_named(self.text("door"))
        elif day.choice is None:
            raise InputError("it needs the field 'door', as the day does not choose its doors")
        at_door = day.doors[next(iter(wish.doors), 0) if door == ABSENT else door]
        is_live = self._is_live()
        slot = at_door if is_live else self._place("slot")
        bringing = 0 if is_live else self._length(slot, at_door)
        begin, end = self._time("start"), self._time("end")
        begin = self._at + bringing if begin is None else begin
        stay = self._duration("stay" if "stay" in self else "duration")
        if stay is None and end is None:
            raise InputError("an appointment needs the field 'end' or 'stay'")
        if (stay := (end or 0) - begin if stay is None else stay) < 0:
            raise InputError("it ends before it begins")
        visit, leaves = self._visit(door, stay, begin)._replace(wish=wish), begin + stay
        if is_live:
            load = self._job(name, begin, leaves, slot, slot)
            return [load._replace(is_live_load=True)], visit._replace(load=first)
        move_in = self._job(f"{name}-in", begin - bringing, begin, slot, at_door)
        move_out = self._job(
            f"{name}-out", leaves, leaves + self._length(at_door, slot), at_door, slot
        )
        jobs = [move_in, move_out._replace(earliest=leaves)]
        return jobs, visit._replace(move_in=first, move_out=first + 1)

    def _job(self, name: str, start: int, end: int, origin: Place, destination: Place) -> Job:
        earliest = self._time("earliest")
        return Job(
            name,
            start,
            end,
            start if earliest is None else earliest,
            real_number("weight", self._values.get("weight", 1)),
            origin,
            destination,
            self._names("needs"),
            self.text("trailer") or self.name,
            columns=self._own_columns,
        )

    def _visit(self, door: int, stay: int, begin: int) -> Visit:
        gap, earliest = self._day.table.bookings.rows[:, GAP].max(initial=0), self._time("earliest")
        visit = Visit(ABSENT, ABSENT, door, stay, int(gap), begin, booked=door)
        return visit if earliest is None else visit._replace(ready=earliest, early=-UNSET)

    def _wish(self) -> DoorWish:
        allowed, needs = self._names("allowed_doors"), self._names("door_needs")
        if not (allowed or needs):
            return ANY_DOOR
        if self._day.choice is None:
            raise InputError("allowed_doors and door_needs are for a day that chooses its doors")
        names = tuple(self._day.doors[self._day.door_named(door)].name for door in allowed)
        return wish_for(self._day.choice.doors, names, needs)

    def _is_live(self) -> bool:
        if not isinstance(live := self._values.get("live", False), bool):
            raise InputError(f"live must be True or False, not {shown(live)}")
        return live

    def _names(self, meaning: str) -> tuple[str, ...]:
        value = self._values.get(meaning)
        if isinstance(value, str):
            value = [name.strip() for name in value.split(";") if name.strip()]
        return checked_names(meaning, value)

    def _place(self, meaning: str) -> Place:
        if not self.text(meaning) and self._day.table.travel.form != "constant":
            raise InputError(f"it needs the field {meaning!r}")
        return self._words.place(meaning, self.text(meaning))

    def _time(self, meaning: str) -> int | None:
        if meaning not in self:
            return None
        time = checked_time(meaning, self._values[meaning])
        return round(1000 * self._words.seconds(meaning, time))

    def _duration(self, meaning: str) -> int | None:
        if meaning not in self:
            return None
        return round(1000 * self._words.duration(meaning, self._values[meaning]))

    def _length(self, origin: Place, destination: Place) -> int:
        """By the day's rule for moves, or else that of its typical job."""
        if (seconds := self._words.move_seconds(origin.row, destination.row)) is not None:
            return round(1000 * seconds)
        table = self._day.table
        return int(np.median(table.end - table.start)) if len(table.start) else _USUAL_MOVE
