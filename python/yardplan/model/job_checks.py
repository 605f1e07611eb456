"""What makes a list of jobs valid. File readers reword these faults with their own rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from yardplan.model.arguments import Floats
from yardplan.model.limits import MAX_SECONDS, MAX_WEIGHT, MIN_WEIGHT, NOISE_SECONDS

_NO_TIME = f"is not a time within {MAX_SECONDS:g} seconds of zero"


class JobFault(NamedTuple):
    position: int
    column: str
    value: object
    reason: str
    rule: str = ""  # "horizon" for a start before the horizon's


def job_faults(
    start: Floats,
    end: Floats,
    weight: Floats,
    ids: Sequence[str] | None,
    horizon_start: float,
    earliest: Floats | None = None,
) -> Iterator[JobFault]:
    """Every fault in the jobs' times, weights and ids."""
    if len(start) and not _numbers_are_sound(start, end, weight, horizon_start):
        yield from _number_faults(start, end, weight, horizon_start)
    if earliest is not None:
        for position in np.flatnonzero(~(np.abs(earliest) <= MAX_SECONDS)).tolist():
            yield JobFault(position, "earliest", float(earliest[position]), _NO_TIME)
    if ids is not None and len(set(ids)) < len(ids):
        first_use: dict[str, int] = {}
        for position, name in enumerate(ids):
            if first_use.setdefault(name, position) != position:
                yield JobFault(position, "id", name, "is the id of an earlier job too")


def _numbers_are_sound(start: Floats, end: Floats, weight: Floats, horizon_start: float) -> bool:
    """The quick test that valid input passes. NaN fails every comparison."""
    sound = (start >= horizon_start) & (end >= start) & (end <= MAX_SECONDS)
    sound &= (weight >= MIN_WEIGHT) & (weight <= MAX_WEIGHT)
    return bool(np.count_nonzero(sound) == len(sound))


def _number_faults(
    start: Floats, end: Floats, weight: Floats, horizon_start: float
) -> Iterator[JobFault]:
    has_start, has_end = np.abs(start) <= MAX_SECONDS, np.abs(end) <= MAX_SECONDS
    too_early = has_start & (start < horizon_start - NOISE_SECONDS)
    backwards = has_start & has_end & (end < start - NOISE_SECONDS)
    in_range = (weight >= MIN_WEIGHT) & (weight <= MAX_WEIGHT)
    rules = (
        ("start", start, ~has_start, _NO_TIME),
        ("start", start, too_early, f"is before the horizon starts, at {horizon_start:.15g}"),
        ("end", end, ~has_end, _NO_TIME),
        ("end", end, backwards, "is before the job's start"),
        ("weight", weight, ~in_range, f"must be positive, from {MIN_WEIGHT:g} to {MAX_WEIGHT:g}"),
    )
    for column, values, broken, reason in rules:
        for position in np.flatnonzero(broken).tolist():
            rule = "horizon" if broken is too_early else ""
            yield JobFault(position, column, float(values[position]), reason, rule)
