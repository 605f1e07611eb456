"""From columns of written times to seconds on one clock."""
