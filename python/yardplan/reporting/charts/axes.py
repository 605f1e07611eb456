"""What the charts have in common."""

from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from yardplan.model import InputError, shown

# Ids and names are the user's: "$1 and $2" must not be set as a formula.
PLAIN_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}
TITLE: dict[str, Any] = {"loc": "left", "fontsize": "medium", "fontweight": "bold", **PLAIN_TEXT}
GRID_COLOUR = "#e3e8ed"


def prepared(ax: Axes | None, size: tuple[float, float] = (6.4, 4.0)) -> Axes:
    """The caller's Axes, or those of a new figure of so many inches, without a box around them."""
    if ax is None:
        import matplotlib.pyplot as plt  # only here, because it picks a backend for the process

        _, ax = plt.subplots(figsize=size, layout="constrained")
    check_type("ax", ax, Axes)
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_axisbelow(True)
    return ax


def legend_above(ax: Axes, handles: list[Artist]) -> None:
    ax.legend(
        handles=handles,
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=max(1, len(handles)),
        borderaxespad=0,
        frameon=False,
        fontsize="small",
    )


def check_type(name: str, value: object, wanted: type) -> None:
    if not isinstance(value, wanted):
        raise InputError(f"{name} must be of type {wanted.__name__}, not {shown(value)}")
