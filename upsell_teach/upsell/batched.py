"""Solve (12)–(16) for thousands of flights at once, through their seat values.

Given seat values, each class is priced on its own, and the profits plus the value of the free seats
bound the revenue from above. The seat values that make this bound least are the optimal ones, and
Newton's method finds them. `one_flight.py` has the plain version: read that first.

Arrays here have the flights last, because NumPy is fastest along the last axis.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from upsell_teach.arrays import Array, Index, Mask
from upsell_teach.model.response import Response, conditional
from upsell_teach.upsell.best_price import BestPrice, LogitPricer, Pricer, pricer_for
from upsell_teach.upsell.classes import Classes
from upsell_teach.upsell.newton import Point, minimise
from upsell_teach.upsell.overbooking import Moves, shortfall
from upsell_teach.upsell.plan import UpsellPlan
from upsell_teach.upsell.seats import plan_at

# When its cost passes the cap, a class's sales jump to zero. We let them slide down a ramp of this
# width, as a share of the cap, so that a point on the ramp says how far the class is rationed.
RAMP = 1e-8
CLASSES_AT_ONCE = 30_000


def solve_flights(
    classes: Classes, response: Response = conditional, by_profile: Pricer | None = None
) -> UpsellPlan:
    """The optimal prices of every flight, with seat values and an optimality gap."""
    by_profile = by_profile or pricer_for(classes, response)
    pricer, alone = by_profile[classes.kind], by_profile(0 * by_profile.top)
    jumps = (by_profile(by_profile.top).share > 1e-10)[classes.kind]
    room = shortfall(classes, response).free_seats.T
    moves = Moves(classes.flight, classes.origin, classes.destination)
    whole = Dual(pricer, classes.size * (pricer.top > 0), jumps, moves, room)
    open_cabins = _open_cabins(whole)
    selling = open_cabins[moves.destination, moves.flight] & (pricer.top > 0)
    dual, kind = whole.of_classes(selling), classes.kind[selling]

    values, converged = np.zeros_like(room), np.zeros(room.shape[1], dtype=bool)
    start = _first_guess(dual, 0.95 * alone.price[kind], dual.size * alone.share[kind])
    lot = np.cumsum(np.bincount(dual.moves.flight, minlength=room.shape[1])) // CLASSES_AT_ONCE
    for number in np.unique(lot):
        these = lot == number
        values[:, these], converged[these] = minimise(dual.of_flights(these), start[:, these])
    shut_out(moves, pricer.top * (1 + RAMP), values, ~open_cabins)

    best, sold = whole.respond(values)
    bound = classes.total(whole.size * best.profit) + (values * room).sum(axis=0)
    prices = np.where(pricer.top > 0, best.price, np.nan)
    if isinstance(pricer, LogitPricer) and converged.all():
        upsells = whole.size * best.share * sold
        plan = UpsellPlan(classes, prices, best.share * (pricer.top > 0), upsells)
    else:  # The sales are not exact, so seat the passengers anew at these prices.
        plan = plan_at(replace(classes, free_seats=room.T), prices, response)
    gap = np.maximum(bound - plan.objective, 0)
    return replace(plan, classes=classes, seat_values=values.T, gap=gap)


@dataclass(frozen=True, eq=False)
class Dual:
    """The upper bound on each flight's revenue, as a function of seat values of shape (H, F)."""

    pricer: Pricer
    size: Array
    jumps: Mask  # the classes that still sell at their highest price
    moves: Moves
    room: Array

    def of_classes(self, rows: Mask | Index) -> "Dual":
        """The same flights with fewer classes."""
        moves = self.moves.select(rows)
        return Dual(self.pricer[rows], self.size[rows], self.jumps[rows], moves, self.room)

    def of_flights(self, flights: Mask) -> "Dual":
        """Fewer flights, numbered anew."""
        part = self.of_classes(np.flatnonzero(flights[self.moves.flight]))
        moves = part.moves._replace(flight=(np.cumsum(flights) - 1)[part.moves.flight])
        return replace(part, moves=moves, room=self.room[:, flights])

    def cost(self, values: Array) -> Array:
        """What an upsell of each class costs: the seat it takes, less the seat it frees."""
        return values.take(self._cells.destination) - values.take(self._cells.origin)

    def respond(self, values: Array) -> tuple[BestPrice, Array]:
        """Each class's best price, and the share of its requests that is granted."""
        cost, top = self.cost(values), self.pricer.top
        sold = np.minimum(np.maximum((top - cost) * self._steepness, 0), 1)
        return self.pricer(np.minimum(cost, top)), sold

    def at(self, values: Array) -> Point:
        """The bound, its gradient (the seats left over) and its second derivatives."""
        (cabins, flights), cells = self.room.shape, self._cells
        best, sold = self.respond(values)
        sales, on_ramp = self.size * best.share, (sold > 0) & (sold < 1)
        fall = self.size * best.fall * sold + on_ramp * sales * self._steepness
        smoothing = sales * sold * (1 - sold / 2) / self._steepness
        profit = np.bincount(self.moves.flight, self.size * best.profit - smoothing, flights)
        flow, link = (
            np.bincount(cells.move, x, cabins**2 * flights).reshape(cabins, cabins, flights)
            for x in (sales * sold, fall)
        )
        link = link + link.transpose(1, 0, 2)
        curvature = np.eye(cabins)[:, :, None] * link.sum(axis=0) - link
        spare = self.room - flow.sum(axis=0) + flow.sum(axis=1)
        return Point(values, profit + (values * self.room).sum(axis=0), spare, curvature)

    def shorten(self, values: Array, step: Array, failed: Mask) -> Array:
        """The part of a failed step to try next: up to a ramp that it crossed, or else a third."""
        rows = np.flatnonzero(self.jumps & failed[self.moves.flight])
        start, change = self.cost(values)[rows], self.cost(step)[rows]
        top, flight = self.pricer.top[rows], self.moves.flight[rows]
        before, margin = top * (1 - RAMP / 2) - start, top * RAMP / 2
        crossed = (before * (change - before) > 0) & (np.abs(before) > margin)
        crossed &= np.abs(change - before) > margin
        part, flight = before[crossed] / change[crossed], flight[crossed]
        order = np.argsort(-np.abs(part - 0.5))  # of several ramps, the middle one is set last
        result = np.full(len(failed), 1 / 3)
        result[flight[order]] = part[order]
        return result

    @cached_property
    def _cells(self) -> "_Cells":
        (cabins, flights), (flight, origin, destination) = self.room.shape, self.moves
        origin, destination = origin * flights + flight, destination * flights + flight
        return _Cells(origin, destination, self.moves.origin * cabins * flights + destination)

    @cached_property
    def _steepness(self) -> Array:
        return 1 / (RAMP * self.pricer.top + 1e-100)


