"""The `yardplan` command: finds a subcommand, runs it, and turns failures into exit statuses."""

import io
import sys
from importlib import import_module
from typing import Any

import click

import yardplan
from yardplan.cli.failures import exit_on_failure, exit_on_system_failure

# Kept here, and not read from the commands, so that `yardplan --help` imports none of them.
COMMANDS = {
    "solve": "Assign the jobs of a day to spotters.",
    "inspect": "Show how a file of jobs is read, without solving.",
    "fleet": "Find how many spotters a day needs, and what more would buy.",
    "check": "Score your own plan and list the rules that it breaks.",
    "replan": "Revise a plan during the day.",
    "review": "Set what happened beside what was booked.",
    "simulate": "Compare plans under the same delays.",
    "pareto": "Trade the least buffer against the sum of buffers.",
    "generate": "Write a random yard day to files.",
    "study": "Run the experiments of the paper.",
}


def load_command(name: str) -> click.Command | None:
    """Import the command NAME from `yardplan.cli.commands.NAME`."""
    return import_module(f"yardplan.cli.commands.{name}").command if name in COMMANDS else None


class _LazyGroup(click.Group):
    """Imports a command only when it is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return load_command(cmd_name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in COMMANDS and not ctx.resilient_parsing:
            from difflib import get_close_matches

            if alike := get_close_matches(args[0].lower(), COMMANDS, n=1):
                ctx.fail(f"No such command {args[0]!r}. Did you mean {alike[0]!r}?")
        return super().resolve_command(ctx, args)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with exit_on_system_failure():  # --help and --version print from here
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        # An id that the terminal's encoding lacks must not cost the user the whole result.
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        with exit_on_failure():
            return super().invoke(ctx)


def _print_version(ctx: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        click.echo(f"yardplan {yardplan.__version__}")
        ctx.exit()


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_print_version,
    help="Show the version and exit.",
)
def main() -> None:
    """Plan which spotter (yard tractor) does which job (trailer move), so that delays spread least.

    \b
    Start with:
      yardplan solve jobs.csv --travel travel.csv --spotters 12 --report plan.html

    Exit status: 0 done, 1 could not finish, 2 bad input, 3 no feasible plan, 130 interrupted.
    """
