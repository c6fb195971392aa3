"""The two propositions: the checks of chapters 4 and 5."""

import numpy as np

from upsell_teach.arrays import Array
from upsell_teach.classroom.checks.exercise import (
    BY_HAND,
    Slips,
    exercise,
    exploration,
    table,
)
from upsell_teach.classroom.checks.shared import (
    FULL_PRICE,
    NO_OUTSIDE,
    OUTSIDE_IS_ONE,
    accepts,
    best_price,
)

PROPOSITION_1 = {
    "no_outside": NO_OUTSIDE,
    "keeps_k": (
        "Your denominator holds product k twice, at its old fare and as the upsell. "
        "The offer replaces the old fare."
    ),
    "naive": (
        "That is a fresh choice between two seats. Her booking showed that her ticket beat "
        "everything else on offer: use that."
    ),
}


def _proposition_1(slips: Slips, w: float, a: float, ticket: float, rest: float) -> float:
    """From the weights of the upsell, of k at its fare, of her ticket and of all else."""
    if "naive" in slips:
        return w / (w + ticket)
    total = a + ticket + rest
    return 1 - total / (total + w - (0 if "keeps_k" in slips else a))


@exercise("4.1", ({},), BY_HAND, **PROPOSITION_1)
def by_hand(slips: Slips) -> float:
    return _proposition_1(slips, 2, 0.5, 3, "no_outside" not in slips)


LEISURE = np.array([75, 225, 430]), np.array([50, 230, 450])
BUSINESS = np.array([120, 300, 555]), np.array([110, 285, 560])


@exercise(
    "4.2",
    table(
        "quality fares offered j k beta no_purchase surcharge",
        (*LEISURE, [0, 1, 2], 0, 1, 20, 0, 140),
        (*LEISURE, [0, 2], 0, 1, 20, 12.5, 160),
        (*BUSINESS, [1, 2], 1, 2, 15, -15, 240),
        (*BUSINESS, [0], 0, 1, 15, 7.5, 185),
        (*LEISURE, [0, 1], 0, 1, 20, 0, 200),
    ),
    1e-6,
    **PROPOSITION_1,
    full_price=FULL_PRICE,
    all_products="She chose among the products in `offered` alone. The others tell you nothing.",
    outside_is_one=OUTSIDE_IS_ONE,
    negative="A chance cannot be negative. Who accepts more than a fare she has turned down?",
)
def acceptance(
    slips: Slips,
    quality: Array,
    fares: Array,
    offered: list[int],
    j: int,
    k: int,
    beta: float,
    no_purchase: float,
    surcharge: float,
) -> float:
    shown = np.isin(range(len(fares)), offered) | ("all_products" in slips)
    v = np.exp((quality - fares) / beta) * shown
    outside = np.exp(no_purchase * ("outside_is_one" not in slips) / beta)
    rest = v.sum() - v[j] - v[k] + outside * ("no_outside" not in slips)
    w = np.exp((quality[k] - surcharge - fares[j] * ("full_price" not in slips)) / beta)
    p = _proposition_1(slips, w, v[k], v[j], rest)
    return p if "negative" in slips else max(p, 0)


@exercise(
    "4.3",
    table("w_first w_second a A", (2, 4, 0.5, 4), (1, 1.5, 0, 2), (3, 10, 1, 6)),
    forgets="That is her chance had there been no first offer. Her refusal reveals something too.",
    of_everyone="That is a share of all who booked. The second offer goes to those who refused.",
)
def second_offer(slips: Slips, w_first: float, w_second: float, a: float, A: float) -> float:
    first, second = ((w - a) / (w + A) for w in (w_first, w_second))
    if "forgets" in slips:
        return second
    return (second - first) / (1 if "of_everyone" in slips else 1 - first)


@exercise(
    "4.4",
    table("gross A beta", (175, 4.5, 20), (40, 6, 15), (10, 3, 30)),
    1e-4,
    negative="You count passengers who would have to be paid to move. They are offered nothing.",
    no_euros="That is in units of β. Mind the inner derivative when you integrate.",
)
def mind_reader(slips: Slips, gross: float, A: float, beta: float) -> float:
    odds = np.exp(gross / beta) / A
    return np.log(odds + ("negative" not in slips)) * (1 if "no_euros" in slips else beta)


@exercise(
    "5.1",
    tolerance=BY_HAND,
    no_outside=NO_OUTSIDE,
    for_one="That is the gap for one passenger. How many get the offer?",
)
def missing_upsells(slips: Slips) -> float:
    weights = 2, 0, 2, 1 + ("no_outside" not in slips)
    gap = _proposition_1(["naive"], *weights) - _proposition_1([], *weights)
    return gap if "for_one" in slips else 60 * gap


@exercise(
    "5.2",
    table("naive booked", (0.5, 0.75), (0.8, 0.2), (0.1, 0.4)),
    scaled="The booking scales something by that chance, but not the probability. Try the odds.",
    inverted="That is above the naive chance, against Proposition 2. A ratio is upside down.",
)
def corrected(slips: Slips, naive: float, booked: float) -> float:
    factor = 1 / booked if "inverted" in slips else booked
    return naive * factor / (1 if "scaled" in slips else naive * factor + 1 - naive)


@exercise(
    "5.3",
    table("gross ticket A beta", (175, 3.5, 9, 20), (190, 2, 12, 15), (100, 1, 8, 30)),
    1e-2,
    promised="You score the naive price on the naive curve. The passengers answer by the true one.",
    in_euros="That is the loss in euros a passenger. Give it as a share of the best revenue.",
)
def share_lost(slips: Slips, gross: float, ticket: float, A: float, beta: float) -> float:
    def earned(priced_on: float, scored_on: float) -> float:
        price = best_price(lambda r: r * accepts(r, gross, 0, priced_on, beta))
        return price * float(accepts(price, gross, 0, scored_on, beta))

    lost = earned(A, A) - earned(ticket, ticket if "promised" in slips else A)
    return lost if "in_euros" in slips else lost / earned(A, A)


exploration("5.4")
