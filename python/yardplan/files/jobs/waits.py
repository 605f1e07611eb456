"""What jobs wait for: as a column says, and as their trailers imply."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from yardplan.files.cells import clean, folded
from yardplan.files.findings import counted, first_few, quoted
from yardplan.files.jobs.job_places import JobPlaces
from yardplan.files.jobs.lengths import read_durations
from yardplan.files.jobs.moves import Moves
from yardplan.files.jobs.rules import names_in
from yardplan.files.tables.durations import UnitUnknownError, duration_seconds
from yardplan.files.tables.table import Table
from yardplan.model import Integers, Problem, in_millis, retimed, with_inferred_waits, with_together
from yardplan.model.rules.waits import circle_among
from yardplan.terminal import Truck
from yardplan.terminal.truck_waits import truck_waits

Wait = tuple[int, int, float]

_WITH_LAG = re.compile(r"(.{1,200}?) *(\+|(?<= )-) *(\d[\d.,:]* ?[a-z][a-z\d ]*)", re.IGNORECASE)
_MOVE_OUT = re.compile(r"(.*)-out(?:-\d+)?")


def stated_waits(moves: Moves, gone: Collection[str]) -> list[Wait]:
    """Read cells like "M1", "M1; M2" or "M1 + 10 min". A wait for a job that is `gone` is over."""
    table = moves.table
    if not table.has_values("waits_for"):
        return []
    texts = table.texts("waits_for")
    for outbound in moves.shared(np.array(texts))[:, 1].tolist():
        # An appointment's wait applies to its move in, and not to its move out.
        texts[outbound] = ""
    lags = np.zeros(len(table))
    if table.has_values("lag"):
        lags = np.nan_to_num(
            read_durations(table, moves.timeline, "lag", optional=True, signed=True)
        )
    positions = _positions(moves)
    known = {*positions, *gone}
    waits, over = [], []
    for job, text in enumerate(texts):
        for name, lag in _awaited(text, known):
            if name in positions:
                waits.append((positions[name], job, float(lags[job]) if lag is None else lag))
            elif name in gone or table.is_plan:  # a plan lacks the jobs that were cancelled
                over.append(name)
            else:
                reason = (
                    "is not a job" if name == text else f"names {quoted(name)}, which is not a job"
                )
                remedy = (
                    "list ids like 'M1; M2', with any lag like 'M1 + 5 min', "
                    f"or ignore the column with {table.column_option('waits_for', '')}"
                )
                table.reject([job], "waits_for", reason, kind="unknown", remedy=remedy)
    if over:
        names = first_few(map(quoted, dict.fromkeys(over)))
        table.note(f"no job waits for {names}, which is not among the jobs to plan.")
    _reject_circle(moves, waits)
    return waits


def row_names(table: Table) -> set[str]:
    """The ids and the trailers, by which one row can name another."""
    labels = [*table.matches.get("id", ()), *table.matches.get("trailer", ())]
    return {clean(row[label]) for label in labels for row in table.rows}


def names_jobs(table: Table) -> bool:
    """Whether at least half of the entries in the column of waits are ids or trailers."""
    known = row_names(table)
    cells = (clean(row[table.matches["waits_for"][0]]) for row in table.rows)
    names = [name for cell in cells if cell for name, _ in _awaited(cell, known)]
    return 2 * sum(name in known for name in names) >= len(names)


def _positions(moves: Moves) -> dict[str, int]:
    """Each job by its id. An appointment's name stands for its last move out."""
    outbound = ((_MOVE_OUT.fullmatch(moves.ids[job]), job) for job in moves.pairs[:, 1].tolist())
    by_appointment = {found[1]: job for found, job in outbound if found}
    return by_appointment | {name: job for job, name in enumerate(moves.ids)}


def _awaited(text: str, known: Collection[str]) -> Iterator[tuple[str, float | None]]:
    for entry in [text] if text in known else names_in(text):
        if entry in known:
            yield entry, None
        elif all(word in known for word in entry.split()):
            yield from ((word, None) for word in entry.split())
        else:
            yield _name_and_lag(entry)


