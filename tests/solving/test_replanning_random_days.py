"""Random days with random events, judged by plain Python that knows nothing of the package."""

import itertools
import math
import random
from dataclasses import dataclass, replace

import numpy as np
import pytest

import yardplan as yp

PLACES = 4
FIXED_TIMES = ("max-min", "max-sum", "feasible", "balanced", "least-driving", "expected-delay")
OBJECTIVES = (*FIXED_TIMES, "least-cost", "least-late")


@dataclass(frozen=True)
class Job:
    start: int
    length: int
    origin: int
    destination: int
    weight: int
    early: int = 0
    needs: tuple[str, ...] = ()


class Yard:
    """A day as its dispatcher knows it. Every time is a whole number of seconds."""

    def __init__(self, seed, jobs, span, has_rules):
        self.random, self.has_rules = random.Random(seed), has_rules
        draw = self.random.randrange
        at = [draw(120) for _ in range(PLACES)]
        self.travel = [[abs(here - there) for there in at] for here in at]
        self.jobs = {f"j{number}": self.new_job(draw(600, span)) for number in range(jobs)}
        by_time = sorted(self.jobs, key=lambda name: self.jobs[name].start)
        pairs = zip(by_time[:-6:3], by_time[6::3], strict=True) if has_rules else ()
        self.waits = [(before, after, draw(-100, 200)) for before, after in pairs]
        self.crew = {name: self.new_spotter(name, 0) for name in "ABCD"}
        self.resting = set()

    def new_job(self, start):
        draw = self.random.randrange
        job = Job(start, draw(100, 400), draw(PLACES), draw(PLACES), draw(1, 4))
        rules = {"early": draw(2) * 200, "needs": ("cold",) * (draw(6) == 0)}
        return replace(job, **rules) if self.has_rules else job

    def new_spotter(self, name, begin):
        draw = self.random.randrange
        if not self.has_rules or name == "A":
            return yp.Spotter(name, begin, draw(PLACES), skills="cold")
        lunch = begin + draw(1000, 3000)
        pause = yp.Break(lunch, lunch + draw(2) * 900, 600)
        return yp.Spotter(name, begin, draw(PLACES), begin + 6000, [pause], ["cold"] * draw(2))

    def problem(self):
        ids, jobs = list(self.jobs), list(self.jobs.values())
        return yp.Problem(
            [job.start for job in jobs],
            [job.start + job.length for job in jobs],
            self.travel,
            weight=[job.weight for job in jobs],
            origin=[job.origin for job in jobs],
            destination=[job.destination for job in jobs],
            ids=ids,
            earliest=[job.start - job.early for job in jobs],
            waits_for=[(ids.index(a), ids.index(b), lag) for a, b, lag in self.waits],
            needs=[job.needs for job in jobs],
        )

    def edit(self, name, **changes):
        self.jobs[name] = replace(self.jobs[name], **changes)

    def happen(self, now, old):
        """Makes one event happen, and returns what `replan` must be told besides the jobs."""
        pick, event = self.random.choice, self.random.randrange(8)
        in_hand = [n for n, (_, at) in old.items() if at < now < at + self.jobs[n].length]
        to_come = [name for name, (_, at) in old.items() if at > now + 600]
        if event == 0 and in_hand:
            name = pick(in_hand)
            self.edit(name, length=self.jobs[name].length + 900)
        elif event == 1 and to_come:
            name = pick(to_come)
            self.edit(name, start=max(now + 300, self.jobs[name].start + pick([-600, 1200])))
        elif event == 2 and to_come:
            del self.jobs[name := pick(to_come)]
            self.waits = [wait for wait in self.waits if name not in wait]
        elif event == 3:
            self.jobs[f"hot{now}"] = self.new_job(now + pick([0, 300]))
        elif event == 4:
            self.resting.add(name := pick(sorted(self.crew)[1:]))
            return {"out_of_service": [name]}
        elif event in (5, 6):
            name = pick(sorted(self.resting)) if self.resting and event == 5 else f"N{now}"
            self.resting.discard(name)
            self.crew[name] = self.new_spotter(name, now + pick([0, 500]))
            return {"spotters": [s for s in self.crew.values() if s.name not in self.resting]}
        return {}

    def arguments_of(self, objective):
        numbers = np.random.default_rng(self.random.randrange(1000))
        jobs = len(self.jobs)
        return {"objective": objective} | {
            "expected-delay": {"delays": numbers.integers(600, size=(4, jobs))},
            "least-cost": {"link_cost": numbers.integers(600, size=(jobs, jobs))},
        }.get(objective, {})


