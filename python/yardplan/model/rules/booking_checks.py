"""Checks a caller's appointments, and works out their defaults."""

from __future__ import annotations

import math
from collections.abc import Sequence, Sized
from typing import Any, NamedTuple

import numpy as np

from yardplan import _core
from yardplan.model.arguments import (
    Integers,
    is_whole,
    job_label,
    listed,
    moment,
    real_number,
    shown,
)
from yardplan.model.errors import InputError
from yardplan.model.frozen import read_only
from yardplan.model.job_table import JobTable
from yardplan.model.limits import MAX_SECONDS
from yardplan.model.rules.appointments import (
    ABSENT,
    BEGIN,
    DOOR,
    GAP,
    MOVE_IN,
    PLANNED,
    STAY,
    UNSET,
    Appointment,
    Bookings,
)
from yardplan.model.rules.doors import (
    Door,
    DoorChoice,
    DoorWish,
    checked_doors,
    door_choice,
    wish_for,
)
from yardplan.model.rules.names import checked_names


def leave_doors_open(given: Sequence[Any], doors: Any) -> bool:
    """Whether these appointments and doors ask least-late to choose the doors."""
    wishes = (
        wish
        for visit in given
        if isinstance(visit, Appointment)
        for wish in (visit.allowed_doors, visit.door_needs)
    )
    return doors is not None or any(map(_is_given, wishes))


def _is_given(names: object) -> bool:
    return names is not None and (not isinstance(names, Sized) or len(names) > 0)


def checked_bookings(
    table: JobTable, given: Sequence[Any], doors: Any, loaded_travel: Any
) -> Bookings:
    """The bookings of these appointments. The other arguments are those of `Problem`."""
    chooses_doors = leave_doors_open(given, doors)
    check = _Checker(table, chooses_doors)
    rows = _rows(given, check.row)
    rank = np.append(table.id_rank, -1)[rows[:, MOVE_IN]]
    if not chooses_doors:
        if loaded_travel is not None:
            raise InputError("loaded_travel is for a problem whose doors are chosen; give doors")
        order = np.lexsort((rank, rows[:, STAY], rows[:, BEGIN]))
        return Bookings(read_only(rows[order]), tuple(check.doors), tuple(given))
    rows, choice = _Chooser(table, check, given, rows, doors, loaded_travel).result()
    docks = np.where(rows[:, PLANNED] == UNSET, rows[:, BEGIN], rows[:, PLANNED])
    names = tuple(door.name for door in choice.doors)
    order = np.lexsort((rank, rows[:, STAY], docks))
    return Bookings(read_only(rows[order]), names, tuple(given), choice)


def _each(given: Sequence[Any], check: Any) -> list[Any]:
    """What `check(appointment, number)` gives for each. All faults are raised together."""
    results, faults = [], []
    for number, visit in enumerate(given):
        try:
            results.append(check(visit, number))
        except InputError as error:
            is_one = isinstance(visit, Appointment)
            label = f" ({shown(visit.move_in)}, {shown(visit.move_out)})" if is_one else ""
            faults.append(f"appointments, row {number}{label}: {error}")
    if faults:
        raise InputError(*faults)
    return results


def _rows(given: Sequence[Any], check: Any) -> Integers:
    seconds = np.array(_each(given, check), np.float64).reshape(-1, 7)
    rows = seconds.astype(np.int64)
    for column in (STAY, GAP, BEGIN):
        rows[:, column] = _core.ceil_millis(seconds[:, column].copy())
    return rows


