"""Joins the jobs to the drives: where each job begins and ends, and which pairs are missing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from yardplan.files.cells import keyword
from yardplan.files.findings import counted, quoted
from yardplan.files.size_limits import check_limit
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.travel.drives import UNKNOWN, Drives, Places
from yardplan.files.vocabulary import APPOINTMENTS
from yardplan.model import MAX_LOCATIONS, InputError
from yardplan.model.faults import Message, option

# A spotter may start at a place that no job uses, so such places stay in a table up to this size.
_PLACES_ALWAYS_KEPT = 6_000
_PAIRS_LISTED = 1_000


@dataclass(frozen=True, eq=False)
class JobPlaces:
    """The table of drives that a Problem gets. Without `by_location`, its rows are the jobs."""

    drives: Drives
    kept: Places
    origin: Places
    destination: Places
    by_location: bool
    missing: NDArray[np.bool_]

    @property
    def names(self) -> list[str]:
        """The name of each row."""
        return [self.drives.places[place] for place in self.kept.tolist()]

    def rows_of(self, places: Places) -> Places:
        """The rows of these places of the travel file; UNKNOWN for one that was not kept."""
        rows = np.full(len(self.drives.places) + 1, UNKNOWN)
        rows[self.kept] = np.arange(len(self.kept))
        return rows[places]

    def check_pairs(
        self, table: Table, at: Places, free: Floats, start: Floats, *, jobs: bool
    ) -> None:
        """Report each missing drive that a spotter, free `at` a row, could need to a later job."""
        if table.reading.options.missing_no_route or not self.missing.any():
            return
        earliest, latest = np.full(len(self.kept), np.inf), np.full(len(self.kept), -np.inf)
        np.fmin.at(earliest, at, free)
        np.fmax.at(latest, self.origin, start)
        needed = self.missing & (earliest[:, None] <= latest)
        if jobs:
            self._drop_own_pairs(needed)
        pairs = np.argwhere(needed)
        names = self.names
        for source, target in pairs[:_PAIRS_LISTED].tolist():
            hint = f"give {option('missing_no_route', True)} if there is none"
            if not self.missing[target, source]:
                hint = f"give {option('both_ways', True)} if it is as long as the drive back"
            pair = f"from {quoted(names[source])} to {quoted(names[target])}"
            text = f"{self.drives.name}: the drive {pair} is missing"
            table.reading.fault(Message(text, kind=hint, remedy=f"add it, or {hint}"))
        if len(pairs) > _PAIRS_LISTED:
            more = counted(len(pairs) - _PAIRS_LISTED, "more drive")
            table.reading.fault(f"{self.drives.name}: {more} missing")

    def _drop_own_pairs(self, needed: NDArray[np.bool_]) -> None:
        """Drop the drive from a job's end to its own start, unless another job shares a place."""
        arrivals, departures = np.bincount(self.destination), np.bincount(self.origin)
        alone = (arrivals[self.destination] == 1) & (departures[self.origin] == 1)
        needed[self.destination[alone], self.origin[alone]] = False


def join(
    table: Table, ids: Sequence[str], drives: Drives, clock: Clock, doors: Sequence[str] = ()
) -> tuple[JobPlaces, Floats]:
    """The network of these jobs and doors, and its seconds. Bad places raise the faults."""
    by_location = bool(doors) or table.has_values("from") or table.has_values("to")
    if by_location and drives.by_position:
        raise InputError(f"{drives.name}: needs the names of places along its first row and column")
    if by_location:
        table.require("from", "to")
        origin, destination = drives.locate(table, "from"), drives.locate(table, "to")
    else:
        origin = destination = _locate_jobs(table, ids, drives)
    if UNKNOWN in origin or UNKNOWN in destination:
        table.reading.raise_faults()
    if not by_location:
        kept, origin = origin, np.arange(len(origin))
        destination = origin
    else:
        kept = places_kept(
            drives, origin, destination, np.array([*map(drives.find, doors)], np.intp)
        )
        origin, destination = np.searchsorted(kept, origin), np.searchsorted(kept, destination)
    check_limit(drives.name, len(kept), MAX_LOCATIONS, "places in use")
    seconds = drives.between(kept, clock)
    missing = np.isnan(seconds)
    seconds[missing] = np.inf
    return JobPlaces(drives, kept, origin, destination, by_location, missing), seconds


def places_kept(drives: Drives, *used: Places) -> Places:
    """Every place of a yard or of a table of usual size; otherwise only those in use."""
    if drives.yard is not None or len(drives.places) <= _PLACES_ALWAYS_KEPT:
        return np.arange(len(drives.places))
    return np.flatnonzero(np.bincount(np.concatenate(used)))


def _suggest_choosing_doors(table: Table) -> None:
    """Rows with a slot and no other place are most likely appointments that have no door yet."""
    if any(keyword(header) in APPOINTMENTS["slot"] for header in table.headers):
        table.reading.fault(
            f"{table.name}: has slots, but no doors; if its rows are appointments, have the doors "
            f"chosen with {option('choose_doors', True)}"
        )


def _locate_jobs(table: Table, ids: Sequence[str], drives: Drives) -> Places:
    if drives.by_position:
        if len(drives.places) != len(ids):
            raise InputError(
                f"{drives.name}: a matrix without labels needs a row for each of the "
                f"{len(ids):,} jobs, but it has {len(drives.places):,}; "
                "put the ids or places along its first row and column"
            )
        table.reading.note(f"{drives.name}: its rows and columns are read as the jobs, in order.")
        return np.arange(len(ids))
    numbers = np.array([drives.find(name) for name in ids], dtype=np.intp)
    if len(ids) and (drives.yard is not None or (numbers == UNKNOWN).all()):
        _suggest_choosing_doors(table)
        table.require("from", "to")
        table.names("from")
    for row in np.flatnonzero(numbers == UNKNOWN).tolist():
        table.reading.fault(
            Message(
                f"{table.name}, row {table.numbers[row]}: the job {quoted(ids[row])} has no 'from' "
                f"and 'to', and {drives.name} has no row for it",
                kind="no places",
                remedy=f"name the columns of places, as with {table.column_option('from')}",
            )
        )
    if UNKNOWN not in numbers and len(set(numbers.tolist())) < len(set(ids)):
        raise InputError(f"{drives.name}: a matrix of jobs needs ids that differ by more than case")
    if len(ids):
        table.note(f"the jobs have no 'from' and 'to', so {drives.name} is read by job id.")
    return numbers
