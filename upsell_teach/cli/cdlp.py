"""Plan which products to offer for how long, and value the seats."""

from argparse import ArgumentParser, Namespace

import upsell_teach as ut


def add_arguments(parser: ArgumentParser) -> None:
    """The arguments of `upsell-teach cdlp`."""
    parser.add_argument("market", metavar="MARKET", help="a market file (TOML)")


def run(args: Namespace) -> object:
    """Solve the market's choice-based linear program."""
    market = ut.read_market(args.market)
    try:
        return ut.plan_offers(market)
    except ut.InputError as error:
        raise ut.InputError(f"{args.market}, {error}") from None
