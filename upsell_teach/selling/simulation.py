"""Simulate the selling period of many flights at once, customer by customer."""

from collections.abc import Callable, Sequence

import numpy as np

from upsell_teach.arrays import Array
from upsell_teach.errors import InputError, check_count
from upsell_teach.model.choice import utilities
from upsell_teach.model.market import Market
from upsell_teach.selling.bookings import Bookings
from upsell_teach.selling.cdlp import OfferPlan, all_menus, plan_offers

Seed = int | Sequence[int]
Tastes = Callable[[np.random.Generator, tuple[int, ...]], Array]
LEFT = -1  # the product of a visitor who bought nothing
MAX_DRAWS = 300_000_000


def gumbel(rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
    """Independent Gumbel tastes, which give the logit model (1). The options come last."""
    return -np.log(rng.standard_exponential(shape))


def sell_tickets(
    market: Market,
    flights: int = 1,
    seed: Seed = 0,
    plan: OfferPlan | None = None,
    tastes: Tastes = gumbel,
) -> Bookings:
    """Simulate the bookings of some flights, under the offer plan of (CDLP) or another one.

    In each period at most one customer comes. She is shown an offer set drawn from the plan, less
    the products of full cabins, and chooses by her own `tastes`, which the bookings keep.
    """
    visits = simulate_visits(market, flights, seed, plan, tastes)
    return visits.select(visits.product != LEFT)


def simulate_visits(
    market: Market,
    flights: int = 1,
    seed: Seed = 0,
    plan: OfferPlan | None = None,
    tastes: Tastes = gumbel,
) -> Bookings:
    """As `sell_tickets`, but with the visitors who left too. Their product is `LEFT`."""
    seeds = tuple(seed) if isinstance(seed, Sequence) else (seed,)
    check_count("flights", flights, least=1)
    for number in seeds:
        check_count("seed", number)
    plan = plan or plan_offers(market)
    rng = np.random.default_rng(seeds)
    products, segments = len(market.products), len(market.segments)
    horizon = market.planning_periods
    periods = horizon if market.selling_periods is None else market.selling_periods
    if periods * flights * (products + 1) > MAX_DRAWS:
        raise InputError(
            f"flights: {flights:,} of {periods:,} periods are too many to simulate at once. "
            "Use fewer flights or periods; run_study takes any number of flights, in lots."
        )

    # An offer set is a whole number here, whose bit j says whether product j is on offer.
    bit = 1 << np.arange(products)
    planned = np.array([bit @ (market.menu(names) < np.inf) for names in plan.periods] + [0])
    share = np.cumsum(list(plan.periods.values())) / horizon  # the rest of the time: nothing
    offer = planned[np.searchsorted(share, rng.random((periods, flights)))]
    segment = np.searchsorted(np.cumsum(market.arrival), rng.random((periods, flights)))
    taste = tastes(rng, (periods, flights, products + 1))

    menus = all_menus(market)
    utility = np.full((segments + 1, len(menus), products + 1), -np.inf)
    utility[:-1] = [utilities(market, m, menus) for m in range(segments)]
    utility[-1, :, -1] = 0  # the last "segment" is a period in which nobody comes
    seat_for = np.eye(len(market.cabins) + 1)[np.append(market.cabin_of, -1), :-1]
    sold_in = bit @ seat_for[:-1]  # each cabin's products, as an offer set

    free = np.tile(market.capacity, (flights, 1))
    choice = np.empty((periods, flights), dtype=np.intp)
    for t in range(periods):
        offer[t] &= ((free > 0) @ sold_in).astype(np.intp)
        choice[t] = (utility[segment[t], offer[t]] + taste[t]).argmax(axis=1)
        free -= seat_for[choice[t]]

    flight, period = np.nonzero(segments > segment.T)
    product, shown = choice[period, flight], offer[period, flight]
    was_shown = np.bincount(shown, minlength=len(menus)) > 0
    return Bookings(
        market,
        flights,
        flight,
        product=np.where(product < products, product, LEFT),
        segment=segment[period, flight],
        menu=(np.cumsum(was_shown) - 1)[shown],
        menus=menus[was_shown],
        party=np.ones_like(flight),
        period=period,
        tastes=taste[period, flight],
        seed=seeds,
    )
