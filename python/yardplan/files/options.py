"""What a user can state about files that do not say it themselves."""

import codecs
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from yardplan.files.vocabulary import MEANINGS
from yardplan.model import InputError

CHOICES = {
    "decimal": (".", ","),
    "date_order": ("dmy", "mdy", "ymd"),
    "time_unit": ("seconds", "minutes", "hours", "days", "clock"),
    "duration_unit": ("seconds", "minutes", "hours", "days"),
    "travel_unit": ("seconds", "minutes", "hours", "metres", "feet", "km", "miles"),
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Settles what a file leaves open. A clean file needs none of it.

    Each field is the command's flag of the same name: `date_order` is `--date-order`.

    Attributes:
        columns: Header by meaning, such as `{"start": "Begin"}`. An empty header says that no
            column has that meaning.
        encoding: Of text files that are neither Unicode nor marked, such as "cp1250".
        decimal: The decimal mark, "." or ",".
        date_order: "dmy", "mdy" or "ymd".
        timezone: Where times without an offset are local, such as "America/Chicago".
        horizon_start: When spotters are first free, as a time like those of the file.
        time_unit: Of times that are plain numbers. "days" reads spreadsheet serials, and "clock"
            reads 830 and 8.30 as 08:30.
        duration_unit: Of durations and delays that are plain numbers.
        move_time: How long a job takes where the file does not tell: seconds, or text like "4min".
        travel_unit: Of the numbers in the travel file, a unit of time or of length.
        speed: Of an empty spotter, for distances and coordinates, such as "18 km/h".
        both_ways: A drive that the travel file gives one way takes as long the other way.
        missing_no_route: A pair that the travel file lacks has no route.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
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

    def __post_init__(self) -> None:
        if faults := list(self._faults()):
            raise InputError(*faults)

    def _faults(self) -> Iterator[str]:
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                yield f"{name}: {value!r} is not one of {', '.join(map(repr, choices))}"
        if not isinstance(self.columns, Mapping) or not all(
            isinstance(text, str) for pair in self.columns.items() for text in pair
        ):
            yield f"columns: {self.columns!r} is not a mapping like {{'start': 'Begin'}}"
        elif unknown := [meaning for meaning in self.columns if meaning not in MEANINGS]:
            yield f"columns: {unknown[0]!r} is not one of {', '.join(MEANINGS)}"
        if self.encoding is not None and not _is_text_encoding(self.encoding):
            yield f"encoding: {self.encoding!r} is not known; try a name like 'cp1250'"


def _is_text_encoding(name: str) -> bool:
    try:
        return codecs.lookup(name) is not None and isinstance("a".encode(name), bytes)
    except (LookupError, TypeError, ValueError):
        return False
