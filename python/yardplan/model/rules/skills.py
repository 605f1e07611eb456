"""Checks the skills that spotters have, and that jobs need."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Set
from typing import Any

from yardplan.model.arguments import listed, shown
from yardplan.model.errors import InputError
from yardplan.model.job_table import Skills
from yardplan.model.rules.names import checked_names


class NoSkills(tuple[str, ...]):
    """The skills of a spotter that a roster says has none. Plain () leaves them unknown."""


def checked_skills(name: str, value: Any) -> Skills:
    """Distinct names. A lone name is one skill, and None or empty text is none."""
    return value if isinstance(value, NoSkills) else checked_names(name, value)


def checked_needs(needs: Any, jobs: int, label: Callable[[int], str]) -> tuple[Skills, ...] | None:
    """The skills that each job needs, or None if no job needs any."""
    if isinstance(needs, Mapping | Set):
        raise InputError(f"needs must be a sequence with an entry for each job, not {shown(needs)}")
    entries = listed("needs", needs)
    if len(entries) != jobs:
        raise InputError(f"needs must have {jobs} entries, not {len(entries)}")
    checked, faults = [], []
    for job, entry in enumerate(entries):
        try:
            checked.append(checked_skills("needs", entry))
        except InputError:
            faults.append(f"needs of {label(job)}: {shown(entry)} is not a list of names")
    if faults:
        raise InputError(*faults)
    return tuple(checked) if any(checked) else None
