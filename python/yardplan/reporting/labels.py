"""A day in its user's words: times, trailers, places and doors."""

import datetime as dt
import math
import re
from dataclasses import dataclass, replace
from pathlib import PurePath

from yardplan.files import Clock, DateClock, LoadedDay
from yardplan.files.jobs.doors.planned_day import as_planned
from yardplan.files.times.clock import DayClock
from yardplan.files.times.dates import format_date
from yardplan.files.times.stamps import TimeStyle, format_time
from yardplan.model import Plan, Problem, chooses_doors, stays_of
from yardplan.terminal import Day
from yardplan.terminal.day import day_at_doors

_DAY = 86_400
# Times are shown as a clock only on a day at least this long. A shorter one is likely a small
# example in plain numbers.
_SHORTEST_CLOCK_DAY = 1800
# Times in this range are taken for Unix times. It begins in 1973, and no day is that long.
_UNIX_TIMES = (1e8, 1e11)
_DOOR_NAME = re.compile(r"(d|dr|dd|door|dock|dock door)[ _#.-]*\d+[a-z]?", re.IGNORECASE)


def wall_clock(first: float, last: float) -> Clock:
    """The clock on which to show bare seconds: UTC for Unix times, else hours from zero."""
    if _UNIX_TIMES[0] < first <= last < _UNIX_TIMES[1]:
        return DateClock(style=TimeStyle())
    is_example = max(abs(first), abs(last)) < _SHORTEST_CLOCK_DAY
    return Clock() if is_example else DayClock(style=TimeStyle())


