"""Who works in the next hours, and what each has done so far. Times are seconds."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from yardplan.live.ledger import Ledger
from yardplan.model import Break, Spotter
from yardplan.solving.replanning.crew import Crew
from yardplan.solving.replanning.situation import able_spotters


class Roster:
    """A day's spotters.

    Attributes:
        nobody: The name under which work is kept that no report gives to a spotter.
    """

    def __init__(self, spotters: Sequence[Spotter], is_named: bool, ledger: Ledger) -> None:
        self.spotters, self._is_named, self._ledger = tuple(spotters), is_named, ledger
        self._begins = np.array(
            [-np.inf if s.available is None else s.available for s in spotters], float
        )
        self._ends = np.array([np.inf if s.until is None else s.until for s in spotters], float)
        self._numbers = {spotter.name: number for number, spotter in enumerate(spotters)}
        self.nobody = "unknown"
        while self.nobody in self._numbers:
            self.nobody += "?"

    def on_duty(self, now: float, until: float) -> list[int]:
        """The positions of those whose shifts meet this time."""
        return list(np.flatnonzero((self._begins <= until) & (self._ends > now)).tolist())

    def needed_for(self, jobs: Iterable[int], now: float, until: float) -> list[Spotter]:
        """Those on duty, and of those that may do each job the next to come or the last to go."""
        chosen, ledger = set(self.on_duty(now, until)), self._ledger
        demands = ((ledger.day.jobs[j].needs, ledger.records[j].pinned_spotter) for j in jobs)
        out = ledger.spotters_out()
        for needs, pin in dict.fromkeys(demands) if len(chosen) < len(self.spotters) else ():
            chosen.update([] if pin is None else [self._numbers[pin]])
            able = able_spotters(self.spotters, out, needs, pin)
            begins, ends = self._begins[able], self._ends[able]
            is_last = ends == ends.max(initial=-np.inf)
            is_next = (begins > until) & (
                begins == begins.min(initial=np.inf, where=begins > until)
            )
            chosen.update(np.array(able, int)[is_next if is_next.any() else is_last].tolist())
        return [self.spotters[number] for number in sorted(chosen)]

    def recent_work(self, spotters: Iterable[Spotter], now: float) -> list[int]:
        """The begun jobs that tell where these spotters are, and which breaks they have had."""
        work = []
        for spotter in spotters:
            since = min([now, *(pause.earliest for pause in spotter.breaks)])
            work += self._ledger.work_of(spotter.name, round(1000 * since))
        return work

    def places(self, spotters: Iterable[Spotter]) -> dict[str, int]:
        """Where those are that have broken down or come back since their last jobs."""
        found = ((spotter.name, self._ledger.place_of(spotter.name)) for spotter in spotters)
        return {name: place for name, place in found if place is not None}

    def crew(
        self,
        spotters: Sequence[Spotter],
        now: float,
        break_starts: Mapping[str, Sequence[float]],
        with_nobody: bool,
    ) -> Crew:
        """These spotters as they stand, given when they were last planned to take their breaks."""
        members = (*spotters, Spotter(self.nobody)) if with_nobody else tuple(spotters)
        starts = tuple(
            tuple(break_starts.get(one.name) or (_unplanned(pause, now) for pause in one.breaks))
            for one in members
        )
        out = frozenset((*self._ledger.spotters_out(), self.nobody))
        return Crew(members, self._is_named, out, starts)


def _unplanned(pause: Break, now: float) -> float | None:
    """A break whose time was over before any plan had it is taken to have been had."""
    return pause.earliest if pause.latest < now else None
