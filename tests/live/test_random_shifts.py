"""A stateful property test: random shifts, whose events come late, twice, wrong and undone.

`Books` works out the facts from the events in plain Python that knows nothing of the package.
"""

import random
from collections import Counter
from dataclasses import dataclass

import pytest

import yardplan as yp

DOORS = ["D1", "D2", "D3"]
SLOTS = ["P1", "P2", "P3"]
PLACES = DOORS + SLOTS
HOUR = 3600


@dataclass
class Job:
    origin: str
    destination: str
    needs: tuple = ()
    allowed: tuple = ()
    after: str | None = None


def partner_of(name):
    stem, _, way = name.rpartition("-")
    return {"in": f"{stem}-out", "out": f"{stem}-in"}.get(way)


def random_day(rng, chooses_doors):
    """Appointments, a few other moves, and a live load."""
    at = {place: rng.randrange(90) for place in PLACES}
    travel = [[abs(at[here] - at[there]) for there in PLACES] for here in PLACES]
    jobs, times, visits = {}, [], []
    for number in range(rng.randrange(3, 8)):
        door, slot, begin = rng.choice(DOORS), rng.choice(SLOTS), rng.randrange(600, 2 * HOUR, 300)
        end = begin + rng.choice([0, 600, 1800])
        allowed = tuple(sorted({door, rng.choice(DOORS)})) * (chooses_doors and number % 3 == 0)
        needs = ("cold",) * (rng.random() < 0.2)
        jobs[f"A{number}-in"] = Job(slot, door, needs, allowed)
        jobs[f"A{number}-out"] = Job(door, slot, needs)
        times += (begin - 200, begin), (end, end + 200)
        visits.append(
            yp.Appointment(f"A{number}-in", f"A{number}-out", door=door, allowed_doors=allowed)
        )
    for number in range(rng.randrange(4)):
        after = rng.choice([None, *jobs])
        jobs[f"M{number}"] = Job(rng.choice(SLOTS), rng.choice(SLOTS), after=after)
        start = rng.randrange(2 * HOUR)
        times.append((start, start + rng.choice([0, 120, 400])))
    visits.append(yp.Appointment(None, None, 900, "D1", begin=rng.randrange(HOUR), name="L"))
    ids = list(jobs)
    problem = yp.Problem(
        *zip(*times, strict=True),
        travel,
        weight=[rng.choice([1, 2, 4]) for _ in jobs],
        origin=[PLACES.index(job.origin) for job in jobs.values()],
        destination=[PLACES.index(job.destination) for job in jobs.values()],
        ids=ids,
        locations=PLACES,
        needs=[job.needs for job in jobs.values()],
        waits_for=[(ids.index(j.after), ids.index(n), 0) for n, j in jobs.items() if j.after],
        appointments=visits,
        doors=DOORS if chooses_doors else None,
    )
    return problem, jobs


def random_crew(rng):
    lunch = rng.randrange(1000, 4000)
    return [
        yp.Spotter("Ann", 0, "P1", rng.choice([None, 3 * HOUR]), skills="cold"),
        yp.Spotter("Bob", 0, None, 5000, [yp.Break(lunch, lunch + rng.choice([0, 300]), 600)]),
        yp.Spotter("Cy", 4000, "P2", 8000, skills=["cold"] * rng.randrange(2)),
    ]


class Books:
    """What the events that stand say, taken in order of time."""

    def __init__(self, booked, log):
        undone, standing = set(), []
        for event in reversed(log):
            if event.id in undone:
                continue
            if event.kind == "undone":
                undone.add(event.fields["event"])
            else:
                standing.insert(0, event)
        self.jobs, self.out, self.ready = dict(booked), set(), {}
        self.begun, self.done, self.doors, self.pins, self.door_pins = {}, {}, {}, {}, {}
        self.set_down, self._cancelled, self._in_hand = set(), set(), {}
        for event in standing:
            if event.kind == "added":
                self._add(event.fields)
        for event in sorted(standing, key=lambda event: event.at):
            self._take(event, {**event.assumed, **event.fields})
        for name in [*self.begun, *self.set_down]:
            if name.endswith("-out"):
                self.begun.setdefault(partner_of(name), None)

    def _add(self, fields):
        if "slot" in fields:
            self.jobs[f"{fields['job']}-in"] = Job(fields["slot"], fields["door"])
            self.jobs[f"{fields['job']}-out"] = Job(fields["door"], fields["slot"])
        else:
            self.jobs[fields["job"]] = Job(fields["origin"], fields["destination"])

    def _take(self, event, fields):
        job, who = fields.get("job"), fields.get("spotter")
        if event.kind == "ready":
            self.ready[job] = fields.get("when", event.at)
        elif event.kind == "started":
            self._in_hand[who] = job
            if job in self.done:
                self.begun[job] = self.begun[job] or who
            else:
                self.begun[job] = who
                self.doors[job] = fields.get("door", self.doors.get(job))
        elif event.kind == "done":
            self.done.setdefault(job, event.at)
            self.begun[job] = self.begun.get(job) or who
            self.doors[job] = self.doors.get(job) or fields.get("door")
        elif event.kind == "cancelled":
            self._cancelled.add(job)
        elif event.kind == "pinned" and who:
            self.pins[job] = who
        elif event.kind == "pinned" and job not in self.begun:
            self.door_pins[job] = fields["door"]
        elif event.kind == "back":
            self.out.discard(who or fields["door"])
        elif event.kind == "out":
            self.out.add(who or fields["door"])
            job = self._in_hand.pop(who, None) if "place" in fields else None
            if job and job not in self.done and self.begun.get(job) == who:
                del self.begun[job], self.doors[job]
                self.set_down.add(job)

    def is_cancelled(self, name):
        both = {name, partner_of(name)}
        return bool(both & self._cancelled) and not both & set(self.begun)

    def standing_jobs(self):
        return {name for name in self.jobs if not self.is_cancelled(name)}

    def taken_doors(self):
        """Those with a trailer that nobody has set off to pull."""
        return {
            self.doors.get(name) or self.door_pins.get(name) or self.jobs[name].destination
            for name in self.begun
            if name.endswith("-in") and name in self.jobs
            if partner_of(name) not in self.begun and partner_of(name) not in self.set_down
        }


