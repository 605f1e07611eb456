"""A shift in a simulated yard that runs on events, and a yard system's rule as the rival.

A fifth of the trucks come up to an hour late, and a fifth stay up to an hour longer. A move takes
from 0.9 to 1.2 times its usual length. No trailer docks before its booked time.
"""

import heapq
import math
import time
from typing import NamedTuple

import numpy as np

import yardplan as yp
from yardplan.terminal.booked_days import booked_day, with_doors_to_choose

SLOWEST_PACE = 1.2
IN_THE_YARD = 420  # seconds before it is due at its door, for a punctual truck


class Result(NamedTuple):
    """Weighted minutes late for each move, late switches, and the seconds for each event."""

    lateness: float
    switches: int
    timings: list


class Shift:
    """Trailer k has the jobs 2k and 2k + 1. Doors are the first places of the yard."""

    def __init__(self, seed, jobs, spotters, spare_doors, hours=23, delays=1):
        day = booked_day(jobs, seed, hours=hours, spare_doors=spare_doors)
        self.problem, self.yard = with_doors_to_choose(day), day.yard
        self.names = [f"S{number}" for number in range(spotters)]
        self.drives, self.lengths = self.problem.travel, self.problem.loaded_travel
        self.due, self.slots = self.problem.end[::2], self.problem.origin[::2]
        self.stays = self.problem.start[1::2] - self.due
        random, trucks = np.random.default_rng([seed, 1]), len(self.due)
        is_hit = random.random((2, trucks)) < 0.2
        self.late, self.slow = is_hit * random.integers(3600, size=(2, trucks)) * delays
        self.pace = random.uniform(0.9, SLOWEST_PACE, 2 * trucks)

    def live_day(self):
        crew = list(map(yp.Spotter, self.names))
        return yp.LiveDay(self.problem, crew, await_ready=True, door_change_cost=0)

    def run(self, dispatcher, notice, until=math.inf):
        """Lives through the shift under anything that has `report` and `orders`."""
        return Run(self, dispatcher, notice).advance(until)


class Run:
    """A shift under one dispatcher, which may be lived through in parts."""

    def __init__(self, shift, dispatcher, notice):
        self._shift, self._dispatcher, self._notice = shift, dispatcher, notice
        self._ids = shift.problem.ids
        self._jobs = {name: job for job, name in enumerate(self._ids)}
        self._ready = np.full(len(self._ids), np.inf)
        self._real = np.full(len(self._ids), np.nan)  # when it docks, or is pulled
        self._free_from = np.zeros(shift.yard.doors)
        self._places, self._busy, self._shown, self._switches = {}, {}, {}, 0
        self._news = []
        for truck, arrival in enumerate((shift.due + shift.late - IN_THE_YARD).tolist()):
            self._announce(2 * truck, arrival)
        self.now = self._news[0][0]

    def advance(self, until):
        """The result so far, with the timings of this part alone."""
        now, shift, timings = self.now, self._shift, []
        while now < until and (self._news or np.isnan(self._real).any()):
            began, events = time.process_time(), 0
            while self._news and self._news[0][0] <= now:
                _, kind, job, fields = heapq.heappop(self._news)
                self._dispatcher.report(yp.Event(kind, now, job=self._ids[job], **dict(fields)))
                self._busy = {n: j for n, j in self._busy.items() if (kind, j) != ("done", job)}
                events += 1
            orders = self._dispatcher.orders(now)
            timings += [time.process_time() - began] * bool(events)
            idle = {name: order for name, order in orders.items() if name not in self._busy}
            waits = [self._follow(name, order, now) for name, order in idle.items()]
            now = max(now, min([now + 60, *waits, *(entry[0] for entry in self._news[:1])]))
        self.now = now
        own = np.column_stack((shift.late, shift.late + shift.stays + shift.slow))
        late = np.maximum(self._real - (shift.due[:, None] + own).ravel(), 0)
        return Result(np.nanmean(late * shift.problem.weight) / 60, self._switches, timings)

    def _announce(self, job, ready):
        self._ready[job] = ready
        heapq.heappush(self._news, (ready - self._notice, "ready", job, (("when", ready),)))

    def _follow(self, name, order, now):
        """Sends an idle spotter off if it is time, and returns when to look again."""
        was = self._shown.get(name)
        self._switches += bool(was and was.job != order.job and was.leave_by < now + 120)
        self._shown[name] = order
        if order.leave_by > now + 0.001:
            return order.leave_by
        shift, job = self._shift, self._jobs[order.job]
        (truck, is_pull), door = divmod(job, 2), shift.yard.location_names.index(order.door)
        assert np.isnan(self._real[job])
        assert self._ready[job] - self._notice <= now + 0.001
        origin, destination = (shift.slots[truck], door)[:: -1 if is_pull else 1]
        drive = shift.drives[self._places[name], origin] if name in self._places else 0
        start = max(now + drive, self._ready[job])
        end = start + round(shift.lengths[origin, destination] * shift.pace[job])
        if is_pull:
            self._real[job] = self._free_from[door] = start
        else:
            assert self._free_from[door] < math.inf, "a trailer is sent to a door that is taken"
            self._real[job] = end = max(end, shift.due[truck], self._free_from[door])
            self._free_from[door] = math.inf
            self._announce(job + 1, end + shift.stays[truck] + shift.slow[truck])
        self._places[name], self._busy[name] = destination, job
        del self._shown[name]
        fields = (("spotter", name), ("door", order.door))
        heapq.heappush(self._news, (now, "started", job, fields))
        heapq.heappush(self._news, (end + 0.001, "done", job, ()))
        return now


