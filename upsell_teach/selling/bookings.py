"""The bookings of one flight or of many, as the airline's log would hold them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from zlib import crc32

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from upsell_teach.arrays import Array, Index, Mask
from upsell_teach.errors import InputError
from upsell_teach.model.market import Market
from upsell_teach.model.profiles import Profiles
from upsell_teach.report import Report

PER_BOOKING = ("flight", "product", "segment", "menu", "party", "period", "tastes")


@dataclass(frozen=True, eq=False, repr=False)
class Bookings(Report):
    """N bookings on F `flights`. Products and segments go by their numbers in the market.

    `flight`, `product`, `segment`, `menu` and `party` have shape (N,). `menu` points to a row of
    `menus`, the distinct price lists that were shown, shape (S, J). An unknown segment or menu is
    -1. Simulated bookings also keep their `period` and Gumbel `tastes`, shape (N, J + 1).
    """

    market: Market
    flights: int
    flight: Index
    product: Index
    segment: Index
    menu: Index
    menus: Array
    party: Index
    period: Index | None = None
    tastes: Array | None = None
    seed: tuple[int, ...] = (0,)

    def __len__(self) -> int:
        return len(self.product)

    def select(self, rows: Index | Mask) -> "Bookings":
        """Some of the bookings, on the same flights."""
        fields = {name: getattr(self, name) for name in PER_BOOKING}
        return replace(self, **{name: x[rows] for name, x in fields.items() if x is not None})

    def profiles(self, rows: Index | Mask) -> Profiles:
        """What is known of some of the bookings."""
        with_unknown = np.vstack([self.menus, np.full(len(self.market.products), np.nan)])
        menu = with_unknown[self.menu[rows]]
        return Profiles(self.market, self.product[rows], self.segment[rows], menu, self.party[rows])

    def random(self, purpose: str) -> np.random.Generator:
        """Random numbers that are the same whenever these bookings ask for the same purpose."""
        return np.random.default_rng([crc32(purpose.encode()), *self.seed])

    @cached_property
    def paid(self) -> Array:
        """The fare that each passenger paid, shape (N,)."""
        return np.vstack([self.menus, self.market.prices])[self.menu, self.product]

    @cached_property
    def revenue(self) -> Array:
        """Ticket revenue of each flight, shape (F,)."""
        return np.bincount(self.flight, self.paid * self.party, self.flights).astype(float)

    @cached_property
    def free_seats(self) -> Array:
        """Seats left in each cabin, negative where it is overbooked, shape (F, H)."""
        cabins = len(self.market.cabins)
        place = self.flight * cabins + self.market.cabin_of[self.product]
        taken = np.bincount(place, self.party, self.flights * cabins)
        return self.market.capacity - taken.reshape(self.flights, cabins)

    @property
    def kept_tastes(self) -> Array:
        """`tastes`, for those who cannot do without them."""
        if self.tastes is None:
            raise InputError(
                "bookings: they keep no tastes, so nobody can answer an offer. "
                "Use simulated bookings from sell_tickets."
            )
        return self.tastes

    def willingness_to_pay(self) -> Array:
        """The highest surcharge that each passenger would accept, by her own tastes, shape (N,).

        It is minus infinity where her ticket has no upsell.
        """
        market, rows = self.market, np.arange(len(self))
        j, k, m = self.product, market.upsell_of[self.product], self.segment
        taste = self.kept_tastes[rows, k] - self.kept_tastes[rows, j]
        worth = market.quality[m, k] - market.quality[m, j] + market.beta[m] * taste
        return np.where(k >= 0, worth, -np.inf)

    def to_frame(self) -> pd.DataFrame:
        """One row a booking, with names in place of numbers."""
        market = self.market
        offer_sets = ["|".join(market.offer_set(menu)) for menu in self.menus]
        columns = {
            "flight": self.flight,
            "period": self.period,
            "product": names(market.products, self.product),
            "segment": names(market.segments, self.segment),
            "offer_set": names(offer_sets, self.menu),
            "party_size": self.party,
        }
        return pd.DataFrame({name: x for name, x in columns.items() if x is not None})

    def tables(self) -> dict[str, pd.DataFrame]:
        """Seats sold and left in each cabin, averaged if there are several flights."""
        free, seats = self.free_seats.mean(axis=0), self.market.capacity
        rows = {"seats": seats, "booked": seats - free, "free": free}
        table = pd.DataFrame(rows, index=list(self.market.cabins)).T
        revenue = f"{self.revenue.mean():,.0f} {self.market.currency}".strip()
        if self.flights == 1:
            return {f"{len(self)} bookings, worth {revenue}": table.astype(int)}
        return {f"Mean of {self.flights:,} flights, with tickets worth {revenue}": table}


def names(known: Iterable[str], numbers: Index) -> NDArray[np.object_]:
    """The name that goes with each number, or None where it is unknown."""
    return np.array([*known, None], dtype=object)[numbers]
