"""The appointments of a jobs file whose doors least-late chooses."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yardplan.files.jobs.doors.closed_hours import closed_hours
from yardplan.files.jobs.doors.site import DoorSite, Wish
from yardplan.files.jobs.job_places import JobPlaces
from yardplan.files.jobs.lengths import move_rule, stated_move_time
from yardplan.files.jobs.live_records import LiveLoad
from yardplan.files.jobs.moves import Moves
from yardplan.files.jobs.visits import Visits, read_door_gaps
from yardplan.files.tables.numbers import Floats
from yardplan.model import Appointment, Door, Problem


def with_open_doors(
    problem: Problem,
    moves: Moves,
    visits: Visits,
    loads: Sequence[LiveLoad],
    site: DoorSite,
    places: JobPlaces | None,
    has_own_earliest: NDArray[np.bool_],
) -> Problem:
    """Bind the jobs by their appointments, with the doors that each may use."""
    table, gaps = moves.table, read_door_gaps(moves).tolist()
    wishes, chosen = site.wishes(table), site.named_in(table, "chosen_door")
    start, end = problem.start.tolist(), problem.end.tolist()
    early = np.where(
        has_own_earliest, math.inf, (problem.start - problem.earliest).clip(0)
    ).tolist()
    appointments = [
        Appointment(
            move_in,
            move_out,
            round(max(start[move_out] - end[move_in], 0), 3),
            gap=gaps[move_in],
            early=early[move_in],
            planned=(chosen[move_in], end[move_in]) if chosen[move_in] else None,
            **_asking_for(wishes[move_in], chosen[move_in], site),
        )
        for move_in, move_out in moves.pairs.tolist()
    ]
    appointments += (_live(load, max(gaps, default=0), site) for load in loads)
    doors = _doors(site, moves, places)
    table.reading.raise_faults()
    known = {wait[:2] for wait in problem.waits_for}
    return problem.replace(
        appointments=appointments,
        waits_for=(*problem.waits_for, *((*p, 0) for p in visits.onward if p not in known)),
        horizon_start=moves.timeline.horizon,
        doors=doors,
        loaded_travel=None if places is None else _loaded_travel(problem, moves, places, doors),
    )


def _asking_for(wish: Wish, chosen: str, site: DoorSite) -> dict[str, Any]:
    """Where nobody knows any more what the doors offer, only the chosen one is sure to do."""
    if site.is_forgotten and wish.needs:
        own = chosen or wish.booked
        return {"door": wish.booked, "allowed_doors": (own,) if own else wish.allowed}
    return {"door": wish.booked, "allowed_doors": wish.allowed, "door_needs": wish.needs}


def _live(load: LiveLoad, gap: float, site: DoorSite) -> Appointment:
    chosen = load.planned[0] if load.planned else ""
    return Appointment(
        None,
        None,
        round(load.end - load.begin, 3),
        begin=load.begin,
        gap=gap,
        docked=load.is_at_door and bool(chosen or load.door),
        planned=load.planned,
        name=load.name,
        **_asking_for(Wish(load.door, load.allowed, load.needs, ()), chosen, site),
    )


def _doors(site: DoorSite, moves: Moves, places: JobPlaces | None) -> list[Door]:
    # Hours are read on the jobs' clock, so a day without jobs has none.
    table, clock = site.table if moves.ids else None, moves.timeline.clock
    rows: list[int | None] = [None] * len(site.doors)
    if places is not None:
        found = np.array([places.drives.find(door.name) for door in site.doors], np.intp)
        rows = places.rows_of(found).tolist()
    return [
        Door(door.name, door.offers, closed_hours(table, door, clock) if table else (), row)
        for door, row in zip(site.doors, rows, strict=True)
    ]


def _loaded_travel(
    problem: Problem, moves: Moves, places: JobPlaces, doors: Sequence[Door]
) -> Floats | None:
    """How long a move to or from any door lasts, unless all last alike."""
    rule = move_rule(moves.table, problem, places, has_appointments=True)
    if rule is None or stated_move_time(moves.table) is not None:
        return None
    every = np.arange(len(places.kept))
    if places.drives.yard is None:
        return rule(every[:, None], every)
    # A yard may have thousands of slots, and no move goes from one of them to another.
    loaded = np.zeros((len(every), len(every)))
    rows = np.array([door.location for door in doors], np.intp)
    loaded[rows], loaded[:, rows] = rule(rows[:, None], every), rule(every[:, None], rows)
    return loaded