class _Cells(NamedTuple):
    """Where each class's two cabins lie in a flat (H, F) array, and its move in (H, H, F)."""

    origin: Index
    destination: Index
    move: Index


def _open_cabins(dual: Dual) -> Mask:
    """The cabins that have a free seat, or can get one by an upsell, shape (H, F)."""
    flight, origin, destination = dual.moves
    result = dual.room > 0
    for cabin in range(len(result) - 2, 0, -1):
        leaving = (origin == cabin) & result[destination, flight] & (dual.pricer.top > 0)
        result[cabin, flight[leaving]] = True
    return result


def shut_out(moves: Moves, top: Array, values: Array, closed: Mask) -> None:
    """Give each closed cabin the lowest seat value that keeps every class out of it."""
    flight, origin, destination = moves
    for cabin in range(1, len(values)):
        rows = np.flatnonzero((destination == cabin) & closed[cabin, flight])
        worth = values[origin[rows], flight[rows]] + top[rows]
        np.maximum.at(values[cabin], flight[rows], worth)


def _first_guess(dual: Dual, cost: Array, weight: Array) -> Array:
    """Seat values under which an upsell costs about what `cost` says, on a weighted average."""
    flight, origin, destination = dual.moves
    values = np.zeros_like(dual.room)
    for cabin in range(1, len(values)):
        rows = np.flatnonzero(destination == cabin)
        worth = weight[rows] * (values[origin[rows], flight[rows]] + cost[rows])
        total = np.bincount(flight[rows], weight[rows], values.shape[1])
        values[cabin] = np.bincount(flight[rows], worth, values.shape[1]) / (total + 1e-300)
    return values
