"""The logit model: the checks of chapter 2."""

import numpy as np
from scipy.special import logsumexp, softmax

from upsell_teach.arrays import Array
from upsell_teach.classroom.checks.curves import NO_OUTSIDE
from upsell_teach.classroom.checks.exercise import BY_HAND, Slips, exercise, in_words, table

NO_BETA = "Surplus is in euros, and a weight's exponent has no unit. Where does β come in?"
OUTSIDE_IS_ONE = "Buying nothing has weight 1 only if its quality is 0. Use `no_purchase`."
MENUS = table(
    "quality fares beta no_purchase",
    (np.array([75, 225]), np.array([50, 230]), 20, 0),
    (np.array([120, 300, 555]), np.array([110, 285, 560]), 15, 7.5),
    (np.array([60, 90, 100]), np.array([70, 80, 120]), 40, -25),
)
HUGE = table(" ".join(MENUS[0]), (np.array([2050, 2231]), np.array([50, 230]), 1, 1999))


def _utilities(slips: Slips, surplus: Array, beta: float, no_purchase: float) -> Array:
    outside = -np.inf if "no_outside" in slips else 0 if "outside_is_one" in slips else no_purchase
    return np.append(surplus, outside) / (1 if "no_beta" in slips else beta)


@exercise("2.1", tolerance=BY_HAND, no_outside=NO_OUTSIDE, no_beta=NO_BETA)
def business_share(slips: Slips) -> float:
    return softmax(_utilities(slips, np.array([80 - 60, 200 - 190]), 10, 0))[1]


@exercise(
    "2.2", MENUS + HUGE, no_outside=NO_OUTSIDE, outside_is_one=OUTSIDE_IS_ONE, no_beta=NO_BETA
)
def choice(slips: Slips, quality: Array, fares: Array, beta: float, no_purchase: float) -> Array:
    return softmax(_utilities(slips, quality - fares, beta, no_purchase))[:-1]


@exercise(
    "2.3",
    MENUS,
    1e-4,
    no_outside=NO_OUTSIDE,
    outside_is_one=OUTSIDE_IS_ONE,
    mode="That is the most likely value of the maximum. A Gumbel's mean lies above its mode.",
    no_euros="That is in units of β. Turn it back into euros.",
)
def mean_surplus(
    slips: Slips, quality: Array, fares: Array, beta: float, no_purchase: float
) -> float:
    mode = logsumexp(_utilities(slips, quality - fares, beta, no_purchase))
    return (mode + np.euler_gamma * ("mode" not in slips)) * (1 if "no_euros" in slips else beta)


in_words("2.4")
