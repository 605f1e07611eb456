"""The moves of a review in the user's words, and their totals by hour, door, driver or column."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from yardplan.analysis.late_causes import Outcome
from yardplan.files import LoadedDay
from yardplan.files.cells import as_cell, clean, folded
from yardplan.files.findings import quoted
from yardplan.files.tables.headers import shown_headers, stated_columns
from yardplan.files.times.clock import DayClock
from yardplan.files.times.stamps import TimeStyle
from yardplan.files.units import DAY
from yardplan.files.vocabulary import OWN_HEADERS
from yardplan.live.ledger import Ledger
from yardplan.model import InputError, shown
from yardplan.model.faults import option
from yardplan.model.rules.appointments import ABSENT
from yardplan.reporting.labels import Labels
from yardplan.reporting.phrases import natural_order
from yardplan.terminal import Day


class ReviewedMove(NamedTuple):
    """A finished move beside its booking. Times are seconds, and an unknown name is "".

    `due` and `real` are when a move in docks, and when any other move starts. `late` is the sum
    of the three fields after it.
    """

    job: str
    trailer: str
    door: str
    driver: str
    due: float
    real: float
    late: float
    truck_delay: float
    door_wait: float
    spotter_wait: float


class Tally(NamedTuple):
    """Some moves together: how many were within the tolerance, and their seconds of lateness.

    `share` is `on_time / moves`, or None without moves. The seconds include those of the moves
    that were late by less than the tolerance.
    """

    moves: int
    on_time: int
    share: float | None
    worst: float
    late: float
    truck_delay: float
    door_wait: float
    spotter_wait: float


def reviewed_move(ledger: Ledger, job: int, outcome: Outcome, labels: Labels) -> ReviewedMove:
    own, record = ledger.day.jobs[job], ledger.records[job]
    door = labels.doors[job] if own.visit == ABSENT and job < len(labels.doors) else ""
    if record.door != ABSENT:
        door = ledger.day.doors[record.door].name
    times = (outcome.due, outcome.real, sum(outcome.causes), *outcome.causes)
    return ReviewedMove(own.id, own.trailer, door, record.spotter or "", *(t / 1000 for t in times))


def tally(moves: Sequence[ReviewedMove], tolerance: float) -> Tally:
    on_time = sum(move.late <= tolerance for move in moves)
    parts = ("late", "truck_delay", "door_wait", "spotter_wait")
    return Tally(
        len(moves),
        on_time,
        on_time / len(moves) if moves else None,
        max((move.late for move in moves), default=0.0),
        *(round(sum((getattr(move, part) for move in moves), 0.0), 3) for part in parts),
    )


def by_name(
    moves: Iterable[ReviewedMove], names: Iterable[str], tolerance: float
) -> dict[str, Tally]:
    """Names that differ only in case are one. The moves without a name come last, under ""."""
    groups, spellings = defaultdict[str, list[ReviewedMove]](list), dict[str, str]()
    for move, name in zip(moves, names, strict=True):
        groups[spellings.setdefault(folded(name), name)].append(move)
    in_order = sorted(groups, key=lambda name: (not name, natural_order(folded(name))))
    return {name: tally(groups[name], tolerance) for name in in_order}


def by_hour(moves: Sequence[ReviewedMove], labels: Labels, tolerance: float) -> dict[str, Tally]:
    """By the hour of the day in which each was due. A night shift's hours stay in their order."""
    clock = labels.times.clock
    clock = DayClock(style=TimeStyle()) if clock.is_plain else clock
    hours = [f"{clock.short(move.due)[:2]}:00" for move in moves]
    tallies = by_name(moves, hours, tolerance)
    is_one_day = not moves or moves[-1].due - moves[0].due < DAY
    return {hour: tallies[hour] for hour in hours} if is_one_day else tallies


def columns_named(
    wanted: Iterable[str], ledger: Ledger, day: Day
) -> Mapping[str, Callable[[int], str]]:
    """For each of the user's columns that is wanted, its header and what gives a job's cell."""
    table = day.table if isinstance(day, LoadedDay) else None
    headers = table.headers if table is not None else []
    found = {}
    for name in wanted:
        if not isinstance(name, str):
            raise InputError(f"{option('by')} must name columns, not {shown(name)}")
        if not (columns := stated_columns(headers, name)):
            own = [header for header in headers if header not in OWN_HEADERS.values()]
            among = f"among {shown_headers(own)}" if own else "in a day that came from no file"
            raise InputError(f"{option('by')}: there is no column {quoted(name)} {among}")
        assert table is not None
        header = headers[columns[0]]
        found[header] = _cell_reader(ledger, header, [row[columns[0]] for row in table.rows])
    return found


def _cell_reader(ledger: Ledger, header: str, cells: Sequence[str]) -> Callable[[int], str]:
    is_trailer = ledger.day.words.meaning(header) == "trailer"

    def cell(job: int) -> str:
        if job < len(cells):
            return clean(cells[job])
        own = ledger.day.jobs[job]
        given = dict(own.columns or {})
        columns = stated_columns(list(given), header)
        if columns:
            return clean(as_cell(list(given.values())[columns[0]]))
        return own.trailer if is_trailer else ""

    return cell