class _Checker:
    """Works out the columns that every problem's bookings have."""

    def __init__(self, table: JobTable, chooses_doors: bool) -> None:
        self._chooses_doors = chooses_doors
        travel = table.travel
        self.places = table.locations or tuple(map(str, range(len(travel.drives))))
        self.doors: dict[str, int] = {}
        self._origin, self._destination = (
            [self.places[place] for place in column.tolist()] if travel.form == "locations" else []
            for column in (travel.origin, travel.destination)
        )
        self._start: list[int] = table.start.tolist()
        self._end: list[int] = table.end.tolist()
        self._ids = table.ids
        self._positions = {name: job for job, name in enumerate(table.ids or ())}
        self._used_in: dict[int, int] = {}

    def row(self, visit: Any, number: int) -> tuple[float, ...]:
        """The columns of `Bookings.rows`, with the times in seconds."""
        if not isinstance(visit, Appointment):
            raise InputError(f"{shown(visit)} is not an Appointment")
        move_in = self._job("move_in", visit.move_in, number)
        move_out = self._job("move_out", visit.move_out, number)
        return (
            move_in,
            move_out,
            self._door(visit, move_in, move_out),
            self._stay(visit, move_in, move_out),
            moment("its gap", visit.gap),
            self._begin(visit, move_in, move_out),
            bool(visit.inferred),
        )

    def _job(self, name: str, value: Any, number: int) -> int:
        if value is None:
            return ABSENT
        count = len(self._start)
        job: Any = self._positions.get(value) if isinstance(value, str) else value
        if not (is_whole(job) and 0 <= job < count):
            raise InputError(
                f"its {name}, {shown(value)}, is not the position or the id of one of {count} jobs"
            )
        if job in self._used_in:
            label, other = job_label(self._ids, job), self._used_in[job]
            where = "is both of its moves" if other == number else f"is a move of row {other} too"
            raise InputError(f"{label} {where}, and cannot be used twice")
        self._used_in[job] = number
        return int(job)

    def _door(self, visit: Appointment, move_in: int, move_out: int) -> int:
        name = visit.door
        if name is None and move_in == move_out and not self._chooses_doors:
            raise InputError("a live load needs its door")
        if name is None and move_in != move_out and self._origin:
            name = self._origin[move_out] if move_in == ABSENT else self._destination[move_in]
        if name is None or name == "":
            return ABSENT
        if not (isinstance(name, str) or is_whole(name)):
            raise InputError(f"its door must be a name, not {shown(name)}")
        return self.doors.setdefault(str(name), len(self.doors))

    def _stay(self, visit: Appointment, move_in: int, move_out: int) -> float:
        if visit.stay is not None:
            if (stay := moment("its stay", visit.stay)) < 0:
                raise InputError(f"its stay, {shown(visit.stay)}, is negative")
            return stay
        if move_out == ABSENT:
            raise InputError("it has no move out, and so needs its stay")
        if move_in == ABSENT:
            return 0.0
        if (stay := (self._start[move_out] - self._end[move_in]) / 1000) < 0:
            raise InputError(
                f"its stay is negative: its move out starts {-stay:.15g} s before its move in ends"
            )
        return min(stay, MAX_SECONDS)

    def _begin(self, visit: Appointment, move_in: int, move_out: int) -> float:
        if visit.begin is not None:
            return moment("its begin", visit.begin)
        if move_in != ABSENT:
            return self._end[move_in] / 1000
        if move_out == ABSENT:
            raise InputError("a live load needs its begin")
        return -MAX_SECONDS


class _Doors(NamedTuple):
    """Of one appointment, by name. Either is empty for none."""

    booked: str
    planned: str


