"""Turns the flags about spotters into arguments of `replan`."""

from yardplan.cli.console import note
from yardplan.files import LoadedDay, find_spotters, pins_for
from yardplan.files.findings import first_few
from yardplan.model import Plan
from yardplan.solving.replanning.carried_plan import CarriedPlan
from yardplan.solving.replanning.crew import CrewChange, crew_of, revised


def crew_change(
    plan: Plan, loaded: LoadedDay, now: float, typed: CrewChange
) -> tuple[CrewChange, dict[int, str] | None]:
    """The change and the pins. Notes who comes and goes without a flag of its own."""
    old = CarriedPlan(plan, loaded.problem)
    before = crew_of(old)
    after = revised(before, CrewChange(typed.spotters), old, now)
    going = find_spotters(typed.out_of_service, after.names, "--out-of-service")
    returning = find_spotters(typed.back_in_service, after.names, "--back-in-service")
    if back := before.out_of_service.difference(after.out_of_service, returning, going):
        note(f"Back in service, as the roster lists them: {first_few(sorted(back))}.")
    if gone := after.out_of_service.difference(before.out_of_service, returning, going):
        note(f"Out of service, as the roster lacks them: {first_few(sorted(gone))}.")
    pinned = pins_for(loaded, after.spotters)
    has_pins = pinned or "pinned" in loaded.table
    return CrewChange(typed.spotters, going, returning), pinned if has_pins else None
