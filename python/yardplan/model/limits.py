"""The sizes and magnitudes past which input is refused, before anything large is allocated."""

MAX_JOBS = 200_000
MAX_SPOTTERS = 200_000  # named ones; a count may be any size
MAX_LOCATIONS = 20_000  # the table of drives then takes 1.6 GB
MAX_TABULATED_JOBS = 20_000  # where each link's cost is stored, which then takes 1.6 GB

# Milliseconds of this size, and their differences, are still exact in a double.
MAX_SECONDS = 1e11
# Less than this is the noise of floating-point sums, which rounding to milliseconds removes.
NOISE_SECONDS = 1e-9
# The longest drive that 32 bits of milliseconds hold, about 23 days.
MAX_DRIVE_SECONDS = 2_000_000
# Wide enough for any use, and narrow enough that no product or quotient overflows.
MIN_WEIGHT = 1e-12
MAX_WEIGHT = 1e12
