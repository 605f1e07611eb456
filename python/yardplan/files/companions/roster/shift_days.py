"""The days on which a roster's shifts fall, and their breaks."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, count

import numpy as np

from yardplan.files.cells import CellError
from yardplan.files.companions.roster.roster_breaks import WrittenBreak
from yardplan.files.companions.roster.roster_cells import RowFaultError
from yardplan.files.companions.roster.roster_rows import WrittenShift
from yardplan.files.companions.roster.wall_times import WallClock, WallTime
from yardplan.files.findings import counted, first_few
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.size_limits import check_limit
from yardplan.files.tables.table import Table
from yardplan.files.units import DAY, HOUR
from yardplan.model import Break
from yardplan.model.faults import option

# Jobs that span no more than this are one day's, though the last may run into the next morning.
_LONGEST_DAY = 30 * HOUR
# A shift without an end that starts up to this long before the first job is that day's.
_LONGEST_LEAD = 6 * HOUR
# A shift that starts up to this long after the last job may still get late work.
_LONGEST_OVERRUN = 6 * HOUR
_MOST_SHIFTS = 200_000
# At most this many breaks of one row are compared here. The model checks them all, but cannot name
# the cell.
_MOST_COMPARED = 100


@dataclass(frozen=True)
class Shift:
    """One stretch of duty, in the seconds of the jobs."""

    written: WrittenShift
    start: float | None
    end: float | None
    breaks: tuple[Break, ...]


def shifts_on_days(table: Table, rows: Sequence[WrittenShift], loaded: LoadedDay) -> list[Shift]:
    """Put each row on its day, or on each of several, and note which were taken."""
    calendar = _Calendar(table, loaded)
    shifts = []
    for written, days in zip(rows, calendar.days_of(rows), strict=True):
        with suppress(RowFaultError):
            shifts += [calendar.shift(written, day) for day in days]
    calendar.write_notes()
    return shifts


def without_other_days(table: Table, shifts: list[Shift], loaded: LoadedDay) -> list[Shift]:
    """Skip the dated shifts that lie well before or after the jobs, as most of a week's do."""
    first, last = loaded.clock.span
    begin = loaded.clock.midnight(first)
    end = max(begin + DAY, last + _LONGEST_OVERRUN)
    other = {
        shift.written.row
        for shift in shifts
        if not loaded.clock.is_plain and shift.written.day is not None
        if shift.start is not None and shift.end is not None
        if shift.end <= begin or shift.start > end
    }
    if other:
        rows = table.row_list(sorted(other))
        table.note(f"skipped {counted(len(other), 'shift')} of other days: {rows}.")
    return [shift for shift in shifts if shift.written.row not in other]


