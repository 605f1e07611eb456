"""One piece of news from the yard, as its sender gives it."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

from yardplan.model import InputError, Spotter, moment, shown
from yardplan.model.arguments import is_whole
from yardplan.model.frozen import Frozen

Time: TypeAlias = float | dt.datetime | str


BY_STATUS = {"at": "status"}
"""What an event's `assumed` holds if a status stands for it, so that its time is not a real one."""


class _Fields(NamedTuple):
    needed: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    either: tuple[str, ...] = ()  # one of these at least


_KINDS = {
    "expected": _Fields(("job", "when")),
    "ready": _Fields(("job",), ("when", "slot")),
    "started": _Fields(("job",), ("spotter", "door", "when")),
    "done": _Fields(("job",), ("place", "spotter")),
    "added": _Fields(),  # its fields are columns, which only the day can judge
    "cancelled": _Fields(("job",)),
    "out": _Fields((), ("place",), ("spotter", "door")),
    "back": _Fields((), ("place",), ("spotter", "door")),
    "pinned": _Fields(("job",), (), ("spotter", "door")),
    "undone": _Fields(("event",)),
}


class Event(Frozen):
    """Something that has happened in the yard, for `LiveDay.report`.

    | Kind | Fields | Meaning |
    |---|---|---|
    | expected | job, when | A new estimate of when the job can start. |
    | ready | job, [when], [slot] | From then on the trailer is in the yard, or may be pulled. |
    | started | job, spotter, [door], [when] | It has set off. `when` is when the move began. |
    | done | job, [place], [spotter] | The trailer is set down. |
    | added | job, and its columns | A new move or appointment; without a time, wanted now. |
    | cancelled | job | Both moves of an appointment, unless its trailer must still leave a door. |
    | out, back | spotter or door, [place] | Where a spotter leaves its trailer, or is back. |
    | pinned | job, spotter or door | The dispatcher's own choice. |
    | undone | event | As if the event with that id had not been reported. |

    Args:
        kind: One of those above.
        at: When it happened: seconds, a datetime, or text as the day's file writes its times.
        id: Any name. An event that repeats one counts once, and only one with an id can be undone.
        **fields: As above. None stands for a field that is not given.

    Attributes:
        assumed: The spotter or the door that a `LiveDay` took from its own order, where the event
            named none. It is stored with the event, so that a log needs no plan to be replayed.

    Raises:
        InputError: The kind or a field is unknown, or a field is missing or malformed.

    Examples:
        >>> Event("ready", 3600, job="A7-in", when=4200)
        Event('ready', 3600.0, job='A7-in', when=4200.0)
    """

    kind: str
    at: Time
    id: str | None
    fields: Mapping[str, Any]
    assumed: Mapping[str, str]

    def __init__(self, kind: str, at: Time, id: str | int | None = None, **fields: Any) -> None:
        if not isinstance(kind, str) or kind not in _KINDS:
            raise InputError(
                f"an event's kind must be one of {', '.join(_KINDS)}, not {shown(kind)}"
            )
        given = {name: value for name, value in fields.items() if value is not None}
        try:
            name = None if id is None else _name("id", id)
            checked = given if kind == "added" else _checked_fields(_KINDS[kind], given)
            if kind in ("out", "back") and "door" in given and len(given) > 1:
                raise InputError("it must be about a door alone, or about a spotter")
            vars(self).update(kind=kind, at=checked_time("at", at), id=name, fields=checked)
        except InputError as error:
            raise InputError(f"{_label(kind, id, given)}: {error}") from None
        vars(self)["assumed"] = {}

    def __repr__(self) -> str:
        named = ({} if self.id is None else {"id": self.id}) | dict(self.fields)
        rest = "".join(f", {name}={value!r}" for name, value in named.items())
        return f"Event({self.kind!r}, {self.at!r}{rest})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Event):
            return NotImplemented
        return (self.at, self.id) == (other.at, other.id) and says_the_same(self, other)

    def __hash__(self) -> int:
        return hash((self.kind, self.at, self.id))


def says_the_same(one: Event, other: Event) -> bool:
    """Whether two events differ at most in their id and time, as one that is sent again may."""
    return (one.kind, one.fields) == (other.kind, other.fields)


def assuming(event: Event, assumed: Mapping[str, str]) -> Event:
    """A copy with these names for the fields that it lacks."""
    copy = object.__new__(Event)
    vars(copy).update(vars(event), assumed={**assumed, **event.assumed})
    return copy


def is_by_status(event: Event) -> bool:
    """Whether the event's time is only assumed."""
    return BY_STATUS.items() <= event.assumed.items()


def event_label(event: Event) -> str:
    """An event as an error message names it."""
    return _label(event.kind, event.id, event.fields)


def checked_time(name: str, value: Any) -> Time:
    return value if isinstance(value, dt.datetime | str) else moment(name, value)


def _label(kind: str, event_id: object, fields: Mapping[str, Any]) -> str:
    name = "" if event_id is None else f" {shown(event_id)}"
    about = next((key for key in ("job", "spotter", "door") if key in fields), None)
    return f"the {kind!r} event{name}" + (f" for {about} {shown(fields[about])}" if about else "")


def _checked_fields(wanted: _Fields, given: Mapping[str, Any]) -> dict[str, Any]:
    known = (*wanted.needed, *wanted.either, *wanted.optional)
    if unknown := [name for name in given if name not in known]:
        raise InputError(f"it has no field {shown(unknown[0])}, only {', '.join(known)}")
    if missing := [name for name in wanted.needed if name not in given]:
        raise InputError(f"it needs the field {missing[0]!r}")
    if wanted.either and given.keys().isdisjoint(wanted.either):
        raise InputError(f"it needs the field {' or '.join(map(repr, wanted.either))}")
    return {
        name: checked_time(name, value) if name == "when" else _name(name, value)
        for name, value in given.items()
    }


def _name(field: str, value: Any) -> str:
    if isinstance(value, Spotter):
        return value.name
    if not (isinstance(value, str) or is_whole(value)) or value == "":
        raise InputError(f"{field} must be a name, not {shown(value)}")
    return str(value)
