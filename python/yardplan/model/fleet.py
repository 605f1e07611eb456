"""The spotters that a plan may use."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from yardplan import _core
from yardplan.model.arguments import Integers, is_whole, listed, moment, shown, whole_number
from yardplan.model.errors import InputError
from yardplan.model.limits import MAX_SPOTTERS
from yardplan.model.problem import Problem
from yardplan.model.travel import ANYWHERE

_MAX_COUNT = 2**63 - 1  # the longest sequence of routes that len() can report
_NONE = np.empty(0, np.int64)


@dataclass(frozen=True)
class Spotter:
    """A spotter with its own starting state. It may stay idle, and its first buffer is in F_min.

    Attributes:
        name: Its name, distinct within the fleet.
        available: When it is free, in seconds; the horizon's start by default.
        location: Where it then is: a row of the problem's travel matrix, or a name among the
            problem's locations. By default it needs no drive to its first job.
    """

    name: str
    available: float | None = None
    location: int | str | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", str(self.name))
        if self.available is not None:
            moment(f"spotter {self.name!r}: available", self.available)


@dataclass(frozen=True, eq=False)
class Fleet:
    """A count of interchangeable spotters, or named ones with their times and places."""

    size: int
    named: tuple[Spotter, ...] | None
    available_ms: Integers
    places: Integers
    names: tuple[str, ...] | None = None  # interchangeable spotters may have names too


def fleet_for(problem: Problem, spotters: Any) -> Fleet:
    """Checks a count, or a sequence of `Spotter`, against the problem."""
    if not hasattr(spotters, "__iter__") or isinstance(spotters, str):
        size = whole_number("spotters", spotters)
        if size > _MAX_COUNT:
            raise InputError(f"spotters is {shown(size)}, above the limit of {_MAX_COUNT:,}")
        return Fleet(size, None, _NONE, _NONE)

    named = tuple(listed("spotters", spotters))
    if len(named) > MAX_SPOTTERS:
        raise InputError(f"spotters has {len(named):,} entries; the limit is {MAX_SPOTTERS:,}")
    if strangers := [spotter for spotter in named if not isinstance(spotter, Spotter)]:
        raise InputError(f"spotters must be a count or Spotter objects, not {shown(strangers[0])}")

    names = tuple(spotter.name for spotter in named)
    faults = repeated_names(names)
    rows = {name: row for row, name in enumerate(problem.locations or ())}
    places = [_place(problem, spotter.location, rows) for spotter in named]
    faults += [
        f"spotter {spotter.name!r} is at the unknown location {shown(spotter.location)}"
        for spotter, place in zip(named, places, strict=True)
        if place is None
    ]
    if faults:
        raise InputError(*faults)
    available = [problem.horizon_start if s.available is None else s.available for s in named]
    available_ms = _core.ceil_millis(np.array(available, np.float64))
    return Fleet(len(named), named, available_ms, np.array(places, np.int64), names)


def native_day(problem: Problem, fleet: Fleet) -> _core.DayBuilder:
    """The jobs and the named spotters, as the core takes them."""
    travel = problem._travel
    day = _core.DayBuilder(travel.drives, travel.longest, problem._horizon_ms)
    day.set_jobs(
        problem._start_ms, problem._end_ms, problem.weight, travel.origin, travel.destination
    )
    if fleet.named:
        day.set_spotters(fleet.available_ms, fleet.places)
    return day


def repeated_names(names: tuple[str, ...]) -> list[str]:
    uses = Counter(names)
    return [f"{count} spotters are named {name!r}" for name, count in uses.items() if count > 1]


def _place(problem: Problem, location: Any, rows: dict[str, int]) -> int | None:
    if location is None:
        return ANYWHERE
    if problem._travel.form == "constant":
        return 0
    if isinstance(location, str):
        return rows.get(location)
    known = is_whole(location) and 0 <= location < len(problem._travel.drives)
    return int(location) if known else None
