"""The needs and the pins of a jobs file, as they apply to the spotters of one run."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

from yardplan.files.cells import folded
from yardplan.files.companions.roster.roster_skills import SKILLS_READ
from yardplan.files.findings import first_few, quoted
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.model import Spotter, in_millis, without_needs
from yardplan.model.rules.guesses import may_have_skills, with_guesses

_MOST_COMPARED = 50
_ALIKE = 0.75  # "Anne" and "Ann", as difflib measures it


def for_spotters(loaded: LoadedDay, spotters: int | Sequence[Spotter]) -> LoadedDay:
    """The day less the guessed needs that these spotters cannot meet, having no skills at all.

    A roster with a column of skills shows that the needs are meant, even if that column is empty.
    """
    table, problem = loaded.table, loaded.problem
    guessed = in_millis(problem).guessed
    if "needs" not in guessed:
        return loaded
    if not may_have_skills(spotters) and SKILLS_READ not in loaded.reading.obeyed:
        header = table.header("needs")
        table.note(
            f"no spotter has any skill, so the column {quoted(header)} is not used. "
            f"To insist, give {table.column_option('needs', header)}."
        )
        problem = without_needs(problem)
    return replace(loaded, problem=with_guesses(problem, guessed - {"needs"}))


def pins_for(loaded: LoadedDay, spotters: int | Sequence[Spotter]) -> dict[int, str]:
    """The jobs file's pins, spelt as among the spotters. An unknown name is a fault of its row."""
    if not loaded.pinned:
        return {}
    table = loaded.table
    if not are_pins_meant(loaded, spotters):
        header = table.header("pinned")
        table.note(
            f"no spotter is called {first_few(map(quoted, dict.fromkeys(loaded.pinned.values())))}"
            f", so the column {quoted(header)} is not used. "
            f"To insist, give {table.column_option('pinned', header)}."
        )
        return {}
    if isinstance(spotters, int):
        return dict(loaded.pinned)
    spelling = {folded(spotter.name): spotter.name for spotter in spotters}
    cells = table.texts("pinned")
    for job, name in loaded.pinned.items():
        if folded(name) not in spelling:
            table.reject(
                [job],
                "pinned" if cells[job] == name else "spotter",
                "is not among the spotters",
                remedy=f"they are {first_few(map(quoted, spelling.values()))}",
            )
    loaded.reading.raise_faults()
    return {job: spelling[folded(name)] for job, name in loaded.pinned.items()}


def are_pins_meant(loaded: LoadedDay, spotters: int | Sequence[Spotter]) -> bool:
    """Whether the user named the column of pins, or the spotters show that it is about them.

    They do if a pin has one's name, or nearly so, or if they have rules of their own.
    """
    if "pinned" in loaded.table.stated:
        return True
    pins = list(dict.fromkeys(map(folded, loaded.pinned.values())))
    if isinstance(spotters, int):
        return any(pin.isdecimal() and 1 <= float(pin) <= spotters for pin in pins)
    names = {folded(spotter.name) for spotter in spotters}
    return (
        not names.isdisjoint(pins)
        or any(one.until is not None or one.breaks or one.skills for one in spotters)
        or any(get_close_matches(pin, names, 1, _ALIKE) for pin in pins[:_MOST_COMPARED])
    )
