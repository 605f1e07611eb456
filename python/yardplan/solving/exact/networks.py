"""The links that the rules admit, as the exact engines scan them."""

from __future__ import annotations

import numpy as np

from yardplan import _core
from yardplan.solving.links import LinkRules
from yardplan.solving.watch import Watch


def network_of(
    day: _core.DayBuilder, rules: LinkRules, watch: Watch, may_leave_out: bool = False
) -> _core.Network:
    """`day` holds the jobs and the spotters of these rules, and is given their links."""
    if len(rules.forbidden) or len(rules.forced) or len(rules.left_out):
        own_links = np.column_stack((rules.left_out, rules.left_out))
        day.set_links(rules.forbidden, np.concatenate((rules.forced, own_links)))
    fleet = rules.fleet
    interchangeable = min(fleet.size, len(rules.problem)) if fleet.named is None else 0
    return _core.Network(day, interchangeable, may_leave_out, watch)
