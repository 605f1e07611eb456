"""The bars and the time axis of a Gantt chart, whatever draws them."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from yardplan.model import Plan
from yardplan.reporting.lateness import NOTICEABLE_SECONDS, ends_of, judged_starts, work_span
from yardplan.reporting.tight_links import highlighted_jobs, linked_jobs
from yardplan.reporting.workload import Duty, duties, with_pauses


class Style(NamedTuple):
    meaning: str
    colour: str
    thickness: float  # as a share of the lane


# Thickness tells the kinds apart as well as colour does, for grey printers and colour-blind eyes.
STYLES = {
    "shift": Style("Shift", "#e6ecf2", 0.92),
    "buffer": Style("Buffer", "#a9d3b8", 0.16),
    "drive": Style("Empty drive", "#8793a1", 0.4),
    "break": Style("Break", "#d9c48f", 0.6),
    "stay": Style("Trailer at the door", "#b9cfe3", 0.5),
    "moved": Style("Not at its booked door", "#b9a3dc", 0.5),
    "live": Style("Live load", "#7fbf9a", 0.62),
    "closed": Style("Door closed", "#c4c8cd", 0.92),
    "wait": Style("Waiting for a spotter", "#f08c1a", 0.28),
    "move": Style("Job", "#23629b", 0.76),
    "slip": Style("Under a minute late", "#b97a8a", 0.76),
    "late": Style("Late job", "#a3102f", 0.92),
    "tight": Style("Tightest links", "#f08c1a", 0.52),
    "impossible": Style("Time missing", "#e01b1bb0", 1.0),  # the job shows through
}
JOB_KINDS = ("move", "slip", "late")
NO_JOB = -1

_MINUTE, _HOUR, _DAY = 60, 3600, 86_400
_CLOCK_STEPS = (
    *(1, 2, 5, 10, 15, 30),
    *(minutes * _MINUTE for minutes in (1, 2, 5, 10, 15, 30)),
    *(hours * _HOUR for hours in (1, 2, 3, 6, 12)),
)


class Bar(NamedTuple):
    """A stretch of time that belongs to `job` or to the link into it, or else to NO_JOB."""

    kind: str
    job: int
    start: float
    seconds: float
    text: str = ""  # says what it is, where no job does


class Lane(NamedTuple):
    """The bars of one spotter, or of one door."""

    name: str
    bars: list[Bar]


def lanes_of(plan: Plan) -> list[Lane]:
    """A lane for each duty. A spotter is shown driving off as soon as it can, then waiting."""
    tight, linked = set(highlighted_jobs(plan)), set(linked_jobs(plan).tolist())
    (first, last), ends = work_span(plan), ends_of(plan).tolist()

    def bars(duty: Duty) -> Iterator[Bar]:
        free = duty.begins
        for pauses, job in with_pauses(plan, duty):
            for start, end, is_off_duty in pauses:
                if not is_off_duty:
                    yield from _cropped("break", start, end, first, last)
                free = max(free, end)
            if job is not None:
                yield job_bar(plan, job)
                if job in linked:
                    yield from _link_bars(plan, job, free, first, job in tight)
                free = ends[job]
        for shift in duty.shifts:
            yield from _cropped("shift", *shift, first, last)

    return [Lane(duty.spotter, list(bars(duty))) for duty in duties(plan)]


def job_bar(plan: Plan, job: int) -> Bar:
    """The job itself, at its planned time."""
    seconds = float(plan.problem.end[job] - plan.problem.start[job])
    late = plan.lateness[job]
    kind = "late" if late >= NOTICEABLE_SECONDS else "slip" if late > 0 else "move"
    return Bar(kind, job, float(plan.starts[job]), seconds)


def _cropped(kind: str, start: float, end: float, first: float, last: float) -> Iterator[Bar]:
    """A shift may lie far beyond the work, which must still fill a good part of the chart."""
    reach = max(last - first, _HOUR)
    start, end = max(start, first - reach), min(end, last + reach)
    if start < end:
        yield Bar(kind, NO_JOB, start, end - start)


def _link_bars(plan: Plan, job: int, free: float, first: float, is_tight: bool) -> Iterator[Bar]:
    """The drive and the buffer of a spotter that is free for `job` from the time `free`."""
    start, drive = float(plan.starts[job]), float(plan.drives[job])
    if math.isinf(drive):
        yield Bar("impossible", job, start, 0)
        return
    # A spotter may be free from midnight, or from 1970; the chart begins with the day's work.
    sets_off = max(free, min(first, start - drive))
    buffer = round(start - drive - sets_off, 3)
    if drive:
        yield Bar("drive", job, sets_off, drive)
    if (missing := -float(plan.buffers[job])) > 0:
        yield Bar("impossible", job, float(judged_starts(plan)[job]), missing)
    elif buffer > 0 or is_tight:
        yield Bar("tight" if is_tight else "buffer", job, start - buffer, buffer)


def extent(lanes: list[Lane]) -> tuple[float, float]:
    """The times at the left and right edge of the chart, with a margin."""
    first = min((bar.start for lane in lanes for bar in lane.bars), default=0)
    last = max((bar.start + bar.seconds for lane in lanes for bar in lane.bars), default=0)
    margin = (last - first) / 100 or 1
    return first - margin, last + margin


def legend_of(lanes: list[Lane]) -> dict[str, Style]:
    """The style of each kind of bar that occurs, jobs first."""
    kinds = {bar.kind for lane in lanes for bar in lane.bars}
    return {kind: STYLES[kind] for kind in (*JOB_KINDS, "drive", *STYLES) if kind in kinds}


def tick_times(first: float, last: float, most: int, midnight: float = 0) -> list[float]:
    """Up to `most` round clock times between `first` and `last`."""
    shortest = (last - first) / max(1, most - 1)
    step = next((s for s in _CLOCK_STEPS if s >= shortest), math.ceil(shortest / _DAY) * _DAY)
    ticks = range(math.ceil((first - midnight) / step), math.floor((last - midnight) / step) + 1)
    return [midnight + tick * step for tick in ticks]
