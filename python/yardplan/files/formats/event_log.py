"""A log of events as JSON Lines: one flat object to a line, with the keys of the `Event`.

A line may have three more keys. "format_version" is 1 if it is left out. "assumed" holds the
event's attribute of that name. "types" names each value that would otherwise read back as another
type. A column of an `added` event that is called like one of the three gets a "_" in front.
"""

import datetime as dt
import json
import math
import os
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from yardplan.files.findings import Reading, quoted
from yardplan.files.formats.records import without_repeats
from yardplan.files.formats.sources import Source, source_text
from yardplan.files.options import ReadOptions
from yardplan.files.size_limits import MAX_CELLS, MAX_ROWS, check_limit
from yardplan.live.events import Event, assuming, event_label
from yardplan.model import InputError, shown
from yardplan.model.arguments import listed
from yardplan.model.faults import Message, as_message

LOG_VERSION = 1

_TIMES = ("at", "when")
_RESERVED = re.compile(r"_*(format_version|assumed|types)")
_DATE_AND_TIME = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d.*", re.ASCII)
_TYPES: dict[str, tuple[type, Callable[[Any], object]]] = {
    "text": (str, str),
    "datetime": (str, dt.datetime.fromisoformat),
    "tuple": (list, tuple),
    "set": (list, frozenset),
}


def read_events(source: Source) -> list[Event]:
    """Read a log that `write_events`, a program or a person wrote.

    Each line is one JSON object with the `kind`, the `at`, optionally the `id`, and the fields of
    an `Event`. A time is seconds, ISO 8601, or text as the day's jobs write their times.

    Args:
        source: A path ("-" is standard input), an open file, or the text itself.

    Returns:
        The events in the order of their lines. `at` and `when` are datetimes if they are ISO 8601.

    Raises:
        InputError: Lists every fault, with its file, line, field and value. Whether the day has
            the jobs and places that an event names is only checked when it is reported.

    Examples:
        >>> read_events('{"kind": "ready", "at": 3600, "job": "A7-in"}')
        [Event('ready', 3600.0, job='A7-in')]
    """
    return [event for _, event in _read_log(source, Reading(ReadOptions()))]


def feed_events(
    source: Source, report: Callable[[Event], object], reading: Reading | None = None
) -> None:
    """Pass each event of a log, or of a list, to `report`.

    A malformed log reports nothing. Otherwise every event is tried, and the refusals are raised
    together, each with its file and line. `reading` is that of the day, whose encoding then
    applies, and whose outputs may then not replace the log.
    """
    reading = reading.for_another_file() if reading else Reading(ReadOptions())
    if isinstance(source, Iterable) and not _is_file(source):
        events = [(f"events[{n}]", event) for n, event in enumerate(checked_events(source))]
    else:
        events = _read_log(source, reading)
    for where, event in events:
        try:
            report(event)
        except InputError as error:
            _record(reading, where, error)
    reading.raise_faults()


def checked_events(events: object) -> list[Event]:
    every = listed("events", events)
    for position, event in enumerate(every):
        if not isinstance(event, Event):
            raise InputError(f"events[{position}] must be an Event, not {shown(event)}")
    return every


def event_record(event: Event) -> dict[str, Any]:
    """The JSON object of an event. Raises InputError for a value that JSON cannot hold."""
    record: dict[str, Any] = {"format_version": LOG_VERSION, "kind": event.kind}
    types = {}
    for name, value in {"at": event.at, "id": event.id, **event.fields}.items():
        key = f"_{name}" if _RESERVED.fullmatch(name) else name
        try:
            record[key] = _as_json(value)
        except ValueError:
            raise InputError(
                f"{event_label(event)}: its {name}, {shown(value)}, cannot be stored; give text, "
                "a finite number, a datetime or a list of names"
            ) from None
        if kind := _type_to_note(key, value):
            types[key] = kind
    extras = {"assumed": dict(event.assumed), "types": types}
    return record | {key: value for key, value in extras.items() if value}


def event_from(record: object) -> Event:
    """The event of a JSON object. Raises InputError."""
    if not isinstance(record, Mapping):
        raise InputError(f"{shown(record)} is not an event; write one JSON object on each line")
    values = dict(record)
    version = values.pop("format_version", LOG_VERSION)
    if version not in (LOG_VERSION, str(LOG_VERSION)) or isinstance(version, bool):
        advice = "; a later yardplan wrote it" if type(version) is int and version > 1 else ""
        text = f"format_version is {shown(version)}, but only {LOG_VERSION} can be read{advice}"
        raise InputError(Message(text, kind="version"))
    assumed, types = _names(values, "assumed"), _names(values, "types")
    faults = [f"it needs the field {key!r}" for key in ("kind", "at") if values.get(key) is None]
    faults += ["it has no field 'self'"] * ("self" in values)
    fields = {}
    for key, value in values.items():
        try:
            fields[key[1:] if _RESERVED.fullmatch(key) else key] = _typed(key, value, types)
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    return assuming(Event(**fields), assumed)


