"""Which trailers are at which doors, and which come next. Times are milliseconds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from yardplan.live.booked import Visit
from yardplan.live.expectations import Outlook, stay_of
from yardplan.live.forecast import PATIENCE
from yardplan.model.rules.appointments import (
    ABSENT,
    BOOKED,
    NO_BOOKINGS,
    NUMBER,
    UNSET,
    WISH,
    Bookings,
)
from yardplan.model.rules.doors import DoorWish


class Docking(NamedTuple):
    """Where and when a plan has a trailer dock, and whether it costs to change that door."""

    door: int
    time: int
    is_firm: bool = False


@dataclass(slots=True)
class Timed:
    """A job of a snapshot."""

    position: int
    start: int
    end: int
    earliest: int
    weight: float


class Turn(NamedTuple):
    """A visit as it stands, with a snapshot's positions for its moves. Turns sort in order.

    `time` is when it docks if it is to come, and otherwise when it leaves. So of two trailers that
    are reported at one door, the one that is still there holds up those to come.
    """

    is_to_come: bool
    time: int
    number: int
    visit: Visit


class DoorTurns:
    """The visits of a snapshot, whose arguments it takes. It amends the times of the jobs.

    A trailer of which only one move is among the jobs, or none, still holds its door. One that is
    late loses its turn, even where the door is fixed.

    Attributes:
        turns: In order.
        holders: For each door, the visits that are there and that nobody has set off to pull.
        unfit: The positions of the moves in that are pinned to a door that does not fit them.
    """

    def __init__(
        self,
        outlook: Outlook,
        now: int,
        jobs: Mapping[int, Timed],
        visits: Collection[int],
        dockings: Mapping[int, Docking],
        margin: int,
    ) -> None:
        self._outlook, self._ledger, self._now = outlook, outlook.ledger, now
        self._jobs, self._dockings, self._margin = jobs, dockings, margin
        self.holders: dict[int, list[int]] = {}
        self.unfit: list[int] = []
        self._come: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        turns = list(filter(None, map(self._turn_of, sorted(visits))))
        self.turns = sorted(map(self._unless_overtaken, turns))

    def sort_as_booked(self) -> None:
        self.turns.sort(key=lambda turn: (turn.is_to_come, turn.number if turn.is_to_come else 0))

    def bookings(self) -> Bookings:
        """The turns as rows. Where doors are chosen, a row's NUMBER is its turn."""
        day, visits = self._ledger.day, [turn.visit for turn in self.turns]
        bookings = NO_BOOKINGS._replace(doors=tuple(door.name for door in day.doors))
        if day.choice is None:
            rows = [visit[:BOOKED] for visit in visits]
            return bookings.with_rows(np.array(rows, np.int64).reshape(-1, BOOKED))
        wishes: dict[DoorWish, int] = {}
        rows = [
            (*one[:WISH], wishes.setdefault(one.wish, len(wishes)), *one[WISH + 1 : NUMBER], turn)
            for turn, one in enumerate(visits)
        ]
        names = tuple(day.visit_names[turn.number] for turn in self.turns)
        bookings = bookings._replace(choice=day.choice._replace(wishes=tuple(wishes), names=names))
        return bookings.with_rows(np.array(rows, np.int64).reshape(-1, NUMBER + 1))

    def _turn_of(self, number: int) -> Turn | None:
        visit = self._ledger.day.visits[number]
        first, last = self._ledger.records[visit.first], self._ledger.records[visit.last]
        if first.is_cancelled or last.has_left_door:
            return None
        if visit.load != ABSENT:
            has_come = first.is_begun or visit.docked
            return (self._load_at_door if has_come else self._load_to_come)(number, visit)
        if first.is_begun or visit.move_in == ABSENT:
            return self._trailer_at_door(number, visit)
        return self._trailer_to_come(number, visit)

    def _unless_overtaken(self, turn: Turn) -> Turn:
        """A live load without reports has had its turn if a trailer has docked there since."""
        if turn.is_to_come and turn.visit.load != ABSENT and turn.time < self._now:
            later = [leaves for docks, leaves in self._come[turn.visit.door] if docks >= turn.time]
            if later:
                return turn._replace(is_to_come=False, time=min(later) - 1)
        return turn

    def _trailer_to_come(self, number: int, visit: Visit) -> Turn:
        ledger, move_in, move_out = (
            self._ledger,
            self._jobs[visit.move_in],
            self._jobs.get(visit.move_out),
        )
        docks = max(move_in.end + max(move_in.earliest - move_in.start, 0), self._now)
        stay = visit.stay
        if move_out is None and visit.move_out != ABSENT:
            stay = max(stay, self._outlook.start(visit.move_out, self._now) - docks)
            if stay == visit.stay:  # It is not planned yet, but will be as late as this move.
                move_in.weight += ledger.day.jobs[visit.move_out].weight
        if ledger.day.choice and number in self._dockings:
            docks = max(move_in.earliest, self._dockings[number].time)
        # These two say how soon it may start at whichever door.
        word = ledger.records[visit.move_in].can_start
        ready = visit.ready if word is None else word
        if move_in.earliest > move_in.start - visit.early:
            ready = move_in.earliest
        visit = self._with_its_door(number, visit)._replace(
            move_in=move_in.position,
            move_out=ABSENT if move_out is None else move_out.position,
            stay=stay,
            gap=visit.gap + self._margin,
            ready=ready,
        )
        return Turn(True, docks, number, visit)

    def _trailer_at_door(self, number: int, visit: Visit) -> Turn:
        ledger, now = self._ledger, self._now
        door, move_in, move_out = ledger.records[visit.first].door, *map(self._jobs.get, visit[:2])
        docks = min(visit.begin, now)
        if visit.move_in != ABSENT:
            docks = self._outlook.times(visit.move_in, now)[1]
        is_leaving = visit.move_out != ABSENT and ledger.records[visit.move_out].is_begun
        if is_leaving:
            leaves = ledger.times(visit.move_out)[0]
        elif visit.move_out == ABSENT:
            leaves = docks + visit.stay
        else:
            stay = 0 if visit.move_in == ABSENT else stay_of(ledger, visit)
            leaves = max(self._outlook.start(visit.move_out, now), docks + stay)
        if not is_leaving and (visit.move_out != ABSENT or leaves > now):
            self.holders.setdefault(door, []).append(number)
        if self._margin and (is_leaving or (visit.move_out == ABSENT and leaves <= now)):
            move_in = move_out = None
            docks = leaves = leaves - self._margin  # which takes the margin away again
        stay = max(leaves - docks, 0)
        if move_out is not None:
            stay = min(stay, visit.stay)
            if move_in is not None and not is_leaving and move_out.earliest == docks + stay:
                # Its wait says as much, and a plan of the booked day has it so too.
                move_out.earliest = min(move_out.earliest, ledger.day.jobs[visit.move_out].earliest)
            elif not is_leaving:
                move_out.earliest = max(move_out.earliest, leaves)
        visit = visit._replace(door=door, stay=stay, planned=docks, ready=UNSET)
        if move_in is None:
            visit = visit._replace(move_in=ABSENT, begin=docks, gap=0, docked=move_out is None)
        else:
            visit = visit._replace(move_in=move_in.position)
        visit = visit._replace(move_out=ABSENT if move_out is None else move_out.position)
        self._come[door].append((docks, leaves))
        return Turn(False, leaves, number, visit)

    def _load_at_door(self, number: int, visit: Visit) -> Turn:
        """One that was reported to dock stays until it is reported to have left."""
        ledger, now, record = self._ledger, self._now, self._ledger.records[visit.load]
        docks = visit.begin if visit.planned == UNSET else visit.planned
        leaves = docks + visit.stay
        if record.is_begun:
            docks, leaves = ledger.times(visit.load)
            leaves = now + PATIENCE if record.end is None and leaves <= now else leaves
        if leaves > now:
            self.holders.setdefault(record.door, []).append(number)
        else:
            docks, leaves = docks - self._margin, leaves - self._margin
        begin = min(visit.begin, docks) if ledger.day.choice else docks
        visit = visit._replace(begin=begin, planned=docks, stay=leaves - docks, ready=UNSET)
        return Turn(False, leaves, number, visit._replace(door=record.door, docked=1))

    def _load_to_come(self, number: int, visit: Visit) -> Turn:
        """Without reports, one docks and leaves as it was planned to."""
        chooses, word = self._ledger.day.choice, self._ledger.records[visit.load].can_start
        ready = visit.ready if word is None else word
        docks, planned = max(visit.begin, ready), self._dockings.get(number)
        visit = self._with_its_door(number, visit)
        if planned and planned.time >= docks and (chooses or planned.time <= self._now):
            docks = planned.time
        elif planned:
            visit = visit._replace(planned=UNSET)
        visit = visit._replace(ready=ready) if chooses else visit._replace(begin=docks)
        return Turn(True, docks, number, visit)

    def _with_its_door(self, number: int, visit: Visit) -> Visit:
        """A trailer that is to come has the door to which it is pinned, or was last planned."""
        day, pin = self._ledger.day, self._ledger.records[visit.first].pinned_door
        if pin != ABSENT:
            if day.choice and visit.move_in != ABSENT and pin not in (visit.wish.doors or [pin]):
                self.unfit.append(self._jobs[visit.move_in].position)
            wish = DoorWish((day.doors[pin].name,), (), (pin,))
            return visit._replace(door=pin, booked=pin, wish=wish, planned=UNSET)
        if day.choice and (planned := self._dockings.get(number)):
            return visit._replace(
                door=planned.door, planned=planned.time if planned.is_firm else UNSET
            )
        return visit
