"""What a plan file holds besides who does which job: order, times, roster and settings."""
