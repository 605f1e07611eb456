"""Tables that are read against a day: rosters, plans, delays and links."""
