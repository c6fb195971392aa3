"""Time and memory of `upsell-teach price` and `fit` on long logs of several shapes.

    python benchmarks/logs.py                          10,000 and 100,000 rows
    python benchmarks/logs.py --rows 100000 1000000    the full size

Each command runs in a process of its own, start-up included, so this needs Linux or macOS. The peer
only reads the same file with pandas and writes it out again.
"""

import argparse
import os
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import upsell_teach as ut

MARKET = ut.instance("I2")
PEER = "import sys, pandas; pandas.read_csv(sys.argv[1], dtype=str).to_csv(sys.argv[2])"


def bookings(rows: int) -> pd.DataFrame:
    """One row a booking, from simulated flights."""
    log = ut.sell_tickets(MARKET, flights=min(rows // 60, 2000), seed=1).to_frame()
    laps = -(-rows // len(log))
    log = pd.concat([log.assign(flight=log.flight + 2000 * lap) for lap in range(laps)]).head(rows)
    log = log.rename(columns={"flight": "departure"}).drop(columns="period")
    return log.assign(booking_id=[f"B{n:07}" for n in range(rows)])


def visits(rows: int) -> pd.DataFrame:
    """One row an offered product, each at a price of its own."""
    log = ut.simulate_log(MARKET, rows // 4, seed=1).head(rows)
    return log.assign(price=log.price + np.arange(len(log)) * 1e-8)


def market_file(log: pd.DataFrame, spare: tuple[float, float, float]) -> str:
    """A market whose cabins have the given shares of seats to spare on the first departure."""
    sold = log[log.chosen == 1] if "chosen" in log else log
    taken = sold["product"].map(lambda name: MARKET.products[name].cabin).value_counts()
    text = ut.example("market.toml").read_text()
    if "segment" not in log:  # without usual fares, the posterior fills the gap
        text = re.sub(r'usual_fare = "\w+"', "", text)
    cabins = ut.read_market(ut.example("market.toml")).cabins
    for (cabin, old), share in zip(cabins.items(), spare, strict=True):
        seats = MARKET.cabins[cabin] if "departure" in log else int(taken[cabin] * (1 + share))
        text = text.replace(f"{cabin} = {old}\n", f"{cabin} = {seats}\n")
    return text


def measure(*arguments: str | Path) -> tuple[float, float]:
    """The CPU seconds and peak megabytes of a Python process."""
    # A child's peak starts from its parent's, so a small process in between starts it.
    report = "import resource as r; u = r.getrusage(r.RUSAGE_CHILDREN); print(u[0] + u[1], u[2])"
    run = "import subprocess as s, sys; s.run(sys.argv[1:], stdout=s.DEVNULL, check=True)"
    command = [sys.executable, "-c", f"{run}; {report}", sys.executable, *map(os.fspath, arguments)]
    seconds, peak = map(float, subprocess.check_output(command).split())
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def cases(rows: int) -> dict[str, tuple[pd.DataFrame, tuple[float, float, float], str]]:
    """Each case's log, the spare seats of a log without departures, and what to do with it."""
    wide, long, roomy = bookings(rows), visits(rows), (0.1, 0.1, 0.1)
    return {
        "flights of 80 bookings": (wide, roomy, "csv"),
        "the same, as JSON": (wide, roomy, "json"),
        "a flight a booking, as JSON": (wide.assign(departure=np.arange(rows)), roomy, "json"),
        "one departure": (wide.drop(columns="departure"), roomy, "csv"),
        "own prices, many flights": (long.assign(departure=long.booking_id // 100), roomy, "csv"),
        "own prices, one overbooked": (long, (-0.02, 0.2, 0.1), "csv"),
        "own prices, no segments": (long.drop(columns="segment"), roomy, "csv"),
        "fit": (long, roomy, "fit"),
    }


def main() -> None:
    """Print a row for each case and size."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rows", type=int, nargs="+", default=[10_000, 100_000])
    parser.add_argument("--only", default="", help="run the cases that match this pattern")
    args, before = parser.parse_args(), {}
    print(f"{'':28}{'rows':>10}{'CPU s':>8}{'MB':>7}{'x peer':>8}{'x last size':>13}")
    with TemporaryDirectory() as folder:
        log, market, output = (Path(folder, name) for name in ("log.csv", "m.toml", "out.csv"))
        for rows in args.rows:
            for name, (table, spare, task) in cases(rows).items():
                if not re.search(args.only, name):
                    continue
                table.to_csv(log, index=False)
                market.write_text(market_file(table, spare))
                command = {
                    "csv": ["price", log, "--market", market, "--output", output],
                    "json": ["price", log, "--market", market, "--json"],
                    "fit": ["fit", log],
                }[task]
                seconds, megabytes = measure("-m", "upsell_teach", *command)
                peer, _ = measure("-c", PEER, log, output)
                growth = f"{seconds / before[name]:.1f}" if name in before else "-"
                figures = f"{seconds:8.1f}{megabytes:7.0f}{seconds / peer:8.1f}{growth:>13}"
                print(f"{name:28}{rows:10,}{figures}", flush=True)
                before[name] = seconds


if __name__ == "__main__":
    main()
