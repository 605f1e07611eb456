"""The checker's own view of chosen doors: that they are possible, and what no choice can beat.

It goes by the names and times that a plan states. Times are milliseconds.
"""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardplan.model import (
    ANYWHERE,
    Door,
    Integers,
    JobTable,
    Plan,
    Problem,
    in_millis,
    progress_of,
    stays_of,
)
from yardplan.model.problem import problem_of
from yardplan.model.rules.appointments import (
    ABSENT,
    BEGIN,
    BOOKED,
    DOCKED,
    DOOR,
    EARLY,
    GAP,
    MOVE_IN,
    MOVE_OUT,
    NO_BOOKINGS,
    NUMBER,
    READY,
    STAY,
    UNSET,
    WISH,
    is_live,
)
from yardplan.model.rules.doors import LIVE_LOAD_FACTOR, DoorChoice
from yardplan.model.travel import Travel
from yardplan.solving.links import LinkRules
from yardplan.solving.proof.validity import require


class _Standing(NamedTuple):
    docks: float
    leaves: int
    gap: int
    label: str
    is_fact: bool  # it had docked before the plan was made


def check_doors(plan: Plan, given: Problem) -> None:
    """Each trailer is alone at an open door that fits it, and its moves are those for that door.

    `given` is the problem before its doors were chosen. What has begun is a fact, and passes.
    """
    progress = progress_of(plan)
    facts, now = (set(progress.begun), 1000 * progress.now) if progress else (set(), -math.inf)
    starts = np.rint(1000 * np.nan_to_num(plan.starts)).astype(np.int64)
    own, booked, door_of = in_millis(plan.problem), in_millis(given), plan.doors
    choice, ids, left_out = _choice_of(booked), plan.problem.ids, set(plan.left_out)
    numbers = {door.name: number for number, door in enumerate(choice.doors)}
    at_door: defaultdict[int, list[_Standing]] = defaultdict(list)
    for row in booked.bookings.rows[~is_live(booked.bookings.rows)].tolist():
        move_in, move_out = row[MOVE_IN], row[MOVE_OUT]
        moves = [job for job in (move_in, move_out) if job != ABSENT]
        label = f"the trailer of job {ids[moves[0]]!r}"
        is_fact = move_in == ABSENT or move_in in facts
        named = {numbers.get(door_of.get(ids[job], ""), ABSENT) for job in moves}
        if moves[0] in left_out or (is_fact and named == {ABSENT}):
            continue
        require(len(named) == 1 and ABSENT not in named, f"{label} has not one door")
        door = named.pop()
        if move_in == ABSENT:
            require(door == row[DOOR], f"{label} is not at the door where it stands")
        elif not is_fact:
            require(_fits(choice, row, door), f"{label} is at a door that does not fit it")
            _check_moves(own, booked, row, door, starts, label)
        docks = -math.inf if move_in == ABSENT else starts[move_in] + _length(own, move_in)
        leaves = docks + row[STAY] if move_out == ABSENT else starts[move_out]
        at_door[door].append(_Standing(docks, int(leaves), row[GAP], label, is_fact))
    for door, standing in _live_loads(plan, booked, numbers, now):
        at_door[door].append(standing)
    for door, trailers in at_door.items():
        _check_door(choice.doors[door], sorted(trailers, key=lambda one: (*one[:2], -one.gap)))


def _choice_of(jobs: JobTable) -> DoorChoice:
    assert jobs.bookings.choice is not None
    return jobs.bookings.choice


def _length(jobs: JobTable, job: int) -> int:
    return int(jobs.end[job] - jobs.start[job])


def _fits(choice: DoorChoice, row: list[int], door: int) -> bool:
    allowed, needs, _ = choice.wishes[row[WISH]]
    name, offers = choice.doors[door].name, choice.doors[door].offers
    return (not allowed or name in allowed) and set(needs) <= set(offers)


def _lengths(jobs: JobTable, job: int, is_move_in: bool) -> Integers:
    """The job's length at each door, or -1 where its trailer has no route."""
    choice, travel, own = _choice_of(jobs), jobs.travel, _length(jobs, job)
    if choice.loaded is None:
        return np.full(len(choice.places), own)
    drives, origin, destination = choice.loaded.drives, travel.origin[job], travel.destination[job]
    there = drives[choice.places, origin] if is_move_in else drives[destination, choice.places]
    longer = (
        there.astype(np.int64) - drives[destination, origin]
        if drives[destination, origin] >= 0
        else 0
    )
    return np.where(there < 0, -1, np.maximum(own + longer, 0))


def _earliest(jobs: JobTable, row: list[int], length: int) -> int:
    """When the move in may start, if it has this length."""
    job = row[MOVE_IN]
    start, stated = int(jobs.start[job]), int(jobs.earliest[job])
    early = row[EARLY] if row[EARLY] != ABSENT else -UNSET if stated < start else 0
    ready = max(row[READY], stated if stated > start - early else UNSET)
    return max(ready, int(jobs.end[job]) - length - early)


def _check_moves(
    own: JobTable, booked: JobTable, row: list[int], door: int, starts: Integers, label: str
) -> None:
    move_in, move_out, place = row[MOVE_IN], row[MOVE_OUT], _choice_of(booked).places[door]
    length = _lengths(booked, move_in, True)[door]
    ends = [(own.end[move_in], booked.end[move_in]), (_length(own, move_in), length)]
    places = [own.travel.destination[move_in]]
    if move_out != ABSENT:
        ends += [(own.start[move_out], booked.start[move_out])]
        ends += [(_length(own, move_out), _lengths(booked, move_out, False)[door])]
        places += [own.travel.origin[move_out]]
    require(all(a == b for a, b in ends), f"the moves of {label} have the wrong times for its door")
    require(place == ANYWHERE or set(places) == {place}, f"the moves of {label} miss its door")
    require(starts[move_in] >= _earliest(booked, row, length), f"{label} is fetched too soon")


