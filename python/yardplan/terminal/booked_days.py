"""Random days as real yards book them: on the hour and the half hour, so that moves bunch up."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from yardplan.model import (
    Appointment,
    Floats,
    Integers,
    Problem,
    in_millis,
    real_number,
    retimed,
    whole_number,
)
from yardplan.terminal.appointments import day_from_appointments
from yardplan.terminal.day import Day
from yardplan.terminal.yard import Yard

_HOUR = 3600.0
_BOOKING_STEP = 1800.0
_FIRST_BOOKING = 6 * _HOUR
_DAYTIME = 16 * _HOUR  # from the first booking of each day; the night follows
_NIGHT_RATE = 0.6
_CHANCE_OF_STAY = {3600.0: 0.25, 5400.0: 0.4, 7200.0: 0.25, 9000.0: 0.1}
_CHANCE_OF_WEIGHT = {2.0: 0.8, 3.0: 0.12, 4.0: 0.08}  # normal, high and urgent
_USUAL_DOORS = 40
_LINES = 3


def booked_day(
    jobs: int = 360,
    seed: int = 0,
    *,
    early: float = 0,
    hours: float = 23,
    waits: bool = True,
    spare_doors: int | None = None,
) -> Day:
    """Draw a day of appointments, with its yard and its trucks. A move lasts about 3.5 minutes.

    Args:
        jobs: How many moves. Each truck gives two, so an odd number is rounded down.
        seed: The same seed gives the same day.
        early: The seconds by which each job may start early.
        hours: For how long trucks are booked, from 06:00 on. More jobs in the same hours make a
            busier yard, with as many doors as its bookings need.
        waits: Whether the jobs are bound by their trucks' appointments.
        spare_doors: How many more doors the yard has than its bookings need at once. By default it
            has 40 doors, or as many as they need.

    >>> booked_day(40).problem
    Problem(40 jobs)
    """
    count = whole_number("jobs", jobs, least=2) // 2
    random = np.random.default_rng(whole_number("seed", seed))
    begin = _bookings(random, count, real_number("hours", hours, least=0.5))
    end = begin + _drawn(random, _CHANCE_OF_STAY, count)
    at_doors = np.arange(1, count + 1) - np.searchsorted(np.sort(end), begin, side="right")
    needed = int(at_doors.max())
    doors = max(_USUAL_DOORS, needed) if spare_doors is None else needed + spare_doors
    yard = Yard(
        doors,
        _LINES,
        parking_distance=80,
        empty_speed=4,
        loaded_speed=2.5,
        coupling=90,
        uncoupling=60,
    )
    day = day_from_appointments(
        [f"T{number}" for number in range(1, count + 1)],
        _free_doors(random, begin, end, doors),
        doors + random.integers(doors * _LINES, size=count),
        begin,
        end,
        yard,
        weight=_drawn(random, _CHANCE_OF_WEIGHT, count),
    )
    problem = day.problem
    if waits:
        visits = [Appointment(truck.inbound, truck.outbound) for truck in day.trucks or ()]
        problem = problem.replace(appointments=visits)
    if early_ms := round(real_number("early", early, least=0) * 1000):
        problem = retimed(problem, earliest=in_millis(problem).start - early_ms)
    return Day(problem, yard=yard, trucks=day.trucks)


def with_doors_to_choose(day: Day, keeps_bookings: bool = True) -> Problem:
    """The jobs of a booked day, with the doors of its yard to choose from."""
    yard, problem = day.yard, day.problem
    assert yard is not None
    every = np.arange(len(yard.location_names))
    return problem.replace(
        appointments=[
            one if keeps_bookings else replace(one, door="") for one in problem.appointments
        ],
        doors=yard.location_names[: yard.doors],
        loaded_travel=yard.move_seconds(every[:, None], every),
    )


def _bookings(random: np.random.Generator, count: int, hours: float) -> Floats:
    offered = np.arange(0, hours * _HOUR, _BOOKING_STEP)
    rate = np.where(offered % (24 * _HOUR) < _DAYTIME, 1, _NIGHT_RATE)
    booked: Floats = np.sort(random.choice(offered, count, p=rate / rate.sum()))
    return _FIRST_BOOKING + booked


def _drawn(random: np.random.Generator, chances: dict[float, float], count: int) -> Floats:
    return np.asarray(random.choice(list(chances), count, p=list(chances.values())), np.float64)


def _free_doors(random: np.random.Generator, begin: Floats, end: Floats, doors: int) -> Integers:
    """Give each truck, in order of time, any door that is free."""
    free_from = np.zeros(doors)
    chosen = np.empty(len(begin), np.int64)
    for truck in range(len(begin)):
        chosen[truck] = random.choice(np.flatnonzero(free_from <= begin[truck]))
        free_from[chosen[truck]] = end[truck]
    return chosen
