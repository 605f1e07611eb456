"""A jobs file as the source of a live day: what it says has happened, and its rows afterwards."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from yardplan.files.cells import folded
from yardplan.files.findings import first_few, quoted
from yardplan.files.formats.event_log import feed_events
from yardplan.files.jobs.actual_events import events_so_far
from yardplan.files.jobs.file_words import FileWords
from yardplan.files.jobs.lived_rows import with_rows_for
from yardplan.files.jobs.loaded_day import LoadedDay, with_real_lengths
from yardplan.live.booked import Job
from yardplan.live.events import Event, assuming
from yardplan.live.export import Export
from yardplan.live.forecast import PATIENCE
from yardplan.model import Integers, Problem


class FileExport(Export):
    def __init__(self, loaded: LoadedDay) -> None:
        self._loaded, self._words = loaded, FileWords(loaded)
        super().__init__(loaded, self._words)
        self.name, self.is_news = loaded.name, loaded.is_update
        self.tells_progress = loaded.actuals is not None

    def events(
        self,
        spotters: Sequence[str],
        now: float | None = None,
        assumed_start: Callable[[int], float] | None = None,
    ) -> list[Event]:
        now = self._latest_time() if now is None else now
        events = events_so_far(self._loaded, now, assumed_start, expected_at=now + PATIENCE / 1000)
        names = dict(zip(self._loaded.problem.ids, self._spotters_of_rows(spotters), strict=True))
        return [_done_by(event, names[event.fields["job"]]) for event in events]

    def feed(self, log: Any, report: Callable[[Event], object]) -> None:
        feed_events(log, report, self._loaded.reading)

    def shown_by(self, starts: Integers, ends: Integers) -> Integers:
        if "actual_start" not in self._loaded.table and "status" not in self._loaded.table:
            return ends
        times, inbound = starts.copy(), [job for job, _ in self._loaded.derived_moves()]
        times[inbound] = ends[inbound]  # An appointment begins once its trailer is at the door.
        return times

    def note(self, text: str) -> None:
        self._loaded.reading.note(text)

    def with_real_lengths(self, problem: Problem) -> Problem:
        return with_real_lengths(self._loaded, problem)

    def day_of(
        self, jobs: Mapping[int, Job], problem: Problem, pinned: Mapping[int, str]
    ) -> LoadedDay:
        day = with_rows_for(self._loaded, self._words, jobs, problem, pinned)
        return replace(day, trucks=self.trucks_of(jobs, problem))

    def _latest_time(self) -> float:
        """A job that has only a status is taken to have kept its booked times."""
        problem, actuals = self._loaded.problem, self._loaded.actuals
        if actuals is None:
            return problem.horizon_start
        real = np.fmax(actuals.start, actuals.end)
        booked = np.where(actuals.done, problem.end, problem.start)
        times = real[np.isfinite(real)] if np.isfinite(real).any() else booked[actuals.begun]
        return float(times.max(initial=problem.horizon_start))

    def _spotters_of_rows(self, names: Sequence[str]) -> list[str]:
        """Who has begun each job, by its row; "" where that does not say."""
        table, actuals = self._loaded.table, self._loaded.actuals
        texts, spelling = table.texts_or_blanks("spotter"), {folded(name): name for name in names}
        if actuals is None or not any(texts):
            return [""] * len(table)
        if "spotter" not in table.stated and spelling.keys().isdisjoint(map(folded, texts)):
            header = quoted(table.header("spotter"))
            table.note(
                f"the column {header} names no spotter, so the plan tells who began each job."
            )
            return [""] * len(table)
        strangers = [
            j
            for j in np.flatnonzero(actuals.begun).tolist()
            if texts[j] and folded(texts[j]) not in spelling
        ]
        known = first_few(map(quoted, names))
        table.reject(strangers, "spotter", f"has begun this job, but is not one of {known}")
        table.reading.raise_faults()
        return [spelling.get(folded(text), "") for text in texts]


def _done_by(event: Event, spotter: str) -> Event:
    if "spotter" not in event.fields:
        return event
    fields = {**event.fields, "spotter": spotter or None}
    return assuming(Event(event.kind, event.at, **fields), event.assumed)
