"""Offers for a booking log, against formulas written out here and against the simulator."""

import csv
import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

import upsell_teach as ut

MARKET = ut.instance("I2")
METHODS = [ut.C_CP, ut.S_CP, ut.C_UP, ut.hedged]
NO_FARES = replace(
    MARKET, products={name: replace(p, fare=None) for name, p in MARKET.products.items()}
)


def log_of(*bookings):
    """Leisure bookings, each a product and a party size, who saw only their own product."""
    table = pd.DataFrame(bookings, columns=["product", "party_size"])
    return table.assign(booking_id=table.index, segment="leisure", offer_set=table["product"])


def seats(economy, business, first):
    return MARKET.with_seats(economy=economy, business=business, first=first)


def simulated(flights, seed=3):
    bookings = ut.sell_tickets(MARKET, flights, seed)
    log = bookings.to_frame().rename(columns={"flight": "departure"})
    return bookings, log.assign(booking_id=log.index)


def chance(surcharge, paid, business_price=np.inf):
    """Proposition 1 for a leisure traveller who bought eco_saver."""
    w, a = np.exp((225 - paid - surcharge) / 20), np.exp((225 - business_price) / 20)
    return (w - a) / (w + 1 + np.exp((75 - paid) / 20))


@pytest.mark.parametrize(
    ("information", "unknown"),
    [(ut.SOI1, []), (ut.SOI2, ["offer_set"]), (ut.SOI3, ["segment", "offer_set"])],
)
def test_each_departure_is_priced_as_its_state_of_information_has_it(information, unknown):
    bookings, log = simulated(4)
    result = ut.price_log(log.drop(columns=unknown).sample(frac=1, random_state=0), MARKET)
    revenue = result.departures.set_index("departure").sort_index().expected_revenue
    assert revenue.to_numpy() == pytest.approx(ut.price_upsells(bookings, information).objective)
    upsold = result.offers[~result.offers["product"].str.startswith("first")]
    assert set(upsold.imputed.fillna("")) == {"|".join(unknown)}


def test_rows_mix_states_of_information():
    log = log_of(*[("eco_full", 1)] * 3).assign(
        segment=["leisure", "leisure", None], offer_set=["eco_full|bus_full", None, "n/a"]
    )
    result = ut.price_log(log, MARKET)
    assert result.offers.imputed.fillna("").tolist() == ["", "offer_set", "segment|offer_set"]
    assert result.offers.segment.tolist() == ["leisure", "leisure", "business"]
    assert "offer_set for 2 of 3 bookings, by the paper's rule" in str(result)


def test_a_market_without_fare_types_imputes_by_the_posterior():
    bookings, log = simulated(1)
    result = ut.price_log(log.drop(columns=["segment", "offer_set"]), NO_FARES)
    unknown = np.full(len(bookings), -1)
    plan = ut.price_upsells(replace(bookings, segment=unknown, menu=unknown), ut.posterior)
    assert result.expected_revenue == pytest.approx(plan.objective[0], rel=1e-5)
    assert result.rule == "posterior" and "Bayes' rule" in str(result)


@pytest.mark.parametrize("party", [1, 3])
def test_the_prices_she_saw_count_and_a_party_accepts_together(party):
    log = pd.DataFrame(
        {"product": ["eco_saver", "bus_saver"], "price": [62, 215], "chosen": [1, 0]}
    )
    result = ut.price_log(log.assign(booking_id=1, segment="leisure", party_size=party), MARKET)
    grid = np.arange(0, 153, 0.001)
    revenue = party * grid * chance(grid, 62, 215) ** party
    (offer,) = result.offers.itertuples()
    assert result.expected_revenue == pytest.approx(revenue.max())
    assert offer.price == pytest.approx(grid[revenue.argmax()], abs=0.011)
    assert offer.probability == pytest.approx(chance(offer.price, 62, 215) ** party)
    assert result.free_seats.economy[0] == 60 - party


