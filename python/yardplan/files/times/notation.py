"""How one file writes its moments, as far as the user's options tell."""

import datetime as dt
import math
import re
from contextlib import suppress
from dataclasses import dataclass

from yardplan.files.cells import CellError
from yardplan.files.options import ReadOptions
from yardplan.files.tables.numbers import looks_like_number, parse_number
from yardplan.files.times.dates import SERIAL_DAYS
from yardplan.files.times.numeric_times import clock_stamp, serial_stamp
from yardplan.files.times.stamps import Stamp, ZoneNames, not_a_time, parse_stamp
from yardplan.files.times.time_format import TimeFormat, compiled_format
from yardplan.files.times.zone_rules import stated_zone, zone_names
from yardplan.files.units import DAY, SECONDS_IN
from yardplan.model import InputError
from yardplan.model.faults import option

_BEFORE_MIDNIGHT = re.compile(r"-\d{1,3}:\d\d(:[\d.]+)?", re.ASCII)


@dataclass(frozen=True)
class Notation:
    """Splits the text of a cell or of an option into a Stamp."""

    time_format: str | None = None
    order: str | None = None
    year: int | None = None
    unit: str | None = None
    """What a plain number counts from midnight: a key of SECONDS_IN, or "clock"."""
    zone: dt.tzinfo | None = None
    zones: ZoneNames = ()

    @property
    def format(self) -> TimeFormat | None:
        """The stated format, ready for use."""
        return None if self.time_format is None else compiled_format(self.time_format)

    def stamp(self, text: str, mark: str = ".") -> Stamp:
        """Read a moment in the stated format, if there is one. Raises ValueError with a reason."""
        stated = self.format
        if stated is None:
            return self.usual_stamp(text, mark)
        if stated.has_time:
            return stated.stamp(text, self.zones)
        with suppress(ValueError):
            return stated.stamp(text)
        stamp = self.usual_stamp(text, mark)
        return stamp._replace(date=stated.stamp(stamp.date).date) if stamp.date else stamp

    def usual_stamp(self, text: str, mark: str = ".") -> Stamp:
        """Read a moment in one of the spellings that need no format."""
        if self.unit is None or not looks_like_number(text):
            return parse_stamp(text, self.zones)
        if self.unit == "clock":
            return clock_stamp(text)
        number = parse_number(text, mark)
        if SECONDS_IN[self.unit] == DAY:
            return serial_stamp(number)
        if not 0 <= (seconds := round(number * SECONDS_IN[self.unit], 6)) < 7 * DAY:
            raise not_a_time()
        return Stamp("", seconds)

    def any_stamp(self, text: str, mark: str = ".") -> Stamp:
        """Read a moment that yardplan may have written, or that the user typed."""
        if _BEFORE_MIDNIGHT.fullmatch(text):
            return Stamp("", -(parse_stamp(text[1:]).time or 0.0))
        if self.time_format is not None:
            with suppress(ValueError):
                return self.stamp(text, mark)
        if self.unit is None and looks_like_number(text):
            number = parse_number(text, mark)
            if number % 1 and math.floor(number) in SERIAL_DAYS:
                return serial_stamp(number)
            raise CellError("is a plain number, but the jobs have times like 08:30", "write it so")
        return self.usual_stamp(text, mark)

    def day_stamp(self, text: str, is_stored: bool = False) -> Stamp:
        """Read a cell of a column of dates, which may hold a time too.

        A date that `is_stored` as one was never written in the stated format.
        """
        if (stated := self.format) and stated.order and not is_stored:
            try:
                return Notation(self.time_format, zones=self.zones).stamp(text)
            except ValueError:
                if not stated.has_time:
                    raise
        return Stamp(text, None) if text.isdigit() else parse_stamp(text, self.zones)


def stated_notation(options: ReadOptions) -> Notation:
    """The notation that the options give. Refuses those that are wrong or at odds."""
    order = options.date_order
    if options.time_format is not None:
        stated = compiled_format(options.time_format)
        if stated.has_time and options.time_unit not in (None, "clock"):
            raise _at_odds("time_unit", options.time_unit)
        if order and stated.order and stated.order not in (order, order.replace("ymd", "mdy")):
            raise _at_odds("date_order", order)
        order = order or (stated.order if stated.order in ("dmy", "mdy", "ymd") else None)
    unit = options.time_unit if options.time_unit in ("clock", "days") else None
    zone = stated_zone(options.timezone)
    return Notation(options.time_format, order, options.year, unit, zone, zone_names(zone))


def _at_odds(name: str, value: str) -> InputError:
    return InputError(f"{option(name, value)} is at odds with {option('time_format')}; give one")
