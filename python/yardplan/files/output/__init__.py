"""From plans and tables to files on disk."""
