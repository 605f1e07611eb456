"""The policy of a live day: which jobs are planned, from which start, and with how much work.

Times are milliseconds.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from yardplan.live.agenda import Agenda
from yardplan.live.crew import Roster
from yardplan.live.forecast import Forecast
from yardplan.live.intentions import Intentions, intentions_of
from yardplan.live.snapshot import Snapshot
from yardplan.model import FIRST, Plan, Spotter, in_millis
from yardplan.model.rules.appointments import ABSENT, UNSET
from yardplan.solving.links import link_rules
from yardplan.solving.objectives import LEAST_LATE, objective_for
from yardplan.solving.planning import best_plan
from yardplan.solving.replanning.carried_plan import NONE
from yardplan.solving.replanning.held_back import HeldBack
from yardplan.solving.replanning.leeway import Leeway, Outcome, Outset, plan_with_leeway
from yardplan.solving.replanning.plan_ahead import prohibitive_change_cost
from yardplan.solving.replanning.situation import Situation, past_of
from yardplan.solving.request import Effort, OldPlan, Request
from yardplan.solving.watch import Watch

# The search begins its moves at the jobs that can start within this time.
_FOCUS = 1_800_000
# Its work is that of one such job at this effort, for each spotter on duty.
_WORK_FOR_A_SPOTTER = 0.8
_MOST_EFFORT = 2.0
_WHOLE_DAY_EFFORT = 0.5
# A trailer is sent to a door only once the pull there has begun, so it docks some time after that
# pull. Plans keep this share of a typical move free for it.
_MARGIN = 0.5
_IMMINENT = 150_000  # an order that is due within this time is about to be followed


class Costs(NamedTuple):
    """Seconds of lateness: for a changed order at a weight of 1, for a door at the mean weight."""

    change: float
    door_change: float


class Decision(NamedTuple):
    """A plan of some of the jobs."""

    snapshot: Snapshot
    outcome: Outcome
    intentions: Intentions


class _Search(NamedTuple):
    """Where a search starts, and what it is to leave alone.

    Attributes:
        last: The plan to start from.
        kept: For each spotter, the jobs that are to stay its own.
        leading: Those that are also to stay its first ones, in this order.
        change_cost: What it costs to change either for a job.
        work: As for `_WORK_FOR_A_SPOTTER`; None for a usual effort on all the jobs.
    """

    last: Intentions
    kept: Mapping[str, Sequence[int]]
    leading: Mapping[str, Sequence[int]]
    change_cost: float
    work: float | None = None


class Dispatcher:
    """Plans from a ledger, and from the last plan as it is given. It remembers no plan itself."""

    def __init__(self, forecast: Forecast, roster: Roster, costs: Costs) -> None:
        self._forecast, self._ledger, self._roster, self._costs = (
            forecast,
            forecast.ledger,
            roster,
            costs,
        )
        self._agenda = Agenda(forecast)
        table = self._ledger.day.table
        lengths = table.end - table.start if len(table.start) else np.zeros(1)
        self.margin = max(round(_MARGIN * float(np.median(lengths))), 1)

    def plan_next_hours(
        self, now: int, last: Intentions, told: Mapping[str, tuple[int, int]]
    ) -> Decision:
        """`told` has the job of each spotter's standing order, and when it is to set off."""
        self._catch_up()
        kept = {name: [job] for name, (job, _) in told.items()}
        imminent = {
            name: [job] for name, (job, leaves) in told.items() if leaves <= now + _IMMINENT
        }
        visits = (self._ledger.day.jobs[job].visit for (job,) in imminent.values())
        firm = {v: last.dockings[v]._replace(is_firm=True) for v in visits if v in last.dockings}
        last = last._replace(dockings={**last.dockings, **firm})
        on_duty = len(self._roster.on_duty(now / 1000, (now + _FOCUS) / 1000))
        work = _WORK_FOR_A_SPOTTER * max(on_duty, 4)
        search = _Search(last, kept, imminent, self._costs.change, work)
        return self._decide(*self._next_hours(now, last, on_duty), search)

    def plan_whole_day(
        self,
        now: int,
        near: Intentions,
        ordered: Mapping[int, str],
        brought_forward: Mapping[int, int],
    ) -> Decision:
        """Plans every job, and keeps to a plan of the next hours."""
        day, records = self._ledger.day, self._ledger.records
        jobs = list(self._ledger.standing_jobs())
        dockings = {number: one._replace(is_firm=True) for number, one in near.dockings.items()}
        # A live load whose time passed without a plan or a report has no known door.
        visits = [
            number
            for number, visit in enumerate(day.visits)
            if number in dockings
            or visit.load == ABSENT
            or records[visit.load].door != ABSENT
            or max(visit.begin, records[visit.load].can_start or UNSET) + visit.stay > now
        ]
        snapshot = Snapshot(self._forecast, now, jobs, visits, dockings, 0, brought_forward)
        outset = self._outset(snapshot, self._roster.spotters, now, near)
        # Overtime outweighs any cost of change, but must not take an order from its spotter.
        pins = {snapshot.position[job]: name for job, name in ordered.items()}
        outset = outset._replace(pins={**outset.pins, **pins})
        cost = prohibitive_change_cost(day.mean_weight)
        return self._decide(snapshot, outset, _Search(near, near.routes, near.routes, cost))

    def _catch_up(self) -> None:
        changed = self._ledger.take_changed()
        self._forecast.learn(changed)
        self._agenda.update(changed)

    def _next_hours(self, now: int, last: Intentions, on_duty: int) -> tuple[Snapshot, Outset]:
        """Each spotter gets a next job, however far off, and a backlog is taken in parts."""
        visits, roster = self._ledger.day.visits, self._roster
        fewest, most = 8 + 2 * on_duty, 40 + 10 * on_duty
        loads = [
            number
            for number, docking in last.dockings.items()
            if visits[number].load != ABSENT and docking.time + visits[number].stay > now
        ]
        room = 0  # for jobs that have to wait, which are to crowd out no others
        while True:
            window = self._agenda.window(now, fewest + room, most + room, loads)
            spotters = roster.needed_for(window.jobs, now / 1000, window.horizon / 1000)
            jobs = [*roster.recent_work(spotters, now / 1000), *window.jobs]
            snapshot = Snapshot(
                self._forecast, now, jobs, window.visits, last.dockings, self.margin
            )
            outset = self._outset(snapshot, spotters, now, last)
            outset = outset._replace(past=outset.past._replace(places=roster.places(spotters)))
            waiting = len(outset.held.reasons)
            has_enough = (
                len(window.jobs) - waiting >= fewest // 2 or len(window.jobs) < fewest + room
            )
            if has_enough or waiting <= room or not outset.has_spotters():
                return snapshot, outset
            room = 2 * waiting

    def _outset(
        self, snapshot: Snapshot, spotters: Sequence[Spotter], now: int, last: Intentions
    ) -> Outset:
        ledger, roster = self._ledger, self._roster
        workers = {job: ledger.records[snapshot.jobs[job]].spotter for job in snapshot.begun}
        crew = roster.crew(spotters, now / 1000, last.break_starts, None in workers.values())
        begun = {job: name or roster.nobody for job, name in workers.items()}
        past = past_of(snapshot.problem, crew, begun)
        unfit = dict.fromkeys(snapshot.doors.unfit, "it is pinned to a door that does not fit it")
        held = HeldBack(unfit, ledger.doors_out())
        return Outset(
            snapshot.problem, crew, past, now / 1000, snapshot.pins, held
        ).with_all_held_back()

    def _decide(self, snapshot: Snapshot, outset: Outset, search: _Search) -> Decision:
        outcome = plan_with_leeway(outset, Leeway.OVERTIME, partial(self._plan, snapshot, search))
        return Decision(snapshot, outcome, intentions_of(snapshot, outcome, search.last))

    def _plan(
        self, snapshot: Snapshot, search: _Search, situation: Situation, leeway: Leeway
    ) -> Plan:
        problem = situation.problem
        rules = link_rules(problem, situation.spotters, pinned=situation.pins, keeps_times=False)
        rules = replace(rules, forbidden=situation.barred_links())
        # The core counts a change of door at the mean weight of the jobs that it is given.
        scale = self._ledger.day.mean_weight / problem.weight.mean() if len(problem) else 1.0
        door_change = min(self._costs.door_change * scale, 1e12)
        goal = objective_for(LEAST_LATE, rules).with_door_change_cost(door_change)
        old = _old_plan(snapshot, search, situation)._replace(overtime=leeway is Leeway.OVERTIME)
        amount = _WHOLE_DAY_EFFORT
        if search.work is not None:
            amount = min(search.work / max(len(old.focus), 1), _MOST_EFFORT)
        effort = Effort(amount, seed=len(self._ledger.events))
        return best_plan(Request(rules, goal, Watch(), leeway is Leeway.LEAVE_OUT, effort, old))


def _old_plan(snapshot: Snapshot, search: _Search, situation: Situation) -> OldPlan:
    ahead = {snapshot.jobs[job]: position for position, job in enumerate(situation.jobs.tolist())}
    names, count = [spotter.name for spotter in situation.spotters], len(ahead)
    route_of, sources = [NONE] * count, [FIRST] * count
    for number, name in enumerate(names):
        before = count + number
        for job in (ahead[job] for job in search.kept.get(name, ()) if job in ahead):
            route_of[job] = number
        for job in (ahead[job] for job in search.leading.get(name, ()) if job in ahead):
            sources[job], before = before, job
    focus = list(range(count))
    if search.work is not None:
        is_near = in_millis(situation.problem).earliest <= round(1000 * situation.now) + _FOCUS
        focus = np.flatnonzero(is_near).tolist() or focus
    return OldPlan(
        routes=[
            [ahead[j] for j in search.last.routes.get(name, ()) if j in ahead] for name in names
        ],
        break_starts_ms=[[round(1000 * at) for at, _ in own] for own in situation.breaks_ahead()],
        route_of_job=route_of,
        change_cost=search.change_cost,
        sources=np.array(sources, np.int64),
        stability=search.change_cost,
        focus=focus,
    )
