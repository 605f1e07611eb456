"""What a day's user calls its trailers, places and times."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from yardplan.live.events import Time
from yardplan.model import NEVER, InputError, in_millis, moment, real_number, shown
from yardplan.terminal import Day

_FIRST_UNIX_TIME = 1e8  # in 1973; no day that counts from its own start is that long


class Place(NamedTuple):
    """A name for drivers, which may be empty, and a row of the table of drives."""

    name: str
    row: int


class Words:
    """The words that a problem and its trucks hold. A day from a file has more of them.

    The methods that read raise InputError, and are given the name of the field for it.
    """

    def __init__(self, day: Day) -> None:
        self._day, self._table = day, in_millis(day.problem)

    def trailers(self) -> Sequence[str]:
        """Each job's trailer, or ""."""
        names = [""] * len(self._day.problem)
        for truck in self._day.trucks or ():
            names[truck.inbound] = names[truck.outbound] = truck.trailer
        return names

    def ends_of(self, job: int) -> tuple[Place, Place]:
        """Where a job is booked to begin and to end."""
        travel = self._table.travel
        return self._at(travel.origin.item(job)), self._at(travel.destination.item(job))

    def place(self, field: str, name: str) -> Place:
        """With one drive for all, any name will do."""
        form = self._table.travel.form
        if form == "constant":
            return Place(name, 0)
        if form == "jobs":
            raise InputError(f"{field} {name!r} is unknown, as the day's drives are between jobs")
        if (row := self._rows.get(name)) is None:
            raise InputError(f"{field} {name!r} is not one of the day's places")
        return self._at(row)

    def move_seconds(self, origin: int, destination: int) -> float | None:
        """How long a move between two rows takes, if the day has a rule for that."""
        choice = self._table.bookings.choice
        if choice is None or choice.loaded is None:
            return None
        drive = choice.loaded.drives.item(destination, origin)
        return drive / 1000 if drive > 0 else None

    def seconds(self, field: str, time: Time) -> float:
        """A moment on the day's clock."""
        if isinstance(time, str):
            time = self._read_time(field, time)
        return moment(
            field, self._of_datetime(field, time) if isinstance(time, dt.datetime) else time
        )

    def duration(self, field: str, value: object) -> float:
        """A length of time, in seconds."""
        return real_number(field, value, least=0, most=1e8)

    def when(self, seconds: float) -> str:
        """A moment, for a message."""
        return f"{seconds:.0f} s"

    def meaning(self, header: str) -> str | None:
        """What a column of the day's file says of a job: "" for nothing, None for no column."""
        return None

    def _at(self, row: int) -> Place:
        return Place(self._names[row] if self._table.travel.form == "locations" else "", row)

    def _read_time(self, field: str, text: str) -> float | dt.datetime:
        try:
            return dt.datetime.fromisoformat(text)
        except ValueError:
            raise InputError(f"{field} must be seconds or a datetime, not {shown(text)}") from None

    def _of_datetime(self, field: str, time: dt.datetime) -> float:
        if self._table.start.min(initial=NEVER) < 1000 * _FIRST_UNIX_TIME:
            raise InputError(f"{field} is a datetime, but the jobs' times are plain seconds")
        return time.replace(tzinfo=time.tzinfo or dt.UTC).timestamp()

    @cached_property
    def _names(self) -> tuple[str, ...]:
        return self._table.locations or tuple(map(str, range(len(self._table.travel.drives))))

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self._names)}
