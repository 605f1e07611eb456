"""The day while it runs: what has happened, and what each driver does next.

This file imports nothing, so that readers of events need not load a planner.
"""
