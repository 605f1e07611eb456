"""Each driver's next order: the first job of its route that it is safe to be sent to."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from yardplan.live.dispatch import Decision
from yardplan.live.forecast import Forecast
from yardplan.model import NEVER, Spotter, in_millis, timing_of
from yardplan.model.rules.appointments import ABSENT


@dataclass(frozen=True)
class Order:
    """A driver's next move. Times are seconds, and a name that the day lacks is "".

    Attributes:
        job: The job's id.
        trailer: The trailer to move.
        origin: Where it is.
        destination: Where it goes.
        leave_by: When to set off for it. That is never before the order was given.
        start: When the move itself is planned to begin.
        door: The door that it goes to or comes from, if it is the move of an appointment.
        rest: The (start, end) of a break that is under way or comes first, if there is one.
    """

    job: str
    trailer: str
    origin: str
    destination: str
    leave_by: float
    start: float
    door: str = ""
    rest: tuple[float, float] | None = None


class Told(NamedTuple):
    """An order, and the ledger's position of its job."""

    job: int
    order: Order


class OrderDesk:
    """Reads the orders off a plan of the next hours. Its times are milliseconds."""

    def __init__(self, decision: Decision, forecast: Forecast, now: int, margin: int) -> None:
        self._forecast, self._ledger, self._now, self._margin = (
            forecast,
            forecast.ledger,
            now,
            margin,
        )
        self._snapshot, (self._situation, self._plan, _), self._intentions = decision
        self._table = in_millis(self._plan.problem)
        jobs = self._situation.jobs.tolist()
        self._positions = {self._snapshot.jobs[job]: position for position, job in enumerate(jobs)}
        self._starts: list[int] = timing_of(self._plan).starts.tolist()
        self._next_at_door: dict[int, int] = {}
        dockings = sorted(self._intentions.dockings.items(), key=lambda entry: entry[1].time)
        for number, (door, time, _) in dockings:
            visit = self._ledger.day.visits[number]
            if visit.load == ABSENT or time + visit.stay > now:
                self._next_at_door.setdefault(door, visit.first)

    def orders(self) -> dict[str, Told]:
        found = {}
        for number, spotter in zip(self._situation.working, self._situation.spotters, strict=True):
            route = self._intentions.routes[spotter.name]
            if (job := next(filter(self._is_safe, route), None)) is not None:
                order = self._order(
                    job, spotter, self._situation.crew.spotters[number], job == route[0]
                )
                found[spotter.name] = Told(job, order)
        return found

    def _is_safe(self, job: int) -> bool:
        """Whether its trailer is there and ready, and its door is free or is being cleared."""
        day, records = self._ledger.day, self._ledger.records
        before = day.predecessors(job)
        if self._forecast.is_awaited(job) or any(records[other].is_to_do for other in before):
            return False
        if not day.is_move_in(job) or (door := self._door_of(job)) == ABSENT:
            return True
        return door not in self._snapshot.doors.holders and self._next_at_door[door] == job

    def _door_of(self, job: int) -> int:
        docking = self._intentions.dockings.get(self._ledger.day.jobs[job].visit)
        return docking.door if docking else self._ledger.records[job].door

    def _order(self, job: int, spotter: Spotter, as_rostered: Spotter, is_first: bool) -> Order:
        day, record, door = self._ledger.day, self._ledger.records[job], self._door_of(job)
        start, free = self._starts[self._positions[job]], round(1000 * (spotter.available or 0))
        place = ABSENT if spotter.location is None else spotter.location
        drive = max(int(self._table.travel.drives[record.origin.row, int(place)]), 0)
        rest = self._break_before(as_rostered, start)
        free = max(free, round(1000 * rest[1])) if rest else free
        if not is_first:  # The jobs before it keep their time, should they become safe.
            leaves = max(start - drive, self._sets_off(job))
        elif job in day.waits:
            leaves = start - drive
        elif day.is_move_out(job):
            start = self._soonest_pull(job, start, free + drive)
            leaves = min(start - drive, self._cleared_by(door))
        else:
            leaves = start - drive - self._lead(job, start)
        destination = (
            day.doors[door] if day.is_move_in(job) and door != ABSENT else record.destination
        )
        return Order(
            day.jobs[job].id,
            day.jobs[job].trailer,
            record.origin.name,
            destination.name,
            max(leaves, free) / 1000,
            start / 1000,
            "" if door == ABSENT or record.has_left_door else day.doors[door].name,
            rest,
        )

    def _sets_off(self, job: int) -> int:
        position = self._positions[job]
        return self._starts[position] - round(1000 * float(self._plan.drives[position]))

    def _break_before(self, spotter: Spotter, start: int) -> tuple[float, float] | None:
        starts = self._intentions.break_starts.get(spotter.name, ())
        breaks = (
            (at, at + pause.duration) for at, pause in zip(starts, spotter.breaks, strict=True)
        )
        found = [pause for pause in breaks if self._now < round(1000 * pause[1]) <= start]
        return max(found, default=None)

    def _soonest_pull(self, job: int, start: int, arrival: int) -> int:
        """A trailer that is ready early is pulled early, which frees its door."""
        if self._ledger.records[job].ready_at is None:
            return start
        return min(start, max(self._table.earliest.item(self._positions[job]), arrival))

    def _cleared_by(self, door: int) -> int:
        """When the pull at a door must have begun, for the next trailer to be sent in time."""
        follower = self._next_at_door.get(door, ABSENT)
        if follower not in self._positions or self._forecast.is_awaited(follower):
            return NEVER
        position = self._positions[follower]
        delay = self._starts[position] - self._forecast.start(follower, self._now)
        sooner = min(max(delay, 0), self._margin)
        return (
            self._sets_off(follower)
            - sooner
            - self._lead(follower, self._starts[position] - sooner)
        )

    def _lead(self, job: int, start: int) -> int:
        """A trailer that is in the yard is fetched in time for even a slow move to dock on time."""
        record, position = self._ledger.records[job], self._positions[job]
        if not self._ledger.day.is_move_in(job) or record.ready_at is None:
            return 0
        length = self._table.end.item(position) - self._table.start.item(position)
        return max(
            min(round(self._forecast.allowance() * length), start - (record.can_start or 0)), 0
        )
