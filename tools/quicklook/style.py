"""The look that all figures share."""
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.figure import Figure

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
GREY = "0.45"
LENGTH = r"comoving Mpc/$h$"


@dataclass
class Plate:
    """A figure with what a page says about it."""
    title: str
    caption: str
    figure: Figure


def apply_style() -> None:
    matplotlib.rcParams.update({
        "font.size": 10.5, "axes.titlesize": 11.5, "legend.fontsize": 9.5, "legend.frameon": False,
        "xtick.direction": "in", "ytick.direction": "in", "xtick.top": True, "ytick.right": True,
        "lines.linewidth": 1.6, "lines.markersize": 4.5,
    })


def colour(number: int) -> str:
    return COLOURS[number % len(COLOURS)]


def new_figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def panel_grid(count: int, width: float, height: float) -> tuple[Figure, list[Any]]:
    """`count` panels of the given size in inches, in rows of up to three."""
    columns = 2 if count == 4 else min(count, 3)
    rows = -(-count // columns)
    figure = new_figure(columns * width, rows * height)
    return figure, [figure.add_subplot(rows, columns, number + 1) for number in range(count)]


def add_key(axes: Any, label: str, **line: Any) -> None:
    """A legend entry for a line style that is drawn in several colours."""
    axes.plot([], [], color=GREY, label=label, **line)


def say_empty(axes: Any, text: str) -> None:
    axes.text(0.5, 0.5, text, transform=axes.transAxes, ha="center", va="center", color=GREY)
