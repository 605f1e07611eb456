"""The bars and the time axis of a Gantt chart, whatever draws them."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from yardplan.model import Plan, busy_routes
from yardplan.reporting.tight_links import highlighted_jobs, linked_jobs


class Style(NamedTuple):
    meaning: str
    colour: str
    thickness: float  # as a share of the lane


# Thickness tells the kinds apart as well as colour does, for grey printers and colour-blind eyes.
STYLES = {
    "buffer": Style("Buffer", "#a9d3b8", 0.16),
    "drive": Style("Empty drive", "#8793a1", 0.4),
    "move": Style("Job", "#23629b", 0.76),
    "tight": Style("Tightest links", "#f08c1a", 0.52),
    "impossible": Style("Time missing", "#e01b1bb0", 1.0),  # the job shows through
}

_MINUTE, _HOUR, _DAY = 60, 3600, 86_400
_CLOCK_STEPS = (
    *(1, 2, 5, 10, 15, 30),
    *(minutes * _MINUTE for minutes in (1, 2, 5, 10, 15, 30)),
    *(hours * _HOUR for hours in (1, 2, 3, 6, 12)),
)


class Bar(NamedTuple):
    """A stretch of a spotter's time that belongs to `job`, or to the link into it."""

    kind: str
    job: int
    start: float
    seconds: float


class Lane(NamedTuple):
    spotter: str
    bars: list[Bar]


def lanes_of(plan: Plan) -> list[Lane]:
    """A lane for each busy spotter. It is shown driving off at once, then waiting."""
    tight, linked = set(highlighted_jobs(plan)), set(linked_jobs(plan).tolist())

    def bars(job: int) -> Iterator[Bar]:
        start, end = float(plan.problem.start[job]), float(plan.problem.end[job])
        yield Bar("move", job, start, end - start)
        if job in linked:
            yield from _link_bars(plan, job, start, job in tight)

    return [
        Lane(name, [bar for job in route for bar in bars(job)]) for name, route in busy_routes(plan)
    ]


def _link_bars(plan: Plan, job: int, start: float, is_tight: bool) -> Iterator[Bar]:
    drive, buffer = float(plan.drives[job]), float(plan.buffers[job])
    if math.isinf(drive):
        yield Bar("impossible", job, start, 0)
        return
    if plan.predecessors[job] < 0 and buffer >= 0:
        # A spotter may be free from midnight, or from 1970; the chart begins with the day's work.
        buffer = min(buffer, max(0, start - drive - float(plan.problem.start.min())))
    if drive:
        yield Bar("drive", job, start - buffer - drive, drive)
    if buffer < 0:
        yield Bar("impossible", job, start, -buffer)
    elif buffer or is_tight:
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
    return {kind: STYLES[kind] for kind in ("move", "drive", *STYLES) if kind in kinds}


def tick_times(first: float, last: float, most: int, midnight: float = 0) -> list[float]:
    """Up to `most` round clock times between `first` and `last`."""
    shortest = (last - first) / max(1, most - 1)
    step = next((s for s in _CLOCK_STEPS if s >= shortest), math.ceil(shortest / _DAY) * _DAY)
    ticks = range(math.ceil((first - midnight) / step), math.floor((last - midnight) / step) + 1)
    return [midnight + tick * step for tick in ticks]
