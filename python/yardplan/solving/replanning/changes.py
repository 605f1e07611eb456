"""How one plan of a day differs from another, and what each driver must hear of that."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from yardplan.model import Plan, Stay, busy_routes, chooses_doors, progress_of, stays_of
from yardplan.model.door_plans import live_keys
from yardplan.model.rules.spotter import loose_name

ANY_SLOT = "yard"  # the name of a slot that nobody has given
_NOTICEABLE = 60  # seconds; a driver's list shows whole minutes

PlaceNames: TypeAlias = Mapping[str, tuple[str, str]]
"""The names of a job's origin and destination, by its id."""


@dataclass(frozen=True)
class Change:
    """A job whose spotter is not what it was.

    Attributes:
        job: The job's id.
        kind: "new", "cancelled", "moved" to another spotter, or "left-out".
        before: The name of its spotter in the old plan, if it had one.
        after: The name of its spotter in the new plan, if it has one.
    """

    job: str
    kind: Literal["new", "cancelled", "moved", "left-out"]
    before: str | None
    after: str | None


def changes_between(old: Plan, new: Plan) -> tuple[Change, ...]:
    before, after = _spotter_by_job(old), _spotter_by_job(new)
    changes = [
        Change(job, "cancelled", spotter, None)
        for job, spotter in before.items()
        if job not in after
    ]
    for job, spotter in after.items():
        if job not in before:
            changes.append(Change(job, "left-out" if spotter is None else "new", None, spotter))
        elif before[job] != spotter:
            kind: Literal["moved", "left-out"] = "left-out" if spotter is None else "moved"
            changes.append(Change(job, kind, before[job], spotter))
    return tuple(changes)


@dataclass(frozen=True)
class Notice:
    """Something that a driver must hear after a revision.

    Attributes:
        spotter: The name of the spotter to tell. None for a live load, which has its own driver.
        job: The job's id, or the live load's name.
        kind: What has changed, and so what `before` and `after` hold.
            "take-on" and "give-up": the job's spotter, or None for nobody.
            "origin" and "destination": the name of that place, like a door or a slot.
            "order": the id of the job that it follows, among those that the spotter keeps, or None.
            "start": its time, in seconds, if that has moved by a minute or more.
            "door": a live load's door, or None if it had none.
        before: What the old plan had.
        after: What the new plan has.
    """

    spotter: str | None
    job: str
    kind: Literal["take-on", "give-up", "origin", "destination", "order", "start", "door"]
    before: str | float | None
    after: str | float | None


def notices_between(
    old: Plan,
    new: Plan,
    ahead: Collection[str],
    now: float,
    names: tuple[PlaceNames, PlaceNames] = ({}, {}),
) -> tuple[Notice, ...]:
    """What must be said about the work that a driver has not begun, the soonest first.

    Args:
        old: The plan that the drivers know.
        new: Its revision.
        ahead: The ids of the jobs that have not begun.
        now: The time of the revision, in seconds.
        names: The places of each plan in the user's words. A problem has none where every drive is
            the same, and cannot tell a slot that was only assumed.
    """
    before, after, to_do = _orders(old, names[0]), _orders(new, names[1]), set(ahead)
    timed = list(_new_doors_of_live_loads(old, new, now))
    progress = progress_of(old)
    had_begun = {old.problem.ids[job] for job in (progress.begun if progress else ())}
    for job, was in before.items():
        order = after.get(job)
        if order is None:
            is_open = job in to_do or (was.start >= now and job not in had_begun)
        else:  # A job that another has begun is still news to the driver who was to do it.
            is_open = order.spotter != was.spotter and (job in to_do or order.end > now)
        if is_open:
            heir = order.spotter if order else None
            timed.append((was.start, Notice(was.spotter, job, "give-up", was.spotter, heir)))
    for job, order in after.items():
        if job in to_do:
            timed += ((order.start, found) for found in _differences(job, before.get(job), order))
    kept: dict[str, list[str]] = {}
    for job, order in after.items():
        if job in to_do and job in before and before[job].spotter == order.spotter:
            kept.setdefault(order.spotter, []).append(job)
    for spotter, jobs in kept.items():
        timed += ((after[found.job].start, found) for found in _new_order(spotter, jobs, before))
    return tuple(notice for _, notice in sorted(timed, key=lambda entry: entry[0]))


class _Place(NamedTuple):
    """A place as it is called, and as the problem knows it. Either is "" if unknown."""

    name: str
    location: str

    def differs_from(self, other: _Place) -> bool:
        """Another spelling of the same place is no change."""
        if not (self.name and other.name) or loose_name(self.name) == loose_name(other.name):
            return False
        is_same_location = bool(self.location) and self.location == other.location
        return not is_same_location or ANY_SLOT in (self.name, other.name)


