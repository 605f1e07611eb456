"""A day that is run on events."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from yardplan.live.alerts import alerts_of
from yardplan.live.booked import BookedDay
from yardplan.live.crew import Roster
from yardplan.live.dispatch import Costs, Decision, Dispatcher
from yardplan.live.door_turns import Docking
from yardplan.live.events import Event, Time, assuming, checked_time
from yardplan.live.expectations import due
from yardplan.live.export import export_of
from yardplan.live.forecast import Forecast
from yardplan.live.intentions import Intentions
from yardplan.live.ledger import Ledger
from yardplan.live.orders import Order, OrderDesk, Told
from yardplan.model import (
    MAX_SPOTTERS,
    InputError,
    Plan,
    Problem,
    Spotter,
    fleet_for,
    in_millis,
    real_number,
    shown,
    with_pins,
)
from yardplan.model.plan import with_made_for
from yardplan.model.problem import problem_of
from yardplan.model.rules.appointments import ABSENT, GAP, INFERRED
from yardplan.model.rules.doors import USUAL_DOOR_CHANGE_COST
from yardplan.model.rules.guesses import settled
from yardplan.solving.objectives import LEAST_LATE
from yardplan.solving.replanning.plan_ahead import checked_change_cost, finite_change_cost
from yardplan.solving.replanning.whole_day import with_its_past
from yardplan.terminal import Day

_USUAL_CHANGE_COST = 30.0  # seconds of lateness, for a job of the mean weight
_FRESH = 60_000  # milliseconds for which orders stand, if nothing happens and none falls due


class _Turn(NamedTuple):
    """One call of `orders`: its time in milliseconds, how many events it knew, and its result."""

    now: int
    events: int
    decision: Decision
    told: Mapping[str, Told]


class LiveDay:
    """A day that takes events as they happen, and gives each driver the next order.

    Bookings, plans and real times are kept apart. What has happened follows from the log of events
    alone, in whatever order they came. The same reports and calls give the same orders.

    Args:
        day: A Day from `read_day`, or a Problem. If it chooses its doors, so do the orders.
            Otherwise each trailer keeps its door, though one that is late loses its turn there.
            The real times and statuses in its file are the first events. A trailer that has
            "not arrived" gets no order before its `ready` event.
        spotters: A count, or the roster.
        await_ready: No order is given for a job before its `ready` event. Such a job is still
            planned for, at the time that its booking and the day so far suggest.
        door_change_cost: As in `solve`.
        change_cost: What it costs to give an order to another spotter, in seconds of lateness at a
            weight of 1. For one that is due within 2.5 minutes, another door and another job before
            it cost as much. By default it is 30 s at the day's mean weight.

    Raises:
        InputError: An argument is malformed.

    Examples:
        >>> import yardplan as yp
        >>> jobs = {"id": ["a", "b"], "start": ["08:00", "08:10"], "end": ["08:05", "08:15"]}
        >>> live = LiveDay(yp.read_day(jobs, travel="1min"), [Spotter("Ann")])
        >>> live.orders("07:50")["Ann"].job
        'a'
        >>> live.report(Event("expected", "07:55", job="a", when="08:30"))
        True
        >>> live.orders("07:55")["Ann"].job
        'b'
    """

    def __init__(
        self,
        day: Day | Problem,
        spotters: int | Sequence[Spotter],
        await_ready: bool = False,
        door_change_cost: float = USUAL_DOOR_CHANGE_COST,
        change_cost: float | None = None,
    ) -> None:
        if not isinstance(day, Day | Problem):
            raise InputError(f"day must be a Day or a Problem, not {shown(day)}")
        day = Day(day) if isinstance(day, Problem) else day
        fleet = with_pins(fleet_for(day.problem, spotters), day.problem, day.pinned)
        if fleet.size > MAX_SPOTTERS:
            raise InputError(f"a LiveDay takes up to {MAX_SPOTTERS:,} spotters, not {fleet.size:,}")
        crew = fleet.named or [Spotter(fleet.name_of(number)) for number in range(fleet.size)]
        problem = _one_trailer_at_a_time(settled(day.problem, fleet.named, fixed_times=False))
        self._export = export_of(day)
        booked = BookedDay(problem, self._export.words)
        places = fleet.places.tolist() or [ABSENT] * len(crew)
        self._ledger = Ledger(
            booked,
            {spotter.name: place for spotter, place in zip(crew, places, strict=True)},
            {job: fleet.name_of(number) for job, number in fleet.pins},
        )
        costs = Costs(
            finite_change_cost(
                checked_change_cost(change_cost), _USUAL_CHANGE_COST, booked.mean_weight
            ),
            real_number("door_change_cost", door_change_cost, least=0, most=1e12),
        )
        self._forecast = Forecast(self._ledger, bool(await_ready))
        roster = Roster(crew, fleet.named is not None, self._ledger)
        self._dispatcher = Dispatcher(self._forecast, roster, costs)
        self._last: _Turn | None = None
        self._preview: _Turn | None = None
        self._plan: tuple[_Turn, Plan] | None = None
        self._ordered: dict[str, dict[str, str]] = {}  # by job: the spotter and door it last had
        self._live_loads: dict[int, Docking] = {}  # by visit: as each was last planned
        for event in self._export.events(list(self._ledger.spotters)):
            # With an id, it counts once if this log is given to the same day again.
            name = f"export/{event.kind}/{event.fields['job']}"
            self._ledger.add(
                assuming(Event(event.kind, event.at, name, **event.fields), event.assumed)
            )

    def report(self, event: Event) -> bool:
        """Records an event, and plans nothing.

        Where a `started` or a `done` names no spotter or no door, those of the job's order count.

        Returns:
            Whether it was new. One that repeats the id and the fields of another is not.

        Raises:
            InputError: It names an unknown job, spotter, door, place or event, or has the id of a
                different event. Nothing has then changed.
        """
        if not isinstance(event, Event):
            raise InputError(f"event must be an Event, not {shown(event)}")
        if event.kind in ("started", "done") and event.fields["job"] in self._ordered:
            ordered = self._ordered[event.fields["job"]]
            event = assuming(
                event, {k: name for k, name in ordered.items() if k not in event.fields}
            )
        return self._ledger.add(event)

    def orders(self, now: Time) -> dict[str, Order]:
        """Plans the next hours, once for all the events since the last call.

        Call it after events, and about once a minute without any, since silence is news too. A
        trailer is sent to a door only if that is free, or its trailer's move out has begun.

        Args:
            now: The time, in any form that an event's `at` may have.

        Returns:
            The next order by spotter's name, for those who have one. For a spotter that is on a
            job, it is the order after that job.
        """
        time = round(1000 * self._ledger.day.words.seconds("now", checked_time("now", now)))
        if (turn := self._last) is None or not self._still_stands(turn, time):
            self._last = turn = self._turn_at(time)
            self._remember(turn)
        return {name: told.order for name, told in turn.told.items()}

    @property
    def events(self) -> tuple[Event, ...]:
        """The log, in the order of reporting and without repeats."""
        return tuple(self._ledger.events)

    @property
    def warnings(self) -> tuple[str, ...]:
        """A sentence for each job of the next hours that has to wait, and for overtime.

        So is each trailer that the reports put where it should not be.
        """
        now, _, decision, _ = self._current()
        return (*alerts_of(self._ledger, decision.snapshot, now), *decision.outcome.warnings())

    @property
    def plan(self) -> Plan:
        """The whole day: begun jobs at their real times, then the orders, then all the rest.

        Its jobs are due as booked, so its lateness is the day's. Cancelled jobs are not in it,
        added ones come last, and those that have to wait are left out. It is made when it is first
        asked for, in a time that grows with the file, and has no bearing on later orders.
        """
        turn = self._current()
        if self._plan is None or self._plan[0] is not turn:
            self._plan = turn, self._whole_day(turn)
        return self._plan[1]

    @property
    def day(self) -> Day:
        """The day of `plan`, with a row for each of its jobs, as `write_plan` takes it."""
        plan = self.plan
        return self._export.day_of(self._ledger.jobs_as_they_are(), plan.problem, plan.pinned)

    def __repr__(self) -> str:
        return (
            f"LiveDay({len(self._ledger.standing_jobs())} jobs, {len(self._ledger.events)} events)"
        )

    def _still_stands(self, turn: _Turn, now: int) -> bool:
        is_fresh = turn.events == len(self._ledger.events) and 0 <= now - turn.now < _FRESH
        return is_fresh and all(now <= round(1000 * t.order.leave_by) for t in turn.told.values())

    def _turn_at(self, now: int) -> _Turn:
        last = self._last.decision.intentions if self._last else Intentions()
        standing = self._last.told.items() if self._last else ()
        before = {name: (job, round(1000 * order.leave_by)) for name, (job, order) in standing}
        decision = self._dispatcher.plan_next_hours(now, last, before)
        told = OrderDesk(decision, self._forecast, now, self._dispatcher.margin).orders()
        return _Turn(now, len(self._ledger.events), decision, told)

    def _remember(self, turn: _Turn) -> None:
        day = self._ledger.day
        for name, (job, order) in turn.told.items():
            has_choice = day.choice and day.is_move_in(job)
            self._ordered[order.job] = {"spotter": name} | (
                {"door": order.door} if has_choice else {}
            )
        for number, docking in turn.decision.intentions.dockings.items():
            if (load := day.visits[number].load) != ABSENT:
                self._live_loads[number] = docking
                self._ordered[day.jobs[load].id] = {"door": day.doors[docking.door].name}

    def _current(self) -> _Turn:
        """The last call of `orders`. After more events, what a call at the latest would give."""
        events = len(self._ledger.events)
        if self._last and self._last.events == events:
            return self._last
        if self._preview is None or self._preview.events != events:
            begins = self._last.now if self._last else self._ledger.day.table.horizon
            self._preview = self._turn_at(max(begins, self._ledger.latest))
        return self._preview

    def _whole_day(self, turn: _Turn) -> Plan:
        near = turn.decision.intentions
        near = near._replace(dockings={**self._live_loads, **near.dockings})
        starts = {job: round(1000 * order.start) for job, order in turn.told.values()}
        sooner = {
            job: start
            for job, start in starts.items()
            if self._ledger.day.is_move_out(job) and start < due(self._ledger, job)
        }
        ordered = {told.job: name for name, told in turn.told.items()}
        decision = self._dispatcher.plan_whole_day(turn.now, near, ordered, sooner)
        snapshot, (situation, rest, _), _ = decision
        plan = with_its_past(situation, rest, snapshot.pins, at_own_times=False)
        return with_made_for(snapshot.on_record(plan), LEAST_LATE)


def _one_trailer_at_a_time(problem: Problem) -> Problem:
    """Bookings may overlap at a door, or be only inferred. Real trailers still take turns."""
    table = in_millis(problem)
    rows = table.bookings.rows.copy()
    rows[:, GAP], rows[:, INFERRED] = rows[:, GAP].clip(0), 0
    bookings = table.bookings.with_rows(rows)._replace(given=table.bookings.given)
    return problem_of(table._replace(bookings=bookings))
