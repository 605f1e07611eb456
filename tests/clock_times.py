"""Times of day, as tests write what they expect."""


def at(time):
    """The seconds since midnight of "08:30" or "08:30:15"."""
    return sum(int(part) * 60 ** (2 - place) for place, part in enumerate(time.split(":")))
