"""The group experiment and the naive segment forecast."""

import numpy as np
import pytest

import upsell_teach as ut
from upsell_teach.study.variations import forecast_study, group_study

FULL = {"information": {"SOI 1": ut.SOI1}, "runs": 200}


def test_without_groups_there_is_nothing_to_plan_for():
    runs = group_study("I2", {1: 1.0}, **FULL)["I2"]
    alone = runs["expected_revenue"]["ignored SOI 1"].to_numpy()
    for policy in "ignored SOI 1", "planned SOI 1":
        assert runs["with_groups"][policy].to_numpy() == pytest.approx(alone, rel=1e-3)


@pytest.mark.parametrize("name", ["I1", "I4"])
def test_planning_for_groups_wins_on_every_flight_but_groups_still_cost(name):
    runs = group_study(name, **FULL)[name]
    ignored, planned = (runs["with_groups"][f"{way} SOI 1"] for way in ("ignored", "planned"))
    assert (ignored <= planned + 0.5).all()
    assert (planned <= runs["expected_revenue"]["ignored SOI 1"] + 1e-3).all()
    assert ignored.mean() < 0.85 * planned.mean()


def test_the_forecast_errs_at_the_published_rates():
    flights = ut.sell_tickets(ut.instance("I2"), 500)
    classes = ut.segment_forecast(flights)
    offered = classes.of_booking >= 0
    guess = classes.profiles.segment[classes.kind][classes.of_booking[offered]]
    truth = flights.segment[offered]
    wrong = [np.mean(guess[truth == m] != m) for m in (0, 1)]
    assert wrong == pytest.approx([0.375, 0.625], abs=0.01)


def test_the_forecast_never_beats_the_truth():
    revenue = forecast_study("I2", runs=200)["I2"]["expected_revenue"]
    lead = revenue["C-CP SOI 1"] - revenue["C-CP forecast"]
    assert lead.min() > -1e-3
    assert lead.mean() > 100
