"""How much each job matters: a weight, a rank, or a word. And whether it is cancelled."""

import numpy as np

from yardplan.files.cells import keyword
from yardplan.files.findings import first_few, quoted
from yardplan.files.tables.numbers import Floats, column_numbers, looks_like_number, parse_number
from yardplan.files.tables.table import Table
from yardplan.files.units import MASSES
from yardplan.model import InputError

_WEIGHT_OF_WORD = {
    "low": 1.0,
    "normal": 2.0,
    "medium": 2.0,
    "standard": 2.0,
    "high": 3.0,
    "urgent": 4.0,
    "rush": 4.0,
    "hot": 5.0,
    "critical": 5.0,
}
_HEAVY = 500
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
_CANCELLED_WORDS = frozenset({"cxl", "cxld", "cnl", "canc", "removed", "withdrawn"})
_YES = frozenset({"yes", "y", "true", "1", "x"})
_NO = frozenset({"", "no", "n", "false", "0"})


def weight_column(table: Table) -> str | None:
    """The meaning of the one column that says how much jobs matter, if there is one."""
    stated = table.reading.options.columns
    found = [meaning for meaning in ("weight", "rank", "priority") if table.has_values(meaning)]
    if chosen := [meaning for meaning in found if stated.get(meaning)]:
        found = chosen
    elif "weight" in found and table.unit("weight") in MASSES:
        table.note(f"the column {table.header('weight')!r} is a mass, and is not used.")
        found.remove("weight")
    if len(found) > 1:
        raise InputError(
            f"{table.name}: the columns {table.header(found[0])!r} and {table.header(found[1])!r} "
            f"could each say how much a job matters; drop one with --column {found[0]}= "
            f"or --column {found[1]}="
        )
    return found[0] if found else None


def read_weights(table: Table, meaning: str | None) -> Floats:
    """Each row's weight from the column `meaning`; 1 without one."""
    if meaning is None:
        return np.ones(len(table))
    header, texts = table.header(meaning), table.texts(meaning)
    example = next(filter(None, texts))
    if meaning == "priority" and looks_like_number(_bare_rank(example)):
        raise InputError(
            f"{table.name}: the column {header!r} holds numbers like {quoted(example)}, which "
            f'may be ranks or weights; give --column "rank={header}" if 1 is the most urgent, '
            f'or --column "weight={header}" if a larger number is'
        )
    if meaning == "priority" or keyword(example) in _WEIGHT_OF_WORD:
        return _from_words(table, meaning, texts)
    if meaning == "rank":
        table.note(f"the weight of a job is 1 divided by its {header!r}.")
        return 1 / column_numbers(table, meaning, _parse_rank, unit=None)
    weights = column_numbers(table, meaning, _parse_weight)
    if (weights >= _HEAVY).any() and not table.reading.options.columns.get("weight"):
        table.note(
            f"the column {header!r} is read as how much each job matters. "
            "If it is a mass, drop it with --column weight="
        )
    return weights


def _bare_rank(text: str) -> str:
    """Ranks are often written P1, P2 and so on."""
    return text[1:] if text[:1] in "Pp" and text[1:].isdigit() else text


def _parse_rank(text: str, mark: str) -> float:
    rank = parse_number(_bare_rank(text), mark)
    if not 1 <= rank <= 1e6:
        raise ValueError("is not a rank, which counts from 1")
    return rank


def _parse_weight(text: str, mark: str) -> float:
    if keyword(text).lstrip("0123456789") in MASSES:
        raise ValueError("is a mass, not how much the job matters; drop it with --column weight=")
    return parse_number(text, mark)


def _from_words(table: Table, meaning: str, texts: list[str]) -> Floats:
    words = {text: keyword(text) if text else "normal" for text in dict.fromkeys(texts)}
    weight_of = {text: _WEIGHT_OF_WORD.get(word, np.nan) for text, word in words.items()}
    weights = np.array([weight_of[text] for text in texts])
    known = ", ".join(_WEIGHT_OF_WORD)
    table.reject(np.flatnonzero(np.isnan(weights)).tolist(), meaning, f"is not one of {known}")
    used = ", ".join(
        f"{word} {weight:g}" for word, weight in _WEIGHT_OF_WORD.items() if word in words.values()
    )
    blank = "; an empty cell is normal" if "" in words else ""
    if used:
        table.note(f"the weights from {table.header(meaning)!r} are {used}{blank}.")
    return weights


def cancelled_rows(table: Table) -> list[int]:
    """The rows whose status, or whose "cancelled" column, says that they will not happen."""
    rows: set[int] = set()
    if "status" in table:
        texts = table.texts("status")
        cancelled = {text for text in set(texts) if _is_cancelled(keyword(text))}
        rows.update(row for row, text in enumerate(texts) if text in cancelled)
        if others := sorted({text.lower() for text in set(texts) - cancelled - {""}}):
            table.note(f"rows with the status {first_few(map(quoted, others))} are planned.")
    if "cancelled" in table:
        words = [keyword(text) for text in table.texts("cancelled")]
        rows.update(row for row, word in enumerate(words) if word in _YES or _is_cancelled(word))
        unclear = (row for row, word in enumerate(words) if row not in rows and word not in _NO)
        table.reject(unclear, "cancelled", "is neither yes nor no")
    return sorted(rows)


def _is_cancelled(word: str) -> bool:
    return (
        word.startswith(_CANCELLED_STEMS)
        or word in _CANCELLED_WORDS
        or (word.endswith(("cancelled", "canceled")) and not word.startswith(("not", "un", "non")))
    )
