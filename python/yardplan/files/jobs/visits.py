"""The stays of trailers at doors that a jobs file gives or implies, as the model's appointments."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from yardplan.files.findings import counted, first_few, quoted
from yardplan.files.jobs.lengths import read_durations
from yardplan.files.jobs.live_records import LiveLoad
from yardplan.files.jobs.moves import Moves
from yardplan.files.jobs.revised_times import RevisedTimes
from yardplan.files.tables.durations import exact_duration, format_duration
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.vocabulary import OWN_HEADERS
from yardplan.model import Appointment, Problem, in_millis
from yardplan.model.rules.waits import CircleError, InferredWait

PlaceKey = Callable[[str], str]


class Stay(NamedTuple):
    """The two moves of a trailer to a door and away, and the door as the file spells it."""

    move_in: int
    move_out: int
    door: str


class Visits(NamedTuple):
    """What the trailers' moves say of each other.

    Attributes:
        stays: Each stay at a door of which both moves are known.
        onward: The other pairs of moves of which the second takes the first one's trailer on.
    """

    stays: list[Stay]
    onward: list[tuple[int, int]]


def find_visits(moves: Moves, key: PlaceKey) -> Visits:
    """Pair an appointment's moves, and other moves where their places and times bear that out."""
    table = moves.table
    names = table.texts_or_blanks("to")
    stays = [Stay(move_in, move_out, names[move_in]) for move_in, move_out in moves.pairs.tolist()]
    if not table.has_values("trailer"):
        return Visits(stays, [])
    origin, destination, door = (
        _keys(table.texts_or_blanks(m), key) for m in ("from", "to", "door")
    )
    trailers = table.texts("trailer")
    start, end = moves.start.tolist(), moves.end.tolist()
    order = list(zip(trailers, start, end, moves.ids, strict=True))
    jobs = sorted(range(len(order)), key=order.__getitem__)
    paired = set(moves.pairs.ravel().tolist())
    booked = set(moves.pairs[:, 0].tolist())
    onward = []
    for first, second in pairwise(jobs):
        if trailers[first] != trailers[second] or destination[first] != origin[second]:
            continue
        is_named = origin[second] and any(map(str.isalnum, trailers[first]))
        if not (is_named and end[first] <= start[second] and first not in booked):
            continue
        if destination[first] == door[first] and paired.isdisjoint((first, second)):
            stays.append(Stay(first, second, names[first]))
            paired.update((first, second))
        else:
            onward.append((first, second))
    return Visits(stays, onward)


def _keys(texts: list[str], key: PlaceKey) -> list[str]:
    keys = {text: key(text) for text in set(texts)}
    return [keys[text] for text in texts]


def with_gap_column(table: Table, seconds: float) -> Table:
    """Write down the gap between two trailers at a door, so that a plan remembers it."""
    table.note(f"a door stays empty for {format_duration(seconds)} between two trailers.")
    cells = [exact_duration(seconds)] * len(table)
    return table.with_column("door_gap", OWN_HEADERS["door_gap"], cells)


def read_door_gaps(moves: Moves) -> Floats:
    """For each job, the seconds for which its door must have been empty if it docks a trailer."""
    if not moves.table.has_values("door_gap"):
        return np.zeros(len(moves.ids))
    return np.nan_to_num(read_durations(moves.table, moves.timeline, "door_gap", optional=True))


def with_appointments(
    problem: Problem,
    moves: Moves,
    visits: Visits,
    loads: Sequence[LiveLoad],
    key: PlaceKey,
    revised: RevisedTimes,
) -> Problem:
    """Bind the jobs by these visits and live loads, and warn of each door that is booked twice.

    Rows of appointments state their visits. From rows of moves they are only inferred, so that such
    a file is planned and simulated as in the paper.
    """
    if not visits.stays and not visits.onward:
        return problem
    table, stated = moves.table, problem.waits_for
    is_inferred, known = not len(moves.pairs), {wait[:2] for wait in stated}
    bookings = _in_planned_turns(_bookings(problem, table, visits.stays, loads), revised, key)
    appointments, has_live_clash = _booked(bookings, moves, revised, key)
    if is_inferred:
        count = counted(len(visits.stays) + len(visits.onward), "move")
        table.note(
            f"{count} must wait for the move that brings the same trailer. "
            f"To ignore that, give {table.column_option('trailer', '')}"
        )
        # A wait that the user gives between a trailer's two moves takes the place of its stay.
        appointments = [
            replace(
                one, inferred=True, stay=0 if (one.move_in, one.move_out) in known else one.stay
            )
            for one in appointments
        ]
    kind = InferredWait if is_inferred else tuple
    onward = [kind((*pair, 0)) for pair in visits.onward if pair not in known]
    guessed = problem.guessed | {"live_loads"} if has_live_clash else problem.guessed
    try:
        waits = (*stated, *onward)
        return problem.replace(appointments=appointments, waits_for=waits, guessed=guessed)
    except CircleError as circle:
        table.warn(
            "the order of trailers at their doors is not enforced, since the jobs in "
            f"{table.row_list(sorted(circle.jobs))} would wait for each other."
        )
    try:
        return problem.replace(appointments=[replace(one, door="") for one in appointments])
    except CircleError:
        return problem


