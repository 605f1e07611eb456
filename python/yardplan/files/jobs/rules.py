"""The rules of single jobs: how early each may start, what it needs, and to whom it is pinned."""

import math
import re
from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from yardplan.files.cells import folded, keyword
from yardplan.files.findings import counted, first_few, quoted
from yardplan.files.jobs.lengths import read_durations
from yardplan.files.jobs.moves import Moves
from yardplan.files.jobs.statuses import NO, YES
from yardplan.files.tables.durations import exact_duration, format_duration
from yardplan.files.tables.headers import parse_header
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.vocabulary import MOVES, OWN_HEADERS
from yardplan.model.rules.guesses import GuessedPins

_SEPARATOR = re.compile(r"[,;|\n]")
_NOTHING = frozenset({"", "none", "na", "null", "any"})


def names_in(text: str) -> list[str]:
    """The names that a cell lists. A cell like "-" or "none" lists none."""
    names = (name.strip() for name in _SEPARATOR.split(text))
    return [name for name in names if keyword(name) not in _NOTHING]


def with_early_column(table: Table, seconds: float, live_doors: Collection[str]) -> Table:
    """Write down how early each job may start, so that a plan of these rows remembers it.

    Nothing starts early at `live_doors`, since nobody can tell when a live load will leave.
    """
    cells = [exact_duration(seconds)] * len(table)
    table.note(f"a job may start up to {format_duration(seconds)} early, where that helps.")
    if live_doors and seconds:
        doors = map(folded, table.texts("door"))
        cells = ["0 min" if door in live_doors else cells[0] for door in doors]
        table.note("nothing starts early at a door that live loads use too.")
    return table.with_column("early", OWN_HEADERS["early"], cells)


def read_early(moves: Moves) -> Floats:
    """The seconds by which each job may start early."""
    if not moves.table.has_values("early"):
        return np.zeros(len(moves.ids))
    return np.nan_to_num(read_durations(moves.table, moves.timeline, "early", optional=True))


def read_earliest(
    moves: Moves, moves_in: Sequence[int], ready: Floats
) -> tuple[Floats, NDArray[np.bool_]]:
    """When each job may start, and whether its own cell says so rather than the options."""
    is_stated = np.zeros(len(moves.ids), bool)
    earliest = moves.start - read_early(moves)
    if (arrival := moves.timeline.times.get("arrival")) is not None:
        inbound = np.array(moves_in, np.intp)
        lateness = np.minimum(arrival - moves.end, 0)[inbound]
        earliest[inbound] = np.fmax(earliest[inbound], moves.start[inbound] + lateness)
    if moves.opens is not None:
        earliest = np.where(np.isnan(moves.opens), earliest, moves.opens)
    stated = moves.timeline.times.get("earliest")
    if stated is not None and not _is_about_later(moves, stated):
        stated = stated.copy()
        # An appointment's earliest time applies to its move in, and not to its move out.
        stated[moves.shared(stated)[:, 1]] = math.nan
        is_stated = ~np.isnan(stated)
        earliest = np.where(is_stated, stated, earliest)
    has_word = ~np.isnan(ready)
    if late := np.flatnonzero((earliest > moves.start) & ~has_word).tolist():
        moves.table.note(
            f"the job in {moves.table.row_list(late)} may not start until after its time. "
            "It will be late, which only the objective least-late allows."
        )
    earliest = np.where(has_word, ready, earliest)
    return np.round(earliest, 6), is_stated | has_word


def _is_about_later(moves: Moves, times: Floats) -> bool:
    """A "Release" or "Ready" that follows most jobs' starts is when the load is done."""
    table = moves.table
    header = table.header("earliest")
    if table.stated.get("earliest") or not MOVES["earliest"].get(parse_header(header).key):
        return False
    jobs = moves.pairs[:, 0] if len(moves.pairs) else np.arange(len(times))
    if 2 * np.count_nonzero(times[jobs] > moves.end[jobs]) <= np.count_nonzero(times[jobs] >= 0):
        return False
    table.note(
        f"the column {quoted(header)} is mostly later than the jobs, and is not used. If they may "
        f"not start before it, give {table.column_option('earliest', header)}."
    )
    return True


def read_needs(table: Table) -> list[tuple[str, ...]] | None:
    """The skills that each job needs. In a column of yes and no, the header names the skill."""
    if not table.has_values("needs"):
        return None
    texts = table.texts("needs")
    if is_yes_or_no(texts):
        skills = {text: [table.header("needs")] * (keyword(text) in YES) for text in set(texts)}
    else:
        skills = {text: names_in(text) for text in dict.fromkeys(texts)}
    spelling: dict[str, str] = {}
    needs = {
        text: tuple(dict.fromkeys(spelling.setdefault(folded(name), name) for name in names))
        for text, names in skills.items()
    }
    if spelling:
        if_any = "" if "needs" in table.stated else ", if the spotters have skills"
        table.note(
            f"by the column {quoted(table.header('needs'))}, some jobs need a spotter with the "
            f"skill {first_few(map(quoted, spelling.values()))}{if_any}. "
            f"To ignore that, give {table.column_option('needs', '')}"
        )
    return [needs[text] for text in texts]


def read_pins(table: Table) -> dict[int, str]:
    """The spotter to whom each job is pinned: by name, or by a yes beside the spotter's column."""
    if not table.has_values("pinned"):
        return {}
    texts = table.texts("pinned")
    if is_yes_or_no(texts):
        names = table.texts_or_blanks("spotter")
        pins = {job: names[job] for job, text in enumerate(texts) if keyword(text) in YES}
        table.reject(
            (job for job, name in pins.items() if not name),
            "pinned",
            "pins a job that has no spotter",
            remedy=f"write the spotter's name there, or give {table.column_option('pinned', '')}",
        )
    else:
        pins = {job: text for job, text in enumerate(texts) if keyword(text) not in _NOTHING}
    if pins:
        header = quoted(table.header("pinned"))
        table.note(f"the column {header} pins {counted(len(pins), 'job')} to a spotter.")
    return pins if "pinned" in table.stated else GuessedPins(pins)


def is_yes_or_no(texts: list[str]) -> bool:
    """Whether all cells are yes or no. A 1 is a spotter's or a skill's name, unless 0 occurs."""
    words = set(map(keyword, set(texts)))
    return words <= YES | NO and ("1" not in words or "0" in words)
