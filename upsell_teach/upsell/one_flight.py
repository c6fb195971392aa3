"""The upsell problem (12)–(16) for one flight, written to be read beside the equations."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, minimize

from upsell_teach.arrays import Array
from upsell_teach.errors import InputError
from upsell_teach.model.response import LogitCurve, Response, conditional
from upsell_teach.upsell.best_price import LogitPricer, pricer_for
from upsell_teach.upsell.classes import Classes
from upsell_teach.upsell.overbooking import shortfall
from upsell_teach.upsell.plan import UpsellPlan

TINY = 1e-12  # shares stay this far from 0 and 1, where the price is infinite


def maximise_revenue(
    curve: LogitCurve, y: Array, cap: Array, moves: Array, free: Array, unit: float = 500.0
) -> tuple[Array, Array]:
    """The optimal upsells u and seat values, for classes of sizes y.

    `moves` has a column for each class: +1 in the cabin it enters and -1 in the one it leaves.
    The solver counts money in lots of `unit`, as it does best on numbers near 1.
    """
    # Up to y p(cap) upsells go at the cap. Each further one lowers the price for the whole class.
    # With a variable for either stretch, the objective is smooth as well as concave.
    at_cap = y * curve(cap)
    most = np.concatenate([at_cap, y * curve(0.0) - at_cap])
    if not most.any():
        return np.zeros_like(y), np.zeros_like(free)

    def loss(z: Array) -> tuple[float, Array]:
        capped, further = z.reshape(2, -1)
        revenue, marginal = revenue_curve(curve, (at_cap + further) / np.maximum(y, 1))
        total = cap @ (capped - at_cap) + y @ revenue  # (12)
        return -float(total) / unit, -np.concatenate([cap, marginal]) / unit

    result = minimize(
        loss,
        x0=most / 2,
        jac=True,
        constraints=LinearConstraint(np.hstack([moves, moves]), ub=free),  # (13)
        bounds=Bounds(0, most),  # (14) and (15)
        method="SLSQP",
        options={"ftol": 1e-13, "maxiter": 1000},
    )
    return result.x.reshape(2, -1).sum(axis=0), unit * result.multipliers


def revenue_curve(curve: LogitCurve, x: Array) -> tuple[Array, Array]:
    """The revenue x r(x) a passenger when a share x is sold, and its derivative."""
    x = np.clip(x, TINY, 1 - TINY)
    alone, r = x ** (1 / curve.party), curve.surcharge(x)
    markup = curve.beta * alone / ((1 - alone) * (alone + curve.a * (1 - alone)) * curve.party)
    return x * r, r - markup


def solve_flight(classes: Classes, response: Response = conditional) -> UpsellPlan:
    """Solve one flight with SciPy, and certify the answer by its seat values."""
    pricer = pricer_for(classes, response)[classes.kind]
    if len(classes.free_seats) != 1 or not isinstance(pricer, LogitPricer):
        raise InputError(
            "classes: solve_flight takes one flight and the curve (2) or (17). Use C_CP for others."
        )
    curve, cap, free = pricer.curve, pricer.top, shortfall(classes, response).free_seats[0]
    y, cabin = classes.size * (cap > 0), np.eye(len(free))
    moves = (cabin[classes.destination] - cabin[classes.origin]).T

    def attempt(unit: float) -> tuple[float, Array, Array, Array]:
        u, values = maximise_revenue(curve, y, cap, moves, free, unit)
        best = pricer(np.minimum(values @ moves, cap))  # the price of a class that is sold nothing
        selling = curve.surcharge(np.clip(u / classes.size, TINY, 1 - TINY))
        price = np.where(u > 1e-9, np.clip(selling, 0, cap), best.price)
        bound = values @ free + y @ best.profit
        fits = (moves @ u < free + 1e-8).all()
        return (max(bound - price @ u, 0) if fits else np.inf), price, u, values

    # Now and then SLSQP stops early. The gap shows it, and another unit of money mends it.
    tries = []
    for factor in (30, 10, 100, 3, 300, 1):
        tries.append(attempt(factor * classes.market.beta.mean()))
        gap, price, u, values = min(tries, key=lambda found: found[0])
        if gap <= 1e-7 * (1 + price @ u):
            break
    offered = np.where(cap > 0, price, np.nan)
    return UpsellPlan(classes, offered, curve(price) * (cap > 0), u, values[None], np.array([gap]))
