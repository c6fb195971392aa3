"""Figures for the replication: the paper's Figures 5–7, and our leads against the published."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from upsell_teach.classroom.figures.style import BLUE, GREEN, GREY, INK, ORANGE
from upsell_teach.study.statistics import Interval

HOPED: dict[str, Any] = {
    "facecolor": "white",
    "hatch": "////",
}  # an objective: believed, not earned
LOOKS: dict[str, dict[str, Any]] = {
    "C-CP objective": {"edgecolor": BLUE, **HOPED},
    "C-CP expected revenue": {"color": BLUE},
    "S-CP objective": {"edgecolor": ORANGE, **HOPED},
    "S-CP expected revenue": {"color": ORANGE},
    "objective": {"edgecolor": GREEN, **HOPED},
    "expected revenue": {"color": GREEN},
    "no groups": {"color": GREY},
    "groups ignored": {"facecolor": ORANGE, "edgecolor": "white", "hatch": "//"},
    "groups planned": {"color": BLUE},
}


def relative_bars(axes: Any, bars: pd.DataFrame, label: str) -> None:
    """A panel for each instance. Bars start at 100%, so that gains go up and losses down."""
    width, low, high = 0.8 / bars.shape[1], bars.to_numpy().min(), bars.to_numpy().max()
    for ax, (instance, rows) in zip(axes.flat, bars.groupby(level="instance"), strict=True):
        places = np.arange(len(rows))
        for i, name in enumerate(bars.columns):
            left = places - 0.4 + i * width
            ax.bar(left, rows[name] - 100, width, 100, align="edge", label=name, **LOOKS[name])
        ax.axhline(100, color=INK, linewidth=1)
        ax.set_xticks(places, rows.index.get_level_values("state"))
        ax.set(title=instance, ylim=(low - (high - low) / 20, high + (high - low) / 20))
        ax.grid(axis="x", visible=False)
    ax.figure.supylabel(label, fontsize=11)
    columns = 3 if bars.shape[1] == 3 else 2
    ax.figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=columns)


def against_published(
    ax: Axes, ours: Mapping[str, Interval], paper: Mapping[str, Interval]
) -> dict[str, str]:
    """Our intervals as dots with whiskers and the published ones as bands, in percent of those."""
    rows, scale = np.arange(len(paper)), np.array([100 / lead.mean for lead in paper.values()])
    mean, margin = scale * np.array([ours[name] for name in paper]).T
    band = scale * [lead.margin for lead in paper.values()]
    ax.barh(rows, 2 * band, 0.7, left=100 - band, color=ORANGE, label="Paper")
    ax.errorbar(mean, rows, xerr=margin, fmt="o", color=BLUE, capsize=4, label="Ours")
    ax.set_yticks(rows, list(paper))
    ax.set(xlim=(25, 225), ylim=(len(rows) - 0.5, -0.5), ylabel="Lead of C-CP SOI 1 over")
    ax.set(xlabel="Lead, in % of the published one")
    ax.legend(loc="lower right")
    overlap = (np.abs(mean - 100) <= margin + band).sum()
    return {
        **{name: f"{x:.0f} ± {e:.0f}%" for name, x, e in zip(paper, mean, margin, strict=True)},
        "Intervals that overlap": f"{overlap} of {len(rows)}",
    }
