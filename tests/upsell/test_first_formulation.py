"""(8)–(11) must seat everyone who accepts, so it can be infeasible where (12)–(16) is not."""

import numpy as np
import pytest
from scipy.optimize import linprog

import upsell_teach as ut

SOLVED, INFEASIBLE = 0, 2


def first_formulation(classes):
    """Its constraints are linear in the probabilities, so a linear program settles feasibility."""
    p, cabin = classes.curve(), np.eye(3)
    moves = (cabin[classes.destination] - cabin[classes.origin]).T
    bounds = np.column_stack([p(classes.fare_difference), p(0.0)])
    return linprog(0 * classes.size, moves * classes.size, classes.free_seats[0], bounds=bounds)


def asking_for_first(classes):
    """The requests for first class that are expected even at the highest prices."""
    return (classes.size * classes.curve()(classes.fare_difference))[classes.destination == 2].sum()


def test_a_flight_with_free_seats_has_no_feasible_prices():
    classes = ut.SOI1(ut.sell_tickets(ut.instance("I1"), seed=3))
    assert classes.free_seats.min() >= 1
    assert asking_for_first(classes) > 2 * classes.free_seats[0, 2]
    assert first_formulation(classes).status == INFEASIBLE

    plan = ut.C_CP(classes)
    assert plan.upsells[classes.destination == 2].sum() == pytest.approx(classes.free_seats[0, 2])
    assert (plan.upsells < classes.size * plan.probability - 0.1).any()  # it turns some away


def test_a_flight_with_more_room_has():
    classes = ut.SOI1(ut.sell_tickets(ut.instance("I1"), seed=10))
    assert asking_for_first(classes) < classes.free_seats[0, 2]
    assert first_formulation(classes).status == SOLVED
