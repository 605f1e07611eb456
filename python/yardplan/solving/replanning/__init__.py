"""Plans the rest of a day, given the work that has begun. `live` knows which work that is."""

from yardplan.solving.replanning.changes import Change, Notice
from yardplan.solving.replanning.revision import Replan

__all__ = ["Change", "Notice", "Replan"]
