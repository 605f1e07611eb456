"""`yardplan generate`: a random day of the paper's kind, as files that the other commands read."""

from pathlib import Path

import click

from yardplan.cli.console import say
from yardplan.cli.outputs import WritingCommand
from yardplan.files import day_files, replace_files
from yardplan.terminal import generate


@click.command("generate", cls=WritingCommand)
@click.option("--doors", type=int, default=50, show_default=True, help="Dock doors.")
@click.option(
    "--lines", type=int, default=6, show_default=True, help="Parking lines, of one slot per door."
)
@click.option("--seed", type=int, default=0, show_default=True, help="Picks the day.")
@click.option(
    "--mean-interarrival",
    type=float,
    metavar="SECONDS",
    help="Mean time between trucks. The paper's Table 3 fits 77.  [default: 1800 / doors]",
)
@click.option("--trucks", type=int, help="Trucks in the day.  [default: one for each slot]")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    required=True,
    help="Folder for the files; it is made if need be.",
)
def command(
    doors: int,
    lines: int,
    seed: int,
    mean_interarrival: float | None,
    trucks: int | None,
    out: Path,
) -> None:
    """Write a random yard day to files.

    Trucks arrive at random and dock first come, first served. Each gives two jobs: its trailer
    goes from its slot to the door, and back.

    \b
    Example:
      yardplan generate --doors 20 --lines 3 --out day
      yardplan solve day/jobs.csv --travel day/travel.csv --spotters 20
    """
    day = generate(doors, lines, seed, mean_interarrival, trucks=trucks)
    files = day_files(day)
    out.mkdir(parents=True, exist_ok=True)
    replace_files({out / name: content for name, content in files.items()})
    say(f"Wrote {len(day.problem):,} jobs to {out}: {', '.join(files)}")
