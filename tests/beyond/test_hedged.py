from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from random_flights import any_seed, assert_mean_is_zero, classes_of, random_market, tiny_flight
from scipy.stats import binom

import upsell_teach as ut
from upsell_teach.upsell.seats import plan_at

HELD_OUT = 20261221  # a seed that played no part in choosing the search's settings


def enumerated(classes, prices):
    """Mean realised revenue on a ladder of up to three cabins, over every outcome of the requests.

    `prices` has a row for each candidate, with NaN for no offer.
    """
    charged, free = np.nan_to_num(prices), np.append(classes.free_seats[0], 0)
    chance, mean = classes.curve()(charged) * ~np.isnan(prices), 0
    tables = [
        binom.pmf(np.arange(y + 1)[:, None], y, p)
        for y, p in zip(classes.size, chance.T, strict=True)
    ]
    for counts in product(*(range(int(y) + 1) for y in classes.size)):
        freed, granted = 0, np.zeros(len(classes))
        for cabin in 2, 1:
            asking = np.array(counts) * (classes.destination == cabin)
            freed = min(asking.sum(), free[cabin] + freed)
            granted += asking * freed / max(asking.sum(), 1)
        mean += np.prod([t[n] for t, n in zip(tables, counts, strict=True)], axis=0) * (
            charged @ granted
        )
    return mean


def best_on_a_grid(classes):
    top = np.maximum(classes.fare_difference, 0) + (0 if classes.price_cap else 150)
    shares = np.array(list(product([*np.linspace(0, 1, 26), np.nan], repeat=len(classes))))
    return enumerated(classes, np.where(top > 0, shares * top, np.nan)).max()


@pytest.mark.parametrize("price_cap", [True, False])
@pytest.mark.parametrize("cabins", [2, 3])
@any_seed(15)
def test_no_prices_on_a_grid_do_better_on_a_tiny_flight(cabins, price_cap, seed):
    classes = tiny_flight(seed, cabins=cabins, price_cap=price_cap)
    plan = ut.hedged(classes)
    assert plan.objective == pytest.approx(enumerated(classes, plan.prices[None]), abs=1e-6)
    assert plan.objective[0] >= best_on_a_grid(classes) * (1 - 1e-3) - 1e-6


@pytest.fixture(scope="module")
def held_out():
    """For each instance: the flights, and what C-CP and hedged prices realise on them."""
    results = {}
    for name in "I1", "I2", "I3", "I4":
        b = ut.sell_tickets(ut.instance(name), 2000, HELD_OUT)
        plans = [ut.price_upsells(b, method=method) for method in (ut.C_CP, ut.hedged)]
        results[name] = b, plans[1], *(ut.realised(b, plan) for plan in plans)
    return results


def test_the_objective_is_what_the_passengers_pay_on_average(held_out):
    for _, plan, _, hedged in held_out.values():
        assert_mean_is_zero(hedged["realised_revenue"] - plan.objective)


def test_hedging_gains_5_percent_everywhere_and_8_on_average_but_turns_more_away(held_out):
    gains = []
    for _, _, plain, hedged in held_out.values():
        gains.append(hedged["realised_revenue"].mean() / plain["realised_revenue"].mean() - 1)
        assert hedged["turned_away"].mean() > plain["turned_away"].mean()
    assert min(gains) >= 0.05 and np.mean(gains) >= 0.08


def test_no_padding_of_the_capacities_does_better(held_out):
    for b, _, _, hedged in held_out.values():
        classes = ut.SOI1(b)
        for padding in product([0], [1, 2, 3, 4], [1, 2, 3]):
            plan = ut.C_CP(replace(classes, free_seats=classes.free_seats + padding))
            padded = ut.realised(b, plan)["realised_revenue"]
            assert padded.mean() <= hedged["realised_revenue"].mean()


def test_it_never_sees_the_passengers_draws():
    b = ut.sell_tickets(ut.instance("I2"), 5)
    seeing, blind = (ut.price_upsells(x, method=ut.hedged) for x in (b, replace(b, tastes=None)))
    assert np.array_equal(seeing.prices, blind.prices)


def test_off_a_ladder_the_objective_is_near_what_is_realised_and_beats_c_cp():
    def moves(market):
        return {
            (market.cabin_of[j], market.cabin_of[k])
            for j, k in enumerate(market.upsell_of)
            if k >= 0
        }

    market = next(m for m in map(random_market, range(99)) if len(moves(m)) >= 5)
    b = ut.sell_tickets(market.with_seats(**dict.fromkeys(market.cabins, 14)), 1500)
    plain, plan = (ut.price_upsells(b, method=m) for m in (ut.C_CP, ut.hedged))
    earned = ut.realised(b, plan)["realised_revenue"].mean()
    assert plan.objective.mean() == pytest.approx(earned, rel=0.02)
    assert earned > ut.realised(b, plain)["realised_revenue"].mean()


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("price_cap", [True, False])
@any_seed(25)
def test_any_flight_gets_prices_in_their_bounds(price_cap, seed):
    classes = classes_of(seed, price_cap, free=(-2, 6), parties=True)
    plan = ut.hedged(classes)
    price = np.nan_to_num(plan.prices)
    assert (price >= 0).all() and np.isfinite(plan.objective).all()
    assert not price_cap or (price <= np.maximum(classes.fare_difference, 0)).all()
    assert plan.probability == pytest.approx(plan_at(classes, plan.prices).probability)


def test_a_huge_flight_is_refused():
    classes = ut.SOI1(ut.sell_tickets(ut.instance("I2")))
    with pytest.raises(ut.InputError, match="Use C-CP"):
        ut.hedged(replace(classes, size=100 * classes.size))
