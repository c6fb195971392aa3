"""The result of pricing: a surcharge for each class, and what the airline expects of it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from upsell_teach.arrays import Array
from upsell_teach.report import Report
from upsell_teach.upsell.classes import Classes


@dataclass(frozen=True, eq=False, repr=False)
class UpsellPlan(Report):
    """For each class: its surcharge (NaN for no offer), chance of accepting, and upsells planned.

    Methods that solve (12)–(16) add `seat_values`, shape (F, H), and for each flight the `gap`:
    at most this much more revenue is to be had, if the airline's beliefs are right.
    """

    classes: Classes
    prices: Array
    probability: Array
    upsells: Array
    seat_values: Array | None = None
    gap: Array | None = None

    @property
    def objective(self) -> Array:
        """The revenue (12) that the airline expects on each flight, by its own beliefs."""
        return self.classes.total(np.where(self.upsells > 0, self.prices * self.upsells, 0))

    @property
    def booking_prices(self) -> Array:
        """The surcharge offered to each booking, NaN for no offer, shape (N,)."""
        return np.append(self.prices, np.nan)[self.classes.of_booking]

    def to_frame(self) -> pd.DataFrame:
        """One row a class, in the order of the arrays."""
        return self.classes.to_frame().assign(**self._columns())

    def tables(self) -> dict[str, pd.DataFrame]:
        """The offers and seat values of one flight, or their means over many."""
        classes, market = self.classes, self.classes.market
        flights = len(classes.free_seats)
        revenue = f"{self.objective.mean():,.2f} {market.currency}".strip()
        seats = {"free seats": classes.free_seats.mean(axis=0)}
        if self.seat_values is not None:
            seats["seat value"] = self.seat_values.mean(axis=0)
        cabins = pd.DataFrame(seats, index=list(market.cabins)).T
        if flights > 1:
            return {f"Mean of {flights:,} flights, with upsells planned to earn {revenue}": cabins}
        offers = classes.brief(**self._columns())
        return {f"Upsell offers, planned to earn {revenue}": offers, "Cabins": cabins}

    def _columns(self) -> dict[str, Array]:
        return {"price": self.prices, "probability": self.probability, "upsells": self.upsells}
