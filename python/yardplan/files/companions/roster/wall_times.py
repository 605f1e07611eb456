"""Times as the clock on the yard's wall shows them.

A roster is written in such times: a shift from 22:00 to 06:00 keeps those hours on the night
when clocks change. So shifts are laid out in wall time, and become the day's seconds last.
"""

import datetime as dt
import math
import re
from dataclasses import dataclass, replace

from yardplan.files.cells import CellError, plain
from yardplan.files.tables.numbers import format_number, looks_like_number
from yardplan.files.times.clock import Clock, DateClock
from yardplan.files.times.stamps import TimeStyle, format_time
from yardplan.files.times.zone_rules import unix_midnight, zone_offsets
from yardplan.files.units import DAY, HOUR, LONGEST_TIME

# A shift past midnight must be shorter than this. An eight-hour shift with its ends swapped lasts
# just this long, and so is refused.
_LONGEST_OVERNIGHT = 16 * HOUR
_RANGE_MARK = re.compile(r"\s*(?:[-\u2013\u2014~]|\b(?:to|until|till|and)\b)\s*", re.IGNORECASE)
_HOUR = r"\d\d?(?::?\d\d){0,2} ?(?:[ap]\.?m?\.?)?"
TWO_TIMES = re.compile(rf"{_HOUR} ?(?:[-\u2013]|to) ?{_HOUR}", re.IGNORECASE)
"""Hours like "06:00-14:00", which would otherwise pass for one time with an offset from UTC."""
_LONGEST_RANGE = 120
_NUMBERED_DAY = re.compile(r"day (-?\d{1,4}),? (.+)", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True)
class WallTime:
    """Seconds after midnight on the first day of the jobs, as if every day had 24 hours.

    Attributes:
        offset: From UTC, where it is known.
        has_day: False for a time of day that could be any day's.
    """

    seconds: float
    offset: float | None = None
    has_day: bool = True

    def plus(self, seconds: float) -> "WallTime":
        return replace(self, seconds=self.seconds + seconds)

    def since(self, start: "WallTime") -> float:
        """The seconds from `start`: as they pass if both offsets are known, or else as shown."""
        if self.offset is None or start.offset is None:
            return self.seconds - start.seconds
        return self.seconds - self.offset - start.seconds + start.offset

    def ending(self, start: "WallTime") -> "WallTime":
        """This time as the end of what begins at `start`, past midnight if need be."""
        if self.has_day:
            if not start.has_day:
                raise CellError("has a date, though its start has none", "give both or neither")
            if self.since(start) < 0:
                raise CellError("is before the start")
            return self
        end = replace(self, has_day=start.has_day)
        if start.has_day:
            end = end.plus(start.seconds // DAY * DAY)
        if end.since(start) >= 0:
            return end
        end = end.plus(math.ceil(-end.since(start) / DAY) * DAY)
        if self.seconds >= DAY or end.since(start) >= _LONGEST_OVERNIGHT:
            raise CellError(
                "is before the start", "if it is on the next day, count on, as in 30:00 for 06:00"
            )
        return end


class WallClock:
    """Reads wall times, and converts between them and the seconds of the jobs' clock."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self._dated = clock if isinstance(clock, DateClock) else None
        self.has_dates = self._dated is not None
        self._first_date = self._dated.local(clock.span[0]).date() if self._dated else dt.date.min
        self.changed_dates: set[dt.date] = set()
        """The dates on which `seconds` met a time that comes twice, or not at all."""

    def read(self, text: str, mark: str = ".") -> WallTime:
        """Read one time. Raises ValueError with a reason that continues the text.

        Where the jobs have no dates, "day 2 06:00" is the way to name a day. Theirs is day 1.
        """
        clock = self.clock
        if TWO_TIMES.fullmatch(text):
            raise CellError("is two times, where one belongs")
        if not clock.is_plain and (numbered := _NUMBERED_DAY.fullmatch(text)):
            stamp = clock.notation.any_stamp(numbered[2], mark)
            if stamp.date or stamp.time is None:
                raise CellError("has a date as well as the number of a day", "give one")
            return WallTime((int(numbered[1]) - 1) * DAY + stamp.time, stamp.offset)
        seconds = clock.read(text, mark) if self._is_count(text) else None
        if seconds is None:
            stamp = clock.notation.any_stamp(text, mark)
            if not stamp.date and stamp.time is not None:
                if stamp.offset is not None and self._dated and self._dated.zone is None:
                    # This call raises the fault for an offset among times that have none.
                    clock.seconds(stamp._replace(date=self._first_date.isoformat()))
                return WallTime(stamp.time, stamp.offset, has_day=False)
            seconds = clock.seconds(stamp)
        if abs(seconds) > LONGEST_TIME:
            raise CellError("is out of range", "check its unit")
        return self.at(seconds)

    def _is_count(self, text: str) -> bool:
        """Whether the text counts seconds from the clock's zero, and is no time of day."""
        clock = self.clock
        is_zero = text == "0" and clock.notation.unit != "clock"
        return clock.is_plain or is_zero or (clock.unit is not None and looks_like_number(text))

    def read_range(self, text: str, mark: str = ".") -> tuple[WallTime, WallTime] | None:
        """The two times of a text like "06:00-14:00", or None if it is not two times."""
        text = plain(text)
        for found in _RANGE_MARK.finditer(text) if len(text) <= _LONGEST_RANGE else ():
            first, last = text[: found.start()], text[found.end() :]
            try:
                return self._read_with_half(first, last, mark), self.read(last, mark)
            except ValueError:
                continue
        return None

    def _read_with_half(self, first: str, last: str, mark: str) -> WallTime:
        """In "1:00-1:30 PM", the start takes the half of the day that puts it nearest the end."""
        if re.search(r"[ap]\.?m?\.?$", last, re.I) and re.fullmatch(r"[1-9]\d?(:\d\d)?", first):
            end = self.read(last, mark).seconds
            if int(first.partition(":")[0]) <= 12:
                halves = (self.read(f"{first} {half}") for half in ("am", "pm"))
                return min(halves, key=lambda start: (end - start.seconds) % DAY or DAY)
        return self.read(first, mark)

    def day_of(self, text: str) -> int:
        """How many days a date lies after the first day of the jobs."""
        assert self._dated is not None
        date = self._dated.date(self.clock.notation.day_stamp(text).date)
        return (date - self._first_date).days

    def weekday(self, day: int) -> int:
        """The day of the week, so many days after the first day of the jobs. Monday is 0."""
        return (self._first_date.weekday() + day) % 7

    def at(self, seconds: float) -> WallTime:
        """The wall time of a moment."""
        if self._dated is None:
            return WallTime(seconds)
        offset = (self._dated.local(seconds).utcoffset() or dt.timedelta()).total_seconds()
        wall = seconds + self._dated.origin - unix_midnight(self._first_date) + offset
        return WallTime(wall, offset)

    def seconds(self, time: WallTime) -> float:
        """The moment of a wall time. While clocks change, it is read by the clock before."""
        if self._dated is None:
            return time.seconds
        midnight, offset = unix_midnight(self._first_date), time.offset
        if offset is None:
            offset, after = zone_offsets(midnight + time.seconds, self._dated.zone or dt.UTC)
            if offset != after:
                self.changed_dates.add(self._first_date + dt.timedelta(time.seconds // DAY))
        return round(midnight - self._dated.origin + time.seconds - offset, 6)

    def written(self, seconds: float, mark: str) -> str:
        """Write a moment so that it reads back on the same day."""
        if self._dated is not None:
            return replace(self._dated, unit=None).format(seconds)
        if self.clock.is_plain:
            return format_number(seconds / (self.clock.unit or 1), mark)
        day, time = divmod(round(seconds, 3), DAY)
        return f"day {day + 1:.0f} {format_time(time, TimeStyle())}"

    def shown(self, seconds: float) -> str:
        """Write a moment so that its day can be told."""
        if self._dated is not None:
            return f"{self._dated.local(seconds):%Y-%m-%d %H:%M}"
        if self.clock.is_plain:
            return self.clock.format(seconds)
        return f"day {seconds // DAY + 1:.0f} {self.clock.short(seconds)}"
