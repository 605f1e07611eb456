"""Small yards with every rule at once, and a brute force over all their plans.

Nothing here imports yardplan. A day is plain data in whole seconds, and a plan is judged by
following each spotter along its route and each trailer through its door.
"""

import math
from dataclasses import dataclass, field
from itertools import combinations_with_replacement, pairwise, permutations, product

PLACES = 4  # two doors, and two slots
DOORS = (0, 1)


@dataclass
class Job:
    start: int
    length: int
    origin: int
    destination: int
    weight: int = 1
    earliest: int | None = None
    needs: tuple = ()

    @property
    def end(self):
        return self.start + self.length


@dataclass
class Driver:
    available: int = 0
    place: int | None = None
    until: int | None = None
    breaks: tuple = ()  # each is (earliest, latest, duration), and their windows are apart
    skills: tuple = ()


@dataclass
class Visit:
    """A live load has no moves."""

    door: int
    begin: int
    stay: int
    gap: int
    move_in: int | None = None
    move_out: int | None = None


@dataclass
class Yard:
    jobs: list
    drives: list
    drivers: list
    is_count: bool
    visits: list  # in the order in which they take their doors
    waits: list = field(default_factory=list)
    pins: dict = field(default_factory=dict)
    forbidden: list = field(default_factory=list)
    forced: list = field(default_factory=list)

    def drive(self, driver, before, job):
        place = driver.place if before is None else self.jobs[before].destination
        return 0 if place is None else self.drives[place][self.jobs[job].origin]


def random_yard(rng):
    """Times are multiples of ten, so that bookings often meet back to back."""

    def has(chance=0.35):
        return rng.random() < chance

    lengths = [0, 0, 10] if has(0.25) else [10, 10, 20]
    jobs, visits, free = [], [], dict.fromkeys(DOORS, 20)
    gap = 10 * has(0.2)
    for _ in range(rng.choice([0, 1, 2, 2, 2, 3])):
        door = rng.choice([0, 0, 1])
        begin = free[door] + rng.choice([0, 0, 0, 10, 30, -10 * (free[door] > 20)])
        visit = Visit(door, begin, rng.choice([10, 20, 40]), gap)
        if len(jobs) < 4 and not has(0.2):
            slot, bring = rng.choice([2, 3]), rng.choice(lengths)
            visit.move_in, visit.move_out = len(jobs), len(jobs) + 1
            jobs.append(Job(begin - bring, bring, slot, door))
            jobs.append(Job(begin + visit.stay, rng.choice(lengths), door, slot))
        if all(other.begin < begin for other in visits if other.door == door):
            free[door] = begin + visit.stay
        else:
            visit.door, visit.gap = None, 0
        if visit.door is not None or visit.move_in is not None:
            visits.append(visit)
    for _ in range(rng.randint(max(0, 2 - len(jobs)), 5 - len(jobs))):
        places = rng.randrange(PLACES), rng.randrange(PLACES)
        jobs.append(Job(10 * rng.randrange(10), rng.choice(lengths), *places))

    sizes = [0] if has(0.2) else [0, 10, 10, 20, math.inf if has(0.1) else 30]
    drives = [[rng.choice(sizes) * (a != b or 0) for b in range(PLACES)] for a in range(PLACES)]
    drives = [[0 if math.isnan(drive) else drive for drive in row] for row in drives]
    is_count = has()
    drivers = [
        Driver() if is_count else _random_driver(rng) for _ in range(rng.choice([1, 2, 2, 3]))
    ]
    yard = Yard(jobs, drives, drivers, is_count, visits)
    _add_rules(rng, yard, has)
    return yard


def _random_driver(rng):
    breaks = [(10 * rng.randint(1, 3), 10 * rng.randint(3, 5), rng.choice([10, 20])), (80, 90, 10)]
    return Driver(
        rng.choice([0, 0, 10]),
        rng.choice([None, None, 2, 0]),
        rng.choice([None, None, 100, 130]),
        tuple(breaks[: rng.choice([0, 0, 1, 1, 2])]),
        ("cold",) * (rng.random() < 0.7),
    )


def _add_rules(rng, yard, has):
    jobs, numbers = yard.jobs, range(len(yard.jobs))
    has_earliest, has_needs, has_pins = has(), has(0.25) and not yard.is_count, has(0.25)
    for number, job in enumerate(jobs):
        job.weight = rng.choice([1, 1, 2, 5])
        job.earliest = job.start - has_earliest * rng.choice([0, 10, 20, 20, -10])
        job.needs = ("cold",) * (has_needs and has())
        if has_pins and has():
            yard.pins[number] = rng.randrange(len(yard.drivers))
    # Waits run the way of the positions, as those of the visits do, and so form no circle.
    for _ in range(has() * rng.randint(1, 2)):
        yard.waits.append((*sorted(rng.sample(numbers, 2)), rng.choice([0, 10, -10, -30])))
    links = list(permutations(numbers, 2))
    yard.forbidden = rng.sample(links, 2 * has(0.25))
    roomy = [(i, j) for i, j in links if jobs[i].end + yard.drive(None, i, j) < jobs[j].start]
    roomy = [link for link in roomy if link not in yard.forbidden]
    yard.forced = rng.sample(roomy, bool(roomy) and has(0.2))