def orders_of(plan):
    """Each job's spotter and start."""
    return {
        plan.problem.ids[job]: (name, plan.starts[job])
        for name, route in zip(plan.names, plan.routes, strict=True)
        for job in route
    }


def check_work_ahead(yard, result, now, keeps_times):
    plan, ahead, orders = result.plan, set(result.ahead.problem.ids), orders_of(result.plan)
    ids = plan.problem.ids
    assert sorted([*orders, *(ids[job] for job in plan.left_out)]) == sorted(yard.jobs)
    assert sum(map(len, plan.routes)) == len(orders)
    for name, route, breaks in zip(plan.names, plan.routes, plan.breaks, strict=True):
        spotter = yard.crew[name]
        free, place = -math.inf, spotter.location
        for job_id in (ids[job] for job in route):
            job, start = yard.jobs[job_id], orders[job_id][1]
            if job_id in ahead:
                place = spotter.location if free <= spotter.available else place
                sets_off, end = start - yard.travel[place][job.origin], start + job.length
                assert name not in yard.resting
                assert sets_off >= max(free, now, spotter.available)
                assert start == job.start if keeps_times else start >= job.start - job.early
                assert spotter.until is None or end <= spotter.until
                assert set(job.needs) <= set(spotter.skills)
                assert all(over <= sets_off or end <= begin for begin, over in breaks)
                assert len(breaks) >= len(spotter.breaks)
                for pause, (begin, over) in zip(spotter.breaks, breaks, strict=False):
                    assert (over - begin, begin >= pause.earliest) == (pause.duration, True)
                    assert begin <= pause.latest or begin <= start_of_free_time(yard, result, name)
            free, place = max(free, start + job.length), job.destination
    for before, after, lag in yard.waits:
        if after in ahead and after in orders and before in orders:
            assert orders[after][1] >= orders[before][1] + yard.jobs[before].length + lag


def start_of_free_time(yard, result, name):
    """A break that is overdue is taken by then."""
    ends = [
        start + yard.jobs[job].length
        for job, (spotter, start) in orders_of(result.plan).items()
        if spotter == name and job not in result.ahead.problem.ids
    ]
    return max([result.now, *ends])


def check_changes(old_plan, result):
    old, new = orders_of(old_plan), orders_of(result.plan)
    was, has = set(old_plan.problem.ids), set(result.plan.problem.ids)
    moved = {job for job in was & has if old.get(job, [None])[0] != new.get(job, [None])[0]}
    assert sorted(change.job for change in result.changes) == sorted(moved | (was ^ has))


def live_through(yard, objective, reports, leave_out):
    options = {"leave_out": leave_out, "effort": 0.1}
    crew = list(yard.crew.values())
    plan = yp.solve(yard.problem(), crew, **yard.arguments_of(objective), **options)
    for now in sorted(yard.random.sample(range(7000), 10)):
        old = orders_of(plan)
        begun = {job: spotter for job, (spotter, start) in old.items() if start < now}
        over = [job for job in begun if old[job][1] + yard.jobs[job].length <= now]
        for job in begun if reports else ():
            yard.edit(job, start=old[job][1], early=0)
        arguments = yard.happen(now, old) | yard.arguments_of(objective) | options
        arguments["change_cost"] = yard.random.choice([None, 0, 200, math.inf])
        arguments["begun"] = begun if reports else None

        result = yp.replan(plan, now, yard.problem(), **arguments)

        new = orders_of(result.plan)
        assert all(new[job] == old[job] for job in (begun if reports else over))
        assert not reports or set(begun).isdisjoint(result.ahead.problem.ids)
        assert leave_out or not result.plan.left_out
        assert result.plan.violations == ()
        check_work_ahead(yard, result, now, objective != "least-late")
        check_changes(plan, result)
        plan = result.plan

    again = yp.replan(plan, now, **arguments | {"change_cost": math.inf})
    assert objective == "least-cost" or "spotters" in arguments or again.changes == ()


