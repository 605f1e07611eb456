"""Drives the exact engines: the search over floors, and the plan of least cost over one."""
