"""What happened beside what was booked, as figures, as text and as a page."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from yardplan.analysis.late_causes import ledger_of, move_states
from yardplan.files import FORMAT_VERSION, LoadedDay, ReadOptions, check_writable, replace_files
from yardplan.files.findings import Reading
from yardplan.files.formats.sources import Source
from yardplan.files.output.atomic import check_is_path
from yardplan.files.output.input_guard import refuse_inputs
from yardplan.live.ledger import Ledger
from yardplan.model import InputError, real_number
from yardplan.model.arguments import listed
from yardplan.reporting.gantt_bars import STYLES
from yardplan.reporting.labels import Times, door_title, labels_of, spotter_title
from yardplan.reporting.listings import Listing
from yardplan.reporting.page.document import REPORT_SUFFIXES, page_environment
from yardplan.reporting.page.review_charts import group_chart
from yardplan.reporting.review_groups import (
    ReviewedMove,
    Tally,
    by_hour,
    by_name,
    columns_named,
    reviewed_move,
    tally,
)
from yardplan.reporting.review_text import (
    CAUSES,
    group_listing,
    late_moves_listing,
    review_figures,
    review_notes,
    skipped_row_notes,
)
from yardplan.terminal import Day

USUAL_TOLERANCE = 300.0


class _Origin(NamedTuple):
    """The jobs file's name, its clock, and the files that no page may replace."""

    name: str
    times: Times
    files: frozenset[str]


@dataclass(frozen=True, kw_only=True, repr=False)
class Review:
    """How punctual a day's moves were, and why not. `review` makes it. Times are seconds.

    Attributes:
        tolerance: The most by which a move that is on time may be late.
        overall: The finished moves that have a real time: `moves`, `on_time`, `share` (None
            without moves), the `worst` lateness, and the sum `late`, which is `truck_delay` plus
            `door_wait` plus `spotter_wait`.
        by_hour: The same for each hour of the day in which moves were due, such as "08:00".
        by_door: For each door that was used. Here and below, "" has the moves without a name.
        by_driver: For each spotter that made moves.
        by_column: For each header that was asked for, by the column's values.
        moves: Each of those moves, by when it was due: `job`, `trailer`, `door`, `driver`, `due`,
            `real`, `late` and its three parts.
        untimed: How many other moves are over, but have only a status and no real time.
        in_hand: How many have begun and are not over.
        to_do: How many have not begun.
        cancelled: How many were cancelled by an event.
        notes: Sentences on what the figures leave out, and on what the input cannot tell.
    """

    tolerance: float
    overall: Tally
    by_hour: Mapping[str, Tally]
    by_door: Mapping[str, Tally]
    by_driver: Mapping[str, Tally]
    by_column: Mapping[str, Mapping[str, Tally]]
    moves: tuple[ReviewedMove, ...]
    untimed: int
    in_hand: int
    to_do: int
    cancelled: int
    notes: tuple[str, ...]
    _origin: _Origin = field(compare=False)

    def __repr__(self) -> str:
        total = self.overall
        return f"Review({total.on_time} of {total.moves} moves within {self.tolerance:g} s)"

    def __str__(self) -> str:
        figures = review_figures(self.overall, self.tolerance)
        width = max(len(figure.name) for figure in figures)
        room = max(len(figure.value) for figure in figures)
        lines = [f"{name:{width}}  {value:{room}}   {detail}" for name, value, detail in figures]
        return "\n".join([*lines, *[""] * bool(self.notes), *self.notes])

    def to_dict(self) -> dict[str, Any]:
        """The attributes as `yardplan review --json` prints them. Each group has its `name`."""

        def records(groups: Mapping[str, Tally]) -> list[dict[str, Any]]:
            return [{"name": name, **total._asdict()} for name, total in groups.items()]

        return {
            "format_version": FORMAT_VERSION,
            "tolerance": self.tolerance,
            "overall": self.overall._asdict(),
            "untimed": self.untimed,
            "in_hand": self.in_hand,
            "to_do": self.to_do,
            "cancelled": self.cancelled,
            "notes": list(self.notes),
            "by_hour": records(self.by_hour),
            "by_door": records(self.by_door),
            "by_driver": records(self.by_driver),
            "by_column": {header: records(groups) for header, groups in self.by_column.items()},
            "moves": [move._asdict() for move in self.moves],
        }

    def to_html(self) -> str:
        """One page with charts, which needs no network and runs no script."""
        environment = page_environment()
        environment.filters["left"] = environment.filters["width"] = "{:.2%}".format
        moves, times = self.moves, self._origin.times
        return environment.get_template("review.html").render(
            title=self._origin.name,
            span=times.dated(moves[0].due, moves[-1].due) if moves else "",
            figures=review_figures(self.overall, self.tolerance),
            notes=self.notes,
            charts=[group_chart(*one) for one in _groupings(self) if one[0].rows],
            late=late_listing_of(self),
            causes=CAUSES,
            styles=STYLES,
        )

    def write_report(self, path: str | os.PathLike[str]) -> None:
        """Writes that page, whole or not at all, to a file that ends in .html or .htm.

        Raises:
            InputError: The path is an input, or cannot be written.
        """
        check_is_path(path)
        check_writable(path, REPORT_SUFFIXES)
        refuse_inputs(path, self._origin.files)
        replace_files({path: self.to_html()})


