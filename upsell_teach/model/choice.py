"""The multinomial logit model. Every array here has the no-purchase option last."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy.special import softmax

from upsell_teach.arrays import Array, Index
from upsell_teach.model.market import Market


def utilities(market: Market, segment: Index | int, menu: Array) -> Array:
    """The utility (quality - price) / beta of each option on a menu, shape (..., J + 1).

    It is the log of the option's logit weight, and minus infinity for a product not offered.
    """
    surplus = market.quality[segment] - menu
    leave = np.broadcast_to(market.no_purchase[segment], surplus.shape[:-1])
    options = np.concatenate([surplus, leave[..., None]], axis=-1)
    return options / market.beta[segment][..., None]


def logit(utility: Array) -> Array:
    """The chance that each option is chosen, (1). Safe for utilities of any size."""
    return softmax(utility, axis=-1)


def choice_probabilities(market: Market, offer_set: Iterable[str] | None = None) -> pd.DataFrame:
    """What each segment buys from an offer set (by default, all products), by (1)."""
    menu = market.prices if offer_set is None else market.menu(offer_set)
    chances = logit(utilities(market, np.arange(len(market.segments)), menu))
    table = pd.DataFrame(chances.T, [*market.products, "no purchase"], list(market.segments))
    return table[np.append(menu < np.inf, True)]