@pytest.mark.parametrize(
    ("market", "imputed"),
    [(MARKET, "eco_saver|bus_saver|first_saver"), (NO_FARES, "|".join(MARKET.products))],
)
def test_the_fare_paid_counts_in_a_log_of_bookings(market, imputed):
    log = log_of(("eco_saver", 1)).assign(price=70)
    (offer,) = ut.price_log(log, market).offers.itertuples()
    assert offer.probability == pytest.approx(chance(offer.price, 70))
    unknown, known = (ut.price_log(log.assign(offer_set=s), market) for s in (None, imputed))
    assert unknown.expected_revenue == pytest.approx(known.expected_revenue)


def test_an_offer_at_the_cap_is_a_cent_below_the_fare_difference():
    log, market = log_of(*[("eco_saver", 1)] * 40), seats(60, 1, 0)
    assert set(ut.price_log(log, market).offers.price) == {179.99}
    assert "rationed" in str(ut.price_log(log, market))
    assert ut.price_log(log, market, price_cap=False).offers.price.min() > 180


@pytest.mark.parametrize(
    ("party", "upstairs", "first", "offered"),
    [
        (2, [1, 1], 0, True),  # two seats are free
        (3, [1, 1], 0, False),
        (3, [1, 1], 1, True),  # one more is freed by an upsell to first
        (3, [2], 1, False),  # but a pair cannot move into one seat
        (4, [2, 2], 3, True),
        (5, [2, 2], 3, False),
    ],
)
def test_a_party_gets_an_offer_only_if_it_can_be_seated(party, upstairs, first, offered):
    log = log_of(("eco_saver", party), *[("bus_saver", n) for n in upstairs])
    offer = ut.price_log(log, seats(10, sum(upstairs) + 2, first)).to_dict()["offers"][0]
    expected = ("bus_saver", None) if offered else (None, "too few seats for the party")
    assert (offer["upsell_to"], offer["reason"]) == expected


@pytest.mark.parametrize("method", METHODS)
def test_a_full_flight_gives_no_offers_and_says_why(method):
    result = ut.price_log(log_of(("eco_saver", 2), ("bus_saver", 1)), seats(2, 1, 0), method)
    assert result.expected_revenue == 0 and result.offers.price.isna().all()
    assert result.to_dict()["departures"][0]["note"] == "No offers: the flight is full."


@pytest.mark.parametrize(
    ("capacity", "bookings", "left", "note"),
    [
        ((6, 5, 0), [("eco_saver", 1)] * 10, (0, 0, 0), "expected to clear"),
        ((6, 0, 5), [("eco_saver", 1)] * 10, (4, 0, 0), "Free upgrades still needed: 4"),
        ((6, 3, 0), [("eco_saver", 1)] * 10, (0, 0, 1), "as a whole is oversold by 1"),
        ((6, 2, 0), [("eco_saver", 4)] * 2, (2, 0, 0), "Free upgrades still needed: 2"),
        ((6, 3, 1), [("first_saver", 3)], (0, 2, 0), "no seat in their cabin or above: 2"),
    ],
)
def test_overbooking_is_cleared_or_counted(capacity, bookings, left, note):
    result = ut.price_log(log_of(*bookings), seats(*capacity))
    (departure,) = result.to_dict()["departures"]
    assert (departure["free_upgrades"], departure["downgrades"], departure["oversold"]) == left
    assert note in departure["note"]


def test_a_seat_in_a_sold_out_cabin_is_worth_what_those_below_would_pay():
    log = log_of(("eco_saver", 1), ("bus_saver", 1))
    assert ut.price_log(log, seats(5, 1, 0)).seat_values.iloc[0].tolist() == [0, 180, 180 + 220]
    assert ut.price_log(log, seats(5, 1, 0), ut.S_CP).seat_values.isna().all(axis=None)


@pytest.mark.parametrize("method", [ut.C_CP, ut.C_UP])
@pytest.mark.parametrize("price_cap", [True, False])
def test_seat_values_are_those_of_the_whole_upsell_problem(method, price_cap):
    bookings, log = simulated(20)
    assert (bookings.free_seats[:, -1] == 0).any()
    right = ut.price_upsells(bookings, method=method, price_cap=price_cap).seat_values
    ours = ut.price_log(log, MARKET, method, price_cap).seat_values
    assert ours.to_numpy() == pytest.approx(right, abs=0.01)


