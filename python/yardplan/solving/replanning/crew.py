"""Who works from now on: the plan's spotters, a new roster, and those out of service."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import Any, NamedTuple

from yardplan.model import (
    MAX_SPOTTERS,
    Break,
    InputError,
    Problem,
    Spotter,
    fleet_for,
    listed,
    progress_of,
    with_pins,
)
from yardplan.model.faults import Message, option
from yardplan.model.rules.spotter import loose_name
from yardplan.solving.replanning.carried_plan import CarriedPlan


@dataclass(frozen=True)
class Crew:
    """The spotters of the old plan in their order, and then any new ones.

    Attributes:
        spotters: Each one's entry in the roster. Interchangeable ones have only a name.
        has_roster: False where all are interchangeable.
        out_of_service: The names of those that get no further job.
        break_starts: When each was to start each of its breaks, in seconds; None if unplanned.
        recalled: The names of those that the caller has just put in service, and that the old plan
            may have done without. A plan from a CSV file does not remember who was out.
    """

    spotters: tuple[Spotter, ...]
    has_roster: bool
    out_of_service: frozenset[str]
    break_starts: tuple[tuple[float | None, ...], ...]
    recalled: frozenset[str] = frozenset()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(spotter.name for spotter in self.spotters)


class CrewChange(NamedTuple):
    """The arguments of `replan` of these names, not yet checked."""

    spotters: Any = None
    out_of_service: Any = ()
    back_in_service: Any = ()


def crew_of(old: CarriedPlan) -> Crew:
    """The crew as the old plan remembers it."""
    plan, size = old.plan, len(old.routes)
    names = plan.names or map(str, range(1, size + 1))
    roster, progress = old.roster(), progress_of(plan)
    return Crew(
        roster or tuple(map(Spotter, names)),
        roster is not None,
        frozenset(progress.out_of_service if progress else ()),
        tuple(tuple(start for start, _ in breaks) for breaks in plan.breaks),
    )


def revised(crew: Crew, change: CrewChange, old: CarriedPlan, now: float) -> Crew:
    """The crew after the change, which it checks. Names may differ in case and spacing."""
    crew = _with_spotters(crew, change.spotters, old, now)
    going = _named(crew, "out_of_service", change.out_of_service)
    returning = _named(crew, "back_in_service", change.back_in_service)
    if both := sorted(going & returning):
        raise InputError(f"{', '.join(both)} cannot be both out of service and back")
    out_of_service = (crew.out_of_service - returning) | going
    return replace(crew, out_of_service=out_of_service, recalled=crew.recalled | returning)


def checked_pins(crew: Crew, day: Problem, pinned: Any) -> dict[int, str]:
    if isinstance(pinned, dict) and not pinned:
        return {}
    fleet = with_pins(fleet_for(day, crew.spotters), day, pinned)
    return {job: fleet.name_of(number) for job, number in fleet.pins}


def check_size(routes: Sequence[object]) -> None:
    if len(routes) > MAX_SPOTTERS:
        raise InputError(f"replan takes up to {MAX_SPOTTERS:,} spotters, not {len(routes):,}")


def _with_spotters(crew: Crew, spotters: Any, old: CarriedPlan, now: float) -> Crew:
    """The crew under a caller's `spotters`: a count, a roster, or None for no change."""
    if spotters is None:
        return crew
    fleet = fleet_for(old.day, spotters)
    if fleet.named is None:
        return _resized(crew, fleet.size, old)
    names = _spelt_as_in(crew, [spotter.name for spotter in fleet.named])
    roster = {
        name: spotter if name == spotter.name else replace(spotter, name=name)
        for name, spotter in zip(names, fleet.named, strict=True)
    }
    entries = [
        _handed_over(spotter, starts, roster.get(spotter.name, spotter), now)
        for spotter, starts in zip(crew.spotters, crew.break_starts, strict=True)
    ]
    known = set(crew.names)
    entries += [
        _handed_over(Spotter(name), (), spotter, now)
        for name, spotter in roster.items()
        if name not in known
    ]
    return Crew(
        tuple(spotter for spotter, _ in entries),
        has_roster=True,
        out_of_service=frozenset(known.difference(roster)),
        break_starts=tuple(starts for _, starts in entries),
        recalled=frozenset(roster).difference(_with_work_ahead(crew, old, now)),
    )


