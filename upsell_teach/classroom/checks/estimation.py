"""Fitting the model to a booking log: the checks of chapter 10."""

import numpy as np
from scipy.special import log_softmax, logit

from upsell_teach.arrays import Array, Index
from upsell_teach.classroom.checks.exercise import BY_HAND, Slips, exercise, table
from upsell_teach.classroom.checks.shared import NO_OUTSIDE


@exercise(
    "10.1",
    tolerance=BY_HAND,
    negative="β is a scale, so it is positive. The minus sign is already in the model.",
    no_euros="The constant is a quality in units of β. Turn it into euros.",
)
def in_euros(slips: Slips) -> tuple[float, float]:
    beta = 1 / 0.025 * (-1 if "negative" in slips else 1)
    return beta, 0.9 * (1 if "no_euros" in slips else beta)


@exercise(
    "10.2",
    table(
        "fares shares",
        (np.array([80, 120]), np.array([0.6, 0.2])),
        (np.array([250, 200]), np.array([0.35, 0.5])),
    ),
    1e-4,
    no_odds="The log of the share is not linear in the fare. Compare buyers with those who leave.",
    swapped="Both are right, but in the wrong order.",
)
def two_fares(slips: Slips, fares: Array, shares: Array) -> Array:
    utility = np.log(shares) if "no_odds" in slips else logit(shares)
    both = np.polyfit(-utility, fares, 1)  # fare = quality - beta * utility
    return both[::-1] if "swapped" in slips else both


PRICES = np.array([[50, 230], [70, np.inf], [60, 210], [np.inf, 240]])


@exercise(
    "10.3",
    table(
        "quality beta prices chosen",
        (np.array([75, 225]), 20, PRICES, np.array([0, -1, 1, -1])),
        (np.array([90, 200]), 35, PRICES, np.array([1, 0, -1, 1])),
    ),
    no_outside=NO_OUTSIDE,
    buyers_only="You skip the visitors who bought nothing. Their choice has a likelihood too.",
    mean="That is the mean over the visitors. The log-likelihood is the sum.",
)
def log_likelihood(
    slips: Slips, quality: Array, beta: float, prices: Array, chosen: Index
) -> float:
    outside = np.full(len(prices), -np.inf if "no_outside" in slips else 0)
    logs = log_softmax(np.column_stack([(quality - prices) / beta, outside]), axis=1)
    terms = logs[np.arange(len(prices)), chosen]
    terms = terms[chosen >= 0] if {"buyers_only", "no_outside"} & set(slips) else terms
    return terms.mean() if "mean" in slips else terms.sum()
