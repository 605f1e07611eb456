"""Revises a plan during its day."""

from yardplan.solving.replanning.changes import Change
from yardplan.solving.replanning.revision import Replan, replan

__all__ = ["Change", "Replan", "replan"]
