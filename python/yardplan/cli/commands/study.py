"""`yardplan study`: every experiment of the paper, and those beyond it, from one command."""

from concurrent.futures import BrokenExecutor, CancelledError
from pathlib import Path

import click

from yardplan.cli.console import note, print_table, progress_bar
from yardplan.cli.failures import Status, fail
from yardplan.cli.outputs import WritingCommand
from yardplan.study import EXPERIMENTS, ResultTable, dask_cluster, local_processes, run_study

_RESUME = "Run the same command again to carry on."


@click.command("study", cls=WritingCommand)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default="study",
    show_default=True,
    help="Folder for the tables and figures.",
)
@click.option(
    "--only",
    type=click.Choice(list(EXPERIMENTS)),
    multiple=True,
    help="Run just this experiment; may be repeated.",
)
@click.option("--quick", is_flag=True, help="A few small instances, to try the command out.")
@click.option("--seed", type=int, default=0, show_default=True, help="Picks days and delays.")
@click.option("--no-figures", is_flag=True, help="Write only tables, which needs no matplotlib.")
@click.option("--workers", type=int, help="Local processes.  [default: one for each core]")
@click.option(
    "--scheduler",
    metavar="ADDRESS",
    help="Run on this Dask cluster, whose workers need the same version of yardplan.",
)
def command(
    out: Path,
    only: tuple[str, ...],
    quick: bool,
    seed: int,
    no_figures: bool,
    workers: int | None,
    scheduler: str | None,
) -> None:
    """Run the experiments of the paper, and write CSV tables and PNG figures.

    Each finished instance is saved in the folder, so an interrupted study carries on where it
    stopped. To measure the times anew, use another folder.

    \b
      table3      objective values and run times (Table 3, Figs. 6 and 7)
      robustness  lateness by disturbance and by fleet size (Figs. 8 to 11)
      frontier    the Pareto frontier and its lateness (Fig. 12)
      mismatch    expected-delay when the real delays are not the assumed ones
      rolling     re-planning through a delayed day, beside fixed plans
      doors       doors and spotters planned together, beside one after the other
    """
    if scheduler is not None and workers is not None:
        raise click.UsageError("--workers counts local processes; leave it out with --scheduler.")
    pool = local_processes(workers) if scheduler is None else dask_cluster(scheduler, note)
    try:
        with pool as executor, progress_bar("Running the study") as progress:
            tables = run_study(
                out,
                executor,
                experiments=only or tuple(EXPERIMENTS),
                quick=quick,
                seed=seed,
                figures=not no_figures,
                progress=progress or _TenthsDone(),
            )
    except KeyboardInterrupt:
        fail(Status.INTERRUPTED, f"Interrupted. {_RESUME}")
    except (BrokenExecutor, CancelledError):
        fail(Status.UNFINISHED, f"A worker or the scheduler was lost. {_RESUME}")
    for table in tables:
        if table.title:
            _print(table.title, table)
    note(f"\nThe full results are in {out}")


class _TenthsDone:
    """Progress for a log, where no bar can be drawn."""

    def __init__(self) -> None:
        self._shown = 0

    def __call__(self, fraction: float) -> None:
        if (tenths := int(fraction * 10)) > self._shown:
            self._shown = tenths
            note(f"{10 * tenths}% of the instances are done")


def _print(title: str, table: ResultTable) -> None:
    headers = [key if isinstance(cell, str) else f">{key}" for key, cell in table.rows[0].items()]
    print_table(title, headers, ([_text(cell) for cell in row.values()] for row in table.rows))


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:,.0f}" if cell >= 1000 else f"{cell:.2f}"
    return "" if cell is None else str(cell)
