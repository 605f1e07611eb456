"""Turns the flags about spotters into arguments of `replan`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import click

from yardplan.cli.console import note
from yardplan.files import LoadedDay, find_spotters, pins_for
from yardplan.files.cells import folded
from yardplan.files.findings import first_few
from yardplan.model import Plan, Spotter
from yardplan.solving.replanning.carried_plan import CarriedPlan
from yardplan.solving.replanning.crew import Crew, crew_of, revised


class CrewChange(NamedTuple):
    """Three arguments of `replan`."""

    spotters: int | Sequence[Spotter] | None
    out_of_service: list[str]
    pinned: dict[int, str] | None


def crew_change(
    plan: Plan,
    loaded: LoadedDay,
    now: float,
    spotters: int | Sequence[Spotter] | None,
    going: Sequence[str],
    returning: Sequence[str],
) -> CrewChange:
    """Matches names in any case, and notes who comes and goes without a flag of its own."""
    old = CarriedPlan(plan, loaded.problem)
    before = crew_of(old)
    if isinstance(spotters, Sequence):
        spotters = [replace(spotter, name=_spelt(spotter.name, before)) for spotter in spotters]
    after = revised(before, spotters, (), old, now)
    going = find_spotters(going, after.names, "--out-of-service")
    returning = find_spotters(returning, after.names, "--back-in-service")
    if both := set(going).intersection(returning):
        raise click.UsageError(f"{first_few(sorted(both))} cannot be both out of service and back.")
    resting = after.out_of_service.difference(returning)
    if resting != after.out_of_service:
        spotters = [spotter for spotter in after.spotters if spotter.name not in resting]

    if back := before.out_of_service.difference(resting, returning, going):
        note(f"Back in service, as the roster lists them: {first_few(sorted(back))}.")
    if gone := resting.difference(before.out_of_service, going):
        note(f"Out of service, as the roster lacks them: {first_few(sorted(gone))}.")
    pinned = pins_for(loaded, after.spotters)
    has_pins = pinned or "pinned" in loaded.table
    return CrewChange(spotters, going, pinned if has_pins else None)


def _spelt(name: str, crew: Crew) -> str:
    return next((known for known in crew.names if folded(known) == folded(name)), name)
