"""What a row's status says: how far its job has come, or that it is cancelled."""

import re
from collections.abc import Mapping
from typing import TypeVar

from yardplan.files.cells import folded, keyword
from yardplan.files.findings import first_few, quoted
from yardplan.files.tables.table import Table
from yardplan.files.times.stamp_columns import given_times, is_no_value
from yardplan.model.faults import option

Meant = TypeVar("Meant")

YES = frozenset({"yes", "y", "true", "1", "x"})
NO = frozenset({"", "no", "n", "false", "0"})
AT_DOOR = ("at door", "ready to pull")
"""The states of an appointment whose trailer has been brought, and has not left."""

_MOMENT = re.compile(r"\d:\d\d|\d[-/.]\d\d?[-/.]\d")
_CANCELLED_STEMS = (
    "cancel",
    "void",
    "delet",
    "noshow",
    "reject",
    "abort",
    "storn",
    "annul",
    "anul",
)
_WORDS = {
    "cancelled": "cxl cxld cnl canc removed withdrawn declined denied",
    "done": "done complete completed finished closed ended departed",
    "begun": """begun started inprogress inprocess underway active ongoing running moving enroute
        dispatched intransit""",
    "at door": "atdoor atdock indoor docked spotted loading unloading",
    "planned": "planned open new pending booked scheduled confirmed requested queued assigned todo",
    "not arrived": """notarrived notyetarrived notarrivedyet expected awaiting awaited
        awaitingarrival awaitingtruck awaitingcheckin nocheckin notcheckedin notinyard notonsite""",
    "ready to pull": """readytopull readyforpull awaitingpull unloaded emptyatdoor
        emptyatdock loadedatdoor loadedatdock loadcomplete unloadcomplete loadingcomplete
        unloadingcomplete doneloading doneunloading finishedloading finishedunloading""",
}
_SHOWN = {"planned": "still to do", "begun": "under way", "at door": "at its door"}
_STATE_OF = {word: state for state, words in _WORDS.items() for word in words.split()}


def own_word(text: str, words: Mapping[str, Meant]) -> Meant | None:
    """What a cell means among a site's own words, whatever its letter case and punctuation."""
    for reduce in (folded, keyword):
        for word, meant in words.items():
            if reduce(word) == reduce(text) and (reduce(text) or word == text):
                return meant
    return None


def states_of(table: Table) -> list[str | None]:
    """Each row's state, which is one of `options.STATES`. None if its word is unknown."""
    if "status" not in table:
        return ["planned"] * len(table)
    texts, own = table.texts("status"), table.reading.options.statuses
    state_of = {text: own_word(text, own) or _usual_state(text) for text in set(texts)}
    return [state_of[text] for text in texts]


def _usual_state(text: str) -> str | None:
    word = keyword(text)
    if _is_cancelled(word):
        return "cancelled"
    return _STATE_OF.get(word) if text else "planned"


def cancelled_rows(table: Table) -> list[int]:
    """The rows whose status, or whose "cancelled" column, says that they will not happen."""
    states = states_of(table)
    rows = {row for row, state in enumerate(states) if state == "cancelled"}
    if "status" in table:
        _note_statuses(table, states)
    if "cancelled" in table:
        answers = [says_cancelled(text) for text in given_times(table, "cancelled")]
        rows.update(row for row, answer in enumerate(answers) if answer)
        unclear = (row for row, answer in enumerate(answers) if answer is None and row not in rows)
        remedy = f"mend it, or ignore the column with {table.column_option('cancelled', '')}"
        table.reject(unclear, "cancelled", "is neither yes nor no", remedy=remedy)
    return sorted(rows)


def says_cancelled(text: str) -> bool | None:
    """Read a cell of the column "cancelled": yes, no, or a time. None if it is unclear."""
    word = keyword(text)
    if word in YES or _is_cancelled(word) or (_MOMENT.search(text) and word.strip("0")):
        return True
    return False if word in NO or is_no_value(text) else None


def _note_statuses(table: Table, states: list[str | None]) -> None:
    state_of = dict(zip(map(str.lower, table.texts("status")), states, strict=True))
    kept = sorted(text for text, state in state_of.items() if text and state != "cancelled")
    advice = ""
    if unknown := [text for text in kept if state_of[text] is None]:
        example = option("statuses", {unknown[0][:40]: "cancelled"})
        advice = f" To say what a word means, give one like {example}."
    words_of: dict[str, list[str]] = {}
    for text in kept:
        state = state_of[text] or "planned"
        words_of.setdefault(_SHOWN.get(state, state), []).append(quoted(text))
    if meanings := [f"{first_few(words)} ({state})" for state, words in words_of.items()]:
        table.note(f"rows are kept with the status {'; '.join(meanings)}.{advice}")


def _is_cancelled(word: str) -> bool:
    return (
        word.startswith(_CANCELLED_STEMS)
        or _STATE_OF.get(word) == "cancelled"
        or (word.endswith(("cancelled", "canceled")) and not word.startswith(("not", "un", "non")))
    )
