"""The TOML file that describes a yard: the fields of `Yard`, and what its places are called."""

import re
from collections.abc import Sequence
from dataclasses import asdict, fields
from functools import partial
from typing import Any

import numpy as np

from yardplan.files.cells import plain
from yardplan.files.findings import quoted
from yardplan.files.tables.numbers import Floats
from yardplan.files.times.clock import Clock
from yardplan.files.travel.drives import Drives, Places
from yardplan.model import InputError, whole_number
from yardplan.terminal import Yard

_KEYS = (*(field.name for field in fields(Yard)), "first_door", "line_names")
_SETTING = re.compile(r"^[ \t]*(doors|lines)[ \t]*=", re.MULTILINE | re.IGNORECASE)
_DOOR_WORDS = frozenset({"d", "dd", "dr", "door", "dock"})
# These mean a door too, unless a line of slots is called so.
_OTHER_DOOR_WORDS = frozenset({"bay", "tor", "rampe", "quai", "porte", "puerta", "muelle"})


def is_yard_file(name: str, text: str) -> bool:
    """By the file's suffix or, for standard input, by its first lines."""
    return name.lower().endswith(".toml") or _SETTING.search(text[:2000]) is not None


def read_yard(text: str, name: str) -> Drives:
    """Read a yard file."""
    settings = _settings(text, name)
    first_door, line_names = settings.pop("first_door", 1), settings.pop("line_names", None)
    try:
        yard = Yard(**settings)
        places = _place_names(yard, whole_number("first_door", first_door), line_names)
    except InputError as error:
        # As plain text, since the faults name keys of this file, and not flags of the same names.
        raise InputError(*(f"{name}: {fault}" for fault in error.faults)) from None
    return yard_drives(yard, name, places)


def yard_drives(yard: Yard, name: str, places: Sequence[str]) -> Drives:
    """The drives of a yard whose locations have these names."""
    lines = {word for place in places[yard.doors :] for word in _place_key(place).split()}
    key = partial(_place_key, door_words=_DOOR_WORDS | (_OTHER_DOOR_WORDS - lines))
    return Drives(name, places, partial(_between, yard), key=key, yard=yard)


def _between(yard: Yard, kept: Places, _: Clock) -> Floats:
    drives = yard.travel()
    return drives if len(kept) == len(drives) else drives[np.ix_(kept, kept)]


def yard_text(yard: Yard) -> str:
    """Write a yard file that `read_yard` reads."""
    settings = (f"{key} = {value!r}\n" for key, value in asdict(yard).items())
    return "# Lengths in metres, speeds in metres a second, times in seconds.\n" + "".join(settings)


def _settings(text: str, name: str) -> dict[str, Any]:
    import tomllib

    try:
        settings = tomllib.loads(re.sub(r"\r\n?", "\n", text))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: not valid TOML ({error})") from None
    if list(settings) == ["yard"] and isinstance(settings["yard"], dict):
        settings = settings["yard"]
    faults = [
        f"{name}: the key {quoted(key)} is not one of {', '.join(_KEYS)}"
        for key in settings
        if key not in _KEYS
    ]
    faults += [f"{name}: the key {key!r} is missing" for key in _KEYS[:2] if key not in settings]
    if faults:
        raise InputError(*faults)
    return settings


def _place_names(yard: Yard, first_door: int, line_names: object) -> list[str]:
    if line_names is None:
        line_names = [f"P{line + 1}" for line in range(yard.lines)]
    if not isinstance(line_names, list) or len(line_names) != yard.lines:
        raise InputError(f"line_names must list a name for each of the {yard.lines} lines")
    places = [f"D{first_door + door}" for door in range(yard.doors)]
    places += [f"{line}-{slot + 1}" for line in line_names for slot in range(yard.doors)]
    if len(set(map(_place_key, places))) < len(places):
        raise InputError("line_names must differ from each other, and from the doors' 'D'")
    return places


def _place_key(place: str, door_words: frozenset[str] = _DOOR_WORDS) -> str:
    """Make "D7", "Door 07" and "7" one door, and "B-12", "b 012" and "B12" one slot."""
    text = plain(place).casefold().removesuffix(".0")
    parts = [part.lstrip("0") or "0" for part in re.findall(r"\d+|[^\W\d_]+", text)]
    is_door = parts and parts[-1].isdigit() and door_words.issuperset(parts[:-1])
    return parts[-1] if is_door else " ".join(parts)
