"""An export's real times and statuses, as the events that they stand for."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.jobs.statuses import states_of
from yardplan.live.events import BY_STATUS, Event, assuming


def events_so_far(
    loaded: LoadedDay,
    now: float,
    assumed_start: Callable[[int], float] | None = None,
    *,
    expected_at: float | None = None,
) -> list[Event]:
    """What the file says has happened by `now`, in order of time. The events have no ids.

    A move with a real end and no start gives only a `done`. Any other that has begun gives a
    `started`, and a `done` once it is over. Both name the row's spotter as it is written.

    Args:
        loaded: The export.
        now: When its statuses held.
        assumed_start: Gives the start of the job at a position, if it has only a status; by
            default the booked one. That is brought forward as far as `now` and its move out need.
        expected_at: When a trailer that has not arrived is expected at the soonest; by default
            `now`. Its `expected` event is never for a time before it could start anyway.
    """
    events = [
        *_moves(loaded, now, assumed_start or loaded.problem.start.item),
        *_readiness(loaded, now, now if expected_at is None else expected_at),
    ]
    return sorted(events, key=lambda event: event.at)


def arrival_events(loaded: LoadedDay) -> list[Event]:
    """A `ready` for each job whose row says when its truck arrived, or when it could start.

    Such columns may hold estimates, so these are for looking back, and not for giving orders.
    """
    problem, times = loaded.problem, loaded.timeline.times
    unknown = np.full(len(problem), np.nan)
    # The reader has settled to which jobs the column of earliest starts applies.
    is_stated = np.abs(times.get("earliest", unknown) - problem.earliest) < 0.001
    ready = np.where(is_stated, problem.earliest, np.nan)
    inbound = [truck.inbound for truck in loaded.trucks or ()]
    ready[inbound] = np.fmax(ready, times.get("arrival", unknown))[inbound]
    jobs = np.flatnonzero(np.isfinite(ready)).tolist()
    return [Event("ready", ready[job], job=problem.ids[job]) for job in jobs]


def _moves(loaded: LoadedDay, now: float, assumed_start: Callable[[int], float]) -> Iterator[Event]:
    if (actuals := loaded.actuals) is None:
        return
    problem, spotters = loaded.problem, loaded.table.texts_or_blanks("spotter")
    lengths, tells_ends = problem.end - problem.start, actuals.done.any()
    move_out = dict(loaded.derived_moves())
    pulls = set(move_out.values())
    move_out |= {truck.inbound: truck.outbound for truck in loaded.trucks or ()}

    def start_of(job: int) -> float:
        if not math.isnan(real := actuals.start.item(job)):
            return float(real)
        if not math.isnan(end := actuals.end.item(job)):
            return float(end - lengths[job])
        is_pulled = job in move_out and actuals.begun[move_out[job]]
        over_by = min(now, start_of(move_out[job])) if is_pulled else now
        return float(min(assumed_start(job), over_by - lengths[job] * actuals.done[job]))

    for job in np.flatnonzero(actuals.begun).tolist():
        names = {"job": problem.ids[job], "spotter": spotters[job] or None}
        has_start, has_end = np.isfinite([actuals.start[job], actuals.end[job]])
        start = round(start_of(job), 3)
        if has_start or not has_end:
            started = Event("started", start, when=start, **names)
            yield started if has_start else assuming(started, BY_STATUS)
        end = round(start + lengths[job], 3)
        # An appointment's row ends as its trailer leaves, so it never shows that move's end.
        is_silent = not tells_ends or (job in pulls and has_start)
        if has_end:
            yield Event("done", actuals.end[job], **names)
        elif actuals.done[job] or (is_silent and end <= now):
            yield assuming(Event("done", max(start, min(end, now)), **names), BY_STATUS)


def _readiness(loaded: LoadedDay, now: float, expected_at: float) -> Iterator[Event]:
    """An appointment's status is about one of its moves: the one that it holds back or frees."""
    problem, states = loaded.problem, states_of(loaded.table)
    pairs = loaded.derived_moves()
    ready = {job for job, state in enumerate(states) if state == "ready to pull"}
    ready |= {move_out for move_in, move_out in pairs if move_in in ready}
    ready -= {truck.inbound for truck in loaded.trucks or ()} | {move_in for move_in, _ in pairs}
    pulls = {move_out for _, move_out in pairs}
    for job, name in enumerate(problem.ids):
        if loaded.actuals is not None and loaded.actuals.begun[job]:
            continue
        if job in ready:
            yield assuming(Event("ready", now, job=name), BY_STATUS)
        elif states[job] == "not arrived" and job not in pulls:
            when = max(expected_at, problem.earliest.item(job))
            yield assuming(Event("expected", now, job=name, when=when), BY_STATUS)
