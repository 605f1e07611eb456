"""A list for each driver: its moves in order, its breaks, and the date once a day."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from yardplan.files import DateClock, counted
from yardplan.model import Floats, Plan, progress_of
from yardplan.reporting.headline import buffer_text
from yardplan.reporting.labels import Labels, spotter_title
from yardplan.reporting.lateness import NOTICEABLE_SECONDS, ends_of
from yardplan.reporting.listings import drive_text
from yardplan.reporting.phrases import rough
from yardplan.reporting.revision import Revision
from yardplan.reporting.tight_links import linked_jobs
from yardplan.reporting.workload import Duty, duties, with_pauses


class Move(NamedTuple):
    """A job as its driver reads it. `marks` holds the text of each mark, by its kind."""

    job: int
    number: int
    leave: str
    start: str
    end: str
    name: str
    trailer: str
    origin: str
    destination: str
    drive: str
    buffer: str
    marks: dict[str, str]
    is_done: bool


class Remark(NamedTuple):
    """A line among the moves: a "notice", a "date", a "pause", or "off" at the end of a shift."""

    kind: str
    text: str
    is_done: bool = False


def _ends_shift(line: Move | Remark) -> bool:
    return isinstance(line, Remark) and line.kind == "off"


class DriverList(NamedTuple):
    """`anchor` comes from the name alone, so that a link still holds after a re-plan."""

    title: str
    anchor: str
    caption: str
    lines: list[Move | Remark]

    @property
    def most_lines(self) -> int:
        """The lines of the longest shift. Each shift is printed on a page of its own."""
        ends = [n for n, line in enumerate(self.lines) if _ends_shift(line)]
        return max(1, *np.diff([-1, *ends, len(self.lines) - 1]).tolist())

    @property
    def characters(self) -> int:
        """The width of the columns whose width varies, from which print takes its size of type."""
        rows = [
            (line.name, line.trailer, line.origin, line.destination, "  ".join(line.marks.values()))
            for line in self.lines
            if isinstance(line, Move)
        ]
        return sum(max(map(len, column)) for column in zip(*rows, strict=True))


def urgent_jobs(weight: Floats) -> set[int]:
    """The jobs that outweigh two thirds of all, or else the heaviest if they are at most half."""
    if not len(weight):
        return set()
    urgent = weight > np.sort(weight)[(2 * len(weight) - 1) // 3]
    if not urgent.any() and 2 * np.count_nonzero(weight == weight.max()) <= len(weight):
        urgent = weight == weight.max()
    return set(np.flatnonzero(urgent).tolist())


def driver_lists(plan: Plan, labels: Labels, revision: Revision | None = None) -> list[DriverList]:
    """The list of each duty. A revision adds what is done, what is new, and its notices."""
    writer, rota = _Writer(plan, labels, revision or unrevised(plan)), duties(plan)
    anchors = _anchors([duty.spotter for duty in rota])
    return [
        DriverList(spotter_title(duty.spotter), anchor, writer.caption(duty), writer.lines(duty))
        for duty, anchor in zip(rota, anchors, strict=True)
    ]


def unrevised(plan: Plan) -> Revision:
    """Stands for a plan of which nothing is past, and nothing has changed."""
    return Revision(-math.inf, plan, (), frozenset())


def _anchors(names: list[str]) -> Iterator[str]:
    taken: set[str] = set()
    for name in names:
        anchor = "driver-" + re.sub(r"\W+", "-", name.lower()).strip("-")
        while anchor in taken:
            anchor += "_"
        taken.add(anchor)
        yield anchor


class _Writer:
    """Puts the duties of one plan into words."""

    def __init__(self, plan: Plan, labels: Labels, revision: Revision) -> None:
        self._plan, self._labels, self._times = plan, labels, labels.times
        self._now, self._changed, self._notices = revision.now, revision.changed, revision.notices
        self._ends = ends_of(plan)
        self._linked = set(linked_jobs(plan).tolist())
        progress = progress_of(plan)
        self._out_of_service = () if progress is None else progress.out_of_service
        self._urgent = urgent_jobs(plan.problem.weight)

    def caption(self, duty: Duty) -> str:
        moves, minute = counted(len(duty.route), "move"), self._times.minute
        if done := np.count_nonzero(self._ends[list(duty.route)] <= self._now):
            moves += f" ({done:,} done)"
        if duty.spotter in self._out_of_service:
            return f"{moves}, now out of service"
        if len(duty.shifts) > 1:
            return f"{moves} in {len(duty.shifts):,} shifts"
        if duty.shifts:
            return f"{moves}, shift {' to '.join(map(minute, duty.shifts[0]))}"
        first, last = self._plan.starts[duty.route[0]], self._ends[list(duty.route)].max()
        return f"{moves}, {minute(first)} to {minute(last)}"

    def lines(self, duty: Duty) -> list[Move | Remark]:
        timed = list(self._timed_lines(duty))
        dates = [self._times.date(time) for time, _ in timed]
        # "Day 1" says nothing on a list that has no other day.
        is_dated = isinstance(self._times.clock, DateClock) or set(dates) != {"Day 1"}
        lines: list[Move | Remark] = [
            Remark("notice", text) for text in self._notices.get(duty.spotter, ())
        ]
        shown = ""
        for (_, line), date in zip(timed, dates, strict=True):
            if is_dated and date != shown:
                lines.append(Remark("date", date))
            lines.append(line)
            shown = "" if _ends_shift(line) else date  # the next page needs its date again
        if duty.spotter in self._out_of_service:
            lines.append(Remark("pause", "Out of service"))
        return lines

    def _timed_lines(self, duty: Duty) -> Iterator[tuple[float, Move | Remark]]:
        minute = self._times.minute
        for number, (pauses, job) in enumerate(with_pauses(self._plan, duty), 1):
            for start, end, is_off_duty in pauses:
                kind, text = "pause", f"Break {minute(start)} to {minute(end)}"
                if is_off_duty:
                    kind, text = "off", f"Off duty {self._times.between(start, end)}"
                if start < self._now or duty.spotter not in self._out_of_service:
                    yield start, Remark(kind, text, end <= self._now)
            if job is not None:
                yield self._plan.starts[job], self._move(job, number)

    def _move(self, job: int, number: int) -> Move:
        plan, labels, minute = self._plan, self._labels, self._times.minute
        start, drive, is_linked = plan.starts[job], plan.drives[job], job in self._linked
        return Move(
            job=job,
            number=number,
            leave=minute(start - drive) if is_linked and math.isfinite(drive) else "",
            start=minute(start),
            end=minute(self._ends[job]),
            name=plan.problem.ids[job],
            trailer=labels.trailers[job],
            origin=labels.origins[job],
            destination=labels.destinations[job],
            drive=drive_text(drive) if is_linked else "",
            buffer=buffer_text(plan.buffers[job]) if is_linked else "",
            marks=dict(self._marks(job)),
            is_done=bool(self._ends[job] <= self._now),
        )

    def _marks(self, job: int) -> Iterator[tuple[str, str]]:
        if job in self._changed:
            yield "new", "NEW"
        if job in self._urgent:
            yield "urgent", "URGENT"
        if math.isinf(self._plan.drives[job]):
            yield "behind", "NO ROUTE"
        elif (late := self._plan.lateness[job]) >= NOTICEABLE_SECONDS:
            yield "behind", f"LATE {rough(60 * round(late / 60))}"
        elif late > 0:
            yield "slight", f"late {rough(late)}"
