"""The fastest ordinary way to solve (12)–(16): one CVXPY model, compiled once, run by Clarabel."""

import time

import cvxpy as cp
import numpy as np

import upsell_teach as ut
from upsell_teach.arrays import Array


def solve_each(classes: ut.Classes) -> tuple[Array, Array]:
    """Each flight's optimal revenue under the price cap, and the seconds that its solve took."""
    slots, cabins = np.bincount(classes.flight).max(), classes.free_seats.shape[1]
    c, slope, cap, weight, floor = (cp.Parameter(slots, nonneg=n != 1) for n in range(5))
    seats, free = cp.Parameter((cabins, slots)), cp.Parameter(cabins)
    x, log, revenue = cp.Variable(slots, nonneg=True), cp.Variable(slots), cp.Variable(slots)
    curve = cp.entr(c + x) + cp.multiply(c, log) + cp.log(1 - x) + cp.entr(1 - x)
    constraints = [
        log <= cp.log(floor + x),
        revenue <= cp.multiply(slope, x) + curve,  # in units of beta
        revenue <= cp.multiply(cap, x),
        seats @ x <= free,
    ]
    problem = cp.Problem(cp.Maximize(weight @ revenue), constraints)

    logit = ut.conditional(classes.profiles)[classes.kind]
    odds = logit.a / (1 - logit.a)
    values = {
        c: odds,
        floor: np.where(odds > 0, odds, 1),
        slope: logit.level / logit.beta - np.log1p(-logit.a),
        cap: classes.fare_difference / logit.beta,
        weight: classes.size * logit.beta,
        seats: (np.eye(cabins)[classes.destination] - np.eye(cabins)[classes.origin]).T
        * classes.size,
    }
    optima, seconds = [], []
    for flight in [0, *range(len(classes.free_seats))]:  # the first solve compiles the model
        rows = np.flatnonzero(classes.flight == flight)
        padded = np.resize(rows, slots)  # spare slots repeat a class, with no passengers in it
        start = time.perf_counter()
        for parameter, value in values.items():
            counts = parameter is weight or parameter is seats
            parameter.value = value[..., padded] * (np.arange(slots) < len(rows) if counts else 1)
        free.value = classes.free_seats[flight]
        optima.append(problem.solve(solver=cp.CLARABEL))
        seconds.append(time.perf_counter() - start)
    return np.array(optima[1:]), np.array(seconds[1:])
