"""Revises a plan during its day."""

from yardplan.solving.replanning.revision import Change, Replan, replan

__all__ = ["Change", "Replan", "replan"]
