"""When jobs can start, by their bookings and the latest word. Times are milliseconds."""

from __future__ import annotations

from yardplan.live.booked import Visit
from yardplan.live.ledger import Ledger
from yardplan.model.rules.appointments import ABSENT


def due(ledger: Ledger, job: int) -> int:
    """When a job should start. A move in is due at its door, however long it takes."""
    own = ledger.day.jobs[job]
    return own.end - ledger.records[job].length if ledger.day.is_move_in(job) else own.start


def soonest_start(ledger: Ledger, job: int) -> int:
    """When a job may start. A move out may also have to wait for a move in that has not begun."""
    own, record, visit = ledger.day.jobs[job], ledger.records[job], ledger.day.visit_of(job)
    word = record.can_start
    if visit and visit.move_out != job:
        return max(visit.ready if word is None else word, due(ledger, job) - visit.early)
    soonest = own.earliest if word is None else word
    if visit is None or visit.move_in == ABSENT or not ledger.records[visit.move_in].is_begun:
        return soonest
    return max(soonest, ledger.times(visit.move_in)[1] + stay_of(ledger, visit))


def stay_of(ledger: Ledger, visit: Visit) -> int:
    """Once it is brought. Word of when it may be pulled ends it, unless that word is too old."""
    pull = ledger.records[visit.move_out]
    is_told = pull.can_start is not None and pull.can_start >= ledger.times(visit.move_in)[0]
    return 0 if pull.has_left_door or is_told else visit.stay


class Outlook:
    """What to expect where the reports are silent: here, that all goes as booked."""

    overrun = 0  # a job in hand that should be over by now takes this much longer

    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger

    def start(self, job: int, now: int) -> int:
        """From when a job that has not begun is planned for."""
        return soonest_start(self.ledger, job)

    def times(self, job: int, now: int) -> tuple[int, int]:
        """When a begun job started, and when it has ended or is now expected to."""
        start, end = self.ledger.times(job)
        is_overdue = end < now and self.ledger.is_in_hand(job)
        return start, now + self.overrun if is_overdue else end