class AnyFreeDoor:
    """A yard system's rule, given all that it could know.

    Of the moves that could start within two minutes of the soonest, it takes the one with the most
    weight for each second, and gives it to the spotter that is there first. A trailer takes the
    free door at which it docks soonest. It is fetched in time for the slowest pace, if `allows`.
    """

    def __init__(self, shift, allows=True):
        self._shift, self._pace = shift, SLOWEST_PACE if allows else 1
        self._jobs = {name: job for job, name in enumerate(shift.problem.ids)}
        self._ready, self._door_of, self._in_hand = {}, {}, {}
        self._free, self._places = np.zeros(len(shift.names)), np.full(len(shift.names), -1)
        self._clear = np.zeros(shift.yard.doors)

    def report(self, event):
        fields, job = event.fields, self._jobs[event.fields["job"]]
        if event.kind == "ready":
            self._ready[job] = fields["when"]
        elif event.kind == "done":
            self._free[self._in_hand.pop(job)] = event.at
        else:
            spotter = self._in_hand[job] = self._shift.names.index(fields["spotter"])
            door = self._door_of[job // 2] = self._shift.yard.location_names.index(fields["door"])
            start = max(
                event.at + self._drives(self._places, job, door)[spotter], self._ready.pop(job)
            )
            self._take(job, door, spotter, start, self._free, self._places, self._clear)

    def orders(self, now):
        is_busy = np.isin(np.arange(len(self._free)), list(self._in_hand.values()))
        free = np.maximum(self._free, now + 10 * is_busy)
        places, clear, waiting = self._places.copy(), self._clear.copy(), dict(self._ready)
        found = {}
        while len(found) < len(free):
            offers = [self._offer(*entry, free, places, clear) for entry in waiting.items()]
            if not (offers := list(filter(None, offers))):
                break
            soonest = min(offers)[0]
            near = (offer for offer in offers if offer[0] <= soonest + 120)
            start, job, door, spotter, drive = max(near, key=lambda o: self._urgency(o, soonest))
            is_safe = job % 2 or self._clear[door] < math.inf
            order = self._order(job, door, start - drive, start) if is_safe else None
            found.setdefault(self._shift.names[spotter], order)
            self._take(job, door, spotter, start, free, places, clear)
            del waiting[job]
        return {name: order for name, order in found.items() if order}

    def _offer(self, job, ready, free, places, clear):
        """The job's soonest start, with its door, its spotter and that one's drive."""
        shift, truck = self._shift, job // 2
        door = self._door_of.get(truck)
        if job % 2 == 0:
            lengths = shift.lengths[shift.slots[truck], : len(clear)]
            door = int(np.argmin(np.maximum(clear, max(ready, free.min()) + lengths)))
            if clear[door] == math.inf:
                return None
            ready = max(ready, max(shift.due[truck], clear[door]) - self._pace * lengths[door])
        drives = self._drives(places, job, door)
        starts = np.maximum(free + drives, ready)
        spotter = int(np.argmin(starts + 1e-6 * drives))
        return starts[spotter], job, door, spotter, drives[spotter]

    def _urgency(self, offer, soonest):
        start, job, door, *_ = offer
        return self._shift.problem.weight[job] / (self._length(job, door) + start - soonest)

    def _take(self, job, door, spotter, start, free, places, clear):
        end = start + self._length(job, door)
        free[spotter] = end if job % 2 else max(end, self._shift.due[job // 2])
        places[spotter] = self._shift.slots[job // 2] if job % 2 else door
        clear[door] = start if job % 2 else math.inf

    def _order(self, job, door, leave_by, start):
        name = self._shift.yard.location_names[door]
        return yp.Order(self._shift.problem.ids[job], "", "", "", leave_by, start, name)

    def _length(self, job, door):
        return self._shift.lengths[self._shift.slots[job // 2], door]

    def _drives(self, places, job, door):
        origin = door if job % 2 else self._shift.slots[job // 2]
        return np.where(places < 0, 0, self._shift.drives[places, origin])
