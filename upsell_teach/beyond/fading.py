"""Tastes that fade: a share rho of the passengers keep theirs, and the others draw new ones."""

from dataclasses import replace

import numpy as np

from upsell_teach.errors import check_number
from upsell_teach.model.profiles import Profiles
from upsell_teach.model.response import Curve, Response, conditional, naive
from upsell_teach.selling.bookings import Bookings
from upsell_teach.selling.simulation import gumbel


def fading(rho: float) -> Response:
    """The response (13.1): Proposition 1 for a share `rho`, the naive curve (17) for the rest."""
    check_number("rho", rho, least=0, most=1)

    def response(profiles: Profiles) -> Curve:
        keep, redraw = conditional(profiles), naive(profiles)
        return lambda surcharge: rho * keep(surcharge) + (1 - rho) * redraw(surcharge)

    return naive if rho == 0 else conditional if rho == 1 else response


def fade(bookings: Bookings, rho: float) -> Bookings:
    """The same simulated bookings, after all but a share `rho` have drawn new tastes."""
    check_number("rho", rho, least=0, most=1)
    old, rng = bookings.kept_tastes, bookings.random("fade")
    keeps = rng.random((len(bookings), 1)) < rho
    return replace(bookings, tastes=np.where(keeps, old, gumbel(rng, old.shape)))
