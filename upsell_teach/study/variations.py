"""The paper's two further experiments: groups (its Section 4.5.4) and guessed segments (4.5.5).

Each takes the markets and settings of `run_study`, so the same seed gives the same flights.
"""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from upsell_teach.model.market import Market
from upsell_teach.model.response import in_groups
from upsell_teach.study.experiment import run_study
from upsell_teach.study.results import Study
from upsell_teach.upsell.information import SOI1, segment_forecast
from upsell_teach.upsell.methods import C_CP
from upsell_teach.upsell.scoring import expected_revenue

Markets = Market | str | Iterable[Market | str]
HALF_IN_PAIRS = {1: 0.5, 2: 0.5}


def group_study(
    markets: Markets, shares: Mapping[int, float] = HALF_IN_PAIRS, **settings: Any
) -> Study:
    """Price as if all travelled alone, and for the groups of (18). Score both with the groups."""
    groups = in_groups(shares)
    return run_study(
        markets,
        methods={"ignored": C_CP, "planned": partial(C_CP, response=groups)},
        scores={"with_groups": partial(expected_revenue, response=groups)},
        **settings,
    )


def forecast_study(markets: Markets, **settings: Any) -> Study:
    """Price by C-CP with the true segments, and with segments drawn by their arrival rates."""
    information = {"SOI 1": SOI1, "forecast": segment_forecast}
    return run_study(markets, methods={"C-CP": C_CP}, information=information, **settings)
