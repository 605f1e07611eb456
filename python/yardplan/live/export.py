"""What the file behind a day adds to its problem. A day that came from no file adds nothing."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol, runtime_checkable

from yardplan.live.booked import Job
from yardplan.live.events import Event
from yardplan.live.words import Words
from yardplan.model import Integers, Problem, in_millis
from yardplan.model.rules.appointments import ABSENT, DOOR
from yardplan.terminal import Day, Truck


class Export:
    """A day's source. `files` has the subclass for the user's own rows. Times are seconds.

    Attributes:
        name: What messages call it.
        words: What it calls trailers, places and times.
        tells_progress: Whether it says which jobs have begun, so that the others have not.
        is_news: Whether it was read as an update, and not as the file of a plan.
    """

    name = "the day"
    tells_progress = False
    is_news = False

    def __init__(self, day: Day, words: Words) -> None:
        self.day, self.words = day, words

    def events(
        self,
        spotters: Sequence[str],
        now: float | None = None,
        assumed_start: Callable[[int], float] | None = None,
    ) -> list[Event]:
        """Its real times and statuses. `now` is by default the latest time that those imply."""
        return []

    def feed(self, log: Any, report: Callable[[Event], object]) -> None:
        """Passes on each event of a log. A refusal says where in the log the event stands."""
        for event in log:
            report(event)

    def shown_by(self, starts: Integers, ends: Integers) -> Integers:
        """When it would first show each job that has these times, in milliseconds."""
        return ends

    def note(self, text: str) -> None:
        """Tells whoever reads the day's files."""

    def with_real_lengths(self, problem: Problem) -> Problem:
        return problem

    def day_of(self, jobs: Mapping[int, Job], problem: Problem, pinned: Mapping[int, str]) -> Day:
        """The day of a problem. `jobs` has each of its jobs as it now is, by its old position."""
        return Day(problem, yard=self.day.yard, trucks=self.trucks_of(jobs, problem), pinned=pinned)

    def trucks_of(self, jobs: Mapping[int, Job], problem: Problem) -> tuple[Truck, ...]:
        """The trucks of that day: one for each trailer that is both brought and pulled."""
        arrivals = {truck.inbound: truck.arrival for truck in self.day.trucks or ()}
        moves, trucks = list(jobs.items()), []
        for move_in, move_out in in_millis(problem).bookings.rows[:, :DOOR].tolist():
            if ABSENT in (move_in, move_out) or problem.start[move_out] < problem.end[move_in]:
                continue
            (old, job), docks = moves[move_in], problem.end.item(move_in)
            names = job.trailer or job.id, job.destination.name or job.id
            trucks.append(Truck(*names, min(arrivals.get(old, docks), docks), move_in, move_out))
        return tuple(trucks)


@runtime_checkable
class _FromFile(Protocol):
    def export(self) -> Export: ...


def export_of(day: Day) -> Export:
    return day.export() if isinstance(day, _FromFile) else Export(day, Words(day))
