"""Forced and forbidden links of the whole day, as they bear on the jobs ahead."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from yardplan.model import InputError, Integers
from yardplan.solving.links import LinkRules, link_buffers, link_rules
from yardplan.solving.replanning.carried_plan import NONE
from yardplan.solving.replanning.situation import Situation


def rules_ahead(situation: Situation, whole: LinkRules) -> LinkRules:
    """Carries over the day's links. One out of a spotter's last job leads out of that spotter.

    Raises:
        InputError: Names each forced link that can no longer be kept.
    """
    rules = link_rules(
        situation.problem,
        situation.spotters,
        whole.floor,
        pinned=situation.pins,
        keeps_times=whole.keeps_times,
    )
    rules = replace(rules, forbidden=situation.barred_links())
    if not len(whole.forced) and not len(whole.forbidden):
        return rules
    source = situation.position.copy()
    for turn, number in enumerate(situation.working):
        source[situation.past.routes[number][-1:]] = len(situation.jobs) + turn

    def carried(links: Integers) -> Integers:
        return np.column_stack((source[links[:, 0]], situation.position[links[:, 1]]))

    forced, forbidden = carried(whole.forced), carried(whole.forbidden)
    is_ahead = (forced != NONE).all(axis=1)
    buffers = np.zeros(len(forced))
    buffers[is_ahead] = link_buffers(rules.problem, rules.fleet, *forced[is_ahead].T)
    ids, faults = situation.day.ids, []
    for (before, after), ahead, buffer in zip(
        whole.forced.tolist(), is_ahead, buffers, strict=True
    ):
        reason = _shortfall(buffer, rules) if ahead else _obstacle(situation, before, after)
        if reason:
            link = f"{ids[before]!r} -> {ids[after]!r}"
            faults.append(f"the forced link {link} can no longer be kept: {reason}")
    if faults:
        raise InputError(*faults)
    forbidden = np.concatenate((rules.forbidden, forbidden[(forbidden != NONE).all(axis=1)]))
    return replace(rules, forced=forced[is_ahead], forbidden=forbidden)


def _shortfall(buffer: float, rules: LinkRules) -> str | None:
    if buffer == -np.inf:
        return "it has no route"
    return f"it is {-buffer:.15g} s short" if rules.keeps_times and buffer < 0 else None


def _obstacle(situation: Situation, before: int, after: int) -> str | None:
    """Why a link that is not wholly ahead cannot be kept. None if it has been."""
    ids, crew = situation.day.ids, situation.crew
    for job in (before, after):
        if job in situation.past.missed:
            return f"job {ids[job]!r} was left out"
    for name, route in zip(crew.names, situation.past.routes, strict=True):
        if before not in route:
            continue
        if following := route[route.index(before) + 1 :]:
            next_job = following[0]
            return None if next_job == after else f"spotter {name!r} went on to {ids[next_job]!r}"
        if not situation.is_begun[after]:
            state = "out of service" if name in crew.out_of_service else "at the end of its shift"
            return f"spotter {name!r}, which has begun {ids[before]!r}, is {state}"
    return f"job {ids[after]!r} has begun"
