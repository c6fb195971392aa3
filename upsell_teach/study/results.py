"""The outcome of a study, flight by flight, and the paper's tables made from it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from upsell_teach.errors import check_name
from upsell_teach.model.market import Market
from upsell_teach.report import Report
from upsell_teach.study.statistics import Interval, interval


@dataclass(frozen=True, eq=False, repr=False)
class Runs(Report):
    """The flights of one market on which an upsell was possible.

    `runs["expected_revenue"]` has a row for each flight and a column for each policy, such as
    "C-CP SOI 1". So have "objective" and every further score.
    """

    market: Market
    simulated: int
    table: pd.DataFrame

    def __len__(self) -> int:
        return len(self.table)

    def __getitem__(self, measure: str) -> Any:
        check_name("measure", measure, self.table.columns.unique(0))
        return self.table[measure]

    def means(self) -> pd.DataFrame:
        """Each policy's mean scores, and its mean uplift over the ticket revenue."""
        measures = self.table.columns.unique(0).drop(["booking_revenue", "free_seats"])
        table = pd.DataFrame({measure: self[measure].mean() for measure in measures})
        table.insert(2, "uplift_percent", self.uplift().mean())
        return table

    def uplift(self) -> pd.DataFrame:
        """Expected upsell revenue in percent of ticket revenue, for each flight and policy."""
        return 100 * self["expected_revenue"].div(self["booking_revenue"], axis=0).fillna(0)

    def lead(self, policy: str, over: str, measure: str = "expected_revenue") -> Interval:
        """How much more one policy scores than another, with a paired 99% interval."""
        scores = self[measure]
        for name in policy, over:
            check_name("policy", name, scores.columns)
        return interval(scores[policy] - scores[over])

    def leads(
        self, policies: Sequence[str] | None = None, measure: str = "expected_revenue"
    ) -> pd.DataFrame:
        """The lead of each column's policy over each later row's: the paper's Tables 2 and 6–8."""
        names = list(policies or self[measure].columns)
        columns = {
            policy: {over: str(self.lead(policy, over, measure)) for over in names[i + 1 :]}
            for i, policy in enumerate(names[:-1])
        }
        return pd.DataFrame(columns).fillna("")

    def subclasses(self, cuts: Sequence[float] | None = None) -> pd.DataFrame:
        """Mean uplift by few or many free seats in each cabin: the paper's Tables 3 and 9.

        "Many" is more than the cabin's cut, which is its median unless given.
        """
        free = self["free_seats"]
        limits = free.median() if cuts is None else pd.Series(cuts, index=free.columns)
        many = [(free[cabin] > limits[cabin]) for cabin in free]
        table = self.uplift().groupby(many).mean()
        labels = [
            np.where(table.index.get_level_values(str(cabin)), f"> {limit:g}", f"≤ {limit:g}")
            for cabin, limit in limits.items()
        ]
        return table.set_axis(pd.MultiIndex.from_arrays(labels, names=list(free)))

    def tables(self) -> dict[str, pd.DataFrame]:
        """The means, with the first policy's lead over each of the others."""
        means, name = self.means(), self.market.name
        first, table, further = means.index[0], means.iloc[:, :3].copy(), means.iloc[:, 3:].copy()
        table[f"lead of {first}"] = ["-"] + [str(self.lead(first, p)) for p in table.index[1:]]
        tables = {f"{name}: means a flight, with paired 99% intervals": table}
        if len(further.columns):
            further.insert(1, "sd", self[further.columns[0]].std())
            tables[f"{name}: further scores, with the first one's spread between flights"] = further
        return tables

    def to_dict(self) -> dict[str, Any]:
        """The means, and each revenue's spread, as `upsell-teach study --json` prints them."""
        means = self.means()
        for measure in means.columns[means.columns.str.endswith("revenue")]:
            means[f"{measure}_sd"] = self[measure].std().fillna(0)
        return {
            "runs_kept": len(self),
            "booking_revenue": float(self["booking_revenue"].mean()),
            "free_seats": self["free_seats"].mean().to_dict(),
            "methods": means.to_dict(orient="index"),
        }


@dataclass(frozen=True, eq=False, repr=False)
class Study(Report, Mapping[str, Runs]):
    """The runs of each market by its name, as in `study["I2"]`."""

    runs: Mapping[str, Runs]

    def __getitem__(self, name: str) -> Runs:
        check_name("market", name, self.runs)
        return self.runs[name]

    def __contains__(self, name: object) -> bool:
        return name in self.runs

    def __iter__(self) -> Iterator[str]:
        return iter(self.runs)

    def __len__(self) -> int:
        return len(self.runs)

    def after_selling(self) -> pd.DataFrame:
        """The state of the flights when the selling ends: the paper's Table 1."""
        rows = {
            name: {
                "booking revenue": runs["booking_revenue"].mean(),
                "runs kept": len(runs),
                **runs["free_seats"].mean().add_prefix("free: "),
            }
            for name, runs in self.items()
        }
        return pd.DataFrame.from_dict(rows, orient="index")

    def means(self, measure: str = "expected_revenue") -> pd.DataFrame:
        """One measure's mean, by policy and market: what the paper's Figures 5–7 are drawn from."""
        return pd.DataFrame({name: runs[measure].mean() for name, runs in self.items()})

    def tables(self) -> dict[str, pd.DataFrame]:
        """The flights after selling, then each market's results."""
        each = {title: t for runs in self.values() for title, t in runs.tables().items()}
        return {"When the selling ends": self.after_selling(), **each}

    def to_dict(self) -> dict[str, Any]:
        """The study as `upsell-teach study --json` prints it."""
        return {name: runs.to_dict() for name, runs in self.items()}
