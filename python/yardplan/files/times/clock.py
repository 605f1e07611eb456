"""How the user's times map to the seconds of a Problem, and back."""

import datetime as dt
import math
from dataclasses import dataclass

from yardplan.files.cells import clean
from yardplan.files.findings import quoted
from yardplan.files.tables.numbers import format_number, looks_like_number, parse_number
from yardplan.files.times.dates import ISO_DATE, SERIAL_DAYS, format_date, parse_date
from yardplan.files.times.numeric_times import serial_stamp
from yardplan.files.times.stamps import Stamp, TimeStyle, format_time, parse_stamp
from yardplan.files.times.zones import unix_midnight, zone_offset
from yardplan.files.units import DAY, HOUR, LONGEST_TIME
from yardplan.model import InputError

# A time without a date goes to the nearest day, but to one without jobs only if this much nearer.
_OTHER_DATE = 6 * HOUR
_EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)


@dataclass(frozen=True, kw_only=True)
class Clock:
    """Times that are plain numbers. `Clock()` serves a Problem that came from no file."""

    unit: float | None = 1.0
    """The seconds in a time of 1, or None where times are not numbers."""
    span: tuple[float, float] = (0.0, 0.0)
    """From the first job to the last; it decides the day of a later time that has no date."""

    @property
    def is_plain(self) -> bool:
        """Whether times say nothing of the time of day."""
        return type(self) is Clock

    def format(self, seconds: float) -> str:
        """Write a time as the user's file does."""
        return format_number(round(seconds / (self.unit or 1), 6))

    def short(self, seconds: float) -> str:
        """Write a time for an axis: hours and minutes, unless times are plain."""
        return self.format(seconds)

    def parse(self, value: str | float, name: str) -> float:
        """Read a time that the user gave as the flag or argument `name`."""
        try:
            seconds = self.read(clean(str(value)))
            if abs(seconds) > LONGEST_TIME:
                raise ValueError("is out of range")
        except ValueError as error:
            raise InputError(f"{name}: {quoted(str(value))} {error}") from None
        return seconds

    def remark(self, seconds: float) -> str | None:
        """Where a time lies, if that is so far from the jobs that another day may be meant."""
        first, last = self.span
        if self.unit is not None:
            return None
        if seconds > last:
            return "after the last job"
        return "before the first job" if seconds + DAY - last < first - seconds else None

    def read(self, text: str, mark: str = ".") -> float:
        """Read a time, or raise ValueError with the reason."""
        if not looks_like_number(text):
            return self.seconds(parse_stamp(text))
        number = parse_number(text, mark)
        if self.unit is not None or number == 0:
            return round(number * (self.unit or 1), 6)
        if number % 1 and math.floor(number) in SERIAL_DAYS:
            return self.seconds(serial_stamp(number))
        raise ValueError("is a plain number, but the jobs have times like 08:30")

    def seconds(self, stamp: Stamp) -> float:
        """Place a moment on this clock, or raise ValueError with the reason."""
        if stamp.date or stamp.time is None:
            raise ValueError("has a date, but the jobs have none")
        return stamp.time


@dataclass(frozen=True, kw_only=True)
class DayClock(Clock):
    """Times of day. Those before `day_start` belong to the morning after."""

    unit: float | None = None
    style: TimeStyle
    day_start: float = 0.0

    def format(self, seconds: float) -> str:
        # Beyond the 24 hours that read back as they are, timetables' 25:10 says the right thing.
        wraps = seconds < self.day_start + DAY
        return format_time(seconds % DAY if wraps else seconds, self.style)

    def short(self, seconds: float) -> str:
        return format_time(seconds % DAY // 60 * 60, TimeStyle())

    def seconds(self, stamp: Stamp) -> float:
        time = super().seconds(stamp)
        first, last = self.span
        # Midnight itself is where the horizon starts; the end of the day is written 24:00.
        handicap = 0 if last >= DAY else _OTHER_DATE
        follows_jobs = time > 0 and time + DAY - last + handicap < first - time
        return time + DAY if time < self.day_start or follows_jobs else time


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
        """When the day of this moment begins."""
        start = self.local(seconds).replace(hour=0, minute=0, second=0, microsecond=0)
        return start.timestamp() - self.origin

    def format(self, seconds: float) -> str:
        if self.unit is not None:
            return super().format(seconds)
        moment = self.local(seconds)
        text = format_date(moment, self.pattern) + self.style.joiner
        text += format_time(_time_of_day(moment), self.style)
        if self.style.zone:
            offset = f"{moment:%z}"
            is_z = self.style.zone == "Z" and offset == "+0000"
            text += "Z" if is_z else f"{offset[:3]}:{offset[3:5]}"
        return text

    def short(self, seconds: float) -> str:
        return f"{self.local(seconds):%H:%M}"

    def seconds(self, stamp: Stamp) -> float:
        if stamp.date:
            return self._on_date(parse_date(stamp.date, self.order), stamp)
        first, last = self.span
        first_date, last_date = self.local(first).date(), self.local(last).date()
        distances = {}
        for date in (first_date + dt.timedelta(days) for days in range(-1, 3)):
            time = self._on_date(date, stamp)
            handicap = 0 if first_date <= date <= last_date else _OTHER_DATE
            distances[time] = max(first - time, time - last) + handicap
        if sum(distance <= 0 for distance in distances.values()) > 1:
            raise ValueError("needs a date, since the jobs span several days")
        return min(distances, key=distances.__getitem__)

    def _on_date(self, date: dt.date, stamp: Stamp) -> float:
        """The moment at the stamp's time of day on this date."""
        wall = unix_midnight(date) + (stamp.time or 0)
        offset = stamp.offset
        if offset is None:
            offset = zone_offset(wall, self.zone) if self.zone else 0.0
        elif self.zone is None:
            raise ValueError("has a time zone, but the jobs have none; give --timezone")
        return round(wall - offset - self.origin, 6)


def _time_of_day(moment: dt.datetime) -> float:
    return moment.hour * 3600 + moment.minute * 60 + moment.second + moment.microsecond / 1e6
