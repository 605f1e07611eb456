"""Where a day stands at some moment: what is under way, and when and where each spotter is free."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from yardplan.model import (
    FIRST,
    MAX_SPOTTERS,
    InputError,
    Integers,
    Plan,
    Problem,
    Spotter,
    evaluate,
    fleet_for,
    listed,
)
from yardplan.solving.links import LinkRules, link_buffers

_BEHIND = -1  # in place of a position among the jobs ahead


class Situation:
    """An old plan laid over the updated jobs, and cut at `now`."""

    def __init__(self, plan: Plan, day: Problem, now: float, out_of_service: Any) -> None:
        self._plan, self._day, self._now = plan, day, now
        self._names = _spotter_names(plan)
        self._own_states = _moved_spotters(plan, day)
        self._fleet = fleet_for(day, self._own_states or len(self._names))
        self._working = _in_service(self._names, out_of_service)

        position = {name: job for job, name in enumerate(day.ids)}
        updated = [position.get(name) for name in plan.problem.ids]
        self._old_routes = [
            [job for old in route if (job := updated[old]) is not None] for route in plan.routes
        ]
        self._begun: list[list[int]] = []
        states = [self._follow(number) for number in range(len(self._names))]
        self.spotters = [states[number] for number in self._working]

        is_ahead = np.ones(len(day), bool)
        is_ahead[[job for route in self._begun for job in route]] = False
        # A job that was left out, and whose time has passed, stays so.
        dropped = (updated[old] for old in plan.left_out)
        self._missed = [job for job in dropped if job is not None and day.start[job] < now]
        is_ahead[self._missed] = False
        self.jobs_ahead = np.flatnonzero(is_ahead)
        self._check_nothing_new_is_past()
        self._position_ahead = np.where(is_ahead, np.cumsum(is_ahead) - 1, _BEHIND)

    def links_ahead(self, links: Integers) -> Integers:
        """Those of the day's links that lie wholly ahead, in the positions of the jobs ahead."""
        return _wholly_ahead(self._position_ahead[links])

    def with_links_from_spotters(self, rules: LinkRules, whole: LinkRules) -> LinkRules:
        """Carries over links out of a spotter's last job so far, as links out of that spotter."""
        forced = self._links_from_spotters(whole.forced)
        forced = forced[link_buffers(rules.problem, rules.fleet, *forced.T) >= 0]
        return replace(
            rules,
            forbidden=np.concatenate((rules.forbidden, self._links_from_spotters(whole.forbidden))),
            forced=np.concatenate((rules.forced, forced)),
        )

    def old_sources(self) -> Integers:
        """What came before each job ahead in the old plan, or FIRST where that is gone."""
        sources = np.full(len(self.jobs_ahead), FIRST)
        for number, route in enumerate(self._old_routes):
            rest = self._position_ahead[route]
            rest = rest[rest != _BEHIND]
            if len(rest) and number in self._working:
                sources[rest] = (len(sources) + self._working[number], *rest[:-1])
        return sources

    def whole_day(self, rest: Plan) -> Plan:
        """The jobs that have begun, followed by a plan of those ahead."""
        ahead = self.jobs_ahead.tolist()
        routes = [list(route) for route in self._begun]
        for number, route in zip(self._working, rest.routes, strict=True):
            routes[number] += [ahead[job] for job in route]
        left_out = self._missed + [ahead[job] for job in rest.left_out]
        names = None if self._own_states else self._names
        return evaluate(
            self._day, routes, spotters=self._own_states, names=names, left_out=left_out
        )

    def _follow(self, number: int) -> Spotter:
        """Takes a spotter through the jobs that it has begun. A late one makes the next late."""
        day, travel, now = self._day, self._day._travel, round(self._now * 1000)
        free, place = day._horizon_ms, None
        if self._own_states:
            free, place = int(self._fleet.available_ms[number]), int(self._fleet.places[number])
        begun: list[int] = []
        for job in sorted(self._old_routes[number], key=day._start_ms.item):
            start = day._start_ms.item(job)
            drive = 0 if place is None else travel.drives.item(travel.origin.item(job), place)
            has_set_off = drive >= 0 and free <= start - drive < now and number in self._working
            if start >= now and not has_set_off:
                break
            begun.append(job)
            free = day._end_ms.item(job) + max(0, free + max(drive, 0) - start)
            place = travel.destination.item(job)
        self._begun.append(begun)
        location = None if place is None or place < 0 else place
        return Spotter(self._names[number], max(free, now) / 1000, location)

    def _links_from_spotters(self, links: Integers) -> Integers:
        source = np.full(len(self._day), _BEHIND)
        for number, turn in self._working.items():
            if self._begun[number]:
                source[self._begun[number][-1]] = len(self.jobs_ahead) + turn
        before, after = links.T
        return _wholly_ahead(np.column_stack((source[before], self._position_ahead[after])))

    def _check_nothing_new_is_past(self) -> None:
        day = self._day
        past = self.jobs_ahead[day._start_ms[self.jobs_ahead] < round(self._now * 1000)]
        if len(past):
            raise InputError(
                *(
                    f"job {day.ids[job]!r} is not in the plan, yet it starts "
                    f"{self._now - day.start[job]:.15g} s before now; give it a later start"
                    for job in past
                )
            )


def _wholly_ahead(links: Integers) -> Integers:
    return links.compress(np.all(links != _BEHIND, axis=1), axis=0)


def _spotter_names(plan: Plan) -> tuple[str, ...]:
    if len(plan.routes) > MAX_SPOTTERS:
        raise InputError(f"replan takes up to {MAX_SPOTTERS:,} spotters, not {len(plan.routes):,}")
    return plan.names or tuple(map(str, range(1, len(plan.routes) + 1)))


def _in_service(names: tuple[str, ...], out_of_service: Any) -> dict[int, int]:
    """Each working spotter's position in the old fleet, and in the new."""
    resting = set(map(str, listed("out_of_service", out_of_service)))
    if unknown := sorted(resting.difference(names)):
        raise InputError(*(f"out_of_service: the plan has no spotter {name!r}" for name in unknown))
    working = (number for number, name in enumerate(names) if name not in resting)
    return {number: turn for turn, number in enumerate(working)}


def _moved_spotters(plan: Plan, day: Problem) -> list[Spotter] | None:
    """The plan's named spotters, at the same places by name, as the updated table may differ."""
    if not plan.spotters:
        return None
    old = plan.problem
    if old._travel.form == "jobs":
        old_names, rows = old.ids, {name: row for row, name in enumerate(day.ids)}
    elif old.locations and day.locations:
        old_names, rows = old.locations, {name: row for row, name in enumerate(day.locations)}
    else:
        return list(plan.spotters)
    return [
        spotter
        if place < 0
        else replace(spotter, location=rows.get(old_names[place], old_names[place]))
        for spotter, place in zip(plan.spotters, plan._fleet.places.tolist(), strict=True)
    ]
