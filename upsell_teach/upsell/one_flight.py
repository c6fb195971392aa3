"""The upsell problem (12)–(16) for one flight, written to be read beside the equations."""

import numpy as np
from scipy.optimize import minimize

from upsell_teach.arrays import Array
from upsell_teach.errors import InputError
from upsell_teach.model.response import LogitCurve, Response, conditional
from upsell_teach.upsell.best_price import LogitPricer, pricer_for
from upsell_teach.upsell.classes import Classes
from upsell_teach.upsell.overbooking import shortfall
from upsell_teach.upsell.plan import UpsellPlan


def maximise_revenue(
    curve: LogitCurve, y: Array, cap: Array, moves: Array, free: Array
) -> tuple[Array, Array]:
    """The optimal upsells u and seat values, for classes of sizes y.

    `moves` has a column for each class: +1 in the cabin it enters and -1 in the one it leaves.
    """
    # Up to y p(cap) upsells go at the cap. Each further one lowers the price for the whole class.
    # With a variable for either stretch, the objective is smooth as well as concave.
    at_cap = y * curve(cap)
    further = np.maximum(y * np.minimum(curve(0.0), 1 - 1e-9) - at_cap, 0)

    def loss(z: Array) -> tuple[float, Array]:
        capped, extra = z.reshape(2, -1)
        revenue, marginal = revenue_curve(curve, (at_cap + extra) / y)
        total = cap @ (capped - at_cap) + y @ revenue  # (12)
        return -float(total), -np.concatenate([cap, marginal])

    seats = np.hstack([moves, moves])
    z = np.concatenate([at_cap, further]) / 2
    for _ in range(3):
        result = minimize(
            loss,
            x0=z,
            jac=True,
            bounds=[(0, most) for most in np.concatenate([at_cap, further])],  # (14), (15)
            constraints={
                "type": "ineq",
                "fun": lambda z: free - seats @ z,
                "jac": lambda z: -seats,
            },
            method="SLSQP",
            options={"ftol": 1e-11, "maxiter": 1000},
        )
        z = result.x
    return result.x.reshape(2, -1).sum(axis=0), result.multipliers


def revenue_curve(curve: LogitCurve, x: Array) -> tuple[Array, Array]:
    """The revenue x r(x) a passenger when a share x is sold, and its derivative."""
    x = np.clip(x, 1e-100, 1 - 1e-9)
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
    y, top, free = classes.size, pricer.top, shortfall(classes, response).free_seats[0]
    cabin = np.eye(len(free))
    moves = (cabin[classes.destination] - cabin[classes.origin]).T
    u, values = maximise_revenue(pricer.curve, y, top, moves, free)

    best = pricer(np.minimum(values @ moves, top))
    price = np.where(
        u > 1e-9,
        np.clip(pricer.curve.surcharge(np.clip(u / y, 1e-100, 1 - 1e-9)), 0, top),
        best.price,
    )
    gap = max(values @ free + y @ best.profit - price @ u, 0)
    return UpsellPlan(classes, price, pricer.curve(price), u, values[None, :], np.array([gap]))
