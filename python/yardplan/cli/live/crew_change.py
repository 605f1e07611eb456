"""Turns the flags about spotters into arguments of `replan`."""

from yardplan.cli.console import note
from yardplan.files import LoadedDay, find_spotters, pins_for
from yardplan.files.findings import first_few
from yardplan.model import Plan
from yardplan.solving.replanning.carried_plan import CarriedPlan
from yardplan.solving.replanning.crew import Crew, CrewChange, crew_of, revised


def crew_change(
    plan: Plan, loaded: LoadedDay, now: float, typed: CrewChange
) -> tuple[CrewChange, dict[int, str] | None]:
    """The change, with the names as the roster spells them, and the pins."""
    _, after = _crews(plan, loaded, now, typed)
    going = find_spotters(typed.out_of_service, after.names, "--out-of-service")
    returning = find_spotters(typed.back_in_service, after.names, "--back-in-service")
    pinned = pins_for(loaded, after.spotters)
    has_pins = pinned or "pinned" in loaded.table
    return CrewChange(typed.spotters, going, returning), pinned if has_pins else None


def note_roster_effects(plan: Plan, loaded: LoadedDay, now: float, change: CrewChange) -> None:
    """Notes who comes and goes without a flag or an event of their own."""
    before, after = _crews(plan, loaded, now, change)
    named = (*change.out_of_service, *change.back_in_service)
    if back := before.out_of_service.difference(after.out_of_service, named):
        note(f"Back in service, as the roster lists them: {first_few(sorted(back))}.")
    if gone := after.out_of_service.difference(before.out_of_service, named):
        note(f"Out of service, as the roster lacks them: {first_few(sorted(gone))}.")


def _crews(plan: Plan, loaded: LoadedDay, now: float, change: CrewChange) -> tuple[Crew, Crew]:
    """The plan's crew, and what the roster alone makes of it."""
    old = CarriedPlan(plan, loaded.problem)
    before = crew_of(old)
    return before, revised(before, CrewChange(change.spotters), old, now)
