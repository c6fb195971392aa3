"""Real passengers and other tastes: the checks of chapters 11 and 13."""

from collections.abc import Callable

import numpy as np
from scipy.special import bdtrc, softmax

from upsell_teach.arrays import Array, Index
from upsell_teach.classroom.checks.exercise import (
    BY_HAND,
    BY_SEARCH,
    Slips,
    exercise,
    exploration,
    table,
)
from upsell_teach.classroom.checks.shared import (
    FULL_PRICE,
    NO_OUTSIDE,
    NOT_FREED,
    accepts,
    best_price,
)

CERTAIN = "You treat the number who accept as certain. It varies, and the seats cut off its top."


def _seats_sold(slips: Slips, size: int, seats: int, p: Array) -> Array:
    if "certain" in slips:
        return np.minimum(size * p, seats)
    return np.sum([bdtrc(taken, size, p) for taken in range(seats)], axis=0)


@exercise(
    "11.1",
    tolerance=BY_HAND,
    certain=CERTAIN,
    in_seats="That is the number of seats sold. What do they earn?",
)
def mean_revenue(slips: Slips) -> Array:
    return _seats_sold(slips, 4, 2, np.array(0.5)) * (1 if "in_seats" in slips else 100)


PASSENGERS = np.array([130, 95, 150, 160, 125, 210, 170, 230]), np.array([0, 0, 0, 0, 0, 1, 1, 1])


@exercise(
    "11.2",
    table(
        "willing cabin surcharges free",
        (*PASSENGERS, np.array([120, 200]), np.array([0, 1, 1])),
        (*PASSENGERS, np.array([140, 160]), np.array([2, 0, 5])),
        (*PASSENGERS, np.array([90, 220]), np.array([1, 2, 3])),
    ),
    not_freed=NOT_FREED + " Serve the top cabin first.",
    no_capacity="You grant every request. Some passengers say yes and find no seat.",
    frees_too_many="A passenger who is turned away keeps her seat.",
)
def realised(slips: Slips, willing: Array, cabin: Index, surcharges: Array, free: Array) -> float:
    asked = np.bincount(cabin, willing > surcharges[cabin])
    revenue = freed = 0
    for h in reversed(range(len(surcharges))):
        granted = asked[h] if "no_capacity" in slips else min(asked[h], free[h + 1] + freed)
        revenue += granted * surcharges[h]
        freed = 0 if "not_freed" in slips else asked[h] if "frees_too_many" in slips else granted
    return revenue


@exercise(
    "11.3",
    table("size seats gross A beta", (30, 5, 175, 4.5, 20), (8, 1, 190, 3, 15), (9, 8, 200, 2, 20)),
    BY_SEARCH,
    certain=CERTAIN,
    no_capacity="That is the best price with seats for everyone. Here they can run out.",
)
def hedged_price(slips: Slips, size: int, seats: int, gross: float, A: float, beta: float) -> float:
    seats = size if "no_capacity" in slips else seats
    return best_price(lambda r: r * _seats_sold(slips, size, seats, accepts(r, gross, 0, A, beta)))


exploration("11.4")


@exercise(
    "13.1",
    tolerance=BY_HAND,
    redraw="That is the share who draw new tastes. ρ is the share who keep theirs.",
)
def share_who_keep(slips: Slips) -> float:
    keep = (0.50 - 0.29) / (0.50 - 0.20)
    return 1 - keep if "redraw" in slips else keep


def _one_segment(fares: Array) -> Array:
    return softmax(np.append(np.array([75, 225, 430]) - fares, 0) / 20)[:-1]


def _two_segments(fares: Array) -> Array:
    return 0.6 * _one_segment(fares) + 0.4 * _one_segment(fares - np.array([-20, 30, 10]))


@exercise(
    "13.2",
    table(
        "choose fares j k surcharge",
        (_one_segment, np.array([50, 230, 450]), 0, 1, 140),
        (_two_segments, np.array([50, 230, 450]), 1, 2, 190),
        (_two_segments, np.array([50, np.inf, 450]), 0, 1, 170),
        (_two_segments, np.array([50, 230, 450]), 0, 1, 200),
    ),
    full_price=FULL_PRICE,
    dearer="A chance cannot be negative. A dear offer does not undo the fare that she turned down.",
    stays="That is the chance that she keeps her ticket.",
    of_everyone="That is a share of all customers. The offer goes only to those who bought j.",
)
def any_model(
    slips: Slips, choose: Callable[[Array], Array], fares: Array, j: int, k: int, surcharge: float
) -> float:
    offer = surcharge + fares[j] * ("full_price" not in slips)
    offer = offer if "dearer" in slips else min(offer, fares[k])
    before, after = choose(fares)[j], choose(np.where(np.arange(len(fares)) == k, offer, fares))[j]
    return (after if "stays" in slips else before - after) / (
        1 if "of_everyone" in slips else before
    )


@exercise(
    "13.3",
    table("v0 v twins gamma", (1, 2, 2, 0.5), (1, 0.5, 4, 0.2), (3, 1, 3, 1), (2, 3, 1, 0.7)),
    plain_logit="That is the plain logit model, in which every copy brings tastes of its own.",
    one_copy="That is the chance of one particular copy. Give that of the whole nest.",
    no_outside=NO_OUTSIDE,
)
def nest_share(slips: Slips, v0: float, v: float, twins: int, gamma: float) -> float:
    nest = v * twins ** (1 if "plain_logit" in slips else gamma)
    return nest / (nest + v0 * ("no_outside" not in slips)) / (twins if "one_copy" in slips else 1)