class Shift:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.chooses_doors, self.await_ready = seed % 2 == 0, seed % 3 == 0
        self.problem, self.booked = random_day(rng, self.chooses_doors)
        self.crew = {spotter.name: spotter for spotter in random_crew(rng)}
        self.live = self.new_day()
        self.now, self.orders, self.in_the_post, self.numbers = 0, {}, [], iter(range(10**6))

    def new_day(self):
        return yp.LiveDay(self.problem, list(self.crew.values()), self.await_ready)

    @property
    def books(self):
        return Books(self.booked, self.live.events)

    def event(self, kind, **fields):
        return yp.Event(kind, self.now, f"e{next(self.numbers)}", **fields)

    def news(self):
        """Mostly drivers who follow their orders, and now and then anything at all."""
        rng, books, pick = self.rng, self.books, self.rng.choice
        job, name, door = pick(sorted(books.jobs)), pick(list(self.crew)), pick(DOORS)
        for who, order in self.orders.items():
            if order.leave_by <= self.now and rng.random() < 0.7:
                yield self.event("started", job=order.job, spotter=who)
        for begun in books.begun:
            if begun not in books.done and begun in books.jobs and rng.random() < 0.5:
                yield self.event("done", job=begun)
        yield self.event("ready", job=job, when=self.now + pick([0, 0, 600]))
        other = pick(sorted(books.jobs))
        at_door = {"door": door} if other.endswith("-in") else {}
        mishaps = [
            ("expected", {"job": other, "when": self.now + rng.randrange(-600, 3000)}),
            ("started", {"job": other, "spotter": name, **at_door}),
            ("done", {"job": other}),
            ("cancelled", {"job": other}),
            ("added", {"job": f"H{self.now}", "origin": "P1", "destination": "P3", "weight": 5}),
            ("added", {"job": f"N{self.now}", "slot": "P2", "door": door, "stay": 600}),
            ("out", {"spotter": name}),
            ("out", {"spotter": name, "place": pick(SLOTS)}),
            ("out", {"door": door}),
            ("back", {"spotter": name}),
            ("back", {"spotter": name, "place": pick(SLOTS)}),
            ("back", {"door": door}),
            ("pinned", {"job": other, "spotter": name}),
            ("pinned", {"job": other, **(at_door or {"spotter": name})}),
            ("undone", {"event": pick(self.live.events).id if self.live.events else "none"}),
            ("ready", {"job": "nowhere"}),
        ]
        if rng.random() < 0.7:
            kind, fields = pick(mishaps)
            yield self.event(kind, **fields)

    def step(self):
        self.now += self.rng.choice([1, 30, 120, 400, 900])
        self.in_the_post += self.news()
        self.rng.shuffle(self.in_the_post)
        arriving, self.in_the_post = self.in_the_post[1:], self.in_the_post[:1]
        for event in arriving:
            before, refusal = self.live.events, None
            try:
                assert self.live.report(event)
                assert not self.live.report(event)
            except yp.InputError as error:
                refusal = str(error)
            assert refusal is None or (repr(event.id) in refusal and self.live.events == before)
            assert refusal is None or event.kind in ("undone", "added") or not self.knows(event)
        self.orders = self.live.orders(self.now)

    def knows(self, event):
        return event.fields.get("job") in (None, *self.books.jobs)

    def check_orders(self):
        books, warnings = self.books, " ".join(self.live.warnings)
        assert max(Counter(order.job for order in self.orders.values()).values(), default=1) == 1
        doors = [order.destination for order in self.orders.values() if order.job.endswith("-in")]
        assert len(set(doors)) == len(doors)
        assert not set(doors) & (books.out | books.taken_doors())
        for name, order in self.orders.items():
            job, spotter = books.jobs[order.job], self.crew[name]
            assert order.job not in books.begun
            assert not books.is_cancelled(order.job)
            assert name not in books.out
            assert set(job.needs) <= set(spotter.skills)
            assert books.pins.get(order.job, name) == name
            assert order.start >= order.leave_by >= max(self.now, spotter.available)
            assert order.start <= (spotter.until or 1e9) or f"Spotter {name!r} works" in warnings
            assert order.job in books.ready or not self.await_ready
            assert order.start >= books.ready.get(order.job, 0)
            assert not job.after or job.after in books.begun or books.is_cancelled(job.after)
            if order.job.endswith("-out"):
                assert partner_of(order.job) in books.begun
            elif order.job in books.door_pins:
                assert order.destination == books.door_pins[order.job]
            elif self.chooses_doors:
                assert order.destination in (job.allowed or PLACES)
            else:
                assert order.destination == job.destination

    def check_plan(self):
        books, plan = self.books, self.live.plan
        ids, ends = plan.problem.ids, plan.starts + plan.problem.end - plan.problem.start
        spotters = {
            ids[j]: n for n, route in zip(plan.names, plan.routes, strict=True) for j in route
        }
        assert sorted(ids) == sorted(books.standing_jobs())
        assert sum(map(len, plan.routes)) + len(plan.left_out) == len(ids)
        assert {found.rule for found in plan.violations} <= {"shift-end", "together"}
        for job, name in enumerate(ids):
            if name in books.done:
                assert ends[job] == pytest.approx(books.done[name])
            if name in books.begun:
                assert spotters[name] == (books.begun[name] or "unknown")
            elif job in plan.left_out:
                assert books.out or books.pins or books.door_pins
            else:
                assert plan.starts[job] >= self.now
        for name, order in self.orders.items():
            assert spotters[order.job] == name
            begins, over = order.leave_by, ends[ids.index(order.job)]
            for start, end in plan.breaks[plan.names.index(name)]:
                assert end <= begins + 0.001 or over <= start + 0.001

    def finish(self):
        """With every mishap set right, following the orders gets each job done."""
        for event in self.live.events:
            if event.kind == "pinned":
                self.live.report(self.event("undone", event=event.id))
        for name in self.crew:
            self.live.report(self.event("back", spotter=name))
        for door in DOORS:
            self.live.report(self.event("back", door=door))
        for job in sorted(self.books.standing_jobs()):
            self.live.report(self.event("ready", job=job))
        for _ in range(200):
            books = self.books
            for job in sorted(books.standing_jobs().intersection(books.begun) - set(books.done)):
                self.live.report(self.event("done", job=job))
            if books.standing_jobs() <= set(books.begun):
                return
            self.orders = self.live.orders(self.now)
            self.check_orders()
            for name, order in sorted(self.orders.items(), key=lambda entry: entry[1].leave_by)[:1]:
                self.now = order.leave_by
                self.live.report(self.event("started", job=order.job, spotter=name))
            self.now += 300
        pytest.fail(f"never ordered: {books.standing_jobs() - set(books.begun)}")


