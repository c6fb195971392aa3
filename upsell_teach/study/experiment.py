"""Run every method under every state of information, on the same simulated flights."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from tqdm import tqdm

from upsell_teach.arrays import Array
from upsell_teach.errors import InputError, check_count
from upsell_teach.model.market import Market
from upsell_teach.selling.bookings import Bookings
from upsell_teach.selling.cdlp import plan_offers
from upsell_teach.selling.simulation import sell_tickets
from upsell_teach.study.instances import INSTANCES, instance
from upsell_teach.study.results import Runs, Study
from upsell_teach.upsell.information import SOI1, SOI2, SOI3, Information
from upsell_teach.upsell.methods import C_CP, C_UP, S_CP, Method, apply
from upsell_teach.upsell.scoring import Score, expected_revenue

METHODS: Mapping[str, Method] = {"C-CP": C_CP, "S-CP": S_CP, "C-UP": C_UP}
INFORMATION: Mapping[str, Information] = {"SOI 1": SOI1, "SOI 2": SOI2, "SOI 3": SOI3}
# These keep memory flat. Changing them changes which flights a seed gives.
FLIGHTS_AT_ONCE, PERIODS_AT_ONCE = 2500, 750_000


def run_study(
    markets: Market | str | Iterable[Market | str] = INSTANCES,
    *,
    runs: int = 10_000,
    seed: int = 0,
    price_cap: bool = True,
    methods: Mapping[str, Method] = METHODS,
    information: Mapping[str, Information] = INFORMATION,
    scores: Mapping[str, Score] | None = None,
    progress: bool = False,
) -> Study:
    """Simulate `runs` flights in each market, price them in every way, and score the prices.

    Markets may be given by instance name. Expected revenue is always scored, and `scores` adds
    more. The same `runs` and `seed` give the same flights, so studies can be compared in pairs.
    """
    check_count("runs", runs, least=1)
    listed = [markets] if isinstance(markets, Market | str) else markets
    chosen = [market if isinstance(market, Market) else instance(market) for market in listed]
    if len({market.name for market in chosen}) < len(chosen):
        raise InputError("markets: two have the same name. Give each market once, by its own name.")
    for market in chosen:
        check_market(market, market.name)
    all_scores = {"expected_revenue": expected_revenue, **(scores or {})}

    results = {}
    with tqdm(total=runs * len(chosen), unit=" flights", disable=not progress, delay=1) as bar:
        for market in chosen:
            plan, lots = plan_offers(market), []
            at_once = min(FLIGHTS_AT_ONCE, PERIODS_AT_ONCE // market.planning_periods or 1)
            for lot, start in enumerate(range(0, runs, at_once)):
                flights = min(at_once, runs - start)
                bookings = sell_tickets(market, flights, (seed, lot), plan)
                outcomes = _outcomes(bookings, methods, information, all_scores, price_cap)
                lots.append(_kept(bookings, outcomes, start))
                bar.update(flights)
            table = pd.concat(lots)
            if table.empty:
                raise InputError(
                    f"{market.name}: none of the {runs} flights had a seat to upsell to. "
                    "Use more runs, more seats or fewer selling periods."
                )
            results[market.name] = Runs(market, runs, table)
    return Study(results)


def check_market(market: Market, place: str) -> None:
    """Refuse a market that cannot be simulated, or has nothing to upsell."""
    try:
        _ = market.planning_periods, market.arrival  # each says so if it is missing
        if (market.upsell_of < 0).all():
            raise InputError("products: none has an upsell to price. Give one an upsell_to.")
    except InputError as error:
        raise InputError(f"{place}, {error}") from None


def _outcomes(
    bookings: Bookings,
    methods: Mapping[str, Method],
    information: Mapping[str, Information],
    scores: Mapping[str, Score],
    price_cap: bool,
) -> dict[tuple[str, str], Array]:
    """Every measure of every policy (a method under a state of information), flight by flight."""
    seen = {name: replace(f(bookings), price_cap=price_cap) for name, f in information.items()}
    outcomes = {}
    for method_name, method in methods.items():
        for state_name, classes in seen.items():
            policy, plan = f"{method_name} {state_name}", apply(method, classes)
            outcomes["objective", policy] = plan.objective
            for name, score in scores.items():
                result = score(bookings, plan)
                measures = result if isinstance(result, Mapping) else {name: result}
                outcomes.update({(measure, policy): x for measure, x in measures.items()})
    return outcomes


def _kept(bookings: Bookings, outcomes: dict[tuple[str, str], Array], start: int) -> pd.DataFrame:
    """A row for each flight that has a free seat in some cabin that upsells lead to."""
    market, free = bookings.market, bookings.free_seats
    columns = {
        ("booking_revenue", ""): bookings.revenue,
        **{("free_seats", cabin): free[:, h] for h, cabin in enumerate(market.cabins)},
        **outcomes,
    }
    targets = market.cabin_of[market.upsell_of[market.upsell_of >= 0]]
    table = pd.DataFrame(columns, index=start + np.arange(bookings.flights))
    return table.iloc[np.flatnonzero((free[:, targets] > 0).any(axis=1))]
