"""Counting seats: the checks of chapters 1 and 14."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import bdtrc

import upsell_teach as ut
from upsell_teach.arrays import Array
from upsell_teach.classroom.checks.exercise import (
    BY_SEARCH,
    Case,
    Slips,
    exercise,
    in_words,
    table,
)
from upsell_teach.classroom.checks.shared import NOT_FREED, accepts, best_price


@exercise("1.1", not_freed=NOT_FREED, one_cabin="There are upsells to sell into both cabins.")
def most_revenue(slips: Slips) -> float:
    to_business = 5 if "not_freed" in slips else 5 + 2
    return 90 * to_business + (0 if "one_cabin" in slips else 140 * 2)


@exercise(
    "1.2",
    table(
        "free upsells",
        (np.array([3, 5, 2]), np.array([6, 2])),
        (np.array([0, 4]), np.array([4])),
        (np.array([1, 0, 2, 6]), np.array([3, 5, 4])),
    ),
    not_freed=NOT_FREED,
    backwards="Your passengers move down. An upsell takes a seat in the higher cabin.",
)
def seats_after(slips: Slips, free: Array, upsells: Array) -> Array:
    change = np.append(upsells, 0) * ("not_freed" not in slips) - np.append(0, upsells)
    return free - change if "backwards" in slips else free + change


def _flights() -> list[Case]:
    return [{"flight": ut.sell_tickets(ut.instance(name), seed=3)} for name in ("I2", "I4")]


@exercise(
    "1.3",
    _flights,
    1e-4,
    of_total="You divide by all revenue, upsells included. Compare with the tickets alone.",
)
def uplift(slips: Slips, flight: ut.Bookings) -> Array:
    upsells = ut.price_upsells(flight).objective
    return 100 * upsells / (flight.revenue + upsells * ("of_total" in slips))


in_words("1.4")


@exercise(
    "14.1",
    no_room="Business has fewer free seats than economy needs. Someone else must move too.",
    fills_first="That fills first class. Move only as many as you must.",
)
def fewest_upsells(slips: Slips) -> int:
    return 5 + (0 if "no_room" in slips else 4 if "fills_first" in slips else 5 - 3)


OVERSOLD = "oversold size gross A beta"


@exercise(
    "14.2",
    table(OVERSOLD, (27, 30, 175, 5, 20), (3, 30, 175, 5, 20), (19, 20, 190, 3, 15)),
    BY_SEARCH,
    just_clears="You always sell just enough. Might selling more than you must earn more?",
    ignores="That price earns the most, but do enough passengers take it to clear the cabin?",
)
def clearing_price(
    slips: Slips, oversold: int, size: int, gross: float, A: float, beta: float
) -> float:
    clears = gross - beta * np.log(A * oversold / (size - oversold))
    best = best_price(lambda r: r * accepts(r, gross, 0, A, beta))
    return clears if "just_clears" in slips else best if "ignores" in slips else min(clears, best)


@exercise(
    "14.3",
    table(
        f"{OVERSOLD} confidence",
        (18, 30, 175, 5, 20, 0.95),
        (3, 30, 175, 5, 20, 0.99),
        (6, 12, 190, 3, 15, 0.8),
    ),
    BY_SEARCH,
    on_average="At that price enough accept on average. How often do fewer accept?",
    one_more="You ask for more acceptances than are needed. Exactly `oversold` of them will do.",
)
def safe_price(
    slips: Slips, oversold: int, size: int, gross: float, A: float, beta: float, confidence: float
) -> float:
    def margin(r: float) -> float:
        p = float(accepts(r, gross, 0, A, beta))
        if "on_average" in slips:
            return size * p - oversold
        return bdtrc(oversold - ("one_more" not in slips), size, p) - confidence

    return brentq(margin, 0, 500)
