"""The upsell problem: the checks of chapter 6."""

import numpy as np
from scipy.optimize import linprog

from upsell_teach.arrays import Array, Index
from upsell_teach.classroom.checks.exercise import BY_SEARCH, Slips, exercise, in_words, table
from upsell_teach.classroom.checks.shared import NOT_FREED, accepts


@exercise(
    "6.1",
    not_freed=NOT_FREED,
    free_seat="The first-class seat is not free: another passenger would have paid for it.",
)
def gain(slips: Slips) -> float:
    return 120 - 150 * ("free_seat" not in slips) + 60 * ("not_freed" not in slips)


@exercise(
    "6.2",
    table(
        "r gross a A beta",
        (150, 175, 0.8, 4.5, 20),
        (100, 175, 0, 4.5, 20),
        (190, 200, 0.4, 2, 15),
    ),
    1e-4,
    markup="That is the markup, the surcharge less the cost. Give the cost.",
    never_shown="Your curve is for a class that never saw the better seat. Use `a`.",
    no_beta="Mind the inner derivative: the surcharge stands in the exponent, over β.",
)
def implied_cost(slips: Slips, r: float, gross: float, a: float, A: float, beta: float) -> float:
    a = a * ("never_shown" not in slips)
    below, p, above = accepts(r + np.array([-1e-3, 0, 1e-3]), gross, a, A, beta)
    markup = p * 2e-3 / (below - above) / (beta if "no_beta" in slips else 1)
    return markup if "markup" in slips else r - markup


in_words("6.3")

CLASSES = [
    np.array(column)
    for column in (
        [30, 15, 12],  # size
        [175, 190, 200],  # gross
        [0.8, 0, 0.4],  # a
        [4.5, 3, 2],  # A
        [20, 15, 20],  # beta
        [180, 175, 220],  # cap
        [0, 0, 1],  # origin
    )
]


@exercise(
    "6.4",
    table(
        "size gross a A beta cap origin free",
        (*CLASSES, np.array([0, 6, 4])),
        (*CLASSES, np.array([2, 0, 3])),
        (*CLASSES, np.array([5, 40, 20])),
        (*CLASSES, np.array([0, 18, 0])),
    ),
    BY_SEARCH,
    not_freed=NOT_FREED,
    no_cap="One of your surcharges is above the cap (14).",
    no_capacity="You sell more upsells than there are seats. Each cabin needs its constraint (13).",
    never_shown="Your curves are for classes that never saw the better seat. Use `a`.",
)
def upsell_revenue(
    slips: Slips,
    size: Array,
    gross: Array,
    a: Array,
    A: Array,
    beta: Array,
    cap: Array,
    origin: Index,
    free: Array,
) -> float:
    """A linear program: what part of each class is offered each price on a grid?

    Revenue is concave in the share sold, so mixing prices gains nothing over (12)–(16).
    """
    r = np.linspace(0, 2 if "no_cap" in slips else 1, 301)[:, None] * cap
    sold = size * accepts(r, gross, a * ("never_shown" not in slips), A, beta)
    cabin = np.eye(len(free))
    moves = cabin[:, origin + 1] - cabin[:, origin] * ("not_freed" not in slips)
    uses = np.vstack([np.tile(moves, len(r)) * sold.ravel(), np.tile(np.eye(len(size)), len(r))])
    limits = np.append(free + size.sum() * ("no_capacity" in slips), np.ones(len(size)))
    return -linprog(-(r * sold).ravel(), uses, limits).fun