class _Chooser:
    """Adds the columns of a problem whose doors are chosen."""

    def __init__(
        self,
        table: JobTable,
        check: _Checker,
        given: Sequence[Appointment],
        rows: Integers,
        doors: Any,
        loaded_travel: Any,
    ) -> None:
        self._table, self._given, self._rows = table, given, rows
        names = (*check.doors, "")
        booked = [names[door] for door in rows[:, DOOR].tolist()]
        self._named = _each(given, lambda visit, number: _doors_of(visit, booked[number]))
        known = self._implied_doors() if doors is None else checked_doors(doors)
        places = {name: place for place, name in enumerate(check.places)}
        self._choice = door_choice(
            known, doors is not None, table.travel, loaded_travel, places, self._visited()
        )
        self._numbers = {"": ABSENT} | {door.name: n for n, door in enumerate(known)}
        self._wishes: dict[tuple[tuple[str, ...], ...], tuple[int, DoorWish]] = {}

    def result(self) -> tuple[Integers, DoorChoice]:
        more = np.array(_each(self._given, self._row), np.int64).reshape(-1, 8)
        rows = np.column_stack((self._rows, more[:, 1:]))
        rows[:, DOOR] = more[:, 0]
        wishes = tuple(wish for _, wish in self._wishes.values())
        names = tuple(str(visit.name) for visit in self._given)
        return rows, self._choice._replace(wishes=wishes, names=names)

    def _implied_doors(self) -> tuple[Door, ...]:
        allowed = _each(
            self._given, lambda one, _: checked_names("allowed_doors", one.allowed_doors)
        )
        # Where the doors are not listed, a move may end at a place that is none.
        booked = (
            doors
            for doors, one in zip(self._named, self._given, strict=True)
            if one.door is not None or not _is_given(one.allowed_doors)
        )
        names = dict.fromkeys(name for some in (*booked, *allowed) for name in some if name)
        if not names:
            raise InputError("the appointments name no door to choose; give doors")
        return tuple(map(Door, names))

    def _visited(self) -> dict[str, int]:
        """The place to which the moves lead that are at each door."""
        travel, visited = self._table.travel, dict[str, int]()
        for (move_in, move_out), doors in zip(
            self._rows[:, :DOOR].tolist(), self._named, strict=True
        ):
            if move_in != move_out:
                place = (
                    travel.origin[move_out] if move_in == ABSENT else travel.destination[move_in]
                )
                visited.setdefault(doors.planned or doors.booked, int(place))
        return visited

    def _row(self, visit: Appointment, number: int) -> tuple[int, ...]:
        """Its door, and the columns from BOOKED on."""
        booked, planned = self._named[number]
        if visit.door is None and booked not in self._numbers:
            booked = ""
        if unknown := [name for name in (booked, planned) if name not in self._numbers]:
            raise InputError(f"its door {unknown[0]!r} is not one of the doors")
        if visit.inferred or visit.gap < 0:
            raise InputError("it is inferred or has a negative gap, so doors cannot be chosen")
        entry, wish = self._wish(visit)
        self._check_route(number, wish)
        early = visit.early
        if early is not None and early != math.inf:
            early = real_number("its early", early, least=0, most=MAX_SECONDS)
        return (
            self._numbers[booked if visit.planned is None else planned],
            self._numbers[booked],
            entry,
            UNSET if visit.planned is None else _millis("its planned time", visit.planned[1]),
            UNSET if visit.ready is None else _millis("its ready", visit.ready),
            ABSENT if early is None else -UNSET if early == math.inf else round(1000 * early),
            bool(visit.docked),
            number,
        )

    def _wish(self, visit: Appointment) -> tuple[int, DoorWish]:
        allowed, needs = visit.allowed_doors, visit.door_needs
        if not (type(allowed) is type(needs) is tuple and self._is_known(allowed, needs)):
            allowed = checked_names("its allowed_doors", allowed)
            needs = checked_names("its door_needs", needs)
        if (allowed, needs) not in self._wishes:
            wish = wish_for(self._choice.doors, allowed, needs)
            self._wishes[allowed, needs] = len(self._wishes), wish
        return self._wishes[allowed, needs]

    def _is_known(self, *names: Any) -> bool:
        """The quick test for a wish that has been checked. Thousands may list the same doors."""
        try:
            return names in self._wishes
        except TypeError:
            return False

    def _check_route(self, number: int, wish: DoorWish) -> None:
        loaded, travel = self._choice.loaded, self._table.travel
        move_in, move_out = self._rows[number, :DOOR].tolist()
        if loaded is None or loaded.longest >= 0 or move_in == ABSENT:
            return
        places = self._choice.places[list(wish.doors) or slice(None)]
        has_route = loaded.drives[places, travel.origin[move_in]] >= 0
        if move_out != ABSENT:
            has_route &= loaded.drives[travel.destination[move_out], places] >= 0
        if not has_route.any():
            raise InputError("its trailer has no route to and from any door that fits it")


def _doors_of(visit: Appointment, booked: str) -> _Doors:
    if visit.planned is None:
        return _Doors(booked, "")
    pair = listed("its planned", visit.planned)
    if len(pair) != 2 or not isinstance(pair[0], str):
        raise InputError(f"its planned must be a pair of (door, time), not {shown(visit.planned)}")
    return _Doors(booked, pair[0])


def _millis(name: str, seconds: Any) -> int:
    return int(_core.ceil_millis(np.array([moment(name, seconds)])).item())
