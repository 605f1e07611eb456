"""The time between two shifts of one driver."""

from yardplan.model.rules.spotter import Break


class OffDuty(Break):
    """A fixed break from the end of one shift to the start of the next.

    A driver with several shifts is one Spotter, so that pins and plans know it by one name.
    The engines treat this as any other break. Reports tell the two apart by the class.
    """
