"""A day cut at some moment into the work that has begun, and a smaller problem of the rest."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from yardplan.model import (
    Integers,
    Problem,
    Spotter,
    chooses_doors,
    evaluate,
    fleet_for,
    in_millis,
    retimed,
)
from yardplan.model.arguments import millis
from yardplan.model.problem import problem_of
from yardplan.model.rules.appointments import GAP, INFERRED, MOVE_IN
from yardplan.solving.links import NO_LINKS
from yardplan.solving.replanning.carried_doors import bookings_ahead, no_sooner_than
from yardplan.solving.replanning.carried_plan import NONE
from yardplan.solving.replanning.crew import Crew
from yardplan.solving.replanning.standing import Standing, standing_of


class Past(NamedTuple):
    """The work that has begun. Times are milliseconds.

    Attributes:
        routes: The begun jobs of each spotter of the crew.
        starts: When each job started, by job. Only the entries of begun jobs count.
        missed: Jobs that have not begun, and are not to be planned either.
        places: Where spotters are, by name, if that is not where their last jobs have left them.
    """

    routes: list[list[int]]
    starts: Integers
    missed: Sequence[int] = ()
    places: Mapping[str, int] = {}


def past_of(day: Problem, crew: Crew, begun: Mapping[int, str]) -> Past:
    """The past in which these spotters began these jobs at their times, even if those overlap."""
    table, jobs = in_millis(day), np.array(list(begun), np.int64)
    routes: dict[str, list[int]] = {name: [] for name in crew.names}
    for job in jobs[np.lexsort((table.id_rank[jobs], table.end[jobs], table.start[jobs]))].tolist():
        routes[begun[job]].append(job)
    return Past(list(routes.values()), table.start)


class Situation:
    """The jobs ahead, and the spotters that can still work, each from its state now.

    Attributes:
        jobs: The position in the day of each job ahead.
        position: The position among the jobs ahead of each job of the day, or NONE.
        problem: The jobs ahead. Their waits for begun jobs have become earliest times.
        pins: The pins of those jobs.
        standings: Of each spotter of the crew.
        working: The position in the crew of each spotter that can still work.
        spotters: Those spotters as they stand, none of them free before now.
    """

    def __init__(
        self,
        day: Problem,
        crew: Crew,
        past: Past,
        now: float,
        pins: Mapping[int, str],
        *,
        overtime: bool = False,
    ) -> None:
        """With `overtime`, a job for which nobody is left keeps on the last one that may do it."""
        self.day, self.crew, self.past, self.now = day, crew, past, now
        table = in_millis(day)
        self.ends = past.starts + (table.end - table.start)
        self.is_begun = np.zeros(len(day), bool)
        self.is_begun[list(chain.from_iterable(past.routes))] = True
        is_ahead = ~self.is_begun
        is_ahead[list(past.missed)] = False
        self.jobs = np.flatnonzero(is_ahead)
        self.position = np.where(is_ahead, np.cumsum(is_ahead) - 1, NONE)
        self._positions: list[int] = self.position.tolist()
        self._jobs: list[int] = self.jobs.tolist()
        self._ends: list[int] = self.ends.tolist()
        self.problem = self._problem_ahead()
        self.pins = {self.position.item(job): name for job, name in pins.items() if is_ahead[job]}

        self._fleet = fleet_for(day, crew.spotters)
        self.standings = [self._standing(number) for number in range(len(crew.spotters))]
        if overtime:
            self._keep_spotters_on()
        self._list_absent_owners_of_pins()
        self.working = [number for number, own in enumerate(self.standings) if own.state]
        self.spotters = [own.state for own in self.standings if own.state]

    def ahead_of(self, jobs: Sequence[int]) -> list[int]:
        """The positions among the jobs ahead of those of the day's jobs that are ahead."""
        return [position for job in jobs if (position := self._positions[job]) != NONE]

    def routes_ahead(self, routes: Sequence[Sequence[int]]) -> list[list[int]]:
        """What is left of the crew's routes, for each working spotter."""
        return [self.ahead_of(routes[n]) if n < len(routes) else [] for n in self.working]

    def joined(self, routes: Sequence[Sequence[int]]) -> list[list[int]]:
        """The crew's routes of the whole day, if the working spotters go on with these."""
        whole = [list(route) for route in self.past.routes]
        for number, route in zip(self.working, routes, strict=True):
            whole[number] += map(self._jobs.__getitem__, route)
        return whole

    def lacking(self, routes: Sequence[Sequence[int]]) -> list[int]:
        """The jobs ahead that are in none of these routes."""
        is_lacking = np.ones(len(self.jobs), bool)
        is_lacking[list(chain.from_iterable(routes))] = False
        return list(np.flatnonzero(is_lacking).tolist())

    def barred_links(self) -> Integers:
        """The links from a spotter that is bringing a trailer to the job that is to clear its door.

        A job that only this spotter could do is left to it, as the trailer is on its way already.
        """
        table, links = in_millis(self.day), []
        if not len(rows := table.bookings.rows):
            return NO_LINKS
        last_jobs = (self.past.routes[number][-1:] for number in self.working)
        turn_of = {job: turn for turn, last in enumerate(last_jobs) for job in last}
        need_clear_door = rows[(rows[:, GAP] >= 0) & (rows[:, INFERRED] == 0), MOVE_IN]
        if chooses_doors(self.day):  # only the trailers that have come have their turns for certain
            table = table._replace(
                bookings=table.bookings.without(
                    self.jobs[np.isin(self.jobs, rows[:, MOVE_IN])].tolist()
                )
            )
        waits = table.door_rules()[0]
        for clearing, bringing, _ in waits[np.isin(waits[:, 1], list(turn_of))].tolist():
            job, turn = self._positions[clearing], turn_of[bringing]
            is_on_its_way = self._ends[bringing] >= round(self.now * 1000)
            has_no_other = len(self.spotters) == 1 or self.pins.get(job) == self.spotters[turn].name
            if job != NONE and is_on_its_way and bringing in need_clear_door and not has_no_other:
                links.append((len(self.jobs) + turn, job))
        return np.array(links, np.int64).reshape(-1, 2)

    def breaks_ahead(self) -> list[list[tuple[float, float]]]:
        """When each working spotter expects to take the breaks that it has left."""
        expected = []
        for number, spotter in zip(self.working, self.spotters, strict=True):
            _, starts, ahead = self.standings[number]
            pauses = zip(ahead, spotter.breaks, strict=True)
            expected.append([(starts[at], starts[at] + pause.duration) for at, pause in pauses])
        return expected

    def break_starts(self, ahead: Sequence[Sequence[tuple[float, float]]]) -> list[list[float]]:
        """When the crew takes all of its breaks, if the working spotters take the rest like so."""
        starts = [list(standing.break_starts) for standing in self.standings]
        for number, breaks in zip(self.working, ahead, strict=False):
            for at, (start, _) in zip(self.standings[number].breaks_ahead, breaks, strict=True):
                starts[number][at] = start
        return starts

    def _problem_ahead(self) -> Problem:
        table = in_millis(self.day)
        # A trailer that was left out holds no door.
        table = table._replace(bookings=table.bookings.without(self.past.missed))
        chooses = chooses_doors(self.day)
        # Where doors are chosen, begun trailers hold their doors against whichever comes next.
        waits = (
            table._replace(bookings=table.bookings.at_no_door()) if chooses else table
        ).all_waits()
        before, after, lag = waits[self.is_begun[waits[:, 0]]].T
        if chooses:
            ahead = bookings_ahead(table, self.is_begun, self.past.starts, round(self.now * 1000))
            table = table._replace(bookings=no_sooner_than(ahead, after, self.ends[before] + lag))
        problem = problem_of(table.subset(self.jobs))
        if not len(before):
            return problem
        earliest = table.earliest.copy()
        np.maximum.at(earliest, after, self.ends[before] + lag)
        return retimed(problem, earliest=earliest[self.jobs])

    def _standing(self, number: int, stays_on: bool = False) -> Standing:
        spotter, route = self.crew.spotters[number], self.past.routes[number]
        starts = self.past.starts
        work = [(starts.item(j) / 1000, self._ends[j] / 1000) for j in route if spotter.breaks]
        planned = self.crew.break_starts[number]
        standing = standing_of(spotter, planned, work, *self._next_free(number), self.now, stays_on)
        if spotter.name in self.crew.out_of_service:
            return Standing(None, standing.break_starts, [])
        return standing

    def _next_free(self, number: int) -> tuple[float, int | None]:
        """When and where a spotter is free, but for its breaks."""
        spotter, route = self.crew.spotters[number], self.past.routes[number]
        travel = in_millis(self.day).travel
        free, place = self._fleet.available_ms.item(number), self._fleet.places.item(number)
        if route:
            end = max(map(self._ends.__getitem__, route))
            last_place = travel.destination.item(route[-1])
            if spotter.available is None or free <= end or place < 0:
                free, place = max(free, end), last_place
            else:  # It comes back to work after these jobs, at the place that the roster names.
                free = max(free, end + travel.drives.item(place, last_place))
        place = self.past.places.get(spotter.name, place)
        return max(free, round(self.now * 1000)) / 1000, None if place < 0 else place

    def _keep_spotters_on(self) -> None:
        crew = self.crew
        if all(standing.state for standing in self.standings):
            return
        demands = ((needs, self.pins.get(job)) for job, needs in enumerate(self.problem.needs))
        for needs, pin in dict.fromkeys(demands):
            able = able_spotters(crew.spotters, crew.out_of_service, needs, pin)
            if able and not any(self.standings[number].state for number in able):
                last = max(able, key=lambda number: crew.spotters[number].until or 0)
                self.standings[last] = self._standing(last, stays_on=True)

    def _list_absent_owners_of_pins(self) -> None:
        """They get a shift that ends before any job may start, so that an error can name them."""
        for number, spotter in enumerate(self.crew.spotters) if self.pins else ():
            if not self.standings[number].state and spotter.name in self.pins.values():
                over = min(self.now, float(self.problem.earliest.min())) - 1
                state = Spotter(spotter.name, over, until=over, skills=spotter.skills)
                self.standings[number] = self.standings[number]._replace(state=state)


