"""Hedged prices: those that maximise the mean of realised revenue.

A request is granted with some chance g and costs the airline d. By (11.3) its best price maximises
(r - d / g) p(r). That is the problem of one class at a cost, which `best_price.py` solves. We move
all prices toward these best replies until they settle, starting from C-CP's.
"""

from dataclasses import replace

import numpy as np

from upsell_teach.arrays import Array, Index, Mask
from upsell_teach.beyond.crowding import crowd, on_average, outlook
from upsell_teach.errors import InputError
from upsell_teach.model.response import Response, conditional
from upsell_teach.upsell.best_price import pricer_for
from upsell_teach.upsell.classes import Classes
from upsell_teach.upsell.methods import C_CP
from upsell_teach.upsell.overbooking import shortfall
from upsell_teach.upsell.plan import UpsellPlan
from upsell_teach.upsell.seats import ahead

MAX_CROWD = 1000
CELLS_AT_ONCE = 100_000
ROUNDS = 6  # after which the flights that have settled drop out
SETTLED = 0.003  # the best replies differ from the prices by less than this share
FADE = 0.2  # while we search, a price this far above the cap stands for no offer


def hedged(classes: Classes, response: Response = conditional) -> UpsellPlan:
    """The prices that earn most from passengers who answer at random, as (11.2) has them.

    The plan's objective is that mean revenue. The search is local, and never ends below C-CP's
    prices. On an overbooked flight no price exceeds C-CP's, so that as many passengers move up.
    """
    sizes = crowd(classes)
    if sizes.max() > MAX_CROWD:
        raise InputError(
            f"method: hedged prices take up to {MAX_CROWD} passengers a cabin, and a flight has "
            f"{sizes.max():.0f}. Use C-CP: among so many, luck evens out."
        )
    start = C_CP(classes, response).prices
    seated = replace(classes, free_seats=shortfall(classes, response).free_seats)
    overbooked = (classes.free_seats.min(axis=1) < 0)[classes.flight]
    prices, chance, upsells = np.zeros((3, len(classes)))

    order = np.argsort(sizes, kind="stable")  # flights of a size need arrays of a size
    lot = (
        np.cumsum((sizes * np.bincount(classes.flight, minlength=len(sizes)))[order])
        // CELLS_AT_ONCE
    )
    for flights in np.split(order, np.flatnonzero(np.diff(lot)) + 1):
        part, rows = seated.of_flights(flights)
        best = _search(part, response, start[rows])
        plan = on_average(
            part, np.where(overbooked[rows], np.fmin(best, start[rows]), best), response
        )
        prices[rows], chance[rows], upsells[rows] = plan.prices, plan.probability, plan.upsells
    return UpsellPlan(classes, prices, chance, upsells)


def _search(classes: Classes, response: Response, start: Array) -> Array:
    """Search with offers that may go to a part of a class, then settle each class one way."""
    top = pricer_for(classes, response).top[classes.kind]
    relaxed, _ = _climb(classes, response, start, FADE)
    offered = np.clip(1 - (relaxed - top) / (FADE * top + 1e-100), 0, 1)
    prices = np.where(offered > 0, np.minimum(relaxed, top), np.nan)
    undecided = np.flatnonzero(classes.total((offered > 0) & (offered < 1)))
    if len(undecided):
        part, rows = classes.of_flights(undecided)
        share, price = np.nan_to_num(offered[rows]), prices[rows]
        trials = [
            np.where(keep, price, np.nan) for keep in _roundings(part, response, price, share)
        ]
        found = [_climb(part, response, trial) for trial in [*trials, start[rows]]]
        winner = np.argmax([revenue for _, revenue in found], axis=0)[part.flight]
        prices[rows] = np.choose(winner, [trial for trial, _ in found])
    return prices


def _climb(
    classes: Classes, response: Response, start: Array, fade: float = 0.0, laps: int = 6
) -> tuple[Array, Array]:
    """The best prices met on the way from `start` (NaN stays), and each flight's revenue."""
    curve, pricer = classes.curve(response), pricer_for(classes, response)[classes.kind]
    top, offered = pricer.top, ~np.isnan(start)
    rivals, highest = _rivals(classes), top * (1 + fade * (curve(top) > 1e-9))
    best = trial = np.nan_to_num(start)
    most, step = np.full(len(classes.free_seats), -np.inf), np.full(len(classes), 0.2)
    moved = pull = np.zeros(len(classes))
    for _ in range(ROUNDS):
        price = np.minimum(trial, top)
        chance = curve(price) * offered * (1 - (trial - price) / (fade * top + 1e-100)).clip(0)
        granted, cost = outlook(classes, price, chance)
        revenue = classes.total(price * classes.size * chance * granted)
        best, most = np.where((revenue > most)[classes.flight], trial, best), np.fmax(revenue, most)

        mu = cost / np.maximum(granted, 1e-9)
        reply = pricer(np.minimum(mu, top)).price + np.maximum(trial - price + mu - top, 0)
        before, pull = pull, (np.minimum(reply, highest) - trial) * offered * (granted > 1e-9)
        # Barzilai and Borwein's step: by how much did the last move lessen the pull?
        eased = classes.size * (before - pull)
        up, down = (np.bincount(rivals, eased * x)[rivals] for x in (moved, before - pull))
        step = np.where(up > 0, np.clip(up / (down + 1e-100), 0.02, 1), step)
        moved = step * pull
        trial = trial + moved

    best, trial = np.where(offered, [best, trial], np.nan)
    unsettled = (
        classes.total(classes.size * chance * granted * np.abs(pull)) > SETTLED * most + 1e-9
    )
    if unsettled.any() and laps > 1:
        part, rows = classes.of_flights(np.flatnonzero(unsettled))
        later, revenue = _climb(part, response, trial[rows], fade, laps - 1)
        best[rows] = np.where((revenue > most[unsettled])[part.flight], later, best[rows])
        most[unsettled] = np.maximum(revenue, most[unsettled])
    return best, most


def _roundings(classes: Classes, response: Response, price: Array, share: Array) -> list[Mask]:
    """Two choices of whole classes: with just fewer requests than `share` has, and just more."""
    requests = classes.size * classes.curve(response)(np.nan_to_num(price)) * (share > 0)
    rivals = _rivals(classes)
    order = np.lexsort((-share, rivals))
    spare = np.bincount(rivals, requests * share).astype(float)[rivals]
    spare[order] -= ahead(rivals[order], requests[order])
    return [(share == 1) | (spare >= requests), (share == 1) | (spare > 0)]


def _rivals(classes: Classes) -> Index:
    """A number shared by the classes that ask for the same cabin on the same flight."""
    return classes.flight * classes.free_seats.shape[1] + classes.destination
