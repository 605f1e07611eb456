"""How the user's times map to the seconds of a Problem, and back."""

import datetime as dt
from dataclasses import dataclass, field

from yardplan.files.cells import CellError, clean
from yardplan.files.findings import quoted
from yardplan.files.tables.numbers import format_number, looks_like_number, parse_number
from yardplan.files.times.dates import ISO_DATE, format_date, parse_date
from yardplan.files.times.notation import Notation
from yardplan.files.times.stamps import Stamp, TimeStyle, format_time
from yardplan.files.times.zone_rules import unix_midnight, zone_offset, zone_offsets
from yardplan.files.units import DAY, HOUR, LONGEST_TIME
from yardplan.model import InputError
from yardplan.model.faults import option

# A time without a date goes to the nearest day. A day without jobs must be this much nearer.
_OTHER_DATE = 6 * HOUR
# A shift that starts up to this long before the first job is that day's, and not the next day's.
_LONGEST_LEAD = 6 * HOUR
_EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)


@dataclass(frozen=True, kw_only=True)
class Clock:
    """Times that are plain numbers. `Clock()` serves a Problem that came from no file.

    The methods that read raise ValueError with a reason that continues the value in a sentence.
    Their `mark` is the decimal mark.
    """

    unit: float | None = 1.0
    """The seconds in a time of 1, or None where times are not numbers."""
    span: tuple[float, float] = (0.0, 0.0)
    """From the first job to the last; it decides the day of a later time that has no date."""
    notation: Notation = field(default_factory=Notation)

    @property
    def is_plain(self) -> bool:
        """Whether times say nothing of the time of day."""
        return type(self) is Clock

    def format(self, seconds: float) -> str:
        """Write a time as the user's file does, and so that it reads back."""
        return format_number(round(seconds / (self.unit or 1), 6))

    def short(self, seconds: float) -> str:
        """Write a time for an axis: hours and minutes, unless times are plain."""
        return self.format(seconds)

    def parse(self, value: str | float, name: str) -> float:
        """Read a time that the user gave as the option `name`, or raise InputError."""
        try:
            seconds = self.read(clean(str(value)))
            if abs(seconds) > LONGEST_TIME:
                raise ValueError("is out of range")
        except ValueError as error:
            raise InputError(f"{name}: {quoted(str(value))} {error}") from None
        return seconds

    def remark(self, seconds: float, text: str = "") -> str | None:
        """Where a time lies, if that is so far from the jobs that another day may be meant.

        That cannot be if `text`, from which the time was read, has a date.
        """
        first, last = self.span
        if self.unit is not None or (text and self.has_date(text)):
            return None
        if seconds > last:
            return "after the last job"
        return "before the first job" if seconds + DAY - last < first - seconds else None

    def has_date(self, text: str) -> bool:
        """Whether the text is a moment with a date."""
        try:
            return bool(self.notation.any_stamp(clean(text)).date)
        except ValueError:
            return False

    def read(self, text: str, mark: str = ".") -> float:
        """Read a time. One without a date goes to the day on which it is nearest to the jobs."""
        given = self._given(text, mark)
        return self.seconds(given) if isinstance(given, Stamp) else given

    def read_first(self, text: str, mark: str = ".") -> float:
        """Read when work begins. Without a date, that is on the first day of the jobs."""
        given, first = self._given(text, mark), self.span[0]
        if not self._recurs(given):
            return self.read(text, mark)
        time = self.read_after(text, max(first - _LONGEST_LEAD, self.midnight(first)), mark)
        return time if time <= self.span[1] else self.read(text, mark)

    def read_after(self, text: str, moment: float, mark: str = ".") -> float:
        """Read a time. One without a date goes to its first occurrence from `moment` on."""
        given = self._given(text, mark)
        if isinstance(given, Stamp) and self._recurs(given):
            return self._next(given, moment)
        return self.read(text, mark)

    def midnight(self, seconds: float) -> float:
        """When the day of this moment begins."""
        return seconds // DAY * DAY

    def seconds(self, stamp: Stamp) -> float:
        """Place a moment on this clock."""
        if stamp.date or stamp.time is None:
            raise CellError("has a date, but the jobs have none", "leave the date out")
        return stamp.time

    def _given(self, text: str, mark: str) -> Stamp | float:
        """A number of this clock's unit as seconds, and anything else as a Stamp."""
        if looks_like_number(text):
            number = parse_number(text, mark)
            is_time_of_day = text != "0" and (self.notation.unit or self.notation.time_format)
            if self.unit is not None or (number == 0 and not is_time_of_day):
                return round(number * (self.unit or 1), 6)
        return self.notation.any_stamp(text, mark)

    def _recurs(self, given: Stamp | float) -> bool:
        """Whether a time could be any day's. A timetable's 25:10 says which day it is on."""
        if self.is_plain or not isinstance(given, Stamp) or given.date:
            return False
        return given.time is not None and 0 <= given.time < DAY

    def _next(self, stamp: Stamp, moment: float) -> float:
        time = stamp.time or 0
        return time - (time - moment) // DAY * DAY


