"""The names, arguments and flags that programs may rely on for good.

After adding to them, run this file as a script. It rewrites today's list, and never the frozen
list of a release, so a name that goes missing still fails.
"""

import inspect
from pathlib import Path

import pytest

import yardplan as yp
from yardplan import plot
from yardplan.cli import COMMANDS, load_command
from yardplan.model import Stay, Work
from yardplan.solving import Change
from yardplan.solving.replanning.changes import Notice
from yardplan.terminal import Truck

PROMISED = Path(__file__).with_name("public_surface.txt")
RELEASES = sorted(Path(__file__).with_name("released").iterdir())
MADE_BY_YARDPLAN = (yp.Plan, yp.Replan, yp.Review, yp.Simulation, Work, Change, Notice, Stay, Truck)


def arguments(name, function):
    """One line for each, so that a new argument only adds a line."""
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "*" if parameter.kind is parameter.KEYWORD_ONLY else position
        yield f"{name}({place}: {parameter.replace(annotation=parameter.empty)})"


def lines_of(name, thing):
    yield name
    if not inspect.isclass(thing):
        yield from arguments(name, thing)
        return
    if thing not in MADE_BY_YARDPLAN and not issubclass(thing, Exception):
        yield from arguments(name, thing)
    members = {*vars(thing), *inspect.get_annotations(thing)}
    for member in sorted(member for member in members if not member.startswith("_")):
        value = getattr(thing, member, None)
        if inspect.isfunction(value):
            yield from lines_of(f"{name}.{member}", value)
        else:
            yield f"{name}.{member}"


def surface():
    for name in yp.__all__:
        yield from lines_of(name, getattr(yp, name))
    for returned in (Work, Change, Notice, Stay, Truck):
        yield from lines_of(f"<{returned.__name__}>", returned)
    for name in plot.__all__:
        yield from lines_of(f"plot.{name}", getattr(plot, name))
    for name in COMMANDS:
        for parameter in load_command(name).params:
            yield from (
                f"yardplan {name} {flag}" for flag in parameter.opts + parameter.secondary_opts
            )


def test_the_public_surface_is_as_promised():
    assert list(surface()) == PROMISED.read_text().splitlines()


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_nothing_of_a_release_has_gone(release):
    released = (release / "public_surface.txt").read_text().splitlines()
    assert set(released) - set(surface()) == set()


if __name__ == "__main__":
    PROMISED.write_text("\n".join(surface()) + "\n")