def _live_loads(
    plan: Plan, booked: JobTable, numbers: dict[str, int], now: float
) -> list[tuple[int, _Standing]]:
    """Each live load's door and stay, once those are seen to be what it was booked for."""
    choice, rows = _choice_of(booked), booked.bookings.rows
    names, doors = (*choice.names, ""), (*booked.bookings.doors, "")
    planned = in_millis(plan.problem).bookings.rows
    # The plan lists the stays in the order of its own rows.
    stays = [stay for stay in stays_of(plan) if stay.is_live]
    by_number = {
        (row[NUMBER], row[BEGIN], row[BOOKED]): row for row in rows[is_live(rows)].tolist()
    }
    require(len(stays) == np.count_nonzero(is_live(rows)), "a live load is missing")
    found = []
    for stay, key in zip(
        stays, planned[is_live(planned)][:, [NUMBER, BEGIN, BOOKED]].tolist(), strict=True
    ):
        row, door, docks = (
            by_number[tuple(key)],
            numbers.get(stay.door, ABSENT),
            round(1000 * stay.docks),
        )
        label, is_fact = f"the live load {names[row[NUMBER]]!r}", bool(row[DOCKED]) or docks < now
        is_as_booked = (stay.booked_door, round(1000 * stay.due)) == (
            doors[row[BOOKED]],
            row[BEGIN],
        )
        require(
            is_as_booked and round(1000 * stay.leaves) == docks + row[STAY], f"{label} is misstated"
        )
        require(docks >= max(row[BEGIN], row[READY]), f"{label} docks too soon")
        is_placed = door == row[DOOR] if is_fact else door != ABSENT and _fits(choice, row, door)
        require(is_placed, f"{label} is at no door that fits it")
        if door != ABSENT:
            found.append((door, _Standing(docks, docks + row[STAY], row[GAP], label, is_fact)))
    return found


def _check_door(door: Door, trailers: list[_Standing]) -> None:
    free = -math.inf
    for docks, leaves, gap, label, is_fact in trailers:
        if not is_fact:
            require(docks >= free + gap, f"{label} docks at door {door.name!r} before it is free")
            for closes, opens in ((round(1000 * a), round(1000 * b)) for a, b in door.closed):
                is_clear = leaves <= closes or docks >= opens or closes == opens
                require(is_clear, f"{label} stands at door {door.name!r} while it is closed")
        free = max(free, leaves)


def added_costs(plan: Plan, given: Problem, door_change_cost: float) -> float:
    """What the plan's changes of door and its live loads' waiting cost."""
    jobs, door_of, ids = in_millis(given), plan.doors, given.ids
    rows, doors = jobs.bookings.rows, jobs.bookings.doors
    booked = rows[(rows[:, MOVE_IN] != ABSENT) & (rows[:, BOOKED] != ABSENT)].tolist()
    changes = sum(
        door_of.get(ids[r[MOVE_IN]], doors[r[BOOKED]]) != doors[r[BOOKED]] for r in booked
    )
    loads = [load for load in plan.live_loads if not load.had_docked]
    changes += sum(load.booked_door not in ("", load.door) for load in loads)
    seconds = door_change_cost * changes + LIVE_LOAD_FACTOR * sum(s.docks - s.due for s in loads)
    return seconds * (float(jobs.weight.mean()) if len(given) else 1.0)


def with_doors_to_spare(rules: LinkRules) -> LinkRules:
    """Each trailer has a door to itself and its shortest moves, and no spotter drives empty.

    No job is later there than under any choice of doors, so its bounds hold for them all.
    """
    jobs = in_millis(rules.problem)
    choice, rows = _choice_of(jobs), jobs.bookings.rows[~is_live(jobs.bookings.rows)]
    start, end, earliest = jobs.start.copy(), jobs.end.copy(), jobs.earliest.copy()
    fitting: dict[int, NDArray[np.bool_]] = {}
    for row in rows[rows[:, MOVE_IN] != ABSENT].tolist():
        move_in, move_out = row[MOVE_IN], row[MOVE_OUT]
        if row[WISH] not in fitting:
            fitting[row[WISH]] = np.array([_fits(choice, row, d) for d in range(len(choice.doors))])
        lengths_in = _lengths(jobs, move_in, True)
        lengths_out = lengths_in if move_out == ABSENT else _lengths(jobs, move_out, False)
        usable = fitting[row[WISH]] & (lengths_in >= 0) & (lengths_out >= 0)
        start[move_in] = end[move_in] - (shortest := lengths_in[usable].min())
        earliest[move_in] = _earliest(jobs, row, shortest)
        if move_out != ABSENT:
            end[move_out] = start[move_out] + lengths_out[usable].min()
    apart = NO_BOOKINGS.with_rows(rows[:, :BOOKED]).at_no_door()
    travel = Travel(0, None, None, len(start), None)
    table = jobs._replace(
        start=start, end=end, earliest=earliest, travel=travel, bookings=apart, locations=None
    )
    fleet = replace(rules.fleet, places=np.full(len(rules.fleet.places), ANYWHERE))
    return replace(rules, problem=problem_of(table), fleet=fleet)