def able_spotters(
    spotters: Sequence[Spotter], out: Collection[str], needs: Sequence[str], pin: str | None
) -> list[int]:
    """The positions of those in service whose skills and a job's pin allow it, on shift or not."""
    return [
        number
        for number, spotter in enumerate(spotters)
        if spotter.name not in out and pin in (None, spotter.name)
        if all(skill in spotter.skills for skill in needs)
    ]


def held_to(problem: Problem, planned: Integers) -> Problem:
    """The same jobs, each due at its planned start or its earliest time, and allowed no sooner."""
    table = in_millis(problem)
    start = np.maximum(planned, table.earliest)
    return at_times(problem, start, start + (table.end - table.start), start)


def at_times(problem: Problem, start: Integers, end: Integers, earliest: Integers) -> Problem:
    """The same jobs at other times. The horizon opens sooner if a job has moved to before it."""
    table = in_millis(retimed(problem, start=start, end=end, earliest=earliest))
    return problem_of(table._replace(horizon=int(start.min(initial=table.horizon))))


def ready_times(problem: Problem) -> Integers:
    """When each job would start, after its waits, if it had a spotter to itself."""
    table = in_millis(problem)
    before, after, lag = table.all_waits().T
    is_on_time = np.all(table.door_rules()[1] <= table.start)
    if is_on_time and np.all(table.end[before] + lag <= table.start[after]):
        return table.start
    return millis(evaluate(problem, [[job] for job in range(len(problem))]).starts)
