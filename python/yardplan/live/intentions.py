"""What a plan of the next hours means to happen, so that the next plan can start from it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from yardplan import _core
from yardplan.live.door_turns import Docking
from yardplan.live.snapshot import Snapshot
from yardplan.model import chooses_doors, in_millis, timing_of
from yardplan.model.rules.appointments import ABSENT, DOOR, NUMBER, PLANNED
from yardplan.solving.replanning.leeway import Outcome


class Intentions(NamedTuple):
    """Jobs and visits have the ledger's positions.

    Attributes:
        routes: Each spotter's next jobs.
        dockings: Of the visits that were to come, in the order of their turns.
        break_starts: Of each spotter that has been planned for, in seconds.
    """

    routes: Mapping[str, Sequence[int]] = {}
    dockings: Mapping[int, Docking] = {}
    break_starts: Mapping[str, Sequence[float]] = {}


def intentions_of(snapshot: Snapshot, outcome: Outcome, last: Intentions) -> Intentions:
    situation, rest = outcome.situation, outcome.rest
    jobs = [snapshot.jobs[job] for job in situation.jobs.tolist()]
    routes = {
        spotter.name: [jobs[job] for job in route]
        for spotter, route in zip(situation.spotters, rest.routes, strict=True)
    }
    starts = zip(situation.crew.names, situation.break_starts(rest.breaks), strict=True)
    breaks = {**last.break_starts, **{name: own for name, own in starts if own}}
    return Intentions(routes, _dockings(snapshot, outcome), breaks)


def _dockings(snapshot: Snapshot, outcome: Outcome) -> dict[int, Docking]:
    """A live load's door is firm, as its own driver is sent there."""
    situation, rest, turns = outcome.situation, outcome.rest, snapshot.doors.turns
    if chooses_doors(rest.problem):
        rows = in_millis(rest.problem).bookings.rows[:, [NUMBER, DOOR, PLANNED]]
    else:
        starts, is_done = situation.past.starts.copy(), situation.is_begun.copy()
        starts[situation.jobs], is_done[situation.jobs] = timing_of(rest).starts, True
        day = in_millis(situation.day).native()
        rows = _core.dockings_at(day, starts, is_done.tolist())[:, [2, 0, 1]]
    return {
        turns[turn].number: Docking(door, time, turns[turn].visit.load != ABSENT)
        for turn, door, time in rows.tolist()
        if ABSENT not in (turn, door) and turns[turn].is_to_come
        if turns[turn].visit.move_in not in outcome.waiting
    }
