"""Flights that have sold more tickets than a cabin has seats."""

from dataclasses import replace

import numpy as np

from upsell_teach.arrays import Array
from upsell_teach.beyond.realised import answers, seats_left
from upsell_teach.selling.bookings import Bookings
from upsell_teach.upsell.plan import UpsellPlan


def reseat(bookings: Bookings, **seats: int) -> Bookings:
    """The same bookings on an aircraft with other seats, as in `reseat(flight, economy=45)`."""
    return replace(bookings, market=bookings.market.with_seats(**seats))


def unseated(bookings: Bookings, plan: UpsellPlan) -> Array:
    """How many are still too many for their cabin once the passengers have answered, shape (F,)."""
    _, granted = answers(bookings, plan)
    return np.maximum(-seats_left(bookings, granted), 0).sum(axis=1)
