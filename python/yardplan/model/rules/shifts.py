"""The ends of a fleet's shifts, and its breaks, in whole milliseconds."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from yardplan import _core
from yardplan.model.arguments import Integers
from yardplan.model.errors import InputError
from yardplan.model.limits import MAX_SECONDS
from yardplan.model.rules.spotter import Spotter, shift_faults
from yardplan.model.travel import ANYWHERE

NEVER = 10_000 * int(MAX_SECONDS)  # the end of a shift that has none, as the core codes it


class Shifts(NamedTuple):
    until: Integers  # by spotter
    # Rows of (spotter, earliest, latest, duration), in the spotters' order and then in their own.
    # Each window is cut to the starts at which the break lies inside the shift.
    breaks: Integers


def shifts_of(
    spotters: Sequence[Spotter], available: Sequence[float], available_ms: Integers
) -> Shifts | None:
    """Checks each shift from its real start. Returns None if there is no end and no break."""
    if all(spotter.until is None and not spotter.breaks for spotter in spotters):
        return None
    pairs = zip(spotters, available, strict=True)
    if faults := [fault for spotter, begin in pairs for fault in shift_faults(spotter, begin)]:
        raise InputError(*faults)

    until = _core.floor_millis(np.array([s.until or 0 for s in spotters], np.float64))
    until = np.maximum(until, available_ms)
    until[[spotter.until is None for spotter in spotters]] = NEVER

    owner = np.repeat(np.arange(len(spotters)), [len(spotter.breaks) for spotter in spotters])
    given = [(b.earliest, b.latest, b.duration) for spotter in spotters for b in spotter.breaks]
    opens, closes, lengths = np.array(given, np.float64).reshape(-1, 3).T.copy()
    duration = _core.ceil_millis(lengths)
    earliest = np.maximum(_core.ceil_millis(opens), available_ms[owner])
    latest = np.minimum(_core.floor_millis(closes), until[owner] - duration)
    # Rounding must not close the window of a fixed break, nor push the break out of its shift.
    earliest = np.minimum(earliest, until[owner])
    duration = np.minimum(duration, until[owner] - earliest)
    breaks = np.column_stack((owner, earliest, np.maximum(latest, earliest), duration))

    faults = [
        f"spotter {spotter.name!r} cannot take all its {len(spotter.breaks)} breaks: they overlap"
        for number, spotter in enumerate(spotters)
        if len(spotter.breaks) > 1 and not _fit(breaks[owner == number])
    ]
    if faults:
        raise InputError(*faults)
    return Shifts(until, breaks)


def _fit(breaks: Integers) -> bool:
    """Whether one spotter without jobs can take these breaks, one after another in some order."""
    day = _core.DayBuilder(np.zeros((0, 1), np.int32), 0, 0)
    day.set_spotters(breaks[:, 1].min(keepdims=True), np.array([ANYWHERE], np.int64))
    day.set_shifts(np.array([NEVER], np.int64), breaks * (0, 1, 1, 1))
    try:
        _core.schedule(day, [()], None, ())
    except ValueError:
        return False
    return True
