"""Where and when each trailer stands under a plan."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from yardplan import _core
from yardplan.model.arguments import Integers
from yardplan.model.problem import Problem, in_millis
from yardplan.model.rules.appointments import ABSENT, BOOKED, DOCKED, NUMBER
from yardplan.model.rules.doors import LIVE_LOAD_FACTOR


class Stay(NamedTuple):
    """A trailer at a door, as a plan has it. Times are seconds.

    Attributes:
        name: The appointment's name, where it has one.
        door: The door's name. Only a live load that has yet to be given one has "".
        booked_door: The door that it was booked to, or "" for none.
        due: When it was to dock.
        docks: When it does; -inf for a trailer that was at its door already.
        leaves: When it pulls away.
        move_in: The position of the job that brings it, or None.
        move_out: Likewise of the job that takes it away. A live load has neither.
        had_docked: Whether it was at its door before the plan was made.
    """

    name: str
    door: str
    booked_door: str
    due: float
    docks: float
    leaves: float
    move_in: int | None
    move_out: int | None
    had_docked: bool

    @property
    def is_live(self) -> bool:
        return self.move_in is None and self.move_out is None

    @property
    def moves(self) -> tuple[int, ...]:
        return tuple(job for job in (self.move_in, self.move_out) if job is not None)

    @property
    def has_changed_door(self) -> bool:
        return bool(self.door) and self.booked_door not in ("", self.door)


def stays_at(problem: Problem, starts: Integers, left_out: Sequence[int]) -> tuple[Stay, ...]:
    """The stays at known doors, each door's in order, if the jobs start at these milliseconds."""
    table = in_millis(problem)
    bookings, choice = table.bookings, table.bookings.choice
    if not len(rows := bookings.rows):
        return ()
    is_done = ~np.isin(np.arange(len(problem)), left_out)
    dockings = _core.dockings_at(table.native(), starts, is_done.tolist()).tolist()
    doors, names = (*bookings.doors, ""), (*choice.names, "") if choice else ()
    stays = []
    for row, (door, docks, _) in zip(rows.tolist(), dockings, strict=True):
        move_in, move_out, _, stay, _, begin = row[:6]
        if door == ABSENT and not (choice and move_in == move_out):
            continue
        is_waiting_to_leave = move_in == ABSENT != move_out
        stays.append(
            Stay(
                names[row[NUMBER]] if choice else "",
                doors[door],
                doors[row[BOOKED] if choice else door],
                (begin if move_in == ABSENT else table.end.item(move_in)) / 1000,
                -math.inf if is_waiting_to_leave else docks / 1000,
                (docks + stay if move_out == ABSENT else starts.item(move_out)) / 1000,
                None if move_in == ABSENT else move_in,
                None if move_out == ABSENT else move_out,
                is_waiting_to_leave or bool(choice and move_in == ABSENT and row[DOCKED]),
            )
        )
    return tuple(stays)


def door_costs(problem: Problem, stays: Sequence[Stay], door_change_cost: float) -> float:
    """What changes of door and the waiting of live loads add to the weighted lateness."""
    chosen = [stay for stay in stays if not stay.had_docked]
    changes = sum(stay.has_changed_door for stay in chosen)
    waiting = math.fsum(stay.docks - stay.due for stay in chosen if stay.is_live)
    mean_weight = float(problem.weight.mean()) if len(problem) else 1.0
    return mean_weight * (door_change_cost * changes + LIVE_LOAD_FACTOR * waiting)
