from dataclasses import replace

import numpy as np
import pytest
from random_flights import any_seed, classes_of

import upsell_teach as ut

I2 = ut.instance("I2")
SAVERS = ["eco_saver", "bus_saver", "first_saver"]


def simulated_bookers(offer_set, count=200_000):
    """Leisure travellers' net worths of each product, for those who then buy eco_saver."""
    rng, leisure = np.random.default_rng(1), I2.segments["leisure"]
    worth = {j: leisure.quality[j] + leisure.beta * rng.gumbel(size=count) for j in I2.products}
    nothing = leisure.no_purchase + leisure.beta * rng.gumbel(size=count)
    surplus = [worth[j] - I2.products[j].price for j in offer_set]
    bought = np.argmax([*surplus, nothing], axis=0) == offer_set.index("eco_saver")
    return bought, (worth["bus_saver"] - worth["eco_saver"])[bought]


@pytest.mark.parametrize("offer_set", [SAVERS, ["eco_saver", "eco_full"]], ids=["k in", "k out"])
def test_logit_and_proposition_1_describe_simulated_passengers(offer_set):
    bought, would_pay = simulated_bookers(offer_set)
    chance = ut.choice_probabilities(I2, offer_set).loc["eco_saver", "leisure"]
    assert bought.mean() == pytest.approx(chance, abs=0.004)
    curve = ut.conditional(ut.passenger(I2, "eco_saver", "leisure", offer_set))
    for surcharge in 0, 100, 140, 170, 180, 200:
        assert (would_pay > surcharge).mean() == pytest.approx(curve(surcharge)[0], abs=0.005)


def test_the_naive_curve_is_a_binary_logit():
    curve = ut.naive(ut.passenger(I2, "eco_saver", "leisure"))
    assert curve(120.0)[0] == pytest.approx(1 / (1 + np.exp((120 - (225 - 75)) / 20)))


@any_seed()
def test_proposition_2_the_naive_curve_lies_above(seed):
    profiles = classes_of(seed).profiles
    surcharge = np.linspace(0, 600, 25)[:, None]
    true, naive = ut.conditional(profiles)(surcharge), ut.naive(profiles)(surcharge)
    assert (true <= naive + 1e-15).all()
    assert (true >= 0).all() and (naive <= 1).all() and (np.diff(true, axis=0) <= 0).all()


@any_seed()
def test_surcharge_inverts_the_curve(seed):
    curve = ut.conditional(classes_of(seed, parties=True).profiles)
    for share in 0.01, 0.5, 0.99:
        assert curve(curve.surcharge(share)) == pytest.approx(np.full(len(curve.a), share))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shift", [-1e5, 1e5])
def test_utilities_in_the_thousands_change_nothing(shift):
    quality = {j: q + shift for j, q in I2.segments["leisure"].quality.items()}
    far = I2.with_segment("leisure", quality=quality, no_purchase=shift)
    assert np.allclose(ut.choice_probabilities(far), ut.choice_probabilities(I2))
    for response in ut.conditional, ut.naive:
        there, here = (response(ut.passenger(m, "eco_saver", "leisure")) for m in (far, I2))
        assert there(150.0) == pytest.approx(here(150.0))


@pytest.mark.filterwarnings("error")
def test_a_tiny_beta_gives_a_step():
    sharp = I2.with_segment("leisure", beta=0.01)
    curve = ut.conditional(ut.passenger(sharp, "eco_saver", "leisure"))
    assert curve(np.array([[0.0], [149], [151], [1e6]])).ravel() == pytest.approx([1, 1, 0, 0])


def test_a_segment_that_never_buys_the_upsell_never_accepts():
    market = I2.with_segment("leisure", quality={"eco_saver": 75})
    assert ut.conditional(ut.passenger(market, "eco_saver", "leisure"))(0.0) == 0


def test_a_group_accepts_only_if_all_its_members_do():
    _, would_pay = simulated_bookers(SAVERS)
    pairs = would_pay[: len(would_pay) // 2 * 2].reshape(-1, 2).min(axis=1)
    her = ut.passenger(I2, "eco_saver", "leisure", SAVERS)
    half = ((would_pay > 130).mean() + (pairs > 130).mean()) / 2
    assert ut.in_groups({1: 0.5, 2: 0.5})(her)(130.0)[0] == pytest.approx(half, abs=0.005)
    pair = ut.conditional(replace(her, party=np.array([2])))
    assert pair(130.0)[0] == pytest.approx((pairs > 130).mean(), abs=0.007)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ut.in_groups({2: 0.5}), "add up to 0.5"),
        (lambda: ut.in_groups({0: 1.0}), "group size"),
        (lambda: ut.passenger(I2, "eco_saver", "leisure", ["eco_full"]), "which she bought"),
        (lambda: ut.passenger(I2, "first_full", "leisure"), "upsell_to: missing"),
    ],
)
def test_impossible_passengers_are_refused(make, message):
    with pytest.raises(ut.InputError, match=message):
        make()