def facts_of(live, now):
    """What has begun: each job's spotter, start and door."""
    live.orders(now)
    plan = live.plan
    return {
        plan.problem.ids[job]: (name, plan.starts[job], plan.doors.get(plan.problem.ids[job]))
        for name, route in zip(plan.names, plan.routes, strict=True)
        for job in route
        if plan.starts[job] < now
    }


@pytest.mark.parametrize("seed", range(36))
def test_no_order_breaks_a_rule_no_past_changes_and_no_job_is_lost(seed):
    shift = Shift(seed)
    for turn in range(30):
        shift.step()
        shift.check_orders()
        if turn % 3 == 0:
            shift.check_plan()
    shift.finish()


@pytest.mark.parametrize("seed", range(12))
def test_a_log_replays_to_the_same_facts_in_any_order(seed):
    shift = Shift(seed)
    for _ in range(25):
        shift.step()
    replayed, log = shift.new_day(), shift.live.events
    # The moments keep their own order, and an event stays behind any that it names.
    moments = list({event.at for event in log})
    shift.rng.shuffle(moments)
    if not any(event.kind == "undone" for event in log):
        log = sorted(log, key=lambda event: (event.kind != "added", moments.index(event.at)))
    for event in log:
        replayed.report(event)
    assert facts_of(replayed, shift.now) == facts_of(shift.live, shift.now)


@pytest.mark.parametrize("seed", range(6))
def test_the_same_reports_and_calls_give_the_same_orders_whatever_else_is_read(seed):
    one, other = Shift(seed), Shift(seed)
    for _ in range(15):
        one.step()
        one.check_plan()
        other.step()
        assert one.orders == other.orders
