"""Maximum likelihood for the logit model (1), by Newton's method with the exact Hessian.

Product i has the utility delta_i + alpha * price, with alpha = -1 / beta and the constant
delta_i = quality_i / beta. The log-likelihood (10.1) is concave in (delta_1, ..., delta_J, alpha).
"""

from typing import NamedTuple

import numpy as np

from upsell_teach.arrays import Array, Index, Mask
from upsell_teach.errors import InputError


class Choices(NamedTuple):
    """N choices among J options: which were `offered` at what `price`, shape (J, N), and chosen."""

    offered: Mask
    price: Array
    chosen: Index


class Maximum(NamedTuple):
    """The best parameters, their covariance (0 for those held fixed) and their log-likelihood."""

    parameters: Array
    covariance: Array
    log_likelihood: float


def log_likelihood(choices: Choices, parameters: Array) -> tuple[float, Array, Array]:
    """The log-likelihood (10.1), its gradient (10.2) and the information matrix (10.3)."""
    offered, price, chosen = choices
    visit = np.arange(len(chosen))
    utility = np.where(offered, parameters[:-1, None] + parameters[-1] * price, -np.inf)
    utility -= utility.max(axis=0)
    weight = np.exp(utility)
    chance = weight / weight.sum(axis=0)
    value = utility[chosen, visit].sum() - np.log(weight.sum(axis=0)).sum()

    # The gradient is what was chosen less what was expected. The information is its covariance.
    extra = price - (chance * price).sum(axis=0)
    expected, cross = chance.sum(axis=1), chance * extra
    gradient = np.append(
        np.bincount(chosen, minlength=len(price)) - expected, extra[chosen, visit].sum()
    )
    information = np.empty((len(parameters), len(parameters)))
    information[:-1, :-1] = np.diag(expected) - chance @ chance.T
    information[:-1, -1] = information[-1, :-1] = cross.sum(axis=1)
    information[-1, -1] = (cross * extra).sum()
    return float(value), gradient, information


def maximise(choices: Choices, reference: int, beta: float | None = None) -> Maximum:
    """Fit the model, with the constant of the `reference` option at 0, and `beta` if given."""
    # Each option's prices are measured from their mean, in units of their spread.
    offered, price, chosen = choices
    mean = price.sum(axis=1, where=offered) / offered.sum(axis=1)
    change = np.where(offered, price - mean[:, None], 0)
    unit = max(np.sqrt((change**2).sum() / offered.sum()), 1e-6 * mean.max(), 1e-300)
    scaled = Choices(offered, change / unit, chosen)
    start = np.append(np.zeros(len(price)), 0 if beta is None else -unit / beta)
    free = np.append(np.arange(len(price)) != reference, beta is None)

    parameters, information, value = _newton(scaled, start, free)
    back = np.diag(np.append(np.ones(len(price)), 1 / unit))  # to the prices as they were
    back[:-1, -1] = (mean[reference] - mean) / unit
    covariance = back[:, free] @ np.linalg.inv(information) @ back[:, free].T
    return Maximum(back @ parameters, covariance, value)


def _newton(choices: Choices, x: Array, free: Mask) -> tuple[Array, Array, float]:
    value, gradient, information = log_likelihood(choices, x)
    if free[-1] and _flat(information[free][:, free], len(choices.chosen)):
        raise InputError(
            "the prices never vary, or only all together, so beta cannot be told from quality. "
            "Use a log in which the price gaps between products change, or assume a --beta."
        )
    for _ in range(100):
        curvature, step = information[free][:, free], np.zeros_like(x)
        if _flat(curvature, len(choices.chosen)):
            break
        step[free] = np.linalg.solve(curvature, gradient[free])
        if np.abs(step).max() < 1e-8:
            return x, curvature, value
        step /= max(1, np.abs(step).max() / (5 + np.abs(x).max()))
        while (trial := log_likelihood(choices, x + step))[0] < value - 1e-12 * abs(value):
            step /= 2
        x, (value, gradient, information) = x + step, trial
    raise InputError(
        "the prices explain some choices perfectly, so the likelihood has no maximum. "
        f"Use a longer log, or assume a {'' if free[-1] else 'larger '}--beta."
    )


def _flat(information: Array, visits: int) -> bool:
    """Is there a direction in which the data say next to nothing?"""
    return bool(np.linalg.eigvalsh(information).min(initial=np.inf) < 1e-9 + 1e-12 * visits)