@pytest.mark.parametrize("reports", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_least_late_does_every_job_and_keeps_every_rule_and_the_past(seed, reports):
    live_through(Yard(seed, 24, 6000, has_rules=seed % 4 > 0), "least-late", reports, False)


@pytest.mark.parametrize("reports", [False, True])
@pytest.mark.parametrize("seed", range(14))
def test_so_do_the_objectives_at_fixed_times_for_the_jobs_that_they_do(seed, reports):
    live_through(Yard(seed, 18, 6000, has_rules=seed % 2 > 0), OBJECTIVES[seed % 7], reports, True)


def every_assignment(yard, owner):
    """For each way to do the jobs on time: its changes, and its links with drive and buffer."""
    by_time = sorted(yard.jobs, key=lambda name: yard.jobs[name].start)
    for choice in itertools.product(yard.crew, repeat=len(by_time)):
        state = {name: (None, 0, spotter.location) for name, spotter in yard.crew.items()}
        links = []
        for name, spotter in zip(by_time, choice, strict=True):
            job, (before, free, place) = yard.jobs[name], state[spotter]
            drive = yard.travel[place][job.origin]
            links.append((before, name, drive, job.start - free - drive))
            state[spotter] = name, job.start + job.length, job.destination
        if all(buffer >= 0 for *_, buffer in links):
            given = dict(zip(by_time, choice, strict=True))
            yield given, sum(given[name] != owner[name] for name in given), links


def shuffled_day(seed):
    """A small day, with an old plan that pays no heed to the times."""
    yard = Yard(seed, 6, 2500, has_rules=False)
    del yard.crew["D"]
    owner = {name: yard.random.choice("ABC") for name in yard.jobs}
    routes = [[job for job, name in enumerate(owner.values()) if name == s] for s in yard.crew]
    old = yp.evaluate(yard.problem(), routes, spotters=list(yard.crew.values()))
    return yard, old, list(every_assignment(yard, owner))


@pytest.mark.parametrize("objective", OBJECTIVES[:-1])
def test_an_infinite_change_cost_makes_the_fewest_changes(objective):
    fewest = []
    for seed in range(12):
        yard, old, ways = shuffled_day(seed)
        if ways:
            result = yp.replan(old, 0, change_cost=math.inf, **yard.arguments_of(objective))
            fewest.append(min(changes for _, changes, _ in ways))
            assert len(result.changes) == fewest[-1]
    assert max(fewest) >= 2


@pytest.mark.parametrize("objective", ["max-sum", "least-driving", "least-cost"])
def test_a_change_cost_is_weighed_against_the_objective_in_its_units(objective):
    for seed in range(12):
        yard, old, ways = shuffled_day(seed)
        arguments, cost = yard.arguments_of(objective), yard.random.choice([20, 300])
        position = list(yard.jobs).index

        def link_cost(before, after, drive, buffer, yard=yard, given=arguments, at=position):
            if objective == "least-cost":
                return given["link_cost"][at(before), at(after)] if before else 0
            return drive if objective == "least-driving" else -buffer * yard.jobs[after].weight

        totals = {
            frozenset(given.items()): cost * changes + sum(link_cost(*link) for link in links)
            for given, changes, links in ways
        }
        if totals:
            plan = yp.replan(old, 0, change_cost=cost, **arguments).plan
            chosen = frozenset((job, spotter) for job, (spotter, _) in orders_of(plan).items())
            assert totals[chosen] == min(totals.values())