def review(
    day: Day,
    events: Source = None,
    *,
    tolerance: float = USUAL_TOLERANCE,
    by: str | Iterable[str] = (),
) -> Review:
    """Set what happened beside what was booked.

    A move in is late by when it docks, and any other move by when it starts. An early move is on
    time. Each second of lateness goes to the first of these that applies:

    1. The truck's own delay: its trailer was not in the yard, or not ready to be pulled. That is
       told by `ready` and `expected` events, or by the file's arrivals and earliest starts.
    2. Waiting for a door: another trailer held it or had only just left, or it was out of service.
    3. Waiting for a spotter: all the rest, including a move in that took longer than booked.

    A trailer that docks late ends its stay late. That much of its move out's lateness has the
    causes of its move in, in the same proportions, so a late truck stays the cause of both. The
    same holds for any move that waits for another. `notes` says where the input cannot tell.

    Args:
        day: The day as it was booked.
        events: A list of `Event`, such as a `LiveDay`'s, or a log as `read_events` takes it. By
            default the real times in the day's own file are used.
        tolerance: By how many seconds a move may be late and still count as on time.
        by: Headers of the day's file to group by too, such as "Carrier".

    Raises:
        InputError: There are neither events nor real times, an event does not fit the day, or a
            column is unknown.

    Examples:
        >>> import yardplan as yp
        >>> jobs = {"id": ["a", "b"], "start": ["08:00", "08:10"], "end": ["08:05", "08:15"]}
        >>> events = [
        ...     yp.Event("done", "08:06", job="a"),
        ...     yp.Event("ready", "08:17", job="b"),
        ...     yp.Event("done", "08:25", job="b"),
        ... ]
        >>> result = review(yp.read_day(jobs, travel="1min"), events)
        >>> result
        Review(1 of 2 moves within 300 s)
        >>> result.moves[1].truck_delay, result.moves[1].spotter_wait
        (420.0, 180.0)
    """
    if not isinstance(day, Day):
        raise InputError(f"day must be a Day, not {type(day).__name__}; try Day(problem)")
    reading = day.reading if isinstance(day, LoadedDay) else Reading(ReadOptions())
    ledger = ledger_of(day, events, reading)
    return review_ledger(ledger, day, tolerance=tolerance, by=by, inputs=reading.files)


def review_ledger(
    ledger: Ledger,
    day: Day,
    *,
    tolerance: float = USUAL_TOLERANCE,
    by: str | Iterable[str] = (),
    inputs: Iterable[str] = (),
) -> Review:
    """`review` for a ledger of this day, which may still be running. It is left as it is."""
    tolerance = real_number("tolerance", tolerance, least=0)
    columns = columns_named([by] if isinstance(by, str) else listed("by", by), ledger, day)
    states, labels = move_states(ledger), labels_of(day).on_wall_clock()
    jobs = sorted(states.outcomes, key=lambda job: (states.outcomes[job].due, job))
    moves = tuple(reviewed_move(ledger, job, states.outcomes[job], labels) for job in jobs)
    notes = list(review_notes(states, ledger, tolerance))
    notes += skipped_row_notes(day) if isinstance(day, LoadedDay) else ()
    return Review(
        tolerance=tolerance,
        overall=tally(moves, tolerance),
        by_hour=by_hour(moves, labels, tolerance),
        by_door=by_name(moves, (move.door for move in moves), tolerance),
        by_driver=by_name(moves, (move.driver for move in moves), tolerance),
        by_column={h: by_name(moves, map(cell, jobs), tolerance) for h, cell in columns.items()},
        moves=moves,
        untimed=states.untimed,
        in_hand=states.in_hand,
        to_do=states.to_do,
        cancelled=states.cancelled,
        notes=tuple(notes),
        _origin=_Origin(labels.name, labels.times, frozenset(inputs)),
    )


def group_listings_of(result: Review) -> list[Listing]:
    """By hour, by each column that was asked for, by door and by driver."""
    return [listing for listing, _ in _groupings(result)]


def late_listing_of(result: Review) -> Listing:
    return late_moves_listing(result.moves, result.tolerance, result._origin.times)


def _groupings(result: Review) -> list[tuple[Listing, Mapping[str, Tally]]]:
    doors = {door_title(name): total for name, total in result.by_door.items()}
    drivers = {spotter_title(name): total for name, total in result.by_driver.items()}
    every = [
        ("hour", result.by_hour),
        *result.by_column.items(),
        ("door", doors),
        ("driver", drivers),
    ]
    return [(group_listing(subject, groups), groups) for subject, groups in every]
