"""Small days whose doors are chosen, and their optimum by brute force. Times are whole seconds.

It shares no code with the product. It tries every order in which trailers can dock and be pulled,
with every spotter, every door, and every stretch of open hours.
"""

import math
import random
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

import yardplan as yp

LIVE_FACTOR = 10


class Truck(NamedTuple):
    opens: int
    stay: int
    slot: int  # a place; -1 for a live load
    weight: int
    booked: int  # -1 for none
    allowed: tuple
    needs_cold: bool


@dataclass
class SmallDay:
    drive: np.ndarray  # doors are the first places
    loaded: np.ndarray
    is_cold: list
    closed: list  # by door: (from, until), or None
    trucks: list  # the dropped ones come first
    shifts: list  # (available, until)
    pins: dict
    gap: int
    early: int
    change_cost: int

    @property
    def drops(self):
        return [truck for truck in self.trucks if truck.slot >= 0]

    @cached_property
    def mean_weight(self):
        return sum(truck.weight for truck in self.drops) / len(self.drops)

    def doors_for(self, truck):
        doors = truck.allowed or range(len(self.is_cold))
        return [door for door in doors if self.is_cold[door] or not truck.needs_cold]

    def open_hours(self, door):
        closed = self.closed[door]
        return (
            [(-math.inf, closed[0]), (closed[1], math.inf)] if closed else [(-math.inf, math.inf)]
        )

    def charge(self, truck, door):
        return self.change_cost * self.mean_weight * (truck.booked not in (-1, door))


def small_day(seed, most_trucks=3):
    draw = random.Random(seed)
    doors, slots = draw.randint(1, 3), 2
    spots = [draw.randrange(8) * 10 for _ in range(doors + slots)]
    drive = np.array([[abs(a - b) for b in spots] for a in spots])
    is_cold = [door == 0 or draw.random() < 0.3 for door in range(doors)]

    def truck(slot):
        allowed = tuple(sorted({0, draw.randrange(doors)})) if draw.random() < 0.2 else ()
        opens, stay = 300 + draw.randrange(5) * 100, draw.randrange(1, 5) * 100
        booked, is_reefer = draw.randrange(-1, doors), draw.random() < 0.2
        return Truck(opens, stay, slot, draw.choice([1, 1, 3]), booked, allowed, is_reefer)

    trucks = [truck(doors + draw.randrange(slots)) for _ in range(draw.randint(2, most_trucks))]
    spotters, has_shifts = draw.randint(1, 2), draw.random() < 0.3
    shifts = [(0, math.inf)] * spotters
    if has_shifts:
        shifts = [(draw.randrange(6) * 100, 900 if n else math.inf) for n in range(spotters)]
    return SmallDay(
        drive=drive,
        loaded=20 + 2 * drive + np.triu(np.full(drive.shape, draw.choice([0, 10]))),
        is_cold=is_cold,
        closed=[
            (at := draw.randrange(4, 10) * 100, at + 200) if draw.random() < 0.25 else None
            for _ in range(doors)
        ],
        trucks=trucks + [truck(-1) for _ in range(draw.choice([0, 0, 1]))],
        shifts=shifts,
        pins={draw.randrange(2 * len(trucks)): 0} if draw.random() < 0.2 else {},
        gap=draw.choice([0, 0, 30]),
        early=draw.choice([0, 0, 60]),
        change_cost=draw.choice([0, 40, 300]),
    )


def as_problem(day):
    """A trailer without a booking has its moves to the last door, whether that fits or not."""
    start, end, origin, destination, visits = [], [], [], [], []
    names = [f"D{door}" for door in range(len(day.is_cold))]
    for number, (opens, stay, slot, _, booked, allowed, needs_cold) in enumerate(day.trucks):
        wish = {"allowed_doors": [names[d] for d in allowed], "door_needs": ["cold"] * needs_cold}
        wish |= {"door": [*names, ""][booked], "gap": day.gap}
        if slot < 0:
            visits.append(yp.Appointment(None, None, stay, begin=opens, name=f"L{number}", **wish))
            continue
        door = booked % len(names)
        start += [opens - day.loaded[slot, door], opens + stay]
        end += [opens, opens + stay + day.loaded[door, slot]]
        origin += [slot, door]
        destination += [door, slot]
        visits.append(yp.Appointment(2 * number, 2 * number + 1, early=day.early, **wish))
    return yp.Problem(
        start,
        end,
        day.drive,
        weight=np.repeat([truck.weight for truck in day.drops], 2),
        origin=origin,
        destination=destination,
        earliest=np.array(start) - day.early,
        appointments=visits,
        doors=[
            yp.Door(name, ["cold"] * is_cold, [closed] if closed else [], location=door)
            for door, (name, is_cold, closed) in enumerate(
                zip(names, day.is_cold, day.closed, strict=True)
            )
        ],
        loaded_travel=day.loaded,
    )


def solved(day, **options):
    spotters = [
        yp.Spotter(f"S{number}", available, until=None if until == math.inf else until)
        for number, (available, until) in enumerate(day.shifts)
    ]
    pinned = {job: f"S{number}" for job, number in day.pins.items()}
    options |= {"pinned": pinned, "door_change_cost": day.change_cost}
    return yp.solve(as_problem(day), spotters, "least-late", **options)


