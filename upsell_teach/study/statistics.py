"""Confidence intervals for a Monte Carlo experiment."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit


class Interval(NamedTuple):
    """A mean, and the half-width of its confidence interval."""

    mean: float
    margin: float

    def __format__(self, spec: str) -> str:
        spec = spec or "z,.1f"
        if np.isnan(self.margin):  # a single flight
            return f"{self.mean:{spec}}"
        return f"{self.mean:{spec}} ± {self.margin:{spec.replace('+', '')}}"

    def __repr__(self) -> str:
        return format(self)


def interval(sample: ArrayLike, level: float = 0.99) -> Interval:
    """Student's t interval for a mean. Pass flight-by-flight differences for a paired one."""
    x = np.asarray(sample, dtype=float)
    if len(x) < 2:
        return Interval(float(x.mean()), np.nan)
    margin = stdtrit(len(x) - 1, (1 + level) / 2) * x.std(ddof=1) / np.sqrt(len(x))
    return Interval(float(x.mean()), float(margin))