def with_stays_over(problem: Problem, ready: Collection[int]) -> Problem:
    """A move out among these jobs waits for its earliest time, and no longer for its stay."""
    if not ready:
        return problem
    return problem.replace(
        appointments=[
            replace(one, stay=0) if one.move_out in ready else one for one in problem.appointments
        ]
    )


class _Booking(NamedTuple):
    """A trailer at a door as it is booked, in milliseconds. Bookings sort as they take a door."""

    docks: int
    leaves: int
    rank: int
    row: int
    door: str
    moves: tuple[int, int] | None  # None for a live load
    has_new_turn: bool = False


def _booked(
    bookings: Sequence[_Booking], moves: Moves, revised: RevisedTimes, key: PlaceKey
) -> tuple[list[Appointment], bool]:
    """The appointments, and whether a spotter is to dock a trailer during a live load's stay.

    Such a trailer waits for the live load. Any other two that are booked at one door at once may
    overlap by as much as they are booked to, so that a plan can keep the booked times.
    """
    gaps = read_door_gaps(moves).tolist()
    gap_of_live_loads = max(gaps, default=0)
    spelling, appointments = dict[str, str](), []
    clashes, live_clashes = list[tuple[_Booking, _Booking]](), list[tuple[_Booking, _Booking]]()
    # By door, of the trailers and of the live loads so far, the one that is the last to leave.
    last_to_leave: defaultdict[str, dict[bool, _Booking]] = defaultdict(dict)
    for booking in sorted(bookings, key=lambda b: b[:4]):
        door = spelling.setdefault(key(booking.door), booking.door) if booking.door else ""
        ahead, is_live = last_to_leave[door] if door else {}, booking.moves is None
        gap = gaps[booking.moves[0]] if booking.moves else gap_of_live_loads
        for other in sorted(ahead.values(), key=lambda b: b.leaves):
            if other.leaves <= booking.docks or _are_kept_apart(other, booking, revised):
                continue
            if other.moves is None and not is_live:
                live_clashes.append((other, booking))
            else:
                clashes.append((other, booking))
                gap = (booking.docks - other.leaves) / 1000
        if booking.leaves >= ahead.get(is_live, booking).leaves:
            ahead[is_live] = booking
        stay = (booking.leaves - booking.docks) / 1000
        begin = booking.docks / 1000 if is_live or booking.has_new_turn else None
        move_in, move_out = booking.moves or (None, None)
        appointments.append(Appointment(move_in, move_out, stay, door, begin=begin, gap=gap))
    _warn(moves, clashes, "an earlier appointment", "A plan has both trailers there at once.")
    _warn(
        moves,
        live_clashes,
        "a live load",
        "With least-late, the later trailer waits. Any other objective has both there at once.",
    )
    return appointments, bool(live_clashes)


def _bookings(
    problem: Problem, table: Table, stays: Sequence[Stay], loads: Sequence[LiveLoad]
) -> list[_Booking]:
    jobs = in_millis(problem)
    start, end, rank = jobs.start.tolist(), jobs.end.tolist(), jobs.id_rank.tolist()
    return [
        _Booking(end[i], max(start[o], end[i]), rank[i], table.numbers[i], door, (i, o))
        for i, o, door in stays
    ] + [
        _Booking(round(1000 * load.begin), round(1000 * load.end), -1, load.row, load.door, None)
        for load in loads
    ]


def _in_planned_turns(
    bookings: list[_Booking], revised: RevisedTimes, key: PlaceKey
) -> list[_Booking]:
    """In a revised plan a late trailer may have lost its turn. Trailers then trade their times."""
    found, at_door = [], defaultdict[str, list[tuple[float, _Booking]]](list)
    for one in sorted(bookings, key=lambda b: b[:4]):
        docks = revised.ends.item(one.moves[0]) if one.moves and one.door else math.nan
        if math.isnan(docks):
            found.append(one)
        else:
            at_door[key(one.door)].append((docks, one))
    for booked in at_door.values():
        planned, docks = sorted(booked, key=lambda entry: entry[0]), -math.inf
        if planned == booked:
            found += (one for _, one in booked)
            continue
        for (_, turn), (_, one) in zip(booked, planned, strict=True):
            docks = max(turn.docks, docks + 1)  # so that no tie undoes the order
            shifted = one._replace(docks=int(docks), leaves=one.leaves + int(docks) - one.docks)
            found.append(shifted._replace(has_new_turn=True))
    return found


def _are_kept_apart(first: _Booking, second: _Booking, revised: RevisedTimes) -> bool:
    """Whether a revised plan pulls one trailer before it docks the other, whatever was booked."""
    if first.moves is None or second.moves is None:
        return False
    return bool(revised.starts[first.moves[1]] <= revised.ends[second.moves[0]])


def _warn(moves: Moves, clashes: list[tuple[_Booking, _Booking]], by: str, outcome: str) -> None:
    time = moves.timeline.clock.format
    found = [
        f"row {second.row} (door {quoted(second.door)}, from {time(second.docks / 1000)} "
        f"until {time(first.leaves / 1000)})"
        for first, second in clashes
    ]
    if found:
        moves.table.warn(
            f"a door is booked twice. It is still taken by {by} in {first_few(found)}. {outcome}"
        )
