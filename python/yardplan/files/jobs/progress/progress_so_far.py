"""Turns the real times and the status in a jobs file into arguments of `replan`, and back."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yardplan.files.cells import folded
from yardplan.files.findings import counted, first_few, quoted
from yardplan.files.jobs.actuals import Actuals
from yardplan.files.jobs.loaded_day import LoadedDay, with_real_lengths
from yardplan.live.as_planned import jobs_under_way
from yardplan.model import Floats, Integers, Plan, Problem, in_millis, progress_of
from yardplan.model.arguments import millis
from yardplan.model.faults import option
from yardplan.model.plan import made_for, with_made_for
from yardplan.model.under_way import plan_under_way
from yardplan.solving import Replan
from yardplan.solving.replanning.carried_doors import at_old_doors, with_doors_ahead
from yardplan.solving.replanning.carried_plan import NONE, CarriedPlan
from yardplan.solving.replanning.crew import Crew, CrewChange, crew_of, revised
from yardplan.solving.replanning.situation import at_times
from yardplan.terminal.day import SoFar


class ProgressSoFar(SoFar):
    """What a jobs file says has happened. The arguments are those of `Day.so_far`."""

    def __init__(self, loaded: LoadedDay, plan: Plan, now: float, *crew_change: Any) -> None:
        loaded = replace(loaded, problem=at_old_doors(plan, loaded.problem))
        self._as_booked = with_real_lengths(loaded)
        self._untimed: set[str] = set()
        super().__init__(self._as_booked)
        if loaded.actuals is None:
            return
        old = CarriedPlan(plan, self._as_booked)
        starts = _real_starts(loaded, loaded.actuals, old, round(now * 1000))
        if loaded.is_update or not _is_remembered(loaded.actuals, old, starts):
            crew = revised(crew_of(old), CrewChange(*crew_change), old, now)
            self._take_real_times(loaded, loaded.actuals, old, crew, starts, now)

    def _take_real_times(
        self,
        loaded: LoadedDay,
        actuals: Actuals,
        old: CarriedPlan,
        crew: Crew,
        starts: Integers,
        now: float,
    ) -> None:
        now_ms = round(now * 1000)
        jobs = np.flatnonzero(actuals.begun).tolist()
        spotters = _spotters(loaded, jobs, old, crew.names)
        ends = _real_ends(self._as_booked, actuals, starts, spotters, now_ms)
        real = self._at_real_times(list(spotters), starts, ends)
        unshown = jobs_under_way(old, crew, real, spotters, _shown_by(loaded, old), now)
        for job, name in unshown.items():
            spotters[job], starts[job], ends[job] = name, old.starts[job], old.ends[job]

        ids = loaded.problem.ids
        has_begun = np.isin(np.arange(len(ids)), list(spotters))
        self.problem = self._at_real_times(list(spotters), starts, ends)
        self.begun = {ids[job]: name for job, name in spotters.items()}
        is_timed = np.isfinite(actuals.start) | np.isfinite(actuals.end)
        self._untimed = {ids[job] for job in spotters if not is_timed[job]}
        _note_surprises(loaded, actuals.end, has_begun, old, now)

    def _at_real_times(self, begun: list[int], starts: Integers, ends: Integers) -> Problem:
        table = in_millis(self._as_booked)
        has_begun = np.isin(np.arange(len(starts)), begun)
        real, booked = (starts, ends, starts), (table.start, table.end, table.earliest)
        return at_times(self._as_booked, *np.where(has_begun, real, booked))

    def as_booked(self, result: Replan) -> Replan:
        """The result with every job due at its own time, so that past lateness stays on record."""
        plan, progress = result.plan, progress_of(result.plan)
        if self.begun is None or progress is None:
            return result
        booked = plan_under_way(
            with_doors_ahead(self._as_booked, plan.problem, []),
            plan.routes,
            progress,
            starts=plan.starts,
            breaks=plan.breaks,
            names=plan.names,
            left_out=plan.left_out,
            pinned=plan.pinned,
        )
        # An overlap of times that were only assumed is no slip of the user's.
        overlaps = tuple(pair for pair in result.overlaps if self._untimed.isdisjoint(pair))
        return replace(result, plan=with_made_for(booked, made_for(plan)), overlaps=overlaps)


def _appointment_moves(loaded: LoadedDay) -> Integers:
    """The move in and the move out of each row that is an appointment."""
    rows = loaded.table.numbers
    pairs = [(truck.inbound, truck.outbound) for truck in loaded.trucks or ()]
    return np.array([(i, o) for i, o in pairs if rows[i] == rows[o]], np.int64).reshape(-1, 2)


def _shown_by(loaded: LoadedDay, old: CarriedPlan) -> Integers:
    """When the file would first show each job, if it went as planned."""
    if "actual_start" not in loaded.table and "status" not in loaded.table:
        return old.ends
    times, inbound = old.starts.copy(), _appointment_moves(loaded)[:, 0]
    times[inbound] = old.ends[inbound]  # An appointment begins once its trailer is at the door.
    return times


def _real_starts(loaded: LoadedDay, actuals: Actuals, old: CarriedPlan, now: int) -> Integers:
    """A job with only a status began as planned, unless that would be after now."""
    table = in_millis(old.day)
    length = table.end - table.start
    planned = np.where(old.is_rescheduled, table.start, old.starts)
    is_over = actuals.done.copy()
    is_over[_appointment_moves(loaded)[:, 1]] = False  # An appointment ends as its trailer leaves.
    is_known = _remembered_jobs(old) & ~is_over
    latest = np.where(is_known, planned, now - np.where(is_over, length, 0))
    given = np.where(np.isnan(actuals.start), actuals.end - length / 1000, actuals.start)
    return millis(np.where(np.isnan(given), np.minimum(planned, latest) / 1000, given))


def _remembered_jobs(old: CarriedPlan) -> NDArray[np.bool_]:
    progress, has_begun = progress_of(old.plan), np.zeros(len(old.day), bool)
    has_begun[old.carried(progress.begun if progress else ())] = True
    return has_begun


def _is_remembered(actuals: Actuals, old: CarriedPlan, starts: Integers) -> bool:
    """Whether a plan's own file has only the real times that it was revised with."""
    is_as_known = _remembered_jobs(old) & (np.abs(starts - old.starts) < 1000)
    return bool(is_as_known[actuals.begun].all())


