"""Where one spotter stands at some moment: when and where it is free, and its breaks so far."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from yardplan.model import Break, Spotter

# A pause between real jobs is taken for a break if it has this share of the break's length.
_ENOUGH_OF_A_BREAK = 0.75


class Standing(NamedTuple):
    """A spotter's state at some moment. Times are seconds.

    Attributes:
        state: The spotter from then on, with the breaks that it has still to take. None if its
            shift leaves no time for more work.
        break_starts: When it started each break of its roster, or now expects to.
        breaks_ahead: The positions in the roster of the breaks of `state`.
    """

    state: Spotter | None
    break_starts: list[float]
    breaks_ahead: list[int]


def standing_of(
    spotter: Spotter,
    planned: Sequence[float | None],
    work: Sequence[tuple[float, float]],
    free: float,
    location: int | None,
    now: float,
    stays_on: bool = False,
) -> Standing:
    """Follows a spotter through its breaks, given the (start, end) of the jobs that it has begun.

    A break that was planned before `now` is taken in the first pause that has room for it. One
    that is under way is finished. One that is overdue is taken as soon as the spotter is free.
    One that `stays_on` after its shift has a state all the same, in which any job is overtime.
    """
    breaks = spotter.breaks
    starts = [b.earliest if at is None else at for b, at in zip(breaks, planned, strict=True)]
    busy, ahead = list(work), []
    for number in sorted(range(len(breaks)), key=starts.__getitem__):
        if planned[number] is not None and starts[number] < now:
            start = _first_room(breaks[number], starts[number], busy)
            if start < now:
                starts[number], end = start, start + breaks[number].duration
                busy, free = sorted([*busy, (start, end)]), max(free, end)
                continue
        ahead.append(number)

    remaining, soonest = [], free
    for number in ahead:
        pause = breaks[number]
        latest = max(pause.latest, soonest)
        remaining.append(replace(pause, earliest=max(pause.earliest, free), latest=latest))
        starts[number] = min(max(starts[number], soonest), latest)
        soonest = max(pause.earliest, soonest) + pause.duration
    until = spotter.until
    if until is not None and soonest > until:
        if not stays_on:
            return Standing(None, starts, [])
        until = soonest
    state = Spotter(spotter.name, free, location, until, tuple(remaining), spotter.skills)
    return Standing(state, starts, ahead)


def _first_room(pause: Break, planned: float, busy: Sequence[tuple[float, float]]) -> float:
    """The start of a break, as near to its planned time as the work around it allows."""
    idle_from = min(pause.earliest, planned)
    for start, end in busy:
        if start > planned and start - idle_from >= _ENOUGH_OF_A_BREAK * pause.duration:
            return max(idle_from, min(planned, start - pause.duration))
        idle_from = max(idle_from, end)
    return max(idle_from, planned)
