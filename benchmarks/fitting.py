"""`ut.fit` against xlogit: the same model on the same bookings, in the same run.

    python benchmarks/fitting.py [--bookings 100000]

Ours starts from the log as a DataFrame, and checks it. xlogit is handed its arrays ready made, and
is timed with its default standard errors, which are quicker and only approximate.
"""

import argparse
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from xlogit import MultinomialLogit

import upsell_teach as ut


def simulate(bookings: int) -> pd.DataFrame:
    """So many purchases by leisure travellers."""
    market = ut.instance("I2")
    market = replace(market, segments={"leisure": market.segments["leisure"]})
    log = ut.simulate_log(market, 2 * bookings, seed=1).drop(columns="segment")
    return log[log.booking_id.isin(log.booking_id[log.chosen == 1].head(bookings))]


def xlogit_arrays(log: pd.DataFrame) -> dict[str, Any]:
    """The log as xlogit needs it: a row for every product, offered or not."""
    keys = ["booking_id", "product"]
    every = pd.MultiIndex.from_product([np.unique(log[key]) for key in keys], names=keys)
    rows = log.set_index(keys).assign(offered=1).reindex(every, fill_value=0).reset_index()
    x = pd.get_dummies(rows["product"], drop_first=True, dtype=float).assign(price=rows.price)
    return {
        "X": x.to_numpy(),
        "varnames": list(x.columns),
        "y": rows.chosen.to_numpy(),
        "alts": pd.factorize(rows["product"])[0],
        "ids": rows.booking_id.to_numpy(),
        "avail": rows.offered.to_numpy(),
        "verbose": 0,
    }


def fastest(task: Callable[[], Any], repeats: int = 3) -> tuple[float, Any]:
    """The least CPU time of a few runs, and the result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = task()
        times.append(time.process_time() - start)
    return min(times), result


def main() -> None:
    """Print both fits and the ratio of their times."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--bookings", type=int, default=100_000)
    log = simulate(parser.parse_args().bookings)
    arrays, peer = xlogit_arrays(log), MultinomialLogit()
    our_time, fit = fastest(lambda: ut.fit(log, market_share=0.5).segments["all"])
    peer_time, _ = fastest(lambda: peer.fit(**arrays))
    peer.fit(**arrays, num_hess=True)
    rows = {
        "upsell-teach": (our_time, fit.log_likelihood, fit.beta, fit.price_coefficient_error),
        "xlogit": (peer_time, peer.loglikelihood, -1 / peer.coeff_[-1], peer.stderr[-1]),
    }
    headers = ["CPU s", "log-likelihood", "beta", "price coefficient's error"]
    print(f"{log.booking_id.nunique():,} bookings in {len(log):,} rows")
    print(pd.DataFrame(rows, headers).T.to_string(float_format="{:.8g}".format))
    print(f"xlogit takes {peer_time / our_time:.1f} times as long.")


if __name__ == "__main__":
    main()