class Times:
    """Writes the times of one problem."""

    def __init__(self, clock: Clock, problem: Problem) -> None:
        self.clock = self._undated = self._brief = clock
        first, last = _span(problem)
        self._has_several_days = last - first >= _DAY
        self._is_one_week = last - first < 6 * _DAY
        if isinstance(clock, DateClock):
            self._undated = replace(clock, pattern="", style=clock.style._replace(joiner=""))
            if not self._has_several_days:
                self._brief = self._undated
            elif self._is_one_week:
                style = clock.style._replace(joiner=" ")
                self._brief = replace(clock, pattern="{weekday:.3}", style=style)

    def brief(self, seconds: float) -> str:
        """A time as the user's file writes it, with only as much of the date as the jobs need."""
        return self._brief.format(seconds)

    def span(self, first: float, last: float) -> str:
        """For example "2025-03-14 06:00:30 to 14:30:00"."""
        end = self._undated if self.date(first) == self.date(last) else self.clock
        return f"{self.clock.format(first)} to {end.format(last)}"

    def minute(self, seconds: float) -> str:
        """What the yard's clock shows, to the minute below. Plain numbers stay as they are."""
        clock = self.clock
        if clock.unit is not None or not isinstance(clock, DateClock | DayClock):
            return clock.format(seconds)
        if isinstance(clock, DateClock):
            moment = clock.local(seconds)
            seconds = moment.hour * 3600 + moment.minute * 60
        return format_time(seconds % _DAY // 60 * 60, clock.style._replace(seconds=False))

    def when(self, seconds: float) -> str:
        """`minute`, after the weekday or the date if the jobs span several days."""
        day = self.date(seconds) if self._has_several_days else ""
        if day and isinstance(self.clock, DateClock) and self._is_one_week:
            day = format_date(self.clock.local(seconds), "{weekday:.3}")
        return f"{day} {self.minute(seconds)}".lstrip()

    def between(self, first: float, last: float) -> str:
        """For example "06:00 to 14:30"."""
        return f"{self.when(first)} to {self._end(first, last)}"

    def dated(self, first: float, last: float) -> str:
        """For example "Fri 2025-03-14 06:00 to 14:30"."""
        if not isinstance(self.clock, DateClock) or self.clock.unit is not None:
            return self.between(first, last)
        return f"{self.date(first)} {self.minute(first)} to {self._end(first, last)}"

    def _end(self, first: float, last: float) -> str:
        return self.minute(last) if self.date(first) == self.date(last) else self.when(last)

    def date(self, seconds: float) -> str:
        """For example "Fri 2025-03-14", or "Day 2" without dates. Empty for plain numbers."""
        clock = self.clock
        if clock.unit is not None:
            return ""
        if not isinstance(clock, DateClock):
            return f"Day {math.floor(seconds / _DAY) + 1}"
        return _with_weekday(clock.local(seconds), clock.pattern)

    def midnight(self, seconds: float) -> float:
        """When the day of this time begins, from which an axis counts its round times."""
        return self.clock.midnight(seconds) if isinstance(self.clock, DateClock) else 0

    def tick(self, seconds: float) -> str:
        """For an axis, which shows the date at midnight."""
        text = self.clock.short(seconds)
        if isinstance(self.clock, DateClock) and text == "00:00":
            return f"{self.clock.local(seconds):%d %b}"
        return text


@dataclass(frozen=True)
class Labels:
    """What people call the jobs of a day, and how they write its times.

    Attributes:
        day: The jobs, and their trucks.
        name: The jobs file's name; empty for a day that was not read from one.
        times: Writes times.
        trailers: Each job's trailer. It and the lists below hold "" for what is not known.
        origins: Where each job begins.
        destinations: Where each job ends.
        doors: The door that each job serves. A bare number becomes "Door 3", in the places too.
    """

    day: Day
    name: str
    times: Times
    trailers: list[str]
    origins: list[str]
    destinations: list[str]
    doors: list[str]

    def for_jobs(self, problem: Problem) -> "Labels":
        """The lists by the positions of `problem`, which may be a part of the day."""
        if problem.ids == self.day.problem.ids:
            return self
        position = {name: job for job, name in enumerate(self.day.problem.ids)}
        trailers, origins, destinations, doors = (
            [texts[position[name]] for name in problem.ids]
            for texts in (self.trailers, self.origins, self.destinations, self.doors)
        )
        return Labels(self.day, self.name, self.times, trailers, origins, destinations, doors)

    def on_wall_clock(self) -> "Labels":
        """The same with clock times, where the file has plain numbers. Drivers need those."""
        clock, problem = self.times.clock, self.day.problem
        if clock.unit is None:
            return self
        if isinstance(clock, DateClock):
            clock = replace(clock, unit=None)
        elif (guess := wall_clock(*_span(problem))).unit is None:
            clock = guess
        return replace(self, times=Times(clock, problem))


def labels_of(day: Day, plan: Plan | None = None) -> Labels:
    """The words of the user's own rows, or else those that the problem and the trucks hold.

    Where the plan has chosen doors, those are named. One that has changed reads "D3 (booked D1)".
    """
    chosen = plan if plan is not None and chooses_doors(plan.problem) else None
    if chosen is not None:
        day = as_planned(day, chosen) if isinstance(day, LoadedDay) else day_at_doors(day, chosen)
    loaded = day if isinstance(day, LoadedDay) else None
    problem, jobs = day.problem, len(day.problem)
    trailers, doors = [""] * jobs, [""] * jobs
    for truck in day.trucks or ():
        for job in (truck.inbound, truck.outbound):
            trailers[job], doors[job] = truck.trailer, truck.door
    origins, destinations = _places(day, loaded)
    if loaded is not None:
        trailers = list(loaded.trailers or trailers)
        if loaded.table.has_values("door"):
            doors = list(loaded.table.texts("door"))
    if chosen is not None:
        door_of = chosen.doors
        doors = [door_of.get(name, "") for name in problem.ids]
    elif not any(doors):
        doors = _doors_among(origins, destinations)
    origins, destinations, doors = (
        [
            door_title(place) if place == door else place
            for place, door in zip(places, doors, strict=True)
        ]
        for places in (origins, destinations, doors)
    )
    for stay in stays_of(chosen) if chosen else ():
        for move, places in ((stay.move_in, destinations), (stay.move_out, origins)):
            if move is not None and stay.has_changed_door:
                places[move] = f"{doors[move]} (booked {stay.booked_door})"
    name = "" if loaded is None else PurePath(loaded.name).name
    times = Times(Clock() if loaded is None else loaded.clock, problem)
    return Labels(day, name, times, trailers, origins, destinations, doors)


def door_title(name: str) -> str:
    """A name that can stand alone: "Door 3" for "3"."""
    return f"Door {name}" if name.isdigit() else name


def spotter_title(name: str) -> str:
    """A name that can stand alone: "Spotter 3" for "3"."""
    return f"Spotter {name}" if name.isdigit() else name


def _span(problem: Problem) -> tuple[float, float]:
    return (float(problem.start.min()), float(problem.end.max())) if len(problem) else (0, 0)


def _with_weekday(moment: dt.datetime, pattern: str) -> str:
    pattern = pattern or "{y}-{m:02}-{d:02}"
    return format_date(moment, pattern if "{weekday" in pattern else "{weekday:.3} " + pattern)


def _places(day: Day, loaded: LoadedDay | None) -> tuple[list[str], list[str]]:
    problem = day.problem
    if loaded is not None:
        pairs = loaded.places_for_drivers().values()
        return [origin for origin, _ in pairs], [destination for _, destination in pairs]
    if problem.origin is None or problem.destination is None:
        return [""] * len(problem), [""] * len(problem)
    name = str if problem.locations is None else problem.locations.__getitem__
    return list(map(name, problem.origin.tolist())), list(map(name, problem.destination.tolist()))


def _doors_among(origins: list[str], destinations: list[str]) -> list[str]:
    """Where no column names doors, a place with a name like "D12" or "Dock 3" is one."""
    return [
        next((place for place in places if _DOOR_NAME.fullmatch(place)), "")
        for places in zip(destinations, origins, strict=True)
    ]
