"""Passengers who travel together: the checks of chapter 8."""

import numpy as np

from upsell_teach.classroom.checks.exercise import BY_HAND, BY_SEARCH, Slips, exercise, table
from upsell_teach.classroom.checks.shared import accepts, best_price

ANYONE = "Your groups move if any one member wants to. They move only if all do."
MEAN_SIZE = "You use a group of the mean size. Work out each size on its own, then average."


def _together(slips: Slips, p: float, shares: dict[int, float]) -> float:
    n, theta = np.array(list(shares)), np.array(list(shares.values())) / sum(shares.values())
    n = np.full(len(n), theta @ n) if "mean_size" in slips else n
    return theta @ (1 - (1 - p) ** n if "anyone" in slips else p**n)


@exercise("8.1", tolerance=BY_HAND, anyone=ANYONE, mean_size=MEAN_SIZE)
def group_share(slips: Slips) -> float:
    return _together(slips, 0.6, {1: 0.5, 2: 0.3, 4: 0.2})


@exercise(
    "8.2",
    table("p bookings", (0.6, {1: 20, 2: 10}), (0.8, {1: 5, 3: 4, 6: 1}), (0.3, {2: 7})),
    anyone=ANYONE,
    by_booking="That is the share of bookings that accept. A large party holds more passengers.",
)
def passenger_share(slips: Slips, p: float, bookings: dict[int, int]) -> float:
    heads = {n: count * (1.0 if "by_booking" in slips else n) for n, count in bookings.items()}
    return _together(slips, p, heads)


@exercise(
    "8.3",
    table("n gross A beta", (2, 175, 4.5, 20), (1, 175, 4.5, 20), (5, 190, 3, 15)),
    BY_SEARCH,
    alone="That is the best price for one passenger. Here a single no loses the whole party.",
    anyone=ANYONE,
    whole_party="That is what the whole party pays. Give the surcharge a head.",
)
def party_price(slips: Slips, n: int, gross: float, A: float, beta: float) -> float:
    size = 1 if "alone" in slips else n
    yes = (lambda p: 1 - (1 - p) ** size) if "anyone" in slips else (lambda p: p**size)
    price = best_price(lambda r: r * yes(accepts(r, gross, 0, A, beta)))
    return n * price if "whole_party" in slips else price
