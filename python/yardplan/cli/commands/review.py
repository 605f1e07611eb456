"""`yardplan review`: what happened beside what was booked."""

from pathlib import Path

import click

from yardplan.cli import flags, inputs
from yardplan.cli.console import note, print_json, say
from yardplan.cli.results import JOBS_SHOWN, print_listing
from yardplan.files import LoadedDay
from yardplan.reporting.page.review import (
    USUAL_TOLERANCE,
    group_listings_of,
    late_listing_of,
    review,
)

_GROUPS_SHOWN = 60


@click.command("review", cls=flags.DayCommand)
@inputs.jobs_input
@click.option(
    "--events",
    metavar="FILE",
    help="A log of what happened, as JSON Lines.  [default: the real times in JOBS]",
)
@click.option(
    "--tolerance",
    type=inputs.DURATION,
    default=USUAL_TOLERANCE,
    help="A move that is at most this late is on time.  [default: 5min]",
)
@click.option(
    "--by", metavar="HEADER", multiple=True, help="Also group by this column; may be repeated."
)
@click.option(
    "--report",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Write an .html page with charts.",
)
@flags.json_option
def command(
    loaded: LoadedDay,
    events: str | None,
    tolerance: float,
    by: tuple[str, ...],
    report: Path | None,
    as_json: bool,
) -> None:
    """Set what happened beside what was booked.

    Shows the share of moves on time by hour, door and driver. Lateness is split into the truck's
    own delay, waiting for a door, and waiting for a spotter.

    \b
    Example:
      yardplan review export.csv --travel yard.toml --by Carrier --report review.html
    """
    result = review(loaded, events, tolerance=tolerance, by=by)
    if report:
        result.write_report(report)
        note(f"Wrote {report}")
    if as_json:
        print_json(result.to_dict())
        return
    say(str(result))
    for listing in group_listings_of(result):
        print_listing(listing.first(_GROUPS_SHOWN))
    print_listing(late_listing_of(result).first(JOBS_SHOWN))
