"""How much each job matters: a weight, a rank, or a word."""

import math

import numpy as np

from yardplan.files.cells import keyword
from yardplan.files.findings import quoted
from yardplan.files.jobs.statuses import own_word
from yardplan.files.tables.headers import parse_header
from yardplan.files.tables.numbers import Floats, column_numbers, looks_like_number, parse_number
from yardplan.files.tables.table import Table
from yardplan.files.units import MASSES
from yardplan.model import InputError
from yardplan.model.faults import column_option, option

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
_NO_WEIGHT = column_option("weight", "")


def weight_column(table: Table) -> str | None:
    """The meaning of the one column that says how much jobs matter, if there is one."""
    stated = table.stated
    found = [meaning for meaning in ("weight", "rank", "priority") if table.has_values(meaning)]
    if chosen := [meaning for meaning in found if stated.get(meaning)]:
        found = chosen
    elif "weight" in found and is_mass(table):
        table.note(f"the column {table.header('weight')!r} is a mass, and is not used.")
        found.remove("weight")
    if len(found) > 1:
        raise InputError(
            f"{table.name}: the columns {table.header(found[0])!r} and {table.header(found[1])!r} "
            f"could each say how much a job matters; drop one with {column_option(found[0], '')} "
            f"or {column_option(found[1], '')}"
        )
    return found[0] if found else None


def is_mass(table: Table) -> bool:
    """Whether the column of weights is in a unit like kg, and so is the load's."""
    headers = (table.headers[column] for column in table.matches.get("weight", ()))
    return any(parse_header(header).unit in MASSES for header in headers)


def read_weights(table: Table, meaning: str | None) -> Floats:
    """Each row's weight from the column `meaning`; 1 without one."""
    if meaning is None:
        return np.ones(len(table))
    header, texts = table.header(meaning), table.texts(meaning)
    example = next(filter(None, texts))
    if table.reading.options.priorities:
        return _from_words(table, meaning, texts)
    if meaning == "priority" and looks_like_number(_bare_rank(example)):
        raise InputError(
            f"{table.name}: the column {header!r} holds numbers like {quoted(example)}, which "
            f"may be ranks or weights; give {column_option('rank', header)} if 1 is the most "
            f"urgent, or {column_option('weight', header)} if a larger number is"
        )
    if meaning == "priority" or keyword(example) in _WEIGHT_OF_WORD:
        return _from_words(table, meaning, texts)
    if meaning == "rank":
        table.note(f"the weight of a job is 1 divided by its {header!r}.")
        weights = 1 / column_numbers(table, meaning, _parse_rank, unit=None)
        return _filled(table, meaning, weights, float(np.nanmin(weights, initial=1)))
    weights = _filled(table, meaning, column_numbers(table, meaning, _parse_weight), 1)
    if (weights >= _HEAVY).any() and not table.stated.get("weight"):
        table.note(
            f"the column {header!r} is read as how much each job matters. "
            f"If it is a mass, drop it with {_NO_WEIGHT}"
        )
    return weights


def _filled(table: Table, meaning: str, weights: Floats, default: float) -> Floats:
    if empty := [row for row, text in enumerate(table.texts(meaning)) if not text]:
        weights[empty] = default
        table.note(
            f"the column {table.header(meaning)!r} is empty in {table.row_list(empty)}, "
            f"where the weight is taken as {default:g}."
        )
    return weights


def _bare_rank(text: str) -> str:
    """Ranks are often written P1, P2 and so on."""
    return text[1:] if text[:1] in "Pp" and text[1:].isdigit() else text


def _parse_rank(text: str, mark: str) -> float:
    if not text:
        return math.nan
    rank = parse_number(_bare_rank(text), mark)
    if not 1 <= rank <= 1e6:
        raise ValueError("is not a rank, which counts from 1")
    return rank


def _parse_weight(text: str, mark: str) -> float:
    if keyword(text).lstrip("0123456789") in MASSES:
        raise ValueError(f"is a mass, not how much the job matters; drop it with {_NO_WEIGHT}")
    return parse_number(text, mark) if text else math.nan


def _from_words(table: Table, meaning: str, texts: list[str]) -> Floats:
    own = table.reading.options.priorities
    words = {text: text or "normal" for text in dict.fromkeys(texts)}
    weight_of = {
        text: own_word(text, own)
        or own_word(word, own)
        or _WEIGHT_OF_WORD.get(keyword(word), np.nan)
        for text, word in words.items()
    }
    weights = np.array([weight_of[text] for text in texts], dtype=np.float64)
    if unknown := np.flatnonzero(np.isnan(weights)).tolist():
        known = ", ".join(dict.fromkeys([*own, *_WEIGHT_OF_WORD]))
        remedy = (
            f"give each word its weight, like {option('priorities', {texts[unknown[0]][:40]: 3})}"
        )
        table.reject(unknown, meaning, f"is not one of {known}", remedy=remedy)
    used = {words[text].lower(): weight for text, weight in weight_of.items() if weight > 0}
    shown = ", ".join(f"{word} {used[word]:g}" for word in sorted(used, key=used.__getitem__))
    blank = "; an empty cell is normal" if "" in words and "" not in own else ""
    if used:
        table.note(f"the weights from {table.header(meaning)!r} are {shown}{blank}.")
    return weights
