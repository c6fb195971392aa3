"""A published table and ours, laid out side by side."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from upsell_teach.report import Report
from upsell_teach.study.statistics import Interval


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Report):
    """`paper` and `ours` have the same labels. Both are data frames, or both are series."""

    title: str
    paper: Any
    ours: Any

    def tables(self) -> dict[str, pd.DataFrame]:
        """Each published entry next to ours."""
        paper, ours = self.paper, self.ours
        halves = {"paper": paper, "ours": ours}
        if isinstance(paper, pd.DataFrame):
            table = pd.DataFrame({(c, who): x[c] for c in paper for who, x in halves.items()})
            return {self.title: table.T if table.shape[1] > len(table) else table}
        if isinstance(paper.iloc[0], Interval):
            halves = {
                "paper": paper.map("{:,.2f}".format),
                "ours": ours.map(str),
                "ours ÷ paper": self.ratio.map("{:z.0%}".format),
            }
        return {self.title: pd.DataFrame(halves)}

    @property
    def ratio(self) -> Any:
        """Each of our numbers divided by the published one. Intervals count by their means."""
        return self.ours.map(_centre) / self.paper.map(_centre)


def _centre(entry: Interval | float) -> float:
    return entry.mean if isinstance(entry, Interval) else entry
