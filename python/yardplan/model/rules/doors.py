"""The doors among which least-late chooses: as callers give them, and as the core takes them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from yardplan import _core
from yardplan.model.arguments import Integers, is_whole, listed, moment, shown
from yardplan.model.errors import InputError
from yardplan.model.frozen import read_only
from yardplan.model.rules.names import checked_names
from yardplan.model.travel import ANYWHERE, Travel

USUAL_DOOR_CHANGE_COST = 300.0  # seconds; goods may be staged at a booked door already
LIVE_LOAD_FACTOR = 10  # a driver waits with it, so its lateness counts this many mean weights


@dataclass(frozen=True)
class Door:
    """A dock door that least-late may give to trailers. Times are seconds.

    Attributes:
        name: Its name, distinct among the doors.
        offers: Names of what it has, like "reefer". A trailer takes it only if its `door_needs`
            are all among them. A lone string is one name.
        closed: Pairs of (from, until), between which no trailer stands there.
        location: Where it is: a row of the problem's travel matrix, or a name among the problem's
            locations. By default it is the location of its own name, or else the one to which the
            moves that are booked there lead.

    Raises:
        InputError: A time is no number, or the door opens again before it closes.

    Examples:
        >>> Door("D1", offers="reefer", closed=[(43_200, 45_000)]).offers
        ('reefer',)
    """

    name: str
    offers: Sequence[str] = ()
    closed: Sequence[tuple[float, float]] = ()
    location: int | str | None = None

    def __post_init__(self) -> None:
        if not (isinstance(self.name, str) or is_whole(self.name)) or self.name == "":
            raise InputError(f"a door needs a name, not {shown(self.name)}")
        which = f"door {str(self.name)!r}"
        vars(self).update(
            name=str(self.name),
            offers=checked_names(f"{which}: offers", self.offers),
            closed=tuple(_period(f"{which}: closed", p) for p in listed("closed", self.closed)),
        )


def _period(name: str, pair: Any) -> tuple[float, float]:
    times = [moment(name, time) for time in listed(name, pair)]
    if len(times) != 2 or times[1] < times[0]:
        raise InputError(f"{name} must hold pairs of (from, until), in order, not {shown(pair)}")
    return times[0], times[1]


class DoorWish(NamedTuple):
    """What some appointments ask of a door, and the doors that grant it; none stands for all."""

    allowed: tuple[str, ...]
    needs: tuple[str, ...]
    doors: tuple[int, ...]


class DoorChoice(NamedTuple):
    """What a problem knows of its doors, if least-late is to choose among them.

    Attributes:
        doors: The doors, each with its location.
        are_stated: Whether the caller listed them. Otherwise the appointments name them.
        places: Each door's place in the table of drives, or ANYWHERE.
        closed: Rows of (door, from, until), in milliseconds.
        loaded: The moves with a trailer between any two places, if their lengths follow the door.
        wishes: Each distinct wish of the appointments.
        names: The appointments' names, in the order in which they were given.
    """

    doors: tuple[Door, ...]
    are_stated: bool
    places: Integers
    closed: Integers
    loaded: Travel | None
    wishes: tuple[DoorWish, ...] = ()
    names: tuple[str, ...] = ()


def checked_doors(doors: Any) -> tuple[Door, ...]:
    """A name stands for a door without rules."""
    found = tuple(one if isinstance(one, Door) else Door(one) for one in listed("doors", doors))
    if not found:
        raise InputError("doors must list at least one door, or be None")
    seen: set[str] = set()
    for door in found:
        if door.name in seen:
            raise InputError(f"doors: {door.name!r} is the name of two doors")
        seen.add(door.name)
    return found


def door_choice(
    doors: Sequence[Door],
    are_stated: bool,
    travel: Travel,
    loaded_travel: Any,
    places: Mapping[str, int],
    visited: Mapping[str, int],
) -> DoorChoice:
    """`places` numbers the locations by name, and `visited` the places of booked doors."""
    if travel.form == "jobs":
        raise InputError("doors can be chosen only with a table of locations, or one drive for all")
    numbers = [ANYWHERE] * len(doors)
    if travel.form == "locations":
        numbers = [_place_of(door, places, visited) for door in doors]
        if lost := [door for door, place in zip(doors, numbers, strict=True) if place == ANYWHERE]:
            raise InputError(
                *(
                    f"door {door.name!r} is at no known location; give its `location`"
                    for door in lost
                )
            )
        doors = [
            door if door.location or door.name in places else replace(door, location=place)
            for door, place in zip(doors, numbers, strict=True)
        ]
    closed = [(number, *pair) for number, door in enumerate(doors) for pair in door.closed]
    door, begin, end = np.array(closed, np.float64).reshape(-1, 3).T.copy()
    periods = door.astype(np.int64), _core.floor_millis(begin), _core.ceil_millis(end)
    return DoorChoice(
        tuple(doors),
        are_stated,
        read_only(np.array(numbers, np.int64)),
        read_only(np.column_stack(periods)),
        None if loaded_travel is None else _checked_loaded(loaded_travel, travel),
    )


def _place_of(door: Door, places: Mapping[str, int], visited: Mapping[str, int]) -> int:
    location = door.location
    if location is None:
        return places.get(door.name, visited.get(door.name, ANYWHERE))
    if isinstance(location, str):
        return places.get(location, ANYWHERE)
    return int(location) if is_whole(location) and 0 <= location < len(places) else ANYWHERE


def _checked_loaded(loaded_travel: Any, travel: Travel) -> Travel:
    nowhere = np.empty(0, np.int64)
    try:
        loaded = Travel(loaded_travel, nowhere, nowhere, 0, None)
    except InputError as error:
        raise InputError(*(f"loaded_{fault}" for fault in error.faults)) from None
    if travel.form != "locations" or loaded.drives.shape != travel.drives.shape:
        raise InputError("loaded_travel must be a matrix of the same locations as travel")
    return loaded


def wish_for(doors: Sequence[Door], allowed: tuple[str, ...], needs: tuple[str, ...]) -> DoorWish:
    """Raises InputError if an allowed door is unknown, or no door grants the wish."""
    if not allowed and not needs:
        return DoorWish((), (), ())
    if unknown := set(allowed).difference(door.name for door in doors):
        raise InputError(f"its allowed door {min(unknown)!r} is not one of the doors")
    named, needed = set(allowed), set(needs)
    fitting = tuple(
        number
        for number, door in enumerate(doors)
        if (not named or door.name in named) and needed.issubset(door.offers)
    )
    if not fitting:
        which = "none of its allowed doors" if allowed else "no door"
        raise InputError(f"{which} offers {' and '.join(map(repr, needs))}")
    return DoorWish(allowed, needs, fitting)
