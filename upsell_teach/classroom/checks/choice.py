"""The logit model: the checks of chapter 2."""

import numpy as np
from scipy.special import softmax

from upsell_teach.arrays import Array
from upsell_teach.classroom.checks.exercise import BY_HAND, Slips, exercise, in_words, table
from upsell_teach.classroom.checks.shared import NO_OUTSIDE, OUTSIDE_IS_ONE

NO_BETA = "Surplus is in euros, and a weight's exponent has no unit. Where does β come in?"
MENUS = table(
    "quality fares beta no_purchase",
    (np.array([75, 225]), np.array([50, 230]), 20, 0),
    (np.array([120, 300, 555]), np.array([110, 285, 560]), 15, 7.5),
    (np.array([60, 90, 100]), np.array([70, 80, 120]), 40, -25),
    (np.array([2050, 2231]), np.array([50, 230]), 1, 1999),
)


def _utilities(slips: Slips, surplus: Array, beta: float, no_purchase: float) -> Array:
    outside = -np.inf if "no_outside" in slips else 0 if "outside_is_one" in slips else no_purchase
    return np.append(surplus, outside) / (1 if "no_beta" in slips else beta)


@exercise("2.1", tolerance=BY_HAND, no_outside=NO_OUTSIDE, no_beta=NO_BETA)
def business_share(slips: Slips) -> float:
    return softmax(_utilities(slips, np.array([80 - 60, 200 - 190]), 10, 0))[1]


@exercise("2.2", MENUS, no_outside=NO_OUTSIDE, outside_is_one=OUTSIDE_IS_ONE, no_beta=NO_BETA)
def choice(slips: Slips, quality: Array, fares: Array, beta: float, no_purchase: float) -> Array:
    return softmax(_utilities(slips, quality - fares, beta, no_purchase))[:-1]


@exercise(
    "2.3",
    table("chances j beta", (np.array([0.5, 0.2]), 0, 20), (np.array([0.1, 0.3, 0.4]), 1, 15)),
    1e-4,
    own_only="The customers whom product j loses go somewhere. The other chances change too.",
    fixed_total="You hold the denominator of (1) fixed, but it contains the weight of j too.",
    no_beta="Mind the inner derivative: the fare stands in the exponent, over β.",
)
def fare_effect(slips: Slips, chances: Array, j: int, beta: float) -> Array:
    own = np.arange(len(chances)) == j
    effect = chances * (chances[j] * ("fixed_total" not in slips) - own)
    return effect * (own if "own_only" in slips else 1) / (1 if "no_beta" in slips else beta)


in_words("2.4")
