"""What a jobs file calls its trailers, places, times and columns, for the events of its day."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from yardplan.files.cells import clean, folded
from yardplan.files.findings import Reading, quoted
from yardplan.files.jobs.job_columns import settled_columns
from yardplan.files.jobs.lengths import MoveRule, duration_unit, move_rule
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.tables.durations import UnitUnknownError, duration_seconds
from yardplan.files.tables.headers import stated_columns
from yardplan.files.times.clock import DateClock
from yardplan.files.times.stamps import Stamp
from yardplan.files.travel.drives import UNKNOWN
from yardplan.files.units import HOUR
from yardplan.files.vocabulary import APPOINTMENTS, OWN_HEADERS
from yardplan.live.words import Place, Words
from yardplan.model import InputError
from yardplan.model.faults import option

_EVENT_NAMES = {"id": "job", "from": "origin", "to": "destination"}
# Events begin before the jobs and end after them. A time of day must fit that whole span just once.
_AROUND_THE_JOBS = 2 * HOUR


class FileWords(Words):
    """Reads and writes as the day's own files do. A number is always seconds; text need not be."""

    def __init__(self, loaded: LoadedDay) -> None:
        super().__init__(loaded)
        self._loaded, self._clock = loaded, loaded.clock
        if isinstance(self._clock, DateClock):
            first, last = self._clock.span
            span = first - _AROUND_THE_JOBS, last + _AROUND_THE_JOBS
            self._clock = replace(self._clock, span=span)
        self._key = loaded.places.drives.key if loaded.places else folded

    def trailers(self) -> Sequence[str]:
        return self._loaded.trailers or [""] * len(self._loaded.problem)

    def ends_of(self, job: int) -> tuple[Place, Place]:
        origin, destination = super().ends_of(job)
        first, last = self._ends[job]
        return Place(first, origin.row), Place(last, destination.row)

    def place(self, field: str, name: str) -> Place:
        """A place that the jobs name has their spelling, so that drivers hear one name for it."""
        places, name = self._loaded.places, clean(name)
        spelled = self._spellings.get(self._key(name))
        if places is None or not places.by_location:
            return super().place(field, spelled or name)
        number = places.drives.find(name)
        if (row := int(places.rows_of(np.array(number)))) == UNKNOWN:
            lack = "is not in" if number == UNKNOWN else "is used by no job, among the many of"
            raise InputError(f"{field} {quoted(name)} {lack} {places.drives.name}")
        listed = places.drives.places[number]
        is_in_zone = self._key(listed) != self._key(name)
        return Place(spelled or (name if is_in_zone else listed), row)

    def move_seconds(self, origin: int, destination: int) -> float | None:
        if self._rule is None:
            return None
        seconds = float(self._rule(np.array(origin), np.array(destination)))
        return seconds if math.isfinite(seconds) else None

    def duration(self, field: str, value: object) -> float:
        """Text without a unit has that of the file's column of durations."""
        if isinstance(value, str):
            table, text = self._loaded.table, clean(value)
            written = table.unit("duration") if "duration" in table else None
            unit = duration_unit(table, written, self._clock, [text])
            try:
                value = duration_seconds(text, table.reading.options.decimal or ".", unit)
            except UnitUnknownError:
                raise InputError(
                    f"{field} {quoted(text)} has no unit; write it like 5min"
                ) from None
            except ValueError as error:
                raise InputError(f"{field} {quoted(text)} {error}") from None
        return super().duration(field, value)

    def when(self, seconds: float) -> str:
        return self._clock.format(seconds)

    def meaning(self, header: str) -> str | None:
        table = self._loaded.table
        if not (columns := stated_columns(table.headers, header)):
            return None
        meaning = self._meanings.get(columns[0], "")
        if meaning == "door" and not self._has_appointments:
            return ""  # a move's own places say where it goes
        return _EVENT_NAMES.get(meaning, meaning)

    def _read_time(self, field: str, text: str) -> float | dt.datetime:
        """The file's own notation comes first, as it may look like ISO 8601 and mean otherwise."""
        text = clean(text)
        if self._clock.has_date(text) and self._clock.notation.any_stamp(text).time is None:
            raise InputError(f"{field} {quoted(text)} has no time of day")
        try:
            return self._clock.read(text)
        except ValueError as error:
            with suppress(ValueError):
                if ":" in text:
                    return dt.datetime.fromisoformat(text)
            raise InputError(f"{field} {quoted(text)} {error}") from None

    def _of_datetime(self, field: str, time: dt.datetime) -> float:
        clock = self._clock
        if clock.is_plain:
            return super()._of_datetime(field, time)
        if isinstance(clock, DateClock):
            if time.tzinfo and clock.zone is None:
                raise InputError(
                    f"{field} {time.isoformat()} has a time zone, but the jobs have none; "
                    f"read them with {option('timezone')}"
                )
            time = time.replace(tzinfo=time.tzinfo or clock.zone or dt.UTC)
            return round(time.timestamp() - clock.origin, 6)
        if time.tzinfo and clock.notation.zone:
            try:
                time = time.astimezone(clock.notation.zone)
            except OverflowError:
                raise InputError(f"{field} {time.isoformat()} is out of range") from None
        seconds = time.hour * HOUR + time.minute * 60 + time.second + time.microsecond / 1e6
        return clock.seconds(Stamp("", seconds))

    @cached_property
    def _spellings(self) -> dict[str, str]:
        """The first spelling of each place in the jobs."""
        table = self._loaded.table
        names = dict.fromkeys([*table.texts_or_blanks("to"), *table.texts_or_blanks("from")])
        return {self._key(name): name for name in reversed(names)}

    @cached_property
    def _ends(self) -> list[list[str]]:
        ends = self._loaded.places_for_drivers().values()
        names = {name for pair in ends for name in pair}
        spelled = {name: self._spellings.get(self._key(name), name) for name in names}
        return [[spelled[name] for name in pair] for pair in ends]

    @cached_property
    def _rule(self) -> MoveRule | None:
        loaded = self._loaded
        if loaded.places is None or not loaded.places.by_location:
            return None
        return move_rule(loaded.table, loaded.problem, loaded.places, self._has_appointments)

    @cached_property
    def _has_appointments(self) -> bool:
        return "slot" in self._loaded.table or bool(self._loaded.derived_moves())

    @cached_property
    def booking_columns(self) -> dict[str, list[int]]:
        """The user's own columns of an appointment, whose id and times the moves have taken."""
        table = self._loaded.table
        if not self._has_appointments:
            return {}
        own = {*OWN_HEADERS.values(), *map(table.headers.__getitem__, table.plan_columns)}
        headers = ["" if header in own else header for header in table.headers]
        booked = replace(table, headers=headers, reading=Reading(table.reading.options))
        return settled_columns(booked, APPOINTMENTS, has_yard=True).matches

    @cached_property
    def _meanings(self) -> dict[int, str]:
        """By column."""
        found = self.booking_columns, self._loaded.table.matches
        return {c: name for matches in found for name, columns in matches.items() for c in columns}
