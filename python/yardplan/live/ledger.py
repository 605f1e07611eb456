"""The log of events, and what follows from it. It alone knows what has happened.

The work of an event does not grow with the log: only the jobs that it touches are worked out
again. Times are milliseconds.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from yardplan.live.additions import addition_of
from yardplan.live.booked import BookedDay, Job
from yardplan.live.events import Event, event_label, is_by_status, says_the_same
from yardplan.live.records import Entry, Record, join_moves, record_of
from yardplan.live.words import Place
from yardplan.model import InputError, shown
from yardplan.model.rules.appointments import ABSENT, UNSET
from yardplan.model.rules.spotter import loose_name


class Ledger:
    """A day's events and its state.

    Attributes:
        day: The bookings.
        spotters: Each spotter's name, with the row of the place at which it begins, or -1.
        events: The log, in the order of reporting and without repeats.
        records: Where each job of `day.jobs` stands.
        withdrawn: The jobs whose `added` event has been undone. They count as cancelled.
        latest: When the latest event happened.
    """

    def __init__(
        self, day: BookedDay, spotters: Mapping[str, int] | None, pinned: Mapping[int, str]
    ) -> None:
        """Without `spotters`, events may name any."""
        self.day, self.spotters = day, dict(spotters or {})
        self.events: list[Event] = []
        self.records: list[Record] = []
        self.withdrawn: set[int] = set()
        self.latest = UNSET
        self._changed: set[int] = set()
        self._has_roster, self._pinned = spotters is not None, dict(pinned)
        self._spellings = {loose_name(name): name for name in self.spotters}
        self._entries: list[Entry] = []
        self._numbers: dict[str, int] = {}
        self._added: dict[int, list[int]] = {}
        self._undoings: defaultdict[int, list[int]] = defaultdict(list)
        self._undone_by: dict[int, int] = {}
        self._void: set[int] = set()
        # The entries that stand, each list in order of time.
        self._of_job: defaultdict[int, list[Entry]] = defaultdict(list)
        self._service: defaultdict[str | int, list[Entry]] = defaultdict(list)
        self._turns: defaultdict[str, list[Entry]] = defaultdict(list)  # starts and breakdowns
        self._work: defaultdict[str, list[tuple[int, int]]] = defaultdict(list)
        self._open_records(range(len(day.jobs)))

    def add(self, event: Event) -> bool:
        """Takes an event, and says whether it was new. One that is refused changes nothing."""
        try:
            if event.id in self._numbers:
                if says_the_same(event, first := self.events[self._numbers[event.id]]):
                    return False
                raise InputError(f"its id is that of another event, {first!r}")
            entry = self._entry_of(event)
            if event.kind == "added":
                self._book(event, entry)
            elif event.kind == "undone":
                self._undo(event, entry)
        except InputError as error:
            raise InputError(f"{event_label(event)}: {error}") from None
        self.events.append(event)
        self._entries.append(entry)
        self.latest = max(self.latest, entry.at)
        if event.id is not None:
            self._numbers[event.id] = entry.number
        if event.kind not in ("added", "undone"):
            self._file(entry, stands=True)
        return True

    def take_changed(self) -> list[int]:
        """The jobs whose records have changed since the last call."""
        changed, self._changed = self._changed, set()
        return sorted(changed)

    def spotter_named(self, name: str) -> str:
        if name in self.spotters:
            return name
        if self._has_roster and loose_name(name) not in self._spellings:
            raise InputError(f"there is no spotter {name!r}")
        return self._spellings.setdefault(loose_name(name), name)

    def spotters_out(self) -> set[str]:
        return {key for key in self._out_of_service() if isinstance(key, str)}

    def spotters_back(self) -> dict[str, int]:
        """Since when each is back in service, for those that were reported so."""
        return {
            key: said[-1].at
            for key, said in self._service.items()
            if isinstance(key, str) and said and said[-1].kind == "back"
        }

    def doors_out(self) -> set[int]:
        return {key for key in self._out_of_service() if isinstance(key, int)}

    def door_outages(self) -> Iterator[tuple[int, int, int | None]]:
        """Each door that has been out of service, from when, and until when if it is back."""
        for door, entries in self._service.items():
            for entry, later in zip(entries, [*entries[1:], None], strict=False):
                if isinstance(door, int) and entry.kind == "out":
                    yield door, entry.at, later.at if later else None

    def place_of(self, spotter: str) -> int | None:
        """Where a spotter broke down or came back, if it has begun no job since."""
        said = [entry for entry in self._service.get(spotter, ()) if entry.place]
        work = self._work.get(spotter)
        if said and said[-1].place and not (work and work[-1][0] > said[-1].at):
            return said[-1].place.row
        return None

    def standing_jobs(self) -> dict[int, Job]:
        """The moves that are not cancelled, by their positions."""
        jobs = zip(self.day.jobs, self.records, strict=True)
        return {
            position: job
            for position, (job, record) in enumerate(jobs)
            if not (job.is_live_load or record.is_cancelled)
        }

    def jobs_as_they_are(self) -> dict[int, Job]:
        """`standing_jobs`, each between the places that the reports give it."""
        return {
            position: job._replace(
                origin=self.records[position].origin, destination=self.records[position].destination
            )
            for position, job in self.standing_jobs().items()
        }

    def work_of(self, spotter: str, since: int) -> list[int]:
        """The jobs that a spotter has begun since some time, and the one before those."""
        work = self._work.get(spotter, [])
        return [job for _, job in work[max(bisect_left(work, (since,)) - 1, 0) :]]

    def is_in_hand(self, job: int) -> bool:
        """Whether it has begun, and no event says or implies that it is over."""
        record = self.records[job]
        return record.is_begun and record.end is None and self._over_by(job) is None

    def times(self, job: int) -> tuple[int, int]:
        """When a begun job started and ended: as reported, or as far as the reports tell.

        The end of a job in hand is the one that its length gives, and may have passed.
        """
        record = self.records[job]
        start, end = record.start, record.end
        if start is None and record.set_off is not None:
            start = record.set_off + self._drive_to(job)
            if record.ready_at is not None and record.can_start is not None:
                start = max(start, record.can_start)
            if end is not None and self.day.is_move_in(job):  # it is late by when it docks
                start = max(start, end - record.length)
        if end is None:
            own = self.day.jobs[job].end - record.length if start is None else start
            over_by = self._over_by(job)
            end = own + record.length if over_by is None else min(own + record.length, over_by)
        return (end - record.length if start is None else min(start, end)), end

    def _entry_of(self, event: Event) -> Entry:
        day, words = self.day, self.day.words
        at = round(1000 * words.seconds("at", event.at))
        if event.kind in ("added", "undone"):
            return Entry(at, len(self.events), event.kind)
        fields = {**event.assumed, **event.fields}
        job = day.job_named(fields["job"]) if "job" in fields else ABSENT
        spotter = self.spotter_named(fields["spotter"]) if "spotter" in fields else None
        when = round(1000 * words.seconds("when", fields["when"])) if "when" in fields else None
        field = "slot" if "slot" in fields else "place"
        place: Place | None = None
        door = day.door_named(fields["door"]) if "door" in fields else ABSENT
        if event.kind == "pinned" and door != ABSENT and day.visit_of(job) is None:
            raise InputError("only the move of an appointment can be pinned to a door")
        if field in fields:
            is_docking = event.kind == "done" and day.is_move_in(job)
            door = day.door_at(fields[field]) if is_docking else door
            place = day.doors[door] if is_docking and door != ABSENT else None
            place = place or words.place(field, fields[field])
        return Entry(
            at, len(self.events), event.kind, job, spotter, door, place, when, is_by_status(event)
        )

    def _book(self, event: Event, entry: Entry) -> None:
        jobs, visit, name, pinned = addition_of(event, self.day, entry.at)
        spotter = None if pinned is None else self.spotter_named(pinned)
        self._added[entry.number] = positions = self.day.add(jobs, visit, name)
        self._pinned |= dict.fromkeys(positions, spotter) if spotter else {}
        self._open_records(positions)

    def _undo(self, event: Event, entry: Entry) -> None:
        """An event stands unless an `undone` that stands names it."""
        if (target := self._numbers.get(event.fields["event"])) is None:
            raise InputError(f"there is no event {shown(event.fields['event'])}")
        flipped = self._flipped_by_undoing(target)
        if flipped and (first := flipped[-1]) in self._added:
            self._check_withdrawal(first)
        self._undoings[target].append(entry.number)
        self._undone_by[entry.number] = target
        self._void.symmetric_difference_update(flipped)
        if flipped and flipped[-1] not in self._undone_by:
            self._file(self._entries[flipped[-1]], stands=flipped[-1] not in self._void)

    def _flipped_by_undoing(self, number: int) -> list[int]:
        """The events that stop or start to stand. Each but the last undoes the next."""
        flipped = [] if number in self._void else [number]
        while flipped and (target := self._undone_by.get(flipped[-1])) is not None:
            others = (other for other in self._undoings[target] if other != flipped[-1])
            if not self._void.issuperset(others):
                break
            flipped.append(target)
        return flipped

    def _check_withdrawal(self, added: int) -> None:
        for job in self._added[added]:
            name = self.day.jobs[job].id
            if added in self._void and self.day.has_job(name):
                raise InputError(f"another job {name!r} has been added since")
            if added not in self._void and self.records[job].is_begun:
                raise InputError(f"job {name!r} has begun; undo that first")

    def _file(self, entry: Entry, stands: bool) -> None:
        """Puts an entry into its lists, or takes it out, and works out the jobs that it touches."""
        jobs = list(self._added.get(entry.number, ()))
        if jobs:
            self.day.set_known(jobs, stands)
            self.withdrawn.symmetric_difference_update(jobs)
        lists = []
        if entry.job != ABSENT:
            lists.append(self._of_job[entry.job])
            jobs.append(entry.job)
        elif entry.kind in ("out", "back"):
            lists.append(self._service[entry.spotter or entry.door])
        is_breakdown = entry.kind == "out" and entry.place is not None
        if entry.spotter and (entry.kind == "started" or is_breakdown):
            lists.append(turns := self._turns[entry.spotter])
            if turn := bisect_left(turns, entry):
                jobs.append(turns[turn - 1].job)
        for entries in lists:
            if stands:
                insort(entries, entry)
            else:
                del entries[bisect_left(entries, entry)]
        for job in jobs:
            if job != ABSENT:
                self._work_out(job)

    def _open_records(self, jobs: Sequence[int]) -> None:
        self.records += (
            Record(self.day.jobs[j].origin, self.day.jobs[j].destination) for j in jobs
        )
        for job in jobs:
            if (visit := self.day.visit_of(job)) is None or visit.first == job:
                self._work_out(job)

    def _work_out(self, job: int) -> None:
        """Makes the records of a job and of its visit anew."""
        day, visit = self.day, self.day.visit_of(job)
        records = {
            one: record_of(day, one, self._entries_about(one), self._usual_origin(one))
            for one in (visit.jobs if visit else [job])
        }
        if visit:
            join_moves(day, visit, records)
        for one, record in records.items():
            record.length = day.length_between(one, record.origin, record.destination)
            record.pinned_spotter = record.pinned_spotter or self._pinned.get(one)
            if one in self.withdrawn:
                record.is_begun, record.is_cancelled = False, True
            old = self.records[one]
            self._replace(one, record)
            if one in day.next_move and record.destination != old.destination:
                self._work_out(day.next_move[one])

    def _replace(self, job: int, record: Record) -> None:
        old, self.records[job] = self.records[job], record
        self._changed.add(job)
        if old.is_begun and old.spotter:
            work = self._work[old.spotter]
            del work[bisect_left(work, _turn(job, old))]
        if record.is_begun and record.spotter:
            insort(self._work[record.spotter], _turn(job, record))

    def _entries_about(self, job: int) -> Iterable[Entry]:
        """The job's own entries, and each breakdown that came next for a spotter that began it."""
        entries = self._of_job.get(job, [])
        starts = [entry for entry in entries if entry.kind == "started" and entry.spotter]
        breakdowns = []
        for start, later in zip(starts, [*starts[1:], None], strict=False):
            turns = self._turns[start.spotter or ""]
            following = turns[(turn := bisect_right(turns, start)) : turn + 1]
            breakdowns += [e for e in following if e.kind == "out" and (not later or e < later)]
        return sorted([*entries, *breakdowns]) if breakdowns else entries

    def _usual_origin(self, job: int) -> Place:
        """A trailer is fetched from where its last move set it down."""
        last = self.day.last_move.get(job)
        return self.day.jobs[job].origin if last is None else self.records[last].destination

    def _out_of_service(self) -> Iterator[str | int]:
        return (key for key, said in self._service.items() if said and said[-1].kind == "out")

    def _drive_to(self, job: int) -> int:
        record = self.records[job]
        if not record.spotter:
            return 0
        work = self._work[record.spotter]
        turn = bisect_left(work, _turn(job, record))
        place = self.spotters.get(record.spotter, ABSENT)
        if turn:
            place = self.records[work[turn - 1][1]].destination.row
        return max(int(self.day.table.travel.drives.item(record.origin.row, place)), 0)

    def _over_by(self, job: int) -> int | None:
        """When the job must have been over: its spotter went on, or its trailer was pulled."""
        record, visit, times = self.records[job], self.day.visit_of(job), []
        if record.spotter:
            work = self._work[record.spotter]
            turn = bisect_right(work, _turn(job, record))
            times += [time for time, _ in work[turn : turn + 1]]
        if visit and visit.move_in == job and visit.move_out != ABSENT:
            pull = self.records[visit.move_out]
            if pull.is_begun:
                times.append(self.times(visit.move_out)[0])
            elif pull.has_left_door:
                times.append(self._of_job[visit.move_out][-1].at)
        return min(times, default=None)


def _turn(job: int, record: Record) -> tuple[int, int]:
    """What orders a begun job among those of its spotter."""
    if record.set_off is not None:
        return record.set_off, job
    return (record.end or 0) - record.length, job