def test_clearing_an_overbooked_cabin_lowers_the_price():
    offers = ut.price_log(log_of(*[("eco_saver", 1)] * 20), seats(1, 30, 0)).offers
    assert chance(offers.price, 50).sum() == pytest.approx(19, abs=0.001)


@settings(derandomize=True, deadline=None, database=None, max_examples=60, phases=[Phase.generate])
@given(
    st.lists(
        st.tuples(st.sampled_from(list(MARKET.products)), st.integers(1, 4)), min_size=1, max_size=8
    ),
    st.tuples(*[st.integers(0, 12)] * 3),
    st.sampled_from(METHODS),
    st.sampled_from([MARKET, NO_FARES]),
    st.booleans(),
)
def test_offers_keep_to_the_cap_and_the_seats(bookings, capacity, method, market, segments_known):
    log = log_of(*bookings).drop(columns=[] if segments_known else ["segment"])
    market = replace(market, cabins=seats(*capacity).cabins)
    result = ut.price_log(log, market, method)
    offers, free = result.offers, result.free_seats.iloc[0]
    made = offers.dropna(subset="price")
    assert (offers.price.isna() == offers.reason.notna()).all()
    for offer in made.itertuples():
        old, new = market.products[offer.product], market.products[offer.upsell_to]
        assert 0 <= offer.price < new.price - old.price and offer.price == round(offer.price, 2)
        assert offer.party_size <= free[new.cabin :].clip(lower=0).sum()
    assert made.upsells[made.upsell_to.isin(["first_saver", "first_full"])].sum() < (
        max(free["first"], 0) + 1e-3
    )
    rounding = result.expected_revenue - made.price @ made.upsells
    assert -1e-3 <= rounding <= 0.01 * made.upsells.sum() + 1e-3
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["offers"]


@pytest.mark.parametrize("method", METHODS)
def test_products_that_a_segment_never_buys(caplog, method):
    market = MARKET.with_segment("leisure", quality={"eco_saver": 75, "bus_full": 225})
    offers = ut.price_log(log_of(("eco_saver", 1), ("eco_full", 1)), market, method).offers
    assert offers.reason[0] == "segment never buys it"
    assert 'row 1: booking "1" bought "eco_full", which segments.leisure.quality' in caplog.text
    assert offers.probability[1] == pytest.approx(1 / (1 + np.exp((offers.price[1] - 115) / 20)))


def test_json_in_pieces_keeps_each_departure_with_its_seats():
    sizes = np.arange(10_007) % 7 + 1
    log = log_of(*[("eco_saver", n) for n in sizes]).assign(departure=range(len(sizes)))
    result = ut.price_log(log, MARKET).to_dict()
    assert [offer["party_size"] for offer in result["offers"]] == sizes.tolist()
    assert [60 - d["free_seats"]["economy"] for d in result["departures"]] == sizes.tolist()


def test_text_stays_text_in_every_output(tmp_path):
    ids = ["=1+1", "@SUM(A1)", "-2", "+3", "a;=4", "<b>x</b>", "007", "Zoë"]
    result = ut.price_log(log_of(*[("eco_saver", 1)] * 8).assign(booking_id=ids), MARKET)
    for name in "offers.csv", "offers.json", "offers.xlsx":
        result.write(tmp_path / name)
    with open(tmp_path / "offers.csv", encoding="utf-8-sig") as file:
        written = [row["booking_id"] for row in csv.DictReader(file)]
    assert written == ["'=1+1", "'@SUM(A1)", "'-2", "'+3", "a;'=4", *ids[5:]]
    cells = load_workbook(tmp_path / "offers.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in ids]
    offers = json.loads((tmp_path / "offers.json").read_text())["offers"]
    assert [offer["booking_id"] for offer in offers] == ids
    assert "&lt;b&gt;x" in result._repr_html_() and "<b>x" not in result._repr_html_()
