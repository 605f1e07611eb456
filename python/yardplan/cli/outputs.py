"""What is checked of a command's outputs before it does any work."""

from collections import Counter
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import click

from yardplan.files.formats.sources import file_of
from yardplan.files.output.atomic import check_distinct, is_same_file
from yardplan.files.output.input_guard import holds_one_table, refuse_inputs

_OUTPUTS = ("out", "report", "plot")
_MAY_SKIP_ROWS = ("where", "where_not", "day", "skip_untimed", "config")


class WritingCommand(click.Command):
    """A command that writes each output once, and never over an input or another output.

    An output is a parameter whose value is a Path, and any whose value is text may be an input.
    `replaces` names those whose file `--out` may replace after all, if it is an earlier plan.
    The last of them that is given is the plan being revised, which may be the user's own.
    """

    def __init__(self, *args: Any, replaces: Collection[str] = (), **settings: Any) -> None:
        super().__init__(*args, **settings)
        self._replaces = replaces

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not ctx.resilient_parsing:
            _, _, typed = self.make_parser(ctx).parse_args(list(args))
            for param, times in Counter(typed).items():
                if times > 1 and param.name in _OUTPUTS:
                    flag = param.opts[0]
                    ctx.fail(f"{flag} is given {times} times, but it takes one name; choose one.")
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        outputs = {name: value for name, value in ctx.params.items() if isinstance(value, Path)}
        check_distinct(outputs.values())
        for source, files in _named_files(ctx.params).items():
            for name, output in outputs.items():
                is_next_plan = name == "out" and source in self._replaces
                if not (is_next_plan and self._is_revised_whole(source, output, ctx.params)):
                    refuse_inputs(output, files, is_next_plan=is_next_plan)
        return super().invoke(ctx)

    def _is_revised_whole(self, source: str, output: Path, values: Mapping[str, Any]) -> bool:
        """Whether the output is the plan being revised, and no row or sheet of it is left aside."""
        given = [name for name in self._replaces if values.get(name) is not None]
        return (
            given[-1:] == [source]
            and not any(map(values.get, _MAY_SKIP_ROWS))
            and is_same_file(output, file_of(values[source]))
            and holds_one_table(output)
        )


def _named_files(values: Mapping[str, object]) -> dict[str, list[str]]:
    """The files that each parameter would stand for, if it were an input."""
    lists = {name: v if isinstance(v, tuple | list) else [v] for name, v in values.items()}
    return {
        name: [file_of(value) for value in given if isinstance(value, str)]
        for name, given in lists.items()
    }
