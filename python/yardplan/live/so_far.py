"""Turns what an export and a log of events say into arguments of `replan`, and back."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from yardplan.live.as_planned import jobs_under_way
from yardplan.live.booked import BookedDay
from yardplan.live.events import Event, assuming, is_by_status
from yardplan.live.expectations import Outlook, due, soonest_start
from yardplan.live.export import Export
from yardplan.live.ledger import Ledger
from yardplan.live.snapshot import Snapshot
from yardplan.model import InputError, Plan, fleet_for, in_millis, moment, progress_of
from yardplan.model.faults import first_few, option
from yardplan.solving import Replan
from yardplan.solving.replanning.carried_doors import at_old_doors
from yardplan.solving.replanning.carried_plan import NONE, CarriedPlan
from yardplan.solving.replanning.crew import CrewChange, checked_pins, crew_of, revised
from yardplan.terminal.day import Day, SoFar

_SAME_TIME = 1000  # milliseconds; a file may round a time that it got from the plan


def so_far(export: Export, plan: Plan, now: Any, change: CrewChange, log: Any) -> SoFar:
    """The arguments are those of `Day.so_far`. `log` is None if there is none."""
    if not isinstance(plan, Plan):
        raise InputError(f"plan must be a Plan, not {type(plan).__name__}")
    now, problem = moment("now", now), at_old_doors(plan, export.day.problem)
    if log is not None or export.tells_progress:
        reported = _Reported(export, CarriedPlan(plan, problem), now, change)
        if log is not None or export.is_news or not reported.is_in_the_plan():
            return reported.concluded(log)
    return SoFar(export.with_real_lengths(problem), export.day)


class _Reported(SoFar):
    """A ledger of the reports. The old plan fills in what they leave open."""

    def __init__(self, export: Export, old: CarriedPlan, now: float, change: CrewChange) -> None:
        super().__init__(old.day, export.day)
        self._export, self._old, self._change = export, old, change
        self._now, self._now_ms = now, round(1000 * now)
        self._crew = crew = revised(crew_of(old), change, old, now)
        self._progress = progress_of(old.plan)
        self._untimed: set[str] = set()
        self._logged_until = -np.inf
        places = fleet_for(old.day, crew.spotters).places.tolist()
        pins = checked_pins(crew, old.day, export.day.pinned) or old.pins()
        day = BookedDay(old.day, export.words)
        self._ledger = Ledger(day, dict(zip(crew.names, places, strict=True)), pins)
        planned = np.where(old.is_rescheduled, in_millis(old.day).start, old.starts) / 1000
        for event in export.events(crew.names, now, planned.item):
            self._report(event)

    def is_in_the_plan(self) -> bool:
        """Whether a plan's own file has only the real times that it was revised with."""
        known = set(self._old.carried(self._progress.begun if self._progress else ()))
        return all(
            job in known
            and (name in self._untimed or abs(self._ledger.times(job)[0] - start) < _SAME_TIME)
            for job, (name, start) in enumerate(
                zip(self._old.day.ids, self._old.starts, strict=True)
            )
            if self._ledger.records[job].is_begun
        )

    def concluded(self, log: Any) -> _Reported:
        """Takes the log, and works out the attributes."""
        if log is not None:
            self._export.feed(log, self._report_from_log)
            if self._logged_until > self._now:
                self._export.note(
                    f"The log goes on past {option('now')}, until "
                    f"{self._export.words.when(self._logged_until)}. All its events count."
                )
        tells_progress = self._export.tells_progress or any(
            event.kind in ("started", "done") for event in self._ledger.events
        )
        self._take_snapshot()
        if tells_progress and log is None:  # a log says when a driver sets off
            self._add_jobs_under_way()
        if tells_progress:
            self.begun = {self.problem.ids[job]: name for job, name in self._spotters().items()}
            self._note_surprises()
        if log is not None:
            self.day, self.arguments = self._day(), self._arguments()
        return self

    def as_booked(self, result: Replan) -> Replan:
        if progress_of(result.plan) is None:
            return result
        # An overlap of times that were only assumed is no slip of the user's.
        overlaps = tuple(pair for pair in result.overlaps if self._untimed.isdisjoint(pair))
        return replace(result, plan=self._snapshot.on_record(result.plan), overlaps=overlaps)

    def _report(self, event: Event) -> None:
        if event.kind in ("started", "done"):
            is_untimed = is_by_status(event) and (
                event.kind == "started" or event.fields["job"] in self._untimed
            )
            if is_untimed:
                self._untimed.add(event.fields["job"])
            elif not is_by_status(event):
                self._untimed.discard(event.fields["job"])
            if name := self._planned_spotters.get(event.fields["job"]):
                event = assuming(event, {"spotter": name})
        self._ledger.add(event)

    def _report_from_log(self, event: Event) -> None:
        """A plan that was revised with this log has the added jobs, and lacks the cancelled."""
        try:
            self._report(event)
            self._logged_until = max(self._logged_until, self._export.words.seconds("at", event.at))
        except InputError:
            progress = None if self._export.is_news else self._progress
            if progress is None or self._export.words.seconds("at", event.at) > progress.now:
                raise
            self._export.note(
                "Some events from before the plan's last revision do not fit its jobs, as those "
                "that added or cancelled one. They are taken to be in the plan already."
            )

    @cached_property
    def _planned_spotters(self) -> dict[str, str]:
        names, routes = self._crew.names, self._old.route_of.tolist()
        return {
            job: names[n] for job, n in zip(self._old.day.ids, routes, strict=True) if n != NONE
        }

    def _take_snapshot(self) -> None:
        jobs, visits = list(self._ledger.standing_jobs()), range(len(self._ledger.day.visits))
        outlook, sooner = Outlook(self._ledger), self._early_pulls()
        self._snapshot = Snapshot(outlook, self._now_ms, jobs, visits, brought_forward=sooner)
        self.problem = self._snapshot.problem

    def _early_pulls(self) -> dict[int, int]:
        """A trailer that is ready early is pulled early, as far as its spotter was to be idle."""
        ledger, plan, found = self._ledger, self._old.plan, dict[int, int]()
        for old, name in enumerate(plan.problem.ids):
            if not ledger.day.has_job(name) or np.isnan(plan.starts[old]):
                continue
            record = ledger.records[job := ledger.day.job_named(name)]
            if ledger.day.is_move_out(job) and record.is_to_do and record.ready_at is not None:
                free = max(plan.starts[old] - plan.buffers[old], self._now + plan.drives[old])
                start = max(soonest_start(ledger, job), round(1000 * free))
                found |= {job: start} if start < due(ledger, job) else {}
        return found

    def _spotters(self) -> dict[int, str]:
        """Who began each begun job of the problem."""
        snapshot, ids, found = self._snapshot, self.problem.ids, {}
        for job in snapshot.begun:
            reported = self._ledger.records[snapshot.jobs[job]].spotter
            found[job] = reported or self._planned_spotters.get(ids[job], "")
        if unclaimed := [repr(ids[job]) for job, name in found.items() if not name]:
            raise InputError(
                f"{self._export.name}: the plan has no spotter for {first_few(unclaimed)}, which "
                "the file says has begun; name the spotter in a column 'spotter'"
            )
        return found

    def _add_jobs_under_way(self) -> None:
        old = self._old
        shown_by = self._export.shown_by(old.starts, old.ends)
        found = jobs_under_way(old, self._crew, self.problem, self._spotters(), shown_by, self._now)
        for job, name in found.items():
            start = old.starts.item(job) / 1000
            self._ledger.add(
                Event("started", start, job=old.day.ids[job], spotter=name, when=start)
            )
            self._untimed.add(old.day.ids[job])
        if found:
            self._take_snapshot()

    def _note_surprises(self) -> None:
        old, records = self._old, self._ledger.records
        is_due = np.maximum(old.ends, in_millis(old.day).end) < self._now_ms
        overdue = [
            j for j in np.flatnonzero(is_due & (old.route_of != NONE)) if records[j].is_to_do
        ]
        future = [j for j, record in enumerate(records) if (record.end or -np.inf) > self._now_ms]
        for jobs, text in (
            (overdue, "Still to do, though due to be over, for want of a real start"),
            (future, f"Taken as they stand, though their real end is after {option('now')}"),
        ):
            if ids := [repr(self._ledger.day.jobs[job].id) for job in jobs]:
                count = f"{len(ids):,} job{'s' * (len(ids) > 1)}"
                self._export.note(f"{text}: {count} ({first_few(ids)}).")

    def _day(self) -> Day:
        booked = self._snapshot.as_booked(self.problem, in_millis(self.problem).start)
        return self._export.day_of(self._ledger.jobs_as_they_are(), booked, self._snapshot.pins)

    def _arguments(self) -> dict[str, Any]:
        """What the caller says of a spotter now comes after what the log says."""
        ledger, out, given = self._ledger, self._ledger.spotters_out(), self._change
        said = {
            ledger.spotter_named(str(n)) for n in (*given.out_of_service, *given.back_in_service)
        }
        revised_at = round(1000 * self._progress.now) if self._progress else -np.inf
        back = {
            name
            for name, since in ledger.spotters_back().items()
            if since >= revised_at or name in self._crew.out_of_service
        }
        return {
            "out_of_service": [*given.out_of_service, *sorted(out - said)],
            "back_in_service": [*given.back_in_service, *sorted(back - said)],
            "closed_doors": [ledger.day.doors[door].name for door in sorted(ledger.doors_out())],
            "pinned": self._snapshot.pins,
            "best_effort": True,
        }
