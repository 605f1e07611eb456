"""The days on which the route search is measured."""

from dataclasses import dataclass

import numpy as np

import yardplan as yp
from yardplan.terminal.booked_days import booked_day, with_doors_to_choose

HOUR = 3600
SHIFT = 8 * HOUR
BREAK = 1800
SKILLS = ("hazmat", "reefer")
PLACES = 60


def booked(seed, jobs=360, early=0, waits=True, hours=23):
    """Trucks booked on the hour and the half hour."""
    return booked_day(jobs, seed, early=early, waits=waits, hours=hours).problem


@dataclass(frozen=True)
class DoorDay:
    """A booked day whose doors are chosen. It has a spotter for each 90 jobs of a day."""

    problem: yp.Problem
    spotters: int

    def solve(self, objective="least-late", time_limit=None):
        return yp.solve(
            self.problem, self.spotters, objective, door_change_cost=0, time_limit=time_limit
        )


def door_day(seed, jobs, keeps_bookings=True, days=1):
    day = booked_day(jobs, seed, hours=24 * days - 1, spare_doors=jobs // days // 100)
    return DoorDay(with_doors_to_choose(day, keeps_bookings), round(jobs / days / 90))


@dataclass(frozen=True)
class DelayedDay:
    """A day with scenarios to plan on, and others to judge the plan by."""

    day: yp.Day
    spotters: int
    seen: np.ndarray
    unseen: np.ndarray

    def solve(self, objective):
        delays = None if objective == "balanced" else self.seen
        return yp.solve(self.day.problem, self.spotters, objective, delays=delays)

    def awl(self, plan):
        return yp.simulate(self.day, plan, self.unseen).awl


def paper_day(seed, doors, lines, spotters, runs=500):
    """A day of the paper's study, under its strongest disturbance."""
    return _with_truck_delays(yp.generate(doors, lines, seed, 77), spotters, seed, runs)


def long_routes(seed, jobs=600, runs=500):
    """A day with a spotter for each 60 jobs, at a rate of trucks that leaves few to spare."""
    spotters = jobs // 60
    for gap in range(1500 // spotters, HOUR, 10):
        day = yp.generate(20, 3, seed, gap, trucks=jobs // 2)
        if yp.min_fleet(day.problem) <= spotters:
            return _with_truck_delays(day, spotters, seed, runs)
    raise ValueError(f"{spotters} spotters are too few at any rate")


def with_independent_delays(delayed, seed, longest):
    """The same day, on which each job has a chance of one in five of a delay of its own."""
    rng = np.random.default_rng([seed, 1])
    seen, unseen = (
        np.floor(rng.uniform(0, longest, shape)) * (rng.random(shape) < 0.2)
        for shape in (delayed.seen.shape, delayed.unseen.shape)
    )
    return DelayedDay(delayed.day, delayed.spotters, seen, unseen)


def _with_truck_delays(day, spotters, seed, runs):
    spotters = max(spotters, yp.min_fleet(day.problem))
    seen, unseen = (
        day.sample_delays(runs, seed=2 * seed),
        day.sample_delays(4000, seed=2 * seed + 1),
    )
    return DelayedDay(day, spotters, seen, unseen)


@dataclass(frozen=True)
class RosterDay:
    """A day that was laid along a plan, which no solver is shown."""

    problem: yp.Problem
    crew: list[yp.Spotter]
    hidden: yp.Plan

    def solve(self):
        return yp.solve(self.problem, self.crew, "max-min")


def roster_day(seed, drivers, slack=30):
    """Three shifts of these many drivers, each with a floating break and about 46 jobs.

    Half the drivers have each skill, and a third of their jobs need it. A buffer of the hidden
    plan is a minute for each unit of weight, and on average `slack` seconds more.
    """
    rng = np.random.default_rng([seed, drivers])
    points = rng.uniform(0, (600, 200), (PLACES, 2))
    travel = np.ceil(np.abs(points[:, None] - points).sum(axis=2) / 4)
    crew, jobs, routes = [], [], []
    for number in range(3 * drivers):
        begin = 6 * HOUR + number // drivers * SHIFT
        spotter = yp.Spotter(
            f"D{number + 1}",
            begin,
            until=begin + SHIFT,
            breaks=[yp.Break(begin + 3 * HOUR, begin + 5 * HOUR, BREAK)],
            skills=[skill for skill in SKILLS if rng.random() < 0.5],
        )
        own = list(_jobs_of_shift(rng, spotter, travel, slack))
        routes.append(np.arange(len(own)) + len(jobs))
        crew.append(spotter)
        jobs += own

    order = rng.permutation(len(jobs))  # so that positions say nothing of the plan
    start, end, weight, origin, destination, needs = zip(*(jobs[job] for job in order), strict=True)
    problem = yp.Problem(
        start, end, travel, weight=weight, origin=origin, destination=destination, needs=needs
    )
    position = np.argsort(order)
    routes = [position[route].tolist() for route in routes]
    hidden = yp.evaluate(problem, routes, spotters=crew, starts=problem.start)
    assert not hidden.violations
    return RosterDay(problem, crew, hidden)


def _jobs_of_shift(rng, spotter, travel, slack):
    free, place = spotter.available, None
    rests_from = spotter.breaks[0].earliest + rng.uniform(0, HOUR)
    while True:
        if free >= rests_from:
            free, rests_from = free + BREAK, np.inf
        origin, destination = rng.integers(PLACES, size=2).tolist()
        weight = int(rng.choice([1, 2, 3], p=[0.7, 0.2, 0.1]))
        drive = 0 if place is None else travel[place, origin]
        start = free + drive + 60 * weight + round(rng.exponential(slack))
        free, place = start + 355 - slack + travel[origin, destination], destination
        if free > spotter.until:
            return
        needs = [skill for skill in spotter.skills if rng.random() < 1 / 3]
        yield start, free, weight, origin, destination, needs
