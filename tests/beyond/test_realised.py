from dataclasses import replace

import numpy as np
import pytest
from random_flights import any_seed, random_market

import upsell_teach as ut
from upsell_teach.beyond.oversold import reseat, unseated
from upsell_teach.beyond.realised import answers


def at_the_gate(b, prices):
    """Realised revenue, passenger by passenger: revenue, requests refused and the seats left."""
    market, free = b.market, b.free_seats.copy()
    revenue, refused = np.zeros((2, b.flights))
    for cabin in reversed(range(len(market.cabins))):
        for n in np.argsort(b.random("queue").random(len(b))):
            j, m, f = b.product[n], b.segment[n], b.flight[n]
            k, worth = market.upsell_of[j], market.quality[m] + market.beta[m] * b.tastes[n, :-1]
            if k < 0 or market.cabin_of[k] != cabin or not worth[k] - prices[n] > worth[j]:
                continue
            if free[f, cabin] > 0:
                free[f, [cabin, market.cabin_of[j]]] += -1, 1
                revenue[f] += prices[n]
            else:
                refused[f] += 1
    return revenue, refused, free


@any_seed(10)
def test_realised_revenue_is_what_a_loop_over_the_passengers_collects(seed):
    market = random_market(seed)
    b = ut.sell_tickets(market.with_seats(**dict.fromkeys(market.cabins, 12)), 5, seed)
    b = reseat(b, c0=8)
    plan = ut.price_upsells(b)
    revenue, refused, free = at_the_gate(b, plan.booking_prices)
    result = ut.realised(b, plan)
    assert result["realised_revenue"] == pytest.approx(revenue)
    assert result["turned_away"] == pytest.approx(refused)
    assert result["empty_seats"] == pytest.approx(free[:, 1:].sum(axis=1))
    assert unseated(b, plan) == pytest.approx(np.maximum(-free[:, 0], 0))


@pytest.mark.parametrize("method", [ut.C_CP, ut.S_CP, ut.C_UP, ut.hedged])
def test_the_expectation_model_bounds_realised_revenue(method):
    b = ut.sell_tickets(ut.instance("I1"), 500, seed=4)
    plan = ut.price_upsells(b, ut.SOI2, method)
    assert ut.realised(b, plan)["realised_revenue"].mean() < ut.expected_revenue(b, plan).mean()


def test_upsells_clear_most_of_an_oversold_cabin():
    b = reseat(ut.sell_tickets(ut.instance("I1"), 300), economy=45)
    before = np.maximum(-b.free_seats[:, 0], 0).mean()
    left = [unseated(b, ut.price_upsells(b, method=m)).mean() for m in (ut.hedged, ut.C_CP)]
    assert left[0] < left[1] < before / 2


def test_bookings_from_a_log_cannot_answer():
    b = replace(ut.sell_tickets(ut.instance("I2")), tastes=None)
    with pytest.raises(ut.InputError, match="keep no tastes"):
        answers(b, ut.price_upsells(b))
