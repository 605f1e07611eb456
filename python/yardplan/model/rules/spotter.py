"""One spotter, with its driver's shift, breaks and skills."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from yardplan.model.arguments import listed, moment, real_number, shown
from yardplan.model.errors import InputError
from yardplan.model.limits import MAX_SECONDS, NOISE_SECONDS
from yardplan.model.rules.skills import checked_skills


@dataclass(frozen=True)
class Break:
    """A pause that a spotter takes where it stands, before its next empty drive.

    A break is never counted as buffer. It lies inside its spotter's shift.

    Attributes:
        earliest: The break starts no sooner than this, in seconds.
        latest: It starts no later than this. For a fixed break, it equals `earliest`.
        duration: How long it lasts, in seconds.

    Raises:
        InputError: A time is no number, `latest` is before `earliest`, or `duration` is negative.
    """

    earliest: float
    latest: float
    duration: float

    def __post_init__(self) -> None:
        earliest = moment("a break's earliest", self.earliest)
        latest = moment("a break's latest", self.latest)
        real_number("a break's duration", self.duration, least=0, most=MAX_SECONDS)
        if latest < earliest - NOISE_SECONDS:
            raise InputError(
                f"a break's latest start, {latest:.15g}, is before its earliest, {earliest:.15g}"
            )


@dataclass(frozen=True)
class Spotter:
    """A spotter with its own starting state. It may stay idle, and its first buffer is in F_min.

    Attributes:
        name: Its name, distinct within the fleet.
        available: When it is free, in seconds; the horizon's start by default.
        location: Where it then is: a row of the problem's travel matrix, or a name among the
            problem's locations. By default it needs no drive to its first job.
        until: The end of its shift: its last job ends by then. By default there is none.
        breaks: The breaks that it must take.
        skills: Names of what it can do, or of zones in which it may work. It does only jobs whose
            `needs` are all among them. A lone string is one skill.

    Raises:
        InputError: The shift ends before it starts, or a break lies outside it.

    Examples:
        >>> lunch = Break(10_800, 14_400, duration=1800)
        >>> Spotter("Ann", 0, until=28_800, breaks=[lunch], skills="cold").skills
        ('cold',)
    """

    name: str
    available: float | None = None
    location: int | str | None = None
    until: float | None = None
    breaks: Sequence[Break] = ()
    skills: Sequence[str] = ()

    def __post_init__(self) -> None:
        if self._is_plain():
            return
        who = f"spotter {str(self.name)!r}"
        vars(self).update(
            name=str(self.name),
            breaks=_checked_breaks(f"{who}: breaks", self.breaks),
            skills=checked_skills(f"{who}: skills", self.skills),
        )
        begin = -math.inf if self.available is None else moment(f"{who}: available", self.available)
        if self.until is not None:
            moment(f"{who}: until", self.until)
        if faults := shift_faults(self, begin):
            raise InputError(*faults)

    def _is_plain(self) -> bool:
        """The quick test for a sound spotter without a roster. Re-planning makes hundreds."""
        time = self.available
        return (
            type(self.name) is str
            and (time is None or (type(time) is float and abs(time) <= MAX_SECONDS))
            and self.until is None
            and isinstance(self.breaks, tuple)
            and isinstance(self.skills, tuple)
            and not (self.breaks or self.skills)
        )


def loose_name(name: str) -> str:
    """What spellings of a spotter's name that differ only in case and spacing have in common."""
    return " ".join(name.casefold().split())


def shift_faults(spotter: Spotter, begin: float) -> list[str]:
    """What is wrong with a spotter's shift and breaks, if the shift starts at `begin`."""
    who = f"spotter {spotter.name!r}"
    end = math.inf if spotter.until is None else float(spotter.until)
    if end < begin - NOISE_SECONDS:
        return [f"{who}: its shift ends at {end:.15g}, before it starts at {begin:.15g}"]
    return [
        f"{who}: the break of {float(pause.duration):.15g} s that starts between "
        f"{float(pause.earliest):.15g} and {float(pause.latest):.15g} lies outside its shift"
        for pause in spotter.breaks
        if max(pause.earliest, begin) > min(pause.latest, end - pause.duration) + NOISE_SECONDS
    ]


def _checked_breaks(name: str, value: object) -> tuple[Break, ...]:
    breaks = [] if value is None else [value] if isinstance(value, Break) else listed(name, value)
    for pause in breaks:
        if not isinstance(pause, Break):
            raise InputError(f"{name} must be Break objects, not {shown(pause)}")
    return tuple(breaks)
