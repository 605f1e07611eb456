"""Spotters as a table that `read_spotters` reads back, so that a plan can keep its roster."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from yardplan.files.companions.roster.wall_times import WallClock
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.tables.numbers import format_number
from yardplan.model import Spotter
from yardplan.model.rules.off_duty import OffDuty

_HEADERS = ("spotter", "available", "until", "location", "skills")
_BREAK_HEADERS = ("earliest", "latest", "duration")


def roster_table(
    spotters: Sequence[Spotter], loaded: LoadedDay
) -> tuple[list[str], list[list[str]]]:
    """The headers, and a row of text for each shift. Every time says which day it is on."""
    wall, mark = WallClock(loaded.clock), loaded.reading.options.decimal or "."

    def time(seconds: float | None) -> str:
        return "" if seconds is None else wall.written(float(seconds), mark)

    def length(seconds: float) -> str:
        number, unit = (seconds // 60, "min") if seconds % 60 == 0 else (seconds, "s")
        return f"{format_number(number, mark)} {unit}"

    rows = []
    for shift in (shift for spotter in spotters for shift in _shifts(spotter)):
        place, skills = _place_name(shift.location, loaded), "; ".join(shift.skills)
        rows.append([shift.name, time(shift.available), time(shift.until), place, skills])
        for pause in shift.breaks:
            rows[-1] += [time(pause.earliest), time(pause.latest), length(pause.duration)]
    width = max(map(len, rows), default=0)
    numbers = range(1, (width - len(_HEADERS)) // len(_BREAK_HEADERS) + 1)
    headers = [*_HEADERS, *(f"break_{n}_{part}" for n in numbers for part in _BREAK_HEADERS)]
    return headers, [row + [""] * (width - len(row)) for row in rows]


def _shifts(spotter: Spotter) -> Iterator[Spotter]:
    """The spotter once for each of its shifts."""
    gaps = sorted((b for b in spotter.breaks if isinstance(b, OffDuty)), key=lambda b: b.earliest)
    starts = [spotter.available, *(gap.earliest + gap.duration for gap in gaps)]
    ends = [*(gap.earliest for gap in gaps), spotter.until]
    bounds = [-math.inf, *(gap.earliest for gap in gaps), math.inf]
    pauses = [pause for pause in spotter.breaks if not isinstance(pause, OffDuty)]
    for number, (start, end) in enumerate(zip(starts, ends, strict=True)):
        own = [pause for pause in pauses if bounds[number] <= pause.earliest < bounds[number + 1]]
        yield replace(spotter, available=start, until=end, breaks=own)


def _place_name(location: int | str | None, loaded: LoadedDay) -> str:
    if location is None or isinstance(location, str):
        return location or ""
    return "" if loaded.places is None else loaded.places.names[location]
