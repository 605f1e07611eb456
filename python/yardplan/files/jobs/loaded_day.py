"""A day as it was read: the Problem, and the user's own table behind it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from yardplan.files.cells import clean, folded
from yardplan.files.findings import Reading
from yardplan.files.jobs.actuals import Actuals
from yardplan.files.jobs.appointment_plans import appointment_pairs
from yardplan.files.jobs.doors.site import DoorSite
from yardplan.files.jobs.job_places import JobPlaces
from yardplan.files.jobs.revised_times import read_revised_times
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.times.time_columns import Timeline
from yardplan.files.travel.drives import Drives
from yardplan.files.vocabulary import OWN_HEADERS
from yardplan.live.export import Export
from yardplan.live.so_far import so_far
from yardplan.model import InputError, Plan, Problem, Spotter, in_millis, retimed
from yardplan.solving.replanning.changes import ANY_SLOT
from yardplan.solving.replanning.crew import CrewChange
from yardplan.terminal import Day
from yardplan.terminal.day import SoFar


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class LoadedDay(Day):
    """A Day with the user's own rows: later files are read against it, and plans written with it.

    Attributes:
        table: The user's row for each job position.
        travel: The travel file, which an update shares.
        places: None where travel is one number.
        cancelled: The ids of the rows that were skipped as cancelled, or were not chosen.
        actuals: What has really happened, if the file says.
        early: The most seconds by which a job may start early, which an update keeps.
        is_update: Whether it was read after an earlier file of the same day.
        door_gap: The most seconds between two trailers at a door, which an update keeps.
        site: The doors, where least-late chooses them. An update keeps them too.
    """

    table: Table
    timeline: Timeline
    travel: Drives | float
    places: JobPlaces | None
    cancelled: frozenset[str]
    actuals: Actuals | None
    early: float
    is_update: bool
    door_gap: float = 0.0
    site: DoorSite | None = None

    @property
    def day(self) -> Day:
        return self

    @property
    def clock(self) -> Clock:
        return self.timeline.clock

    @property
    def reading(self) -> Reading:
        return self.table.reading

    @property
    def name(self) -> str:
        """The jobs file's name."""
        return self.table.name

    @property
    def has_assignment(self) -> bool:
        """Whether the jobs file says who does the jobs, as every plan file does."""
        return self.table.has_values("spotter")

    @property
    def trailers(self) -> tuple[str, ...] | None:
        """Each job's trailer, if the file names trailers."""
        if "trailer" not in self.table:
            return None
        return tuple(self._text(job, "trailer") for job in range(len(self.table)))

    def so_far(
        self,
        plan: Plan,
        now: float,
        *,
        spotters: int | Sequence[Spotter] | None = None,
        out_of_service: Iterable[str] = (),
        back_in_service: Iterable[str] = (),
        events: Any = None,
    ) -> SoFar:
        change = CrewChange(spotters, out_of_service, back_in_service)
        return so_far(self.export(), plan, now, change, events)

    def export(self) -> Export:
        """What the rows add to the problem, for a day that is under way."""
        from yardplan.files.jobs.file_export import FileExport  # which builds on this class

        return FileExport(self)

    def place_names(self, job: int) -> tuple[str, str]:
        """Where a job begins and ends, in the user's words; empty if the file does not say."""
        return self._text(job, "from"), self._text(job, "to")

    def places_for_drivers(self) -> dict[str, tuple[str, str]]:
        """`place_names` by job id, in the jobs' order, with "yard" for a slot that was assumed.

        Such a slot only stands for a typical drive. Nobody should be sent to it.
        """
        places = [self.place_names(job) for job in range(len(self.table))]
        for move_in, move_out in self.derived_moves():
            (slot, door), (same_door, same_slot) = places[move_in], places[move_out]
            if slot and slot == same_slot and not self._names_slot(move_in, slot):
                places[move_in], places[move_out] = (ANY_SLOT, door), (same_door, ANY_SLOT)
        return dict(zip(self.problem.ids, places, strict=True))

    def derived_moves(self) -> list[tuple[int, int]]:
        """The move in and the move out of each appointment, whose places yardplan wrote."""
        table, rows = self.table, self.table.numbers
        if table.is_plan:
            pairs = (
                [] if self.reading.options.rows == "moves" else appointment_pairs(table).tolist()
            )
            return [(move_in, move_out) for move_in, move_out in pairs]
        return [(job - 1, job) for job in range(1, len(rows)) if rows[job - 1] == rows[job]]

    def _names_slot(self, job: int, slot: str) -> bool:
        """Whether the user's own cells do. A plan does not record which column held the slots."""
        table = self.table
        if not table.is_plan:
            return bool(self._text(job, "slot"))
        own = OWN_HEADERS.values()
        cells = enumerate(zip(table.headers, table.rows[job], strict=False))
        return any(
            folded(clean(cell)) == folded(slot)
            for column, (header, cell) in cells
            if header not in own and column not in table.plan_columns
        )

    def _text(self, job: int, meaning: str) -> str:
        columns = self.table.matches.get(meaning)
        return clean(self.table.rows[job][columns[0]]) if columns else ""


def checked_loaded(day: object) -> LoadedDay:
    """Refuse a day that has no rows of the user's behind it."""
    if not isinstance(day, LoadedDay):
        raise InputError(f"day must be a Day that read_day returned, not {type(day).__name__}")
    return day


def with_real_lengths(loaded: LoadedDay, problem: Problem) -> Problem:
    """The day's jobs, each as long as it really took, if that is known.

    An appointment's move in stays due at its door, and so has another start.
    """
    revised = read_revised_times(loaded.table, loaded.problem.start, loaded.clock)
    took = np.where(revised.is_begun, revised.ends - revised.starts, np.nan)
    took[took < 0] = np.nan
    if loaded.actuals is not None:
        real = loaded.actuals.end - loaded.actuals.start
        took = np.where(np.isnan(real), took, real)
    table = in_millis(problem)
    length = np.where(np.isnan(took), table.end - table.start, np.rint(1000 * took))
    if np.array_equal(length, table.end - table.start):
        return problem
    start, inbound = table.start.copy(), [job for job, _ in loaded.derived_moves()]
    start[inbound] = (table.end - length)[inbound]
    return retimed(problem, start=start, end=start + length.astype(np.int64))
