"""When moves really took place, and when doors could take no trailer. Times are milliseconds."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from typing import NamedTuple

from yardplan.live.booked import Visit
from yardplan.live.events import Event, is_by_status
from yardplan.live.ledger import Ledger
from yardplan.model import NEVER
from yardplan.model.rules.appointments import ABSENT

Period = tuple[int, int]


def real_starts(ledger: Ledger) -> dict[int, int]:
    """The start of each begun move that has a real time, and not only a status.

    A move in counts from its docking, so its start is here the one that its length gives.
    """
    day, starts = ledger.day, {}
    assumed = {
        (event.fields.get("job"), event.kind, _time_of(ledger, event))
        for event in ledger.events
        if is_by_status(event)
    }
    for job, (own, record) in enumerate(zip(day.jobs, ledger.records, strict=True)):
        has_start, has_end = (
            time is not None and (own.id, kind, time) not in assumed
            for kind, time in (("started", record.set_off), ("done", record.end))
        )
        if record.is_begun and (has_start or has_end) and not own.is_live_load:
            start, end = ledger.times(job)
            starts[job] = start if has_start and not day.is_move_in(job) else end - record.length
    return starts


class _Stay(NamedTuple):
    """A trailer at a door. `leaves` is None if nothing tells when it left."""

    docks: int
    leaves: int | None
    is_only_booked: bool = False


class DoorUse:
    """When each door was held by a trailer, closed, or out of service."""

    def __init__(self, ledger: Ledger, starts: dict[int, int]) -> None:
        """`starts` are the `real_starts`."""
        self._ledger, self._starts = ledger, starts
        self._stays: defaultdict[int, list[_Stay]] = defaultdict(list)
        for visit in ledger.day.visits:
            if stay := self._stay_of(visit):
                self._stays[ledger.records[visit.first].door].append(stay)
        for door, stays in self._stays.items():
            self._stays[door] = _borne_out(sorted(stays, key=lambda stay: stay.docks))
        self._shut: defaultdict[int, list[Period]] = defaultdict(list)
        closed = ledger.day.choice.closed.tolist() if ledger.day.choice else []
        for door, since, until in (*closed, *ledger.door_outages()):
            self._shut[door].append((since, NEVER if until is None else until))
        self._merged: dict[tuple[frozenset[int], int], list[Period]] = {}

    def blocked_time(self, doors: frozenset[int], gap: int, since: int, until: int) -> int:
        """For how much of a period any of these doors was taken, or within its gap after that."""
        if (doors, gap) not in self._merged:
            periods = [period for door in doors for period in self._shut[door]]
            stays = (stay for door in doors for stay in self._stays[door])
            periods += [(s.docks, s.leaves + gap) for s in stays if s.leaves is not None]
            self._merged[doors, gap] = _without_overlaps(periods)
        periods = self._merged[doors, gap]
        first = bisect_right(periods, since, key=lambda period: period[1])
        last = bisect_left(periods, until, key=lambda period: period[0])
        return sum(min(end, until) - max(begin, since) for begin, end in periods[first:last])

    def is_known_before(self, door: int, docks: int) -> bool:
        """Whether the trailer before this docking, if there was one, has a time of leaving."""
        stays = self._stays[door]
        turn = bisect_left(stays, docks, key=lambda stay: stay.docks)
        return not turn or stays[turn - 1].leaves is not None

    def _stay_of(self, visit: Visit) -> _Stay | None:
        ledger, record = self._ledger, self._ledger.records[visit.first]
        if record.is_cancelled or record.door == ABSENT:
            return None
        if visit.load != ABSENT:
            if not record.is_begun:
                return _Stay(visit.begin, visit.begin + visit.stay, is_only_booked=True)
            return _Stay(ledger.times(visit.load)[0], record.end)
        if visit.move_in != ABSENT and not record.is_begun:
            return None
        docks = -NEVER if visit.move_in == ABSENT else ledger.times(visit.move_in)[1]
        # After a breakdown on the way, the start of a move out is no longer at the door.
        has_left = (
            visit.move_out in self._starts and not ledger.records[visit.move_out].has_left_door
        )
        return _Stay(docks, self._starts[visit.move_out] if has_left else None)


def _borne_out(stays: list[_Stay]) -> list[_Stay]:
    """A live load that nobody reported held its door as booked, unless a trailer docked then."""
    real = [stay.docks for stay in stays if not stay.is_only_booked]

    def is_disproved(stay: _Stay) -> bool:
        return bisect_left(real, stay.docks) < bisect_left(real, stay.leaves or 0)

    return [s._replace(leaves=None) if s.is_only_booked and is_disproved(s) else s for s in stays]


def _without_overlaps(periods: list[Period]) -> list[Period]:
    merged: list[Period] = []
    for begin, end in sorted(period for period in periods if period[0] < period[1]):
        if merged and begin <= merged[-1][1]:
            begin, end = merged[-1][0], max(end, merged.pop()[1])
        merged.append((begin, end))
    return merged


def _time_of(ledger: Ledger, event: Event) -> int:
    return round(1000 * ledger.day.words.seconds("at", event.at))
