"""The needs and the pins of a jobs file, as they apply to the spotters of one run."""

from collections.abc import Sequence
from dataclasses import replace

from yardplan.files.cells import folded
from yardplan.files.findings import first_few, quoted
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.model import Spotter
from yardplan.model.rules.guesses import GuessedPins, have_known_skills


def for_spotters(loaded: LoadedDay, spotters: int | Sequence[Spotter]) -> LoadedDay:
    """The day with its guessed needs settled for these spotters, and a note if they are unused."""
    table, problem = loaded.table, loaded.problem
    if "needs" not in problem.guessed:
        return loaded
    are_used = have_known_skills(spotters)
    if not are_used:
        header = table.header("needs")
        table.note(
            f"no spotter has any skill, so the column {quoted(header)} is not used. "
            f"To insist, give {table.column_option('needs', header)}."
        )
    needs = problem.needs if are_used else None
    return replace(
        loaded, problem=problem.replace(needs=needs, guessed=problem.guessed - {"needs"})
    )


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
    """Whether the user named the column of pins, or the spotters show that it is about them."""
    pins = GuessedPins({job: folded(name) for job, name in loaded.pinned.items()})
    return "pinned" in loaded.table.stated or pins.are_about(spotters)