class _Calendar:
    def __init__(self, table: Table, loaded: LoadedDay) -> None:
        self._table, self._wall = table, WallClock(loaded.clock)
        self._starts = np.sort(loaded.problem.start)
        self._horizon = loaded.problem.horizon_start
        self._span = loaded.clock.span
        self._first, self._last = (self._wall.at(time).seconds for time in self._span)
        self._remarks: dict[str, list[int]] = defaultdict(list)

    def days_of(self, rows: Sequence[WrittenShift]) -> list[list[int]]:
        """For each row, the days on which its shift starts.

        Over several days of jobs, a shift of clock times is worked daily. One day's jobs may
        meet it twice, as they do a night shift. Then it is worked where it holds more of them,
        and on the other day only for jobs that would find nobody on duty.
        """
        days_spanned = math.ceil((self._last - self._first) / DAY)
        check_limit(self._table.name, len(rows) * days_spanned, _MOST_SHIFTS, "shifts")
        possible = [self._working_days(row) for row in rows]
        chosen = possible
        if self._last - self._first <= _LONGEST_DAY:
            best = [self._busiest(row, days) for row, days in zip(rows, possible, strict=True)]
            unstaffed = np.ones(len(self._starts), bool)
            for row, day in zip(rows, best, strict=True):
                if day is not None:
                    unstaffed[self._jobs_in(row, day)] = False
            chosen = [
                [day for day in days if day == own or unstaffed[self._jobs_in(row, day)].any()]
                for row, days, own in zip(rows, possible, best, strict=True)
            ]
        for row, days, choice in zip(rows, chosen, possible, strict=True):
            if remark := self._remark(row, days, had_choice=len(choice) > 1):
                self._remarks[remark].append(row.row)
        return chosen

    def _working_days(self, row: WrittenShift) -> list[int]:
        days = self._possible_days(row)
        if row.day is not None:
            return days
        return [day for day in days if self._wall.weekday(day) in row.weekdays]

    def _possible_days(self, row: WrittenShift) -> list[int]:
        start, end = row.start, row.end
        if row.day is not None:
            return [row.day]
        if start is None:
            if end is None or end.has_day or end.seconds >= DAY:
                return [0]
            return [math.floor((self._first - end.seconds) / DAY) + 1]
        if end is None:
            return [self._first_day(start)]
        first = math.floor((self._first - end.seconds) / DAY) + 1
        last = math.ceil((self._last - start.seconds) / DAY) - 1
        if first <= last:
            return [first] if end.seconds - start.seconds > DAY else list(range(first, last + 1))
        # It misses the jobs. Late work can still use the shift after them, if that is near.
        is_before = (
            self._first - end.seconds - last * DAY < start.seconds + first * DAY - self._last
        )
        return [last if is_before and last >= 0 else first]

    def _first_day(self, start: WallTime) -> int:
        """The day of a start without an end: the first that fits, or else the nearest."""
        lead = max(self._first - _LONGEST_LEAD, self._first // DAY * DAY)
        day = math.ceil((lead - start.seconds) / DAY)
        time = start.seconds + day * DAY
        if time <= self._last:
            return day
        # A day without jobs is taken only if it is much nearer.
        after = time - self._last + _LONGEST_LEAD * (time // DAY > self._last // DAY)
        before = self._first - time + DAY + _LONGEST_LEAD * (time // DAY <= self._first // DAY)
        is_undated_eve = day <= 0 and not self._wall.has_dates
        return day - 1 if before <= after and not is_undated_eve else day

    def _busiest(self, row: WrittenShift, days: list[int]) -> int | None:
        def rank(day: int) -> tuple[int, int]:
            return len(self._starts[self._jobs_in(row, day)]), -abs(day)

        return max(days, key=rank, default=None)

    def _jobs_in(self, row: WrittenShift, day: int) -> slice:
        """The jobs, in order of time, that are due while this shift lasts."""
        times = self._seconds(row.start, day), self._seconds(row.end, day)
        return slice(*(None if t is None else int(self._starts.searchsorted(t)) for t in times))

    def _seconds(self, time: WallTime | None, day: int) -> float | None:
        return None if time is None else self._wall.seconds(_on(time, day))

    def _remark(self, row: WrittenShift, days: list[int], had_choice: bool) -> str | None:
        """What to say of a row whose day could have been another, with {} for the row."""
        if not days:
            return "the shift in {} is not worked on the jobs' days of the week."
        start, end = self._seconds(row.start, days[0]), self._seconds(row.end, days[0])
        (first, last), shown = self._span, self._wall.shown
        if row.day is not None:
            return None
        if start is None:
            if end is None or (row.end and row.end.has_day):
                return None
            is_clear = end // DAY == first // DAY and end + DAY > last
            return None if is_clear else f"the shift in {{}} is read as ending at {shown(end)}."
        if end is None:
            if start + DAY > last and (remark := self._wall.clock.remark(start)):
                return f"the time in {{}} is read as {remark}."
            if start + DAY > last and (start <= last or start - DAY < first - _LONGEST_LEAD):
                return None
            other = "add its date" if self._wall.has_dates else "write it with 'day' and a number"
            return f"the time in {{}} is read as {shown(start)}. For another day, {other}."
        hours = f"{shown(start)} to {shown(end)}"
        if len(days) > 1:
            return (
                f"the shift in {{}} is worked on {counted(len(days), 'day')}, first from {hours}."
            )
        if end <= first or start >= last:
            return f"the shift in {{}} is read as {hours}, when no job is due."
        passes_midnight = row.end is not None and row.end.seconds > DAY
        return f"the shift in {{}} is read as {hours}." if had_choice or passes_midnight else None

    def write_notes(self) -> None:
        table = self._table
        for remark, rows in self._remarks.items():
            table.note(remark.format(table.row_list(rows)))
        if dates := sorted(self._wall.changed_dates):
            table.note(
                f"clocks change on {first_few(dates)}. A time that then comes twice is the first, "
                "and one that is skipped is read by the clock before. To choose, add its offset."
            )

    def shift(self, row: WrittenShift, day: int) -> Shift:
        """A row's shift on one day, with its breaks."""
        start, end = self._seconds(row.start, day), self._seconds(row.end, day)
        begin = self._horizon if start is None else start
        with row.column.checking(row.row):
            if end is not None and end < begin:
                if start is None:
                    raise CellError(
                        f"is before {option('horizon_start')}", "give the shift a start"
                    )
                raise CellError("starts the shift after its end")
        placed = [
            (pause, written)
            for written in row.breaks
            for pause in self._breaks(written, begin, end, self._break_anchor(row, day))
        ]
        for (one, _), (other, written) in combinations(placed[:_MOST_COMPARED], 2):
            with written.column.checking(row.row):
                if must_overlap(one, other):
                    raise CellError("gives a break that overlaps another of its row")
        return Shift(row, start, end, tuple(pause for pause, _ in placed))

    def _break_anchor(self, row: WrittenShift, day: int) -> float:
        """The wall time from which the row's breaks are looked for."""
        if row.start is not None:
            return _on(row.start, day).seconds
        return day * DAY if row.day is not None else self._first - _LONGEST_LEAD

    def _breaks(
        self, written: WrittenBreak, begin: float, end: float | None, anchor: float
    ) -> Iterator[Break]:
        """A break inside its shift. One of clock times comes daily while shift and jobs last."""
        closes = written.latest or (written.end and written.end.plus(-written.length))
        day = 0
        if closes is not None and not closes.has_day:
            day = math.ceil((max(anchor, self._wall.at(begin).seconds) - closes.seconds) / DAY)
        earliest, latest = self._window(written, day, begin, end)
        with written.column.checking(written.row):
            if latest < earliest:
                raise CellError("gives a break outside its shift", "mend the break or the shift")
        yield Break(earliest, latest, written.length)
        if written.earliest is None or written.earliest.has_day:
            return
        if end is not None and end - begin <= DAY:
            return
        for later in count(max(day + 1, -1)):  # from the eve of the first job at the earliest
            earliest, latest = self._window(written, later, begin, end)
            if earliest > min(latest, self._span[1]):
                return
            yield Break(earliest, latest, written.length)

    def _window(
        self, written: WrittenBreak, day: int, begin: float, end: float | None
    ) -> tuple[float, float]:
        """The first and last moments of a shift at which a break may start on this day."""
        opens, latest, shuts = (
            self._seconds(time, day) for time in (written.earliest, written.latest, written.end)
        )
        limits = [] if latest is None else [latest]
        if shuts is not None:
            limits.append(shuts - written.length)
        if opens is not None:  # a window that a change of the clocks has shrunk keeps its break
            limits = [max(limit, opens) for limit in limits]
        if end is not None:
            limits.append(end - written.length)
        earliest = begin if opens is None else max(opens, begin)
        return earliest, min(limits, default=max(self._span[1], earliest))


def _on(time: WallTime, day: int) -> WallTime:
    return time if time.has_day else time.plus(day * DAY)


def must_overlap(one: Break, other: Break) -> bool:
    """Whether neither break can end before the other has to start."""
    return (
        one.earliest + one.duration > other.latest and other.earliest + other.duration > one.latest
    )
