"""What a column says that jobs wait for."""

import re
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from yardplan.files.cells import clean
from yardplan.files.findings import first_few, quoted
from yardplan.files.jobs.lengths import read_durations
from yardplan.files.jobs.moves import Moves
from yardplan.files.jobs.rules import names_in
from yardplan.files.tables.durations import UnitUnknownError, duration_seconds
from yardplan.files.tables.table import Table
from yardplan.model.rules.waits import circle_among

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