def _with_work_ahead(crew: Crew, old: CarriedPlan, now: float) -> list[str]:
    routes = zip(crew.names, old.routes, strict=False)
    return [name for name, route in routes if route and old.starts[route[-1]] >= 1000 * now]


def _named(crew: Crew, argument: str, given: Any) -> set[str]:
    names = set(_spelt_as_in(crew, list(map(str, listed(argument, given)))))
    if unknown := sorted(names.difference(crew.names)):
        flag = option(argument)
        raise InputError(*(Message(f"{flag}: the plan has no spotter {n!r}") for n in unknown))
    return names


def _spelt_as_in(crew: Crew, names: list[str]) -> list[str]:
    """Each name as the crew spells it, unless another of the names has that spelling already."""
    known = set(crew.names) if names else set()
    if known.issuperset(names):
        return names
    unclaimed = {loose_name(name): name for name in sorted(known.difference(names))}
    return [name if name in known else unclaimed.pop(loose_name(name), name) for name in names]


def _resized(crew: Crew, size: int, old: CarriedPlan) -> Crew:
    """Adds spare spotters under the lowest numbers not in use, or stands idle ones down."""
    names, day = crew.names, old.day
    idle = [name for name, route in zip(names, old.routes, strict=True) if not route]
    if size < (busy := len(names) - len(idle)):
        raise InputError(f"the plan uses {busy:,} spotters, more than the {size:,} given")
    if size <= len(names):
        return replace(crew, out_of_service=crew.out_of_service.union(idle[size - busy :]))
    spares = _spares(set(names), size - len(names), day)
    return replace(
        crew, spotters=crew.spotters + spares, break_starts=crew.break_starts + ((),) * len(spares)
    )


def _spares(taken: set[str], wanted: int, day: Problem) -> tuple[Spotter, ...]:
    numbers = (name for name in map(str, count(1)) if name not in taken)
    return tuple(map(Spotter, islice(numbers, min(wanted, len(day)))))  # no more could get a job


def _handed_over(
    old: Spotter, old_starts: Sequence[float | None], new: Spotter, now: float
) -> tuple[Spotter, tuple[float | None, ...]]:
    """A spotter's new entry in the roster, and the planned starts of its breaks.

    A break is the same as an old one if it is equal, or if the old one has begun and their windows
    meet. A new break whose time is over is dropped, since a roster changes nothing that is past.
    """
    unmatched = list(zip(old.breaks, old_starts, strict=True))
    breaks: list[tuple[Break, float | None]] = []
    for pause in new.breaks:
        same = [entry for entry in unmatched if entry[0] == pause] or [
            (other, start)
            for other, start in unmatched
            if start is not None and start < now and _meet(pause, other)
        ]
        if same:
            unmatched.remove(same[0])
            breaks.append((pause, same[0][1]))
        elif pause.latest + pause.duration > now:
            breaks.append((pause, None))
    breaks += [
        (pause, start)
        for pause, start in unmatched
        if start is not None and start + pause.duration <= now and _lies_in(new, start, pause)
    ]
    return replace(new, breaks=[pause for pause, _ in breaks]), tuple(at for _, at in breaks)


def _meet(one: Break, other: Break) -> bool:
    return (
        one.earliest < other.latest + other.duration and other.earliest < one.latest + one.duration
    )


def _lies_in(spotter: Spotter, start: float, pause: Break) -> bool:
    has_begun = spotter.available is None or spotter.available <= start
    return has_begun and (spotter.until is None or start + pause.duration <= spotter.until)
