"""From a table of moves or appointments, and the drives, to a day."""