def least_cost(day):
    """inf if there is no plan."""
    best = math.inf
    unseen, gone = "unseen", "gone"

    def go_on(cost, trucks, doors, spotters):
        nonlocal best
        if cost >= best:
            return
        if all(state == gone for state in trucks):
            best = cost
        for number, state in enumerate(trucks):
            steps = dock if state == unseen else pull
            for more, new, door, free, moved in (
                () if state == gone else steps(number, state, doors, spotters)
            ):
                go_on(cost + more, put(trucks, number, new), put(doors, door, free), moved)

    def put(states, position, state):
        return (*states[:position], state, *states[position + 1 :])

    def drivers(job, origin, spotters):
        for who, (free, place) in enumerate(spotters):
            if day.pins.get(job, who) == who:
                yield who, free + (0 if place is None else day.drive[place, origin])

    def dock(number, _, doors, spotters):
        truck = day.trucks[number]
        for door in (door for door in day.doors_for(truck) if doors[door] is not None):
            for opens, closes in day.open_hours(door):
                clear, charge = max(opens, doors[door] + day.gap), day.charge(truck, door)
                if truck.slot < 0:
                    docks = max(truck.opens, clear)
                    if docks + truck.stay <= closes:
                        waiting = LIVE_FACTOR * day.mean_weight * (docks - truck.opens)
                        yield charge + waiting, gone, door, docks + truck.stay, spotters
                    continue
                for who, there in drivers(2 * number, truck.slot, spotters):
                    docks = max(
                        truck.opens - day.early, clear, there + day.loaded[truck.slot, door]
                    )
                    if docks <= day.shifts[who][1]:
                        late = truck.weight * max(docks - truck.opens, 0)
                        moved = put(spotters, who, (docks, door))
                        yield charge + late, (door, docks, closes), door, None, moved

    def pull(number, state, _, spotters):
        truck, (door, docked, closes) = day.trucks[number], state
        due = truck.opens + truck.stay
        for who, there in drivers(2 * number + 1, door, spotters):
            leaves = max(due - day.early, docked + truck.stay, there)
            end = leaves + day.loaded[door, truck.slot]
            if leaves <= closes and end <= day.shifts[who][1]:
                moved = put(spotters, who, (end, truck.slot))
                yield truck.weight * max(leaves - due, 0), gone, door, leaves, moved

    spotters = tuple((available, None) for available, _ in day.shifts)
    go_on(0, (unseen,) * len(day.trucks), (-math.inf,) * len(day.is_cold), spotters)
    return best


def cost_of(day, plan):
    """Walks the plan as the yard would, and fails where it cannot be driven."""
    door_of = {int(job): int(name[1:]) for job, name in plan.doors.items()}
    at_door, cost, ends = [[] for _ in day.is_cold], 0, {}
    for number, truck in enumerate(day.drops):
        if 2 * number in plan.left_out:
            assert 2 * number + 1 in plan.left_out
            assert 2 * number not in door_of
            continue
        door, (fetched, leaves) = door_of[2 * number], plan.starts[2 * number : 2 * number + 2]
        docks = fetched + day.loaded[truck.slot, door]
        assert door == door_of[2 * number + 1]
        assert docks >= truck.opens - day.early
        assert leaves >= docks + truck.stay
        ends[2 * number] = truck.slot, docks, door
        ends[2 * number + 1] = door, leaves + day.loaded[door, truck.slot], truck.slot
        cost += truck.weight * (
            max(docks - truck.opens, 0) + max(leaves - truck.opens - truck.stay, 0)
        )
        at_door[door].append((docks, leaves, number))
    assert len(plan.live_loads) == len(day.trucks) - len(day.drops)
    for load in plan.live_loads:
        truck = day.trucks[int(load.name[1:])]
        assert load.docks >= truck.opens
        cost += LIVE_FACTOR * day.mean_weight * (load.docks - truck.opens)
        at_door[int(load.door[1:])].append(
            (load.docks, load.docks + truck.stay, int(load.name[1:]))
        )
    turn = {job: (who, at) for who, route in enumerate(plan.routes) for at, job in enumerate(route)}
    for door, stays in enumerate(at_door):
        free, last = -math.inf, -1
        for docks, leaves, number in sorted(stays):
            assert door in day.doors_for(day.trucks[number])
            assert docks >= free + day.gap
            assert any(
                opens <= docks and leaves <= closes for opens, closes in day.open_hours(door)
            )
            pulling, docking = turn.get(2 * last + 1, (-1, 0)), turn.get(2 * number, (-2, 0))
            assert pulling[0] != docking[0] or pulling < docking
            cost += day.charge(day.trucks[number], door)
            free, last = leaves, number
    for who, route in enumerate(plan.routes):
        (free, until), place = day.shifts[who], None
        for job in route:
            origin, end, destination = ends[job]
            assert plan.starts[job] >= free + (0 if place is None else day.drive[place, origin])
            assert end <= until
            assert day.pins.get(job, who) == who
            free, place = end, destination
    return cost