def _name_and_lag(entry: str) -> tuple[str, float | None]:
    found = _WITH_LAG.fullmatch(entry)
    if found is None:
        return entry, None
    try:
        seconds = duration_seconds(found[3], ".", None)
    except (ValueError, UnitUnknownError):
        return entry, None
    return found[1], -seconds if found[2] == "-" else seconds


def _reject_circle(moves: Moves, waits: Sequence[Wait]) -> None:
    pairs = np.array([*(wait[:2] for wait in waits), *moves.pairs.tolist()], np.int64)
    if waits and (circle := circle_among(pairs, len(moves.ids))):
        names = first_few((quoted(moves.ids[job]) for job in circle), most=20)
        reason = f"closes a circle in which each job waits for the next: {names}"
        stated = {after for _, after, _ in waits}.intersection(circle)
        moves.table.reject([max(stated)], "waits_for", reason, remedy="remove one of those waits")


class Visits(NamedTuple):
    """What the trailers' moves say of each other.

    Attributes:
        trucks: Each stay at a door of which both moves are known. The doors are keys, not names.
        onward: The other pairs of moves of which the second takes the first one's trailer on.
    """

    trucks: list[Truck]
    onward: list[tuple[int, int]]


def find_visits(moves: Moves, places: JobPlaces | None) -> Visits:
    """Pair an appointment's moves, and other moves where their places and times bear that out."""
    table = moves.table
    origin, destination, door = (_place_keys(moves, m, places) for m in ("from", "to", "door"))
    trucks = [
        Truck("", destination[inbound] or f"#{inbound}", moves.end[inbound], inbound, outbound)
        for inbound, outbound in moves.pairs.tolist()
    ]
    if not table.has_values("trailer"):
        return Visits(trucks, [])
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
            trucks.append(Truck("", door[first], moves.end[first], first, second))
            paired.update((first, second))
        else:
            onward.append((first, second))
    return Visits(trucks, onward)


def _place_keys(moves: Moves, meaning: str, places: JobPlaces | None) -> list[str]:
    texts = moves.table.texts(meaning) if meaning in moves.table else [""] * len(moves.ids)
    key = places.drives.key if places else folded
    keys = {text: key(text) for text in set(texts)}
    return [keys[text] for text in texts]


def with_implied_waits(problem: Problem, moves: Moves, visits: Visits) -> Problem:
    """Add the waits of these visits, each of which holds at the booked times.

    Those of appointments are rules like any other. Those of moves are only inferred, and a replay
    passes them over, so that a simulation of such a file measures what the paper does.
    """
    if not visits.trucks and not visits.onward:
        return problem
    table, stated = moves.table, in_millis(problem).waits
    implied = _implied_waits(problem, table, visits)
    if len(moves.pairs):
        problem = retimed(problem, waits=np.concatenate([stated, implied]))
    else:
        known = set(map(tuple, stated[:, :2].tolist()))
        is_new = [(before, after) not in known for before, after, _ in implied.tolist()]
        problem = with_inferred_waits(problem, implied[is_new])
        count = counted(len(visits.trucks) + len(visits.onward), "move")
        table.note(
            f"{count} must wait for the move that brings the same trailer. "
            f"To ignore that, give {table.column_option('trailer', '')}"
        )
    return with_together(problem, [(truck.inbound, truck.outbound) for truck in visits.trucks])


def _implied_waits(problem: Problem, table: Table, visits: Visits) -> Integers:
    """The visits' waits. If they form a circle with the user's, those at the doors are dropped."""
    stated = in_millis(problem).waits
    derived, overlapping = truck_waits(problem, visits.trucks)
    onward = np.array([(*pair, 0) for pair in visits.onward], np.int64).reshape(-1, 3)
    implied = np.concatenate([derived, onward])
    if circle := circle_among(np.concatenate([stated, implied]), len(problem)):
        table.note(
            "the order of trailers at their doors is not enforced, since the jobs in "
            f"{table.row_list(sorted(circle))} would wait for each other."
        )
        stays: Integers = derived[np.isin(derived[:, 0], [t.inbound for t in visits.trucks])]
        return stays[:0] if circle_among(np.concatenate([stated, stays]), len(problem)) else stays
    if overlapping:
        table.note(
            f"the door is still taken by an earlier appointment in {table.row_list(overlapping)}. "
            "Such stays may overlap by as much as they are booked to."
        )
    return implied