def may_do(yard, routes):
    """The rules that hold whatever the times are."""
    done = {job for route in routes for job in route}
    links = {link for route in routes for link in pairwise(route)}
    for number, (driver, route) in enumerate(zip(yard.drivers, routes, strict=True)):
        for before, job in pairwise((None, *route)):
            if yard.drive(driver, before, job) == math.inf or yard.pins.get(job, number) != number:
                return False
            if not set(yard.jobs[job].needs) <= set(driver.skills):
                return False
        # Nobody can back a trailer into a door from which they have yet to pull the last one.
        for turn, visit in enumerate(yard.visits):
            if visit.move_in in route and visit.door is not None:
                pulls = {other.move_out for other in yard.visits[:turn] if other.door == visit.door}
                if pulls.intersection(route[route.index(visit.move_in) :]):
                    return False
    is_whole = all((visit.move_in in done) == (visit.move_out in done) for visit in yard.visits)
    return is_whole and links >= set(yard.forced) and links.isdisjoint(yard.forbidden)


def ready_times(yard, starts):
    """When each job of `starts` may start, given when the others do. The rest are left out."""
    jobs = yard.jobs
    ready = {job: jobs[job].earliest for job in starts}
    for before, after, lag in yard.waits:
        if before in starts and after in starts:
            ready[after] = max(ready[after], starts[before] + jobs[before].length + lag)
    cleared = {}
    for visit in yard.visits:
        opens = -math.inf if visit.door is None else cleared.get(visit.door, -math.inf) + visit.gap
        if visit.move_in is None:
            cleared[visit.door] = max(visit.begin, opens) + visit.stay
        elif visit.move_in in starts:
            move_in, move_out, length = visit.move_in, visit.move_out, jobs[visit.move_in].length
            ready[move_in] = max(ready[move_in], opens - length)
            ready[move_out] = max(ready[move_out], starts[move_in] + length + visit.stay)
            cleared[visit.door] = starts[move_out]
    return ready


def follow(yard, driver, route, turns, starts):
    """Each job's soonest start and its buffer, with each break before the job at its turn.

    None if a break or the end of the shift is missed.
    """
    found, free = {}, driver.available
    for turn, (before, job) in enumerate(pairwise((None, *route, None))):
        finished, rested = free, 0
        for (earliest, latest, duration), at in zip(driver.breaks, turns, strict=True):
            if at == turn:
                free, rested = max(free, earliest) + duration, rested + duration
                if free - duration > latest:
                    return None
        if job is not None:
            drive = yard.drive(driver, before, job)
            found[job] = free + drive, starts[job] - drive - finished - rested
            free = starts[job] + yard.jobs[job].length
    return found if driver.until is None or free <= driver.until else None


def buffers_at(yard, routes, turns, starts):
    """Each job's buffer, or None if these starts break a rule of time."""
    buffers = {}
    for driver, route, own in zip(yard.drivers, routes, turns, strict=True):
        if (found := follow(yard, driver, route, own, starts)) is None:
            return None
        if any(starts[job] < soonest for job, (soonest, _) in found.items()):
            return None
        buffers |= {job: buffer for job, (_, buffer) in found.items()}
    is_ready = all(starts[job] >= time for job, time in ready_times(yard, starts).items())
    return buffers if is_ready else None


def soonest_starts(yard, routes, turns):
    """Raises every start until nothing holds it back; None if that never ends, or breaks a rule."""
    starts = {job: yard.jobs[job].earliest for route in routes for job in route}
    for _ in range(2 * len(starts) + 2):
        raised = ready_times(yard, starts)
        for driver, route, own in zip(yard.drivers, routes, turns, strict=True):
            if (found := follow(yard, driver, route, own, starts)) is None:
                return None
            raised |= {job: max(raised[job], soonest) for job, (soonest, _) in found.items()}
        if raised == starts:
            return starts
        starts = raised
    return None


def runs_forward(yard, routes):
    keys = [[(yard.jobs[job].start, yard.jobs[job].end, job) for job in route] for route in routes]
    return all(route == sorted(route) for route in keys)


def every_plan(yard, keeps_times, may_leave_out):
    """Yields the routes, the starts and the buffers of each valid plan."""
    size = len(yard.drivers)
    for owners in product(range(size + may_leave_out), repeat=len(yard.jobs)):
        shares = [[job for job, owner in enumerate(owners) if owner == n] for n in range(size)]
        for routes in product(*map(permutations, shares)):
            if (keeps_times and not runs_forward(yard, routes)) or not may_do(yard, routes):
                continue
            places = (
                combinations_with_replacement(range(len(route) + 1), len(driver.breaks))
                for driver, route in zip(yard.drivers, routes, strict=True)
            )
            own = {job: yard.jobs[job].start for route in routes for job in route}
            for turns in product(*places):
                starts = own if keeps_times else soonest_starts(yard, routes, turns)
                buffers = None if starts is None else buffers_at(yard, routes, turns, starts)
                if buffers is not None:
                    yield routes, starts, buffers
