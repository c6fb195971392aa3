"""What data is worth, and how sure we are of it: the checks of chapters 7, 9 and 12."""

import numpy as np

from upsell_teach.arrays import Array
from upsell_teach.classroom.checks.exercise import (
    BY_HAND,
    Case,
    Slips,
    exercise,
    exploration,
    in_words,
    table,
)
from upsell_teach.classroom.checks.shared import NO_ARRIVAL, accepts, best_price
from upsell_teach.study.statistics import interval


@exercise(
    "7.1",
    top_cabin="One of these passengers has no cabin to move up to, and so is in no class.",
    backwards="SOI 1 knows the most. Give its count first.",
)
def count_classes(slips: Slips) -> Array:
    counts = np.array([6, 4, 3]) + ("top_cabin" in slips)
    return counts[::-1] if "backwards" in slips else counts


def _revenues() -> list[Case]:
    flight, first, second = np.random.default_rng(7).normal(size=(3, 2, 900))
    pairs = zip(2000 + 500 * flight + 60 * first, 1950 + 480 * flight + 60 * second, strict=True)
    return table("first second", *pairs)


@exercise(
    "7.2",
    _revenues,
    1e-2,
    unpaired="You treat the two samples as independent, but they come from the same flights.",
    level="That is a 95% interval. The book's are 99%.",
    spread="That is the spread of single flights. The mean of many is known more closely.",
)
def lead(slips: Slips, first: Array, second: Array) -> tuple[float, float]:
    mean, margin = interval(first - second, 0.95 if "level" in slips else 0.99)
    if "unpaired" in slips:
        margin *= np.hypot(first.std(), second.std()) / (first - second).std()
    return mean, margin * (np.sqrt(len(first)) if "spread" in slips else 1)


@exercise(
    "7.3",
    table(
        "size gross A beta",
        (np.array([30, 10]), np.array([115, 190]), np.array([1.2, 3]), np.array([20, 15])),
        (np.array([8, 25]), np.array([115, 190]), np.array([1.2, 3]), np.array([20, 15])),
        (
            np.array([12, 5, 9]),
            np.array([90, 260, 170]),
            np.array([2, 2, 4]),
            np.array([9, 20, 15]),
        ),
    ),
    1e-2,
    usual="Your one price is the largest segment's own. Find the best one for all together.",
    average="The mean of the segments' best prices is not the best single price. Search for it.",
)
def value_of_knowing(slips: Slips, size: Array, gross: Array, A: Array, beta: Array) -> float:
    def earned(r: Array, who: Array) -> Array:
        return (r * accepts(r, gross, 0, A, beta)) @ who

    def best_for(who: Array) -> float:
        return best_price(lambda r: earned(r[:, None], who))

    own = np.array([best_for(who) for who in np.diag(size)])
    one = own @ size / size.sum() if "average" in slips else best_for(size)
    one = own[size.argmax()] if "usual" in slips else one
    return float(earned(own, size) - earned(np.array(one), size))


exploration("7.4")


@exercise(
    "9.1",
    tolerance=BY_HAND,
    linear="Twice the flights do not halve a margin. How does it shrink with their number?",
    extra="That is how many more flights you need. Give the number in all.",
)
def runs_needed(slips: Slips) -> float:
    return 1000 * (12 / 2) ** (1 if "linear" in slips else 2) - 1000 * ("extra" in slips)


@exercise(
    "9.2",
    table(
        "upsells tickets",
        (np.array([3000, 1000, 1500]), np.array([10_000, 16_000, 13_000])),
        (np.array([2400, 0]), np.array([9000, 17_000])),
    ),
    1e-4,
    swapped="Both are right, but in the wrong order.",
)
def two_uplifts(slips: Slips, upsells: Array, tickets: Array) -> Array:
    both = 100 * np.array([np.mean(upsells / tickets), upsells.sum() / tickets.sum()])
    return both[::-1] if "swapped" in slips else both


@exercise(
    "9.3",
    table("ours our_margin theirs their_margin", (88, 3, 86, 4), (157, 5, 188, 6), (40, 1, 37, 2)),
    BY_HAND,
    ours_alone="Their figure comes from a simulation too, and has an error of its own.",
    added="Independent errors partly cancel. It is their variances that add.",
    margins="A 99% margin is more than one standard error. How many?",
)
def errors_apart(
    slips: Slips, ours: float, our_margin: float, theirs: float, their_margin: float
) -> float:
    margins = [our_margin, their_margin * ("ours_alone" not in slips)]
    margin = sum(margins) if "added" in slips else np.hypot.reduce(margins)
    return abs(ours - theirs) / margin * (1 if "margins" in slips else 2.5758)


exploration("9.4")


@exercise(
    "12.1",
    tolerance=BY_HAND,
    no_arrival=NO_ARRIVAL,
    prior="That is the chance before she bought anything. What does her ticket tell you?",
    joint="That is the chance that such a sale happens in a period. You know that one happened.",
)
def leisure_chance(slips: Slips) -> float:
    joint = np.where("no_arrival" in slips, 1, [0.5, 0.3])
    joint = joint * np.where("prior" in slips, 1, [0.15, 0.6])
    return joint[0] / (1 if "joint" in slips else joint.sum())


@exercise(
    "12.2",
    table(
        "belief accepts",
        (np.array([[0.1, 0.2], [0.3, 0.4]]), np.array([[0.05, 0.1], [0.4, 0.7]])),
        (np.array([[0.5, 0, 0.2], [0.1, 0, 0.2]]), np.array([[0.6, 0.3, 0.5], [0.1, 0.2, 0.3]])),
    ),
    prior="That is what the airline believed before the offer. Her answer should change it.",
    said_yes="That is the belief about a passenger who accepted. She refused.",
    joint="Those are the chances of being in a segment and refusing. You know that she refused.",
)
def after_refusal(slips: Slips, belief: Array, accepts: Array) -> Array:
    likelihood = 1 if "prior" in slips else accepts if "said_yes" in slips else 1 - accepts
    joint = (belief * likelihood).sum(axis=1)
    return joint if "joint" in slips else joint / joint.sum()


in_words("12.3")
