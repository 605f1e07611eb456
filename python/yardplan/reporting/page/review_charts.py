"""The bars of a review's charts: each group's share on time, and its lateness by cause."""

from collections.abc import Mapping
from typing import NamedTuple

from yardplan.reporting.listings import Listing
from yardplan.reporting.phrases import rough
from yardplan.reporting.review_groups import Tally
from yardplan.reporting.review_text import CAUSES, share_text

_MOST_ROWS = 24


class Piece(NamedTuple):
    """A part of a bar. `left` and `width` are shares of the longest bar."""

    cause: str
    left: float
    width: float
    text: str


class Row(NamedTuple):
    name: str
    total: Tally
    share: str
    mean: str
    pieces: list[Piece]


class GroupChart(NamedTuple):
    """Of many groups, `rows` has only those with the most lateness, and `listing` has all."""

    listing: Listing
    rows: list[Row]


def group_chart(listing: Listing, groups: Mapping[str, Tally]) -> GroupChart:
    named = list(zip((row[0] for row in listing.rows), groups.values(), strict=True))
    if len(named) > _MOST_ROWS:
        named = sorted(named, key=lambda group: -group[1].late)[:_MOST_ROWS]
    longest = max(total.late / total.moves for _, total in named) or 1.0
    return GroupChart(listing, [_row(name, total, longest) for name, total in named])


def _row(name: str, total: Tally, longest: float) -> Row:
    pieces, left = [], 0.0
    for cause, meaning in CAUSES.items():
        if mean := getattr(total, cause) / total.moves:
            pieces.append(Piece(cause, left, mean / longest, f"{meaning}: {rough(mean)} a move"))
            left += mean / longest
    return Row(name, total, share_text(total), rough(total.late / total.moves), pieces)