def _spotters(
    loaded: LoadedDay, jobs: list[int], old: CarriedPlan, names: tuple[str, ...]
) -> dict[int, str]:
    """Who began each job: the spotter in its row, or else the plan's."""
    table, spelling = loaded.table, {folded(name): name for name in names}
    texts = table.texts_or_blanks("spotter")
    if (
        any(texts)
        and "spotter" not in table.stated
        and spelling.keys().isdisjoint(map(folded, texts))
    ):
        header, texts = quoted(table.header("spotter")), [""] * len(table)
        table.note(f"the column {header} names no spotter, so the plan tells who began each job.")
    spotters, unclaimed = {}, []
    for job in jobs:
        if folded(texts[job]) in spelling:
            spotters[job] = spelling[folded(texts[job])]
        elif texts[job]:
            known = first_few(map(quoted, names))
            table.reject([job], "spotter", f"has begun this job, but is not one of {known}")
        elif old.route_of[job] != NONE:
            spotters[job] = names[old.route_of[job]]
        else:
            unclaimed.append(quoted(loaded.problem.ids[job]))
    if unclaimed:
        loaded.reading.fault(
            f"{loaded.name}: the plan has no spotter for {first_few(unclaimed)}, which the file "
            "says has begun; name the spotter in a column 'spotter'"
        )
    loaded.reading.raise_faults()
    return spotters


def _real_ends(
    problem: Problem, actuals: Actuals, starts: Integers, spotters: dict[int, str], now: int
) -> Integers:
    """If the file marks jobs as done, a job in hand that is not marked lasts until now."""
    table = in_millis(problem)
    ends = starts + (table.end - table.start)
    if actuals.done.any():
        last = {spotters[job]: job for job in sorted(spotters, key=starts.item)}
        in_hand = [job for job in last.values() if not actuals.done[job]]
        ends[in_hand] = np.maximum(ends[in_hand], now)
    return ends


def _note_surprises(
    loaded: LoadedDay, real_ends: Floats, has_begun: NDArray[np.bool_], old: CarriedPlan, now: float
) -> None:
    def listed(jobs: NDArray[np.bool_]) -> str:
        ids = [quoted(loaded.problem.ids[job]) for job in np.flatnonzero(jobs)]
        return f"{counted(len(ids), 'job')} ({first_few(ids)})"

    note = loaded.reading.note
    is_due = np.maximum(old.ends, in_millis(old.day).end) < now * 1000
    if (overdue := is_due & ~has_begun & (old.route_of != NONE)).any():
        note(f"Still to do, though due to be over, for want of a real start: {listed(overdue)}.")
    if (future := real_ends > now).any():
        when = option("now")
        note(f"Taken as they stand, though their real end is after {when}: {listed(future)}.")
