"""What a user can state about files that do not say it themselves."""

import codecs
import datetime as dt
import math
import numbers
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, Self, cast

from yardplan.files.site_settings import read_settings
from yardplan.files.vocabulary import MEANINGS
from yardplan.model import InputError, is_whole
from yardplan.model.faults import option

CHOICES = {
    "decimal": (".", ","),
    "date_order": ("dmy", "mdy", "ymd"),
    "time_unit": ("seconds", "minutes", "hours", "days", "clock"),
    "duration_unit": ("seconds", "minutes", "hours", "days"),
    "travel_unit": ("seconds", "minutes", "hours", "metres", "feet", "km", "miles"),
    "repeated_pairs": ("shortest", "longest", "mean"),
    "rows": ("moves", "appointments"),
}
STATES = ("planned", "not arrived", "begun", "at door", "ready to pull", "done", "cancelled")
"""What a job's status can mean."""

_YEARS = range(1950, 2200)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Settles what a file leaves open. A clean file needs none of it.

    Each field is the command's flag of the same name: `date_order` is `--date-order`. The
    flags for `columns`, `priorities` and `statuses` are singular, and take one entry each.

    Attributes:
        travel: The travel file, or one time for all, where the call or the command gives none.
            In a TOML file, a path counts from that file's folder.
        columns: Header by meaning, such as `{"start": "Begin"}`. An empty header says that no
            column has that meaning. A meaning like "travel.from" is for that file alone; the
            files are jobs, travel, spotters, plan, delays, links and doors.
        rows: Whether the rows of the jobs file are "moves" or "appointments".
        where: Keeps only the rows that have this value, or one of these values, in each of
            these columns, such as `{"Site": "North"}`. Letter case does not matter.
        where_not: Leaves out the rows that have any of these values.
        day: Keeps only the rows of this date.
        skip_untimed: Leaves out the rows that lack a time.
        priorities: The weight for each of the site's own words, such as `{"AOG": 10}`.
        statuses: What each of the site's own words means: "planned", "not arrived", "begun",
            "at door", "ready to pull", "done" or "cancelled".
        early: How long before its start a job may start: seconds, or text like "15min".
        stay: How long a trailer stays at its door, where an appointment does not tell.
        door_gap: How long a door stays empty, from one trailer's pulling away to the next one's
            docking: seconds, or text like "1min". By default it is 0.
        choose_doors: least-late chooses each appointment's door, and the order at each door. A
            booked door is a preference, and a blank one, or "TBD", is free.
        doors: The table of the doors to choose from, in any form that the jobs may have: a column
            "door", and optionally "offers" and "closed". By default they are the yard file's, or
            else those that the jobs name. In a TOML file, a path counts from that file's folder.
        time_format: How times are written, in the notation of `strptime`.
        year: Of dates that have none.
        encoding: Of text files that are neither Unicode nor marked, such as "cp1250".
        decimal: The decimal mark, "." or ",".
        date_order: "dmy", "mdy" or "ymd".
        timezone: Where times without an offset are local, such as "America/Chicago".
        horizon_start: When spotters are first free, as a time like those of the file.
        time_unit: Of times that are plain numbers. "days" reads spreadsheet serials, and "clock"
            reads 830 and 8.30 as 08:30.
        duration_unit: Of durations and delays that are plain numbers.
        move_time: How long a job takes where the file does not tell: seconds, or text like "4min".
            With "travel", each job lasts as long as the drive from its origin to its destination.
        travel_unit: Of the numbers in the travel file, a unit of time or of length.
        speed: Of an empty spotter, for distances and coordinates, such as "18 km/h".
        both_ways: A drive that the travel file gives one way takes as long the other way.
        missing_no_route: A pair that the travel file lacks has no route.
        repeated_pairs: Which drive counts where a travel list gives a pair more than once:
            "shortest", "longest" or "mean".
        by_zone: A place that the travel file lacks, like B12-07-3, lies in the zone with which
            its name begins, like B12.
    """

    travel: str | float | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    rows: str | None = None
    where: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    where_not: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    day: str | dt.date | None = None
    skip_untimed: bool = False
    priorities: Mapping[str, float] = field(default_factory=dict)
    statuses: Mapping[str, str] = field(default_factory=dict)
    early: str | float | None = None
    stay: str | float | None = None
    time_format: str | None = None
    year: int | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    timezone: str | None = None
    horizon_start: str | float | None = None
    time_unit: str | None = None
    duration_unit: str | None = None
    move_time: str | float | None = None
    travel_unit: str | None = None
    speed: str | None = None
    both_ways: bool = False
    missing_no_route: bool = False
    repeated_pairs: str | None = None
    by_zone: bool = False
    door_gap: str | float | None = None
    choose_doors: bool = False
    doors: Any = None

    def __post_init__(self) -> None:
        if faults := list(self._faults()):
            raise InputError(*faults)

    @classmethod
    def from_toml(cls, path: str | os.PathLike[str]) -> Self:
        """Read a site's settings, as `--config` does. `yardplan inspect` can write them.

        Args:
            path: A TOML file whose keys are these fields. `columns`, `where`, `where_not`,
                `priorities` and `statuses` are tables in it.

        Raises:
            InputError: If the file cannot be read, or has an unknown key or a wrong value.
        """
        settings = read_settings(path, vars(cls()))
        settings |= {n: v.lower() for n, v in settings.items() if n in CHOICES and type(v) is str}
        try:
            return cls(**settings)
        except InputError as error:
            raise InputError(*(f"{path}: {fault}" for fault in error.faults)) from None

    def __setstate__(self, state: dict[str, object]) -> None:
        """Give the pickle of an earlier release the fields that were added since."""
        vars(self).update(vars(ReadOptions()) | state)

    def _faults(self) -> Iterator[str]:
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                yield f"{option(name)}: {value!r} is not one of {', '.join(map(repr, choices))}"
        for name, (fits, wanted) in _MAPPINGS.items():
            given = getattr(self, name)
            if not isinstance(given, Mapping) or not all(isinstance(key, str) for key in given):
                yield f"{option(name)}: {given!r} is not a mapping from text to {wanted}"
                continue
            for key, value in given.items():
                if not fits(value):
                    yield f"{option(name)}: {value!r}, given for {key!r}, is not {wanted}"
                elif name == "columns":
                    yield from _meaning_faults(key)
        if self.encoding is not None and not _is_text_encoding(self.encoding):
            yield f"{option('encoding')}: {self.encoding!r} is not known; try a name like 'cp1250'"
        if self.year is not None and not (is_whole(self.year) and self.year in _YEARS):
            yield f"{option('year')}: {self.year!r} is not a year from {_YEARS[0]} to {_YEARS[-1]}"
        if not isinstance(self.time_format, str | None):
            yield f"{option('time_format')}: {self.time_format!r} is not text like '%d.%m.%Y %H%M'"


def given_settings(options: ReadOptions) -> dict[str, object]:
    """The fields that differ from their defaults."""
    defaults = vars(ReadOptions())
    given = {name: value for name, value in vars(options).items() if value is not None}
    return {name: v for name, v in given.items() if defaults[name] is None or v != defaults[name]}


def _meaning_faults(key: str) -> Iterator[str]:
    topic, dot, meaning = key.rpartition(".")
    if dot and topic not in MEANINGS:
        yield f"{option('columns')}: the file {topic!r} is not one of {', '.join(MEANINGS)}"
        return
    known = MEANINGS[topic] if dot else list(dict.fromkeys(chain(*MEANINGS.values())))
    if meaning not in known:
        yield f"{option('columns')}: {meaning!r} is not one of {', '.join(known)}"


def _is_choice_of_cells(value: object) -> bool:
    values = value if isinstance(value, list | tuple | set | frozenset) else [value]
    return bool(values) and all(isinstance(one, str | numbers.Real | dt.date) for one in values)


def _is_weight(value: object) -> bool:
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    return is_number and 0 < cast(float, value) < math.inf


_MAPPINGS: dict[str, tuple[Callable[[object], bool], str]] = {
    "columns": (lambda header: isinstance(header, str), "a header"),
    "where": (_is_choice_of_cells, "a value or a list of values"),
    "where_not": (_is_choice_of_cells, "a value or a list of values"),
    "priorities": (_is_weight, "a positive weight"),
    "statuses": (STATES.__contains__, f"one of {', '.join(STATES)}"),
}


def _is_text_encoding(name: str) -> bool:
    try:
        return codecs.lookup(name) is not None and isinstance("a".encode(name), bytes)
    except (LookupError, TypeError, ValueError):
        return False