def _is_file(source: object) -> bool:
    return isinstance(source, str | bytes | os.PathLike) or hasattr(source, "read")


def _read_log(source: Source, reading: Reading) -> list[tuple[str, Event]]:
    """Each event, after its file and line as a message names them."""
    name, text = source_text(source, "events", "JSON Lines", reading)
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    check_limit(name, text.count("\n"), MAX_ROWS, "lines")
    check_limit(name, text.count(","), MAX_CELLS, "fields")
    lines, events = text.split("\n"), []
    decoder = json.JSONDecoder(object_pairs_hook=without_repeats)
    for number, line in enumerate(lines, 1):
        where = f"{name}, line {number}"
        try:
            # Logs that were joined end to end each bring their byte-order mark.
            if line := line.lstrip("\ufeff").strip():
                events.append((where, event_from(_parsed(line, decoder, number == len(lines)))))
        except InputError as error:
            _record(reading, where, error)
    reading.raise_faults()
    return events


def _parsed(line: str, decoder: json.JSONDecoder, lacks_line_end: bool) -> object:
    try:
        return decoder.decode(line)
    except json.JSONDecodeError as error:
        if lacks_line_end and line.startswith("{") and _is_cut_short(line, error):
            raise InputError(
                f"the last line is cut short, as if its writer was interrupted: {quoted(line)}; "
                "complete it or remove it"
            ) from None
        text = f"{quoted(line)} is not valid JSON ({error.msg}, at character {error.colno})"
        raise InputError(
            Message(text, kind="syntax", remedy="write one JSON object on each line")
        ) from None
    except RecursionError:
        raise InputError(f"{quoted(line)} is nested too deeply") from None
    except ValueError as error:
        raise InputError(str(error)) from None


def _is_cut_short(line: str, error: json.JSONDecodeError) -> bool:
    return not line.endswith("}") or error.pos >= len(line) or "Unterminated" in error.msg


def _record(reading: Reading, where: str, error: InputError) -> None:
    for fault in error.faults:
        reading.fault(as_message(fault).after(f"{where}: "))


def _names(values: dict[str, Any], key: str) -> dict[str, str]:
    """Take out the object under this key, whose values are text."""
    found = values.pop(key, None)
    if found is None:
        return {}
    if not isinstance(found, dict) or not all(isinstance(v, str) and v for v in found.values()):
        raise InputError(f"{key} must be an object of names, not {shown(found)}")
    return found


def _typed(key: str, value: Any, types: Mapping[str, str]) -> Any:
    items = value if isinstance(value, list) else [value]
    if any(isinstance(item, dict | list) for item in items):
        raise _unlike(key, value, "text, a number or a list of names")
    if any(isinstance(item, float) and not math.isfinite(item) for item in items):
        raise _unlike(key, value, "a finite number")
    kind = types.get(key, "datetime" if _looks_like_datetime(key, value) else None)
    if kind is None:
        return value
    if kind not in _TYPES:
        raise _unlike(f"the type of {key}", kind, f"one of {', '.join(_TYPES)}")
    stored_as, convert = _TYPES[kind]
    with suppress(ValueError):
        if isinstance(value, stored_as):
            return convert(value)
    raise _unlike(key, value, f"a {kind}")


def _unlike(name: str, value: object, wanted: str) -> InputError:
    return InputError(f"{name} must be {wanted}, not {shown(value)}")


def _looks_like_datetime(key: str, value: object) -> bool:
    """Other text, like "2026-03-10 8:00 AM", is left for the day to read."""
    if key in _TIMES and isinstance(value, str) and _DATE_AND_TIME.fullmatch(value):
        with suppress(ValueError):
            return bool(dt.datetime.fromisoformat(value))
    return False


def _type_to_note(key: str, value: object) -> str | None:
    if isinstance(value, dt.datetime):
        return None if key in _TIMES else "datetime"
    if isinstance(value, tuple | set | frozenset):
        return "tuple" if isinstance(value, tuple) else "set"
    return "text" if _looks_like_datetime(key, value) else None


def _as_json(value: Any) -> Any:
    """Raises ValueError."""
    if isinstance(value, set | frozenset):
        return sorted(map(_as_scalar, value), key=str)
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim):
        return list(map(_as_scalar, value))
    if isinstance(value, dt.datetime):
        dt.datetime.fromisoformat(text := value.isoformat())  # pandas' NaT fails here
        return text
    return _as_scalar(value)


def _as_scalar(value: Any) -> Any:
    if isinstance(value, np.generic) and value.dtype.kind in "biufU":
        value = value.item()
    is_finite = isinstance(value, float) and math.isfinite(value)
    if not (is_finite or isinstance(value, str | int | None)):
        raise ValueError
    return value
