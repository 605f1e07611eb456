"""A review in a planner's words, the same for the terminal and the HTML page."""

from collections.abc import Iterator, Mapping, Sequence

from yardplan.analysis.late_causes import MoveStates
from yardplan.files import LoadedDay, counted, format_duration
from yardplan.live.ledger import Ledger
from yardplan.reporting.headline import Figure
from yardplan.reporting.labels import Times
from yardplan.reporting.listings import Listing
from yardplan.reporting.phrases import rough
from yardplan.reporting.review_groups import ReviewedMove, Tally

CAUSES = {
    "truck_delay": "Truck's own delay",
    "door_wait": "Waiting for a door",
    "spotter_wait": "Waiting for a spotter",
}
_DETAILS = {
    "truck_delay": "not there, or slow work at the door",
    "door_wait": "taken, or out of service",
    "spotter_wait": "all the rest",
}
_CAUSE_HEADERS = (">Truck's own", ">For a door", ">For a spotter")


def share_text(total: Tally) -> str:
    """Rounded down, so that 100% means all."""
    return f"{100 * total.on_time // total.moves}%" if total.moves else "-"


def review_figures(total: Tally, tolerance: float) -> list[Figure]:
    within = f"within {format_duration(tolerance)}"
    if not total.moves:
        return [Figure("On time", "-", "no finished move has a real time")]
    of_all = f"{total.on_time:,} of {counted(total.moves, 'move')} {within}"
    figures = [Figure("On time", share_text(total), of_all)]
    if total.late:
        spread = f"{rough(total.late / total.moves)} a move, and {rough(total.worst)} at worst"
        figures.append(Figure("Late in all", rough(total.late), spread))
        for cause, name in CAUSES.items():
            seconds = getattr(total, cause)
            detail = f"{seconds / total.late:.0%}: {_DETAILS[cause]}"
            figures.append(Figure(name, rough(seconds), detail))
    return figures


def review_notes(states: MoveStates, ledger: Ledger, tolerance: float) -> Iterator[str]:
    """What the figures leave out, and what the input cannot tell."""
    apart = {
        "with a status but no real time": states.untimed,
        "in hand": states.in_hand,
        "still to do": states.to_do,
        "cancelled": states.cancelled,
    }
    if counts := [f"{counted(count, 'move')} {state}" for state, count in apart.items() if count]:
        yield f"Not in these figures: {', '.join(counts)}."
    late = {j: one for j, one in states.outcomes.items() if sum(one.causes) > 1000 * tolerance}
    unsure = [job for job, outcome in late.items() if outcome.lacks_ready]
    pulls = sum(bool(ledger.day.visit_of(job)) and not ledger.day.is_move_in(job) for job in unsure)
    if len(unsure) > pulls:
        yield (
            f"For {counted(len(unsure) - pulls, 'late move')}, nothing says when the trailer was "
            "ready, so the truck's own delay cannot be told from waiting. That takes 'ready' "
            "events, or a column of arrivals or earliest starts."
        )
    if pulls:
        yield (
            f"For {counted(pulls, 'late move')} away from a door, nothing says when the trailer "
            "could be pulled, so slow work at the door counts as waiting for a spotter. To tell "
            "them apart takes 'ready' events."
        )
    if count := sum(outcome.lacks_door for outcome in late.values()):
        yield (
            f"For {counted(count, 'late move')} to a door, nothing says when the door was "
            "free, so a wait for it may count as waiting for a spotter."
        )
    if late and not ledger.day.visits:
        yield "The jobs name no stays at doors, so waiting for a door cannot be told."


def skipped_row_notes(day: LoadedDay) -> Iterator[str]:
    if day.cancelled:
        yield "Rows that were skipped in reading, such as cancelled ones, are not counted."
    if "live" in day.table and "status" in day.table:
        yield (
            "A live load whose status is done is not read, so a wait for its door counts as "
            "waiting for a spotter."
        )


def group_listing(subject: str, groups: Mapping[str, Tally]) -> Listing:
    """It has no rows if no move has a name."""
    rows = [
        [
            name or "(none)",
            f"{total.moves:,}",
            share_text(total),
            rough(total.late / total.moves),
            rough(total.worst),
            rough(total.late),
            *_causes(total),
        ]
        for name, total in groups.items()
        if any(groups)
    ]
    # A header that begins with ">" would be taken for one over figures.
    first = f" {subject}" if subject.startswith(">") else subject[:1].upper() + subject[1:]
    headers = [first, ">Moves", ">On time", ">Mean late", ">Worst", ">Late in all", *_CAUSE_HEADERS]
    return Listing(f"By {subject}", headers, rows)


def late_moves_listing(moves: Sequence[ReviewedMove], tolerance: float, times: Times) -> Listing:
    """The moves beyond the tolerance, the worst first."""
    late = sorted((move for move in moves if move.late > tolerance), key=lambda move: -move.late)
    names = [name for name in ("trailer", "door", "driver") if any(getattr(m, name) for m in late)]
    rows = [
        [
            move.job,
            *(getattr(move, name) for name in names),
            times.when(move.due),
            times.when(move.real),
            rough(move.late),
            *_causes(move),
        ]
        for move in late
    ]
    headers = ["Job", *map(str.capitalize, names), "Due", "Real", ">Late", *_CAUSE_HEADERS]
    return Listing("Late moves, worst first", headers, rows)


def _causes(late: Tally | ReviewedMove) -> list[str]:
    return [rough(seconds) if (seconds := getattr(late, cause)) else "-" for cause in CAUSES]
