from dataclasses import replace

import numpy as np
import pytest

import upsell_teach as ut

I2 = ut.instance("I2")
FLIGHTS = ut.sell_tickets(I2, 200, seed=2)


def test_soi1_counts_the_bookings_that_are_alike():
    keys = ["flight", "product", "segment", "offer_set"]
    log = FLIGHTS.to_frame().query("not product.str.startswith('first')")
    counted = ut.SOI1(FLIGHTS).to_frame().set_index(keys)["size"]
    assert counted.to_dict() == log.groupby(keys).size().to_dict()


def test_what_is_unknown_is_imputed_from_the_fare_type():
    second, third = ut.SOI2(FLIGHTS).to_frame(), ut.SOI3(FLIGHTS).to_frame()
    savers, full = "eco_saver|bus_saver|first_saver", "eco_full|bus_full|first_full"
    for table in second, third:
        saver = table["product"].str.endswith("saver")
        assert (table["offer_set"] == np.where(saver, savers, full)).all()
    assert (third["segment"] == np.where(saver, "leisure", "business")).all()
    assert set(second.query("product == 'eco_full'")["segment"]) == {"leisure", "business"}


def test_the_segment_forecast_follows_the_arrival_rates_and_keeps_the_offer_set():
    table = ut.segment_forecast(FLIGHTS).to_frame()
    full = table.query("product == 'eco_full'")
    leisure = full.query("segment == 'leisure'")["size"].sum() / full["size"].sum()
    assert leisure == pytest.approx(0.5 / 0.8, abs=0.03)
    assert set(table["offer_set"]) == set(ut.SOI1(FLIGHTS).to_frame()["offer_set"])


def test_imputing_without_fare_types_says_what_to_add():
    products = {j: replace(p, fare=None) for j, p in I2.products.items()}
    bare = replace(FLIGHTS, market=replace(I2, products=products))
    with pytest.raises(ut.InputError, match=r"products\.eco_saver\.fare: missing"):
        ut.SOI2(bare)


@pytest.mark.parametrize("information", [ut.SOI2, ut.SOI3, ut.segment_forecast])
@pytest.mark.parametrize("method", [ut.C_CP, ut.S_CP, ut.C_UP])
def test_no_policy_beats_full_information_on_any_flight(information, method):
    best = ut.price_upsells(FLIGHTS)
    assert ut.expected_revenue(FLIGHTS, best) == pytest.approx(best.objective, rel=1e-6, abs=1e-5)
    other = ut.expected_revenue(FLIGHTS, ut.price_upsells(FLIGHTS, information, method))
    assert (other <= best.objective + 1e-3).all() and other.mean() < best.objective.mean()


def test_a_plan_for_other_bookings_is_refused():
    with pytest.raises(ut.InputError, match="plan: it prices"):
        ut.expected_revenue(FLIGHTS, ut.price_upsells(ut.sell_tickets(I2)))