@dataclass(frozen=True, kw_only=True)
class DayClock(Clock):
    """Times of day. Those before `day_start` belong to the morning after."""

    unit: float | None = None
    style: TimeStyle
    day_start: float = 0.0

    def format(self, seconds: float) -> str:
        # A time outside the day's 24 hours is written like 25:10 or -00:05, so that it reads back.
        if round(seconds, 3) < 0:
            return "-" + format_time(-seconds, self.style._replace(half=""))
        wraps = seconds < self.day_start + DAY
        return format_time(max(seconds, 0) % DAY if wraps else seconds, self.style)

    def short(self, seconds: float) -> str:
        return format_time(seconds % DAY // 60 * 60, TimeStyle())

    def seconds(self, stamp: Stamp) -> float:
        time = super().seconds(stamp)
        first, last = self.span
        # Midnight itself is where the horizon starts; the end of the day is written 24:00.
        handicap = 0 if last >= DAY else _OTHER_DATE
        follows_jobs = time > 0 and time + DAY - last + handicap < first - time
        return time + DAY if 0 <= time < self.day_start or follows_jobs else time


@dataclass(frozen=True, kw_only=True)
class DateClock(Clock):
    """Moments with dates, as seconds since the Unix time `origin`.

    Without a `zone`, moments are taken as if in UTC, where clocks never change.
    """

    unit: float | None = None
    style: TimeStyle
    origin: float = 0.0
    zone: dt.tzinfo | None = None
    order: str | None = None
    pattern: str = ISO_DATE

    def local(self, seconds: float) -> dt.datetime:
        """The moment as a clock in the yard shows it."""
        moment = _EPOCH + dt.timedelta(milliseconds=round((self.origin + seconds) * 1000))
        return moment.astimezone(self.zone or dt.UTC)

    def midnight(self, seconds: float) -> float:
        start = self.local(seconds).replace(hour=0, minute=0, second=0, microsecond=0)
        return start.timestamp() - self.origin

    def format(self, seconds: float) -> str:
        if self.unit is not None:
            return super().format(seconds)
        moment = self.local(seconds)
        text = format_date(moment, self.pattern) + self.style.joiner
        text += format_time(_time_of_day(moment), self.style)
        comes_twice = moment.utcoffset() != moment.replace(fold=1 - moment.fold).utcoffset()
        if self.style.zone or comes_twice:
            offset = f"{moment:%z}"
            is_z = self.style.zone == "Z" and offset == "+0000"
            text += "Z" if is_z else f"{offset[:3]}:{offset[3:5]}"
        return text

    def short(self, seconds: float) -> str:
        return f"{self.local(seconds):%H:%M}"

    def date(self, text: str) -> dt.date:
        """Read a date. One without a year is the nearest to the jobs."""
        return parse_date(text, self.order, self.local(sum(self.span) / 2).date())

    def seconds(self, stamp: Stamp) -> float:
        if stamp.date:
            return self._on_date(self.date(stamp.date), stamp)
        first, last = self.span
        first_date, last_date = self.local(first).date(), self.local(last).date()
        distances = {}
        for date in _days_around(first_date):
            time = self._possible(date, stamp)[0]
            handicap = 0 if first_date <= date <= last_date else _OTHER_DATE
            distances[date] = max(first - time, time - last) + handicap
        if sum(distance <= 0 for distance in distances.values()) > 1:
            raise CellError(
                "needs a date, since it could be on more than one day", "put it in front"
            )
        return self._on_date(min(distances, key=distances.__getitem__), stamp)

    def _next(self, stamp: Stamp, moment: float) -> float:
        time, date = min(
            (time, date)
            for date in _days_around(self.local(moment).date())
            for time in self._possible(date, stamp)
            if time >= moment
        )
        earlier, later = self._possible(date, stamp)
        return time if earlier < later and earlier < moment else self._on_date(date, stamp)

    def _on_date(self, date: dt.date, stamp: Stamp) -> float:
        """The moment at the stamp's time of day on this date; ValueError unless there is one."""
        if stamp.offset is None and self.zone is not None:
            zone_offset(unix_midnight(date) + (stamp.time or 0), self.zone)
        return self._possible(date, stamp)[0]

    def _possible(self, date: dt.date, stamp: Stamp) -> tuple[float, float]:
        """The moment by the offsets before and after a change of the clocks; mostly the same."""
        wall = unix_midnight(date) + (stamp.time or 0)
        if stamp.offset is None:
            before, after = zone_offsets(wall, self.zone or dt.UTC)
        elif self.zone is None:
            raise CellError("has a time zone, but the jobs have none", f"give {option('timezone')}")
        else:
            before = after = stamp.offset
        return round(wall - before - self.origin, 6), round(wall - after - self.origin, 6)


def _days_around(date: dt.date) -> list[dt.date]:
    return [date + dt.timedelta(days) for days in range(-1, 3)]


def _time_of_day(moment: dt.datetime) -> float:
    return moment.hour * 3600 + moment.minute * 60 + moment.second + moment.microsecond / 1e6
