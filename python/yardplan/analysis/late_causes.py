"""How late each move of a day was, and why. `yardplan.review` states the rules."""

from typing import NamedTuple

from yardplan.analysis.real_times import DoorUse, real_starts
from yardplan.files import LoadedDay, feed_events
from yardplan.files.findings import Reading
from yardplan.files.formats.sources import Source
from yardplan.files.jobs.actual_events import arrival_events, events_so_far
from yardplan.files.units import DAY
from yardplan.live.booked import BookedDay
from yardplan.live.expectations import due, soonest_start
from yardplan.live.export import export_of
from yardplan.live.ledger import Ledger
from yardplan.model import InputError
from yardplan.model.faults import option
from yardplan.model.rules.appointments import ABSENT
from yardplan.terminal import Day


class Causes(NamedTuple):
    """The parts of a move's lateness, in milliseconds."""

    truck: int = 0
    door: int = 0
    spotter: int = 0

    def plus(self, other: "Causes") -> "Causes":
        return Causes(*(own + more for own, more in zip(self, other, strict=True)))

    def scaled_to(self, total: int) -> "Causes":
        """The same proportions. Running totals are rounded, so that the parts add up."""
        whole = sum(self) or 1
        truck, with_door = self.truck * total // whole, (self.truck + self.door) * total // whole
        return Causes(truck, with_door - truck, total - with_door)


class Outcome(NamedTuple):
    """A finished move that has a real time.

    Attributes:
        due: When it was to dock, if it is a move in, or else to start, in milliseconds.
        real: When it did.
        lacks_ready: Whether a part of its lateness may be the truck's own, for all that is known.
        lacks_door: Whether a part may be a wait for its door, likewise.
    """

    due: int
    real: int
    causes: Causes
    lacks_ready: bool
    lacks_door: bool


class MoveStates(NamedTuple):
    """Each move of a day is in one of these. `outcomes` is by position."""

    outcomes: dict[int, Outcome]
    untimed: int
    in_hand: int
    to_do: int
    cancelled: int


def ledger_of(day: Day, events: Source, reading: Reading) -> Ledger:
    """The day after these events or, for None, after those that its own file stands for."""
    ledger = Ledger(BookedDay(day.problem, export_of(day).words), None, {})
    if events is not None:
        feed_events(events, ledger.add, reading)
    elif isinstance(day, LoadedDay) and day.actuals is not None:
        # An export does not say when it was made, so no status is taken to be ahead of its time.
        times = (day.problem.end, day.actuals.start, day.actuals.end)
        now = max(time.max(initial=0, where=time == time) for time in times) + DAY
        moves = (event for event in events_so_far(day, now) if event.kind in ("started", "done"))
        for event in (*arrival_events(day), *moves):
            ledger.add(event)
    else:
        lack, columns = "the day has no real times", ""
        if isinstance(day, LoadedDay):
            lack = f"{day.name}: has no real times beside its booked ones"
            columns = f", or name their column, as with {day.table.column_option('actual_start')}"
        raise InputError(f"{lack}; give a log of what happened with {option('events')}{columns}")
    return ledger


def move_states(ledger: Ledger) -> MoveStates:
    """Live loads are no moves, and a job whose `added` event was undone is not counted."""
    starts = real_starts(ledger)
    doors, outcomes = DoorUse(ledger, starts), dict[int, Outcome]()
    for job in sorted(starts, key=lambda job: (starts[job], job)):
        outcomes[job] = _outcome(ledger, job, starts[job], doors, outcomes)
    untimed = in_hand = to_do = cancelled = 0
    for job, record in enumerate(ledger.records):
        if ledger.day.jobs[job].is_live_load or job in ledger.withdrawn:
            continue
        if ledger.is_in_hand(job):
            in_hand += 1
            outcomes.pop(job, None)
        else:
            untimed += record.is_begun and job not in outcomes
        to_do += record.is_to_do
        cancelled += record.is_cancelled
    return MoveStates(outcomes, untimed, in_hand, to_do, cancelled)


def _outcome(
    ledger: Ledger, job: int, start: int, doors: DoorUse, earlier: dict[int, Outcome]
) -> Outcome:
    """The time from when the move was due is handed out in turn, each cause taking what is left."""
    day, record, visit = ledger.day, ledger.records[job], ledger.day.visit_of(job)
    booked, causes = due(ledger, job), Causes()

    def still_late_at(time: int) -> int:
        return max(min(time, start) - booked - sum(causes), 0)

    def handed_on(before: int, time: int) -> Causes:
        """A move passes on no more lateness than it had."""
        theirs = earlier[before].causes if before in earlier else Causes()
        return theirs.scaled_to(min(still_late_at(time), sum(theirs)))

    ready = soonest_start(ledger, job)
    if visit and visit.move_out == job and visit.move_in in earlier:
        causes = handed_on(visit.move_in, min(ready, earlier[visit.move_in].real + visit.stay))
    causes = causes.plus(Causes(truck=still_late_at(ready)))
    for before, lag, _ in day.waits.get(job, ()):
        if before in earlier:
            causes = causes.plus(handed_on(before, ledger.times(before)[1] + lag))
    is_told = record.can_start is not None or day.jobs[job].earliest > day.jobs[job].start
    lacks_ready, lacks_door, lead = still_late_at(start) > 0 and not is_told, False, 0

    if visit and visit.move_in == job:
        lead = record.length
        # Where doors are fixed, a trailer that was sent to another had been waiting for its own.
        own = frozenset({record.door, ABSENT if day.choice else visit.door}) - {ABSENT}
        docks, waited = start + lead, still_late_at(start)
        if waited:
            blocked = doors.blocked_time(own, max(visit.gap, 0), docks - waited, docks)
            causes = causes.plus(Causes(door=blocked))
            is_known = own and all(doors.is_known_before(door, docks) for door in own)
            lacks_door = blocked < waited and not is_known
    causes = causes.plus(Causes(spotter=still_late_at(start)))
    return Outcome(booked + lead, start + lead, causes, lacks_ready, lacks_door)
