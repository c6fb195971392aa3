"""The figure for overbooking: prices, and what becomes of the passengers who are too many."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes

from upsell_teach.classroom.figures.style import BLUE, GREEN, INK, ORANGE, RED


def clearing(axes: Sequence[Axes], table: pd.DataFrame, excess: int) -> dict[str, str]:
    """Surcharge and seat value, then the passengers moved, by how far economy is oversold."""
    money, people = axes
    money.plot(table["surcharge"], color=BLUE, label="Saver's surcharge")
    money.plot(table["seat value"], "--", color=ORANGE, label="Value of an economy seat")
    money.set(ylim=(-8, 290), ylabel="Euros")
    money.legend(loc="upper left", framealpha=1)
    ways = {"upsells": GREEN, "free upgrades": ORANGE, "denied": RED}
    labels, counts = [way.capitalize() for way in ways], table[list(ways)].T
    people.stackplot(
        table.index,
        counts,
        colors=list(ways.values()),
        hatch=["", "..", "//"],
        labels=labels,
        edgecolor="white",
    )
    people.set(ylim=(0, 62), ylabel="Leave economy", xlabel="Passengers too many for economy")
    people.legend(loc="upper left", ncols=3, columnspacing=1, handlelength=1.6, framealpha=1)
    for ax in axes:
        ax.axvline(excess, color=INK, linewidth=1.5, linestyle=":")
        ax.set(xlim=(-0.5, table.index[-1] + 0.5))
    row = table.loc[excess]
    return {
        "Saver's surcharge": f"€{row['surcharge']:.0f}",
        "Upsell revenue": f"€{row['revenue']:,.0f}",
        "Free upgrades": f"{row['free upgrades']:.0f}",
        "Denied boarding": f"{row['denied']:.0f}",
    }
