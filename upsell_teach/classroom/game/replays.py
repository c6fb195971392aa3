"""The same bookings again and again, made by passengers with other tastes."""

from dataclasses import replace

import numpy as np
from scipy.special import logsumexp

from upsell_teach.model.choice import utilities
from upsell_teach.selling.bookings import Bookings


def replay(flight: Bookings, times: int) -> Bookings:
    """Copies of one simulated flight. The first keeps its passengers, and the others get new ones.

    Their tastes are Gumbel draws given what each booked. The best option's worth is Gumbel around
    the log of the sum of the weights, whichever it is. The others are cut off at that worth.
    """
    copies = flight.select(np.tile(np.arange(len(flight)), times))
    utility = utilities(flight.market, copies.segment, copies.menus[copies.menu])
    booked = np.arange(len(copies)), copies.product
    draws = flight.random("replays").gumbel(size=utility.shape)
    best = logsumexp(utility, axis=1) + draws[booked]
    tastes = -np.logaddexp(utility - best[:, None], -draws)
    tastes[booked] = best - utility[booked]
    tastes[: len(flight)] = flight.tastes
    number = np.repeat(np.arange(times), len(flight))
    return replace(copies, flights=times, flight=number, tastes=tastes)
