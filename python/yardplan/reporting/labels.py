"""Times as the user's file writes them, with the date only where it is needed."""

from dataclasses import replace

from yardplan.files import Clock, DateClock
from yardplan.model import Problem

_DAY = 86_400


class Times:
    """Writes the times of one problem."""

    def __init__(self, clock: Clock, problem: Problem) -> None:
        self._clock = self._brief = clock
        is_one_day = not len(problem) or problem.end.max() - problem.start.min() < _DAY
        if isinstance(clock, DateClock) and is_one_day:
            self._brief = replace(clock, pattern="", style=clock.style._replace(joiner=""))

    def brief(self, seconds: float) -> str:
        """For a cell of a list: no date, if the time of day can mean only one moment."""
        return self._brief.format(seconds)

    def span(self, first: float, last: float) -> str:
        """For example "2025-03-14 06:00 to 14:30"."""
        return f"{self._clock.format(first)} to {self.brief(last)}"

    def tick(self, seconds: float) -> str:
        """For an axis, which shows the date at midnight."""
        text = self._clock.short(seconds)
        if isinstance(self._clock, DateClock) and text == "00:00":
            return f"{self._clock.local(seconds):%d %b}"
        return text
