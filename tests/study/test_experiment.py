import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import upsell_teach as ut
from upsell_teach.study.statistics import interval

KNOWN = json.loads((Path(__file__).parents[1] / "known" / "study.json").read_text())
RUNS = 2500
I2 = ut.instance("I2")


def agrees(ours, known):
    """Within four standard errors of both samples, plus the 0.5 that the known answer asks for."""
    return abs(ours - known["mean"]) < 4 * known["sd"] * np.sqrt(1 / RUNS + 1 / 60_000) + 0.5


@pytest.mark.parametrize("price_cap", [True, False])
@pytest.mark.parametrize("name", ["I1", "I2", "I3", "I4"])
def test_the_study_matches_a_separate_implementation(name, price_cap):
    methods = {"C-CP": ut.C_CP, "C-UP": ut.C_UP}
    runs, known = (
        ut.run_study(name, runs=RUNS, price_cap=price_cap, methods=methods)[name],
        KNOWN[name],
    )
    assert len(runs) / RUNS == pytest.approx(known["share_kept"], abs=0.015)
    assert agrees(runs["booking_revenue"].mean(), known["booking_revenue"])
    free = runs["free_seats"]
    assert (abs(free.mean() - known["free_seats"]) < 4 * free.sem()).all()
    known = known["with_cap" if price_cap else "without_cap"]
    assert agrees(runs["expected_revenue"]["C-CP SOI 1"].mean(), known["C-CP SOI 1"])
    uplift = runs.uplift()["C-CP SOI 1"]
    assert abs(uplift.mean() - known["C-CP SOI 1"]["uplift_percent"]) < 4 * uplift.sem()
    for policy, lead in known["lead_of_C-CP_SOI_1"].items():
        assert agrees(runs.lead("C-CP SOI 1", policy).mean, lead)
    assert runs.lead("C-UP SOI 1", "C-UP SOI 2").mean == pytest.approx(0, abs=1e-3)


def test_a_students_method_and_information_plug_in_on_the_same_flights():
    def half_price(classes):
        return classes.fare_difference / 2

    def all_leisure(bookings):
        return ut.SOI1(replace(bookings, segment=0 * bookings.segment))

    own = ut.run_study("I2", runs=50, methods={"half": half_price}, information={"A": all_leisure})
    usual = ut.run_study("I2", runs=50)["I2"]
    assert own["I2"]["booking_revenue"].equals(usual["booking_revenue"])
    revenue = own["I2"]["expected_revenue"]["half A"]
    assert (revenue > 0).all() and (revenue <= usual["expected_revenue"]["S-CP SOI 1"] + 1e-6).all()


def test_subclasses_split_the_flights_by_free_seats():
    runs = ut.run_study("I2", runs=300, methods={"C-CP": ut.C_CP})["I2"]
    free = runs["free_seats"]
    these = (free["economy"] <= 12) & (free["business"] > 6) & (free["first"] > 2)
    cell = runs.subclasses([12, 6, 2]).loc[("≤ 12", "> 6", "> 2"), "C-CP SOI 1"]
    assert cell == pytest.approx(runs.uplift()["C-CP SOI 1"][these].mean())


def test_a_paired_interval_is_students():
    assert str(interval([78.14])) == "78.1"
    a, b = np.random.default_rng(0).normal(size=(2, 12))
    mean, margin = interval(a - b)
    assert (mean - margin, mean + margin) == pytest.approx(
        stats.ttest_rel(a, b).confidence_interval(0.99)
    )


@pytest.mark.parametrize(
    ("markets", "options", "message"),
    [
        ("I2", {"runs": 0}, "runs"),
        (
            replace(I2, products={j: replace(p, upsell_to=None) for j, p in I2.products.items()}),
            {},
            "upsell_to",
        ),
        (["I2", "I2"], {}, "same name"),
        (I2.with_seats(business=0, first=0), {"runs": 5}, "none of the 5 flights"),
    ],
)
def test_an_impossible_study_is_refused(markets, options, message):
    with pytest.raises(ut.InputError, match=message):
        ut.run_study(markets, **options)
