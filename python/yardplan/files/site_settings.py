"""A site's settings as TOML. Each key is a field of ReadOptions."""

import datetime as dt
import json
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from yardplan.model import InputError
from yardplan.model.faults import option

_MOST_BYTES = 1 << 20
_BARE_KEY = re.compile(r"[A-Za-z0-9_-]+")
_HEADING = "# How yardplan reads this site's files. A flag overrules the key of the same name.\n"


def read_settings(path: str | os.PathLike[str], defaults: Mapping[str, object]) -> dict[str, Any]:
    """The file's settings. `defaults` has every known key, and tells a switch from a value."""
    import tomllib

    try:
        with Path(path).open("rb") as stream:
            data = stream.read(_MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read ({getattr(error, 'strerror', error)})") from None
    if len(data) > _MOST_BYTES:
        raise InputError(f"{path}: has over {_MOST_BYTES:,} bytes, too many for settings")
    try:
        document = tomllib.loads(re.sub(r"\r\n?", "\n", _decoded(data)))
    except UnicodeError:
        raise InputError(f"{path}: is not Unicode text; save it as UTF-8") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid TOML ({error})") from None
    settings = {key.replace("-", "_"): _plain(value) for key, value in document.items()}
    if faults := [f"{path}: {fault}" for fault in _faults(settings, defaults)]:
        raise InputError(*faults)
    if isinstance(columns := settings.get("columns"), dict):
        settings["columns"] = dict(_dotted(columns))
    if isinstance(travel := settings.get("travel"), str) and re.search(r"\.[A-Za-z]", travel):
        settings["travel"] = os.fspath(Path(path).absolute().parent / travel)
    if isinstance(doors := settings.get("doors"), str):
        settings["doors"] = os.fspath(Path(path).absolute().parent / doors)
    return settings


def _decoded(data: bytes) -> str:
    """TOML is UTF-8, but Windows editors may mark it, or save UTF-16."""
    return data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")


def _plain(value: object) -> object:
    """TOML has types of its own for times, where the options take text."""
    return str(value) if isinstance(value, dt.time | dt.datetime) else value


def _faults(settings: Mapping[str, object], defaults: Mapping[str, object]) -> Iterator[str]:
    for key, value in settings.items():
        if key == "spotters":
            yield f"the key {key!r} is no setting; give {option(key)} with each run"
        elif key not in defaults:
            yield f"the key {key!r} is not one of {', '.join(defaults)}"
        elif isinstance(defaults[key], bool) and not isinstance(value, bool):
            yield f"{key}: {value!r} is neither true nor false"
        elif defaults[key] is None and isinstance(value, bool | list | dict):
            yield f"{key}: {value!r} is neither text nor a number"


def _dotted(columns: Mapping[str, object]) -> Iterator[tuple[str, object]]:
    """Flatten the key travel.from, which TOML reads as a table within the table."""
    for key, value in columns.items():
        if isinstance(value, dict):
            yield from ((f"{key}.{meaning}", header) for meaning, header in value.items())
        else:
            yield key, value


def settings_text(settings: Mapping[str, object]) -> str:
    """Write settings as `read_settings` reads them."""
    tables = {key: value for key, value in settings.items() if isinstance(value, Mapping)}
    text = _HEADING + _lines({key: value for key, value in settings.items() if key not in tables})
    return text + "".join(f"\n[{name}]\n{_lines(table)}" for name, table in tables.items())


def _lines(table: Mapping[str, object]) -> str:
    return "".join(
        f"{key if _BARE_KEY.fullmatch(key) else _literal(key)} = {_literal(value)}\n"
        for key, value in table.items()
    )


def _literal(value: object) -> str:
    """Write a value as JSON, which is valid TOML once the character DEL is escaped too."""
    return json.dumps(value, ensure_ascii=False, default=str).replace("\x7f", "\\u007f")