class _Order(NamedTuple):
    """What a plan tells a driver of one job. `turn` is its position in the route."""

    spotter: str
    turn: int
    start: float
    end: float
    origin: _Place
    destination: _Place


def _orders(plan: Plan, names: PlaceNames) -> dict[str, _Order]:
    """By job id, route after route. A job that is left out has none."""
    problem, places = plan.problem, _places(plan, names)
    starts, ends = plan.starts.tolist(), (plan.starts + problem.end - problem.start).tolist()
    return {
        problem.ids[job]: _Order(spotter, turn, starts[job], ends[job], *places[job])
        for spotter, route in busy_routes(plan)
        for turn, job in enumerate(route)
    }


def _places(plan: Plan, names: PlaceNames) -> list[list[_Place]]:
    """Each job's origin and destination. A door that the plan chose overrules the given name."""
    problem = plan.problem
    locations = [["", ""] for _ in problem.ids]
    if problem.origin is not None and problem.destination is not None:
        name_of = str if problem.locations is None else problem.locations.__getitem__
        pairs = np.column_stack((problem.origin, problem.destination)).tolist()
        locations = [list(map(name_of, pair)) for pair in pairs]
    places = [
        list(map(_Place, names.get(job, pair), pair))
        for job, pair in zip(problem.ids, locations, strict=True)
    ]
    is_chosen = chooses_doors(problem)
    for stay in stays_of(plan):
        for job, side in ((stay.move_out, 0), (stay.move_in, 1)):
            if job is not None and (is_chosen or not places[job][side].name):
                places[job][side] = _Place(stay.door, locations[job][side])
    return places


def _differences(job: str, was: _Order | None, order: _Order) -> Iterator[Notice]:
    """What the job's spotter must hear of it, but for its place in the route."""
    spotter = order.spotter
    if was is None or was.spotter != spotter:
        yield Notice(spotter, job, "take-on", was.spotter if was else None, spotter)
    if was is None:
        return
    if order.origin.differs_from(was.origin):
        yield Notice(spotter, job, "origin", was.origin.name, order.origin.name)
    if order.destination.differs_from(was.destination):
        yield Notice(spotter, job, "destination", was.destination.name, order.destination.name)
    if was.spotter == spotter and round(abs(order.start - was.start), 3) >= _NOTICEABLE:
        yield Notice(spotter, job, "start", was.start, order.start)


def _new_order(spotter: str, jobs: list[str], before: Mapping[str, _Order]) -> Iterator[Notice]:
    """Names as few jobs as it takes to put the old order of these jobs into the new."""
    old_order = sorted(jobs, key=lambda job: before[job].turn)
    followed = {job: other for other, job in pairwise(old_order)}
    follows = {job: other for other, job in pairwise(jobs)}
    in_step = _longest_rise([before[job].turn for job in jobs])
    for job in jobs:
        if before[job].turn not in in_step and followed.get(job) != follows.get(job):
            yield Notice(spotter, job, "order", followed.get(job), follows.get(job))


def _longest_rise(numbers: list[int]) -> set[int]:
    """A longest increasing subsequence of distinct numbers, by patience sorting."""
    tops: list[int] = []
    comes_after: dict[int, int | None] = {}
    for number in numbers:
        pile = bisect_left(tops, number)
        comes_after[number] = tops[pile - 1] if pile else None
        tops[pile : pile + 1] = [number]
    found, last = set(), tops[-1] if tops else None
    while last is not None:
        found.add(last)
        last = comes_after[last]
    return found


def _new_doors_of_live_loads(old: Plan, new: Plan, now: float) -> Iterator[tuple[float, Notice]]:
    """Each with its time. A load that the old plan lacks expects the door that it booked."""
    if not chooses_doors(new.problem):
        return
    known = stays_by_name(old)
    for key, stay in stays_by_name(new).items():
        expected = known[key].door if key in known else stay.booked_door
        is_to_come = stay.is_live and not stay.had_docked and stay.docks >= now
        if is_to_come and stay.door not in ("", expected):
            yield stay.docks, Notice(None, stay.name, "door", expected or None, stay.door)


def stays_by_name(plan: Plan) -> dict[object, Stay]:
    """Each stay under what stands for it in every plan of the day."""
    loads = [stay for stay in stays_of(plan) if stay.is_live]
    keys = live_keys([(load.name, load.due) for load in loads])
    found: dict[object, Stay] = dict(zip(keys, loads, strict=True))
    return found | {plan.problem.ids[s.moves[-1]]: s for s in stays_of(plan) if s.moves}


def _spotter_by_job(plan: Plan) -> dict[str, str | None]:
    ids = plan.problem.ids
    spotters: dict[str, str | None] = dict.fromkeys(ids)
    for name, route in busy_routes(plan):
        spotters.update(dict.fromkeys(map(ids.__getitem__, route), name))
    return spotters
