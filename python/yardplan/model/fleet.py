"""The spotters that a plan may use."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from yardplan import _core
from yardplan.model.arguments import Integers, is_whole, job_label, listed, shown, whole_number
from yardplan.model.errors import InputError
from yardplan.model.limits import MAX_SPOTTERS
from yardplan.model.problem import Problem, in_millis
from yardplan.model.rules.guesses import GuessedPins
from yardplan.model.rules.shifts import Shifts, shifts_of
from yardplan.model.rules.spotter import (
    Spotter,  # the first release's pickles look for it here
    loose_name,
)
from yardplan.model.travel import ANYWHERE

_MAX_COUNT = 2**63 - 1  # the longest sequence of routes that len() can report
_NONE = np.empty(0, np.int64)


@dataclass(frozen=True, eq=False)
class Fleet:
    """A count of interchangeable spotters, or named ones with their times and places."""

    size: int
    named: tuple[Spotter, ...] | None
    available_ms: Integers
    places: Integers
    names: tuple[str, ...] | None = None  # interchangeable spotters may have names too
    shifts: Shifts | None = None  # None where no spotter has an end of shift or a break
    pins: tuple[tuple[int, int], ...] = ()  # (job, its spotter's position), by job

    def name_of(self, number: int) -> str:
        """The name of the spotter at this position. Unnamed ones are numbered from 1."""
        return str(number + 1) if self.names is None else self.names[number]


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
    shifts = shifts_of(named, available, available_ms)
    return Fleet(len(named), named, available_ms, np.array(places, np.int64), names, shifts)


def with_pins(fleet: Fleet, problem: Problem, pinned: Any) -> Fleet:
    """Checks a mapping from job positions to spotters' names.

    A name may differ from the spotter's in case and spacing, if it then fits only one.
    """
    if pinned is None:
        return fleet
    if not isinstance(pinned, Mapping):
        raise InputError(f"pinned must map job positions to spotters' names, not {shown(pinned)}")
    if not pinned or (isinstance(pinned, GuessedPins) and not pinned.are_about(_crew(fleet))):
        return replace(fleet, pins=())
    numbers = {name: number for number, name in enumerate(fleet.names or ())}
    uses = Counter(map(loose_name, numbers))
    loose = {loose_name(name): n for name, n in numbers.items() if uses[loose_name(name)] == 1}
    pins, faults = [], []
    for job, spotter in pinned.items():
        name = spotter.name if isinstance(spotter, Spotter) else str(spotter)
        if fleet.names is None:
            number = _counted(name, fleet.size)
        else:
            number = numbers.get(name, loose.get(loose_name(name)))
        if not (is_whole(job) and 0 <= job < len(problem)):
            faults.append(f"pinned: {shown(job)} is not the position of one of {len(problem)} jobs")
        elif number is None:
            label = job_label(in_millis(problem).ids, job)
            hint = f"; a count names them '1' to '{fleet.size}'" if fleet.names is None else ""
            faults.append(f"{label} is pinned to the unknown spotter {shown(name)}{hint}")
        else:
            pins.append((int(job), number))
    if faults:
        raise InputError(*faults)
    return replace(fleet, pins=tuple(sorted(pins)))


def native_day(problem: Problem, fleet: Fleet) -> _core.DayBuilder:
    """The jobs and the named spotters, as the core takes them, without the rules of routes."""
    day = in_millis(problem).native()
    if fleet.named:
        day.set_spotters(fleet.available_ms, fleet.places)
    return day


def repeated_names(names: tuple[str, ...]) -> list[str]:
    uses = Counter(names)
    return [f"{count} spotters are named {name!r}" for name, count in uses.items() if count > 1]


def _crew(fleet: Fleet) -> int | tuple[Spotter, ...]:
    return fleet.named or (fleet.size if fleet.names is None else tuple(map(Spotter, fleet.names)))


def _counted(name: str, size: int) -> int | None:
    """The position of the unnamed spotter that goes by this number, if there is one."""
    is_number = name.isascii() and name.isdigit() and name[0] != "0" and len(name) < 20
    return int(name) - 1 if is_number and int(name) <= size else None


def _place(problem: Problem, location: Any, rows: dict[str, int]) -> int | None:
    if location is None:
        return ANYWHERE
    travel = in_millis(problem).travel
    if travel.form == "constant":
        return 0
    if isinstance(location, str):
        return rows.get(location)
    known = is_whole(location) and 0 <= location < len(travel.drives)
    return int(location) if known else None
