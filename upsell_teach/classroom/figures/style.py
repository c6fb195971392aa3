"""The look of every figure: colours that survive colour blindness, and type a phone can show."""

from typing import Any

from matplotlib.rcsetup import cycler

# The palette of Okabe and Ito.
BLUE = "#0072b2"
ORANGE = "#e69f00"
GREEN = "#009e73"
RED = "#d55e00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
GREY = "#8a8f98"
INK = "#222832"
PALETTE = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY, INK)  # "C0" to "C7" in a drawing

WIDTH = 5.6  # inches: 11-point type is then 10 pixels high on a phone
DPI = 170

STYLE: dict[Any, Any] = {
    "axes.axisbelow": True,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.labelcolor": INK,
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "font.size": 11,
    "grid.color": "#e8eaed",
    "image.cmap": "cividis",
    "legend.edgecolor": "none",
    "legend.fontsize": 10,
    "lines.linewidth": 2,
    "text.color": INK,
    "xtick.color": GREY,
    "xtick.labelcolor": INK,
    "xtick.labelsize": 10,
    "ytick.color": GREY,
    "ytick.labelcolor": INK,
    "ytick.labelsize": 10,
}
