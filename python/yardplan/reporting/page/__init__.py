"""The report: one HTML page for the planner, with a list for each driver."""
