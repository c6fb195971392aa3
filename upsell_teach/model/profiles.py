"""What the airline holds to be true of a passenger when it makes her an offer."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from upsell_teach.arrays import Array, Index, Mask
from upsell_teach.errors import InputError, check_count, check_name
from upsell_teach.model.choice import utilities
from upsell_teach.model.market import Market

UNKNOWN = -1


@dataclass(frozen=True, eq=False)
class Profiles:
    """K kinds of passenger: the product bought, segment, prices seen and size of the party.

    `menu` has shape (K, J), the others (K,). An unknown segment is -1, an unknown menu all NaN.
    """

    market: Market
    product: Index
    segment: Index
    menu: Array
    party: Index

    def __len__(self) -> int:
        return len(self.product)

    def __getitem__(self, rows: Index | Mask) -> "Profiles":
        product, segment = self.product[rows], self.segment[rows]
        return Profiles(self.market, product, segment, self.menu[rows], self.party[rows])

    @cached_property
    def target(self) -> Index:
        """The product that each is offered as an upsell: k."""
        return self.market.upsell_of[self.product]

    @cached_property
    def paid(self) -> Array:
        """What each paid for her ticket."""
        return self._price_of(self.product)

    @cached_property
    def fare_difference(self) -> Array:
        """How much more the better ticket would have cost her when she booked."""
        return self._price_of(self.target) - self.paid

    @cached_property
    def beta(self) -> Array:
        """The scale of her segment's private tastes."""
        return self.market.beta[self.segment]

    @cached_property
    def utilities(self) -> Array:
        """The utility of each option when she booked, no-purchase last, shape (K, J + 1)."""
        if (self.segment == UNKNOWN).any() or np.isnan(self.menu).any():
            raise InputError(
                "information: some bookings lack their segment or offer set. "
                "Use a state of information that fills them in, such as SOI3."
            )
        return utilities(self.market, self.segment, self.menu)

    @cached_property
    def gross_surplus(self) -> Array:
        """The quality of the upsell less the fare already paid: its surplus at no surcharge."""
        return self.market.quality[self.segment, self.target] - self.paid

    def _price_of(self, product: Index) -> Array:
        seen = self.menu[np.arange(len(self)), product]
        return np.where(np.isfinite(seen), seen, self.market.prices[product])


def passenger(
    market: Market,
    bought: str,
    segment: str,
    offer_set: Iterable[str] | None = None,
    party_size: int = 1,
) -> Profiles:
    """One passenger, who bought a product from an offer set (by default, all products)."""
    check_name("bought", bought, market.products)
    check_name("segment", segment, market.segments)
    check_count("party_size", party_size, least=1)
    menu = market.prices if offer_set is None else market.menu(offer_set)
    j, m = list(market.products).index(bought), list(market.segments).index(segment)
    if menu[j] == np.inf:
        raise InputError(f'offer_set: it lacks "{bought}", which she bought. Add it.')
    if market.upsell_of[j] < 0:
        raise InputError(f"products.{bought}.upsell_to: missing. Name a product to upsell to.")
    return Profiles(market, np.array([j]), np.array([m]), menu[None, :], np.array([party_size]))
