"""What the day so far says of the hours to come. Times are milliseconds."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from typing import Generic, TypeVar

from yardplan.live.expectations import Outlook, soonest_start
from yardplan.live.ledger import Ledger
from yardplan.model.rules.appointments import ABSENT

PATIENCE = 600_000  # an overdue trailer is expected this much later, until the day shows better
_SOONEST_WORD = 30_000  # no `ready` event is expected sooner than this
_MOST_SAMPLES = 300
_FEWEST_SAMPLES = 5
_SLOW_MOVES = 0.9  # the share of moves whose pace a driver allows for
_MOST_ALLOWED = 0.5  # of a move's length

_Sample = TypeVar("_Sample", float, tuple[int, int])


class _Samples(Generic[_Sample]):
    """What the latest jobs have shown, in ascending order."""

    def __init__(self) -> None:
        self._by_job: dict[int, _Sample] = {}
        self._ascending: list[_Sample] | None = None

    def note(self, job: int, sample: _Sample | None) -> None:
        if sample == self._by_job.get(job):
            return
        self._by_job.pop(job, None)
        self._ascending = None
        if sample is not None:
            self._by_job[job] = sample
        if len(self._by_job) > _MOST_SAMPLES:
            del self._by_job[next(iter(self._by_job))]

    def ascending(self) -> list[_Sample]:
        if self._ascending is None:
            self._ascending = sorted(self._by_job.values())
        return self._ascending


class Forecast(Outlook):
    """Learns when trailers are reported ready, and how long moves really take.

    A trailer without word is expected like the median one of those that had no word either, at the
    same time from their bookings. That covers both the yard's notice and its late trailers.
    """

    overrun = 20_000

    def __init__(self, ledger: Ledger, await_ready: bool) -> None:
        super().__init__(ledger)
        self._await_ready = await_ready
        # For other jobs and for moves out: when word came and what it said, from the booked time.
        self._words = _Samples[tuple[int, int]](), _Samples[tuple[int, int]]()
        self._paces = _Samples[float]()

    def learn(self, changed: Iterable[int]) -> None:
        for job in changed:
            if not self.ledger.day.jobs[job].is_live_load:
                self._words[self.ledger.day.is_move_out(job)].note(job, self._word_of(job))
                self._paces.note(job, self._pace_of(job))

    def is_awaited(self, job: int) -> bool:
        """Whether no order may be given for the job yet."""
        record = self.ledger.records[job]
        return (self._await_ready or record.is_absent) and record.ready_at is None

    def start(self, job: int, now: int) -> int:
        soonest = soonest_start(self.ledger, job)
        if not self.is_awaited(job):
            return soonest
        is_overdue = soonest <= now
        if self.ledger.records[job].can_start is None:
            words, booked = (
                self._words[self.ledger.day.is_move_out(job)].ascending(),
                self._booked(job),
            )
            sooner = bisect_right(words, (now - booked + 1,))
            if len(words) - sooner >= _FEWEST_SAMPLES:
                _, said = words[(sooner + len(words)) // 2]
                return max(soonest, booked + said, now + _SOONEST_WORD)
            is_overdue |= 2 * sooner > len(words) >= _FEWEST_SAMPLES
        return max(soonest, now + (PATIENCE if is_overdue else _SOONEST_WORD))

    def allowance(self) -> float:
        """The share of its length by which a slow move overruns in this yard."""
        if len(paces := self._paces.ascending()) < _FEWEST_SAMPLES:
            return 0.0
        return min(max(paces[int(_SLOW_MOVES * len(paces))] - 1, 0.0), _MOST_ALLOWED)

    def _word_of(self, job: int) -> tuple[int, int] | None:
        record = self.ledger.records[job]
        if record.ready_at is None or record.can_start is None:
            return None
        booked = self._booked(job)
        return record.ready_at - booked, record.can_start - booked

    def _pace_of(self, job: int) -> float | None:
        """A move in tells nothing, as it may have waited at its door."""
        record = self.ledger.records[job]
        if record.set_off is None or record.end is None or self.ledger.day.is_move_in(job):
            return None
        start, end = self.ledger.times(job)
        return (end - start) / record.length if record.length else None

    def _booked(self, job: int) -> int:
        """The time from which a job's word counts: that of its booking, or the end of its stay."""
        ledger = self.ledger
        own, visit = ledger.day.jobs[job], ledger.day.visit_of(job)
        if visit is None or visit.move_in == ABSENT:
            return own.start
        if visit.move_in == job:
            return own.end
        if not ledger.records[visit.move_in].is_begun:
            return own.start
        return max(own.start, ledger.times(visit.move_in)[1] + visit.stay)
