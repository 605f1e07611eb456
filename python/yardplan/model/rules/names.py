"""Checks a list of names, such as a spotter's skills or what a door offers."""

from __future__ import annotations

from collections.abc import Set
from typing import Any

from yardplan.model.arguments import is_whole, listed, shown
from yardplan.model.errors import InputError


def checked_names(argument: str, value: Any) -> tuple[str, ...]:
    """Distinct names. A lone name is one, and None or empty text is none."""
    if value is None:
        return ()
    given = [value] if isinstance(value, str) or is_whole(value) else listed(argument, value)
    for name in given:
        if not isinstance(name, str) and not is_whole(name):
            raise InputError(f"{argument} must be names, not {shown(name)}")
    names = [str(name) for name in given if name != ""]
    return tuple(sorted(names) if isinstance(value, Set) else dict.fromkeys(names))
