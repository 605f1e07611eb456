"""The headers under which each kind of table is known to name its columns."""

from yardplan.files.vocabulary.companions import ASSIGNMENT, DELAYS, DOORS, LINKS, SPOTTERS
from yardplan.files.vocabulary.jobs import APPOINTMENTS, MOVES, OWN_HEADERS, PLAN_MARK
from yardplan.files.vocabulary.travel import TRAVEL
from yardplan.files.vocabulary.words import Vocabulary

__all__ = [
    "APPOINTMENTS",
    "ASSIGNMENT",
    "DELAYS",
    "DOORS",
    "LINKS",
    "MEANINGS",
    "MOVES",
    "OWN_HEADERS",
    "PLAN_MARK",
    "SPOTTERS",
    "TRAVEL",
    "Vocabulary",
]


def _by_topic(*vocabularies: Vocabulary) -> dict[str, list[str]]:
    meanings: dict[str, list[str]] = {}
    for vocabulary in vocabularies:
        known = meanings.setdefault(vocabulary.topic, [])
        known += [meaning for meaning in vocabulary if meaning not in known]
    return meanings


MEANINGS = _by_topic(MOVES, APPOINTMENTS, TRAVEL, ASSIGNMENT, SPOTTERS, DELAYS, LINKS, DOORS)
"""The meanings that the columns of each file can have."""
