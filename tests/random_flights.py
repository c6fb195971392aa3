"""Random markets and flights for the tests, each fixed by a seed, and ways to check on them."""

from dataclasses import replace

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import upsell_teach as ut


def random_market(seed, ladder=False, scale=1.0):
    """Two to four cabins, one or two fares, up to three segments, upsells to any higher cabin."""
    rng = np.random.default_rng(seed)
    cabins, fares = int(rng.integers(2, 5)), ["low", "flex"][: rng.integers(1, 3)]
    step = rng.uniform(20, 200)
    products = {}
    for h in range(cabins):
        for n, fare in enumerate(fares):
            up = None if h == cabins - 1 else h + 1 if ladder else rng.integers(h + 1, cabins)
            price = scale * (50 + step * h + rng.uniform(20, 60) * n)
            target = up and f"{rng.choice(fares)}{up}"
            products[f"{fare}{h}"] = ut.Product(f"c{h}", price, fare, target)
    segments = {}
    for m in range(rng.integers(1, 4)):
        beta = scale * rng.uniform(5, 40)
        quality = {j: p.price + beta * rng.normal(0, 1.2) for j, p in products.items()}
        segments[f"s{m}"] = ut.Segment(
            beta, quality, beta * rng.normal(), 0.3, fares[m % len(fares)]
        )
    return ut.Market({f"c{h}": 50 for h in range(cabins)}, products, segments, periods=100)


def random_flights(market, seed, flights=1, free=(0, 12), parties=False):
    """Up to 40 bookings a flight from a few offer sets, with `free` seats (a range) a cabin.

    All flights book the same cabins, so that one market leaves each of them the same seats.
    """
    rng = np.random.default_rng([seed, 1])
    count, products = rng.integers(1, 41), len(market.products)
    menus = np.where(rng.random((4, products)) < 0.5, market.prices, np.inf)
    menus[0] = market.prices
    product = np.tile(rng.integers(products, size=count), flights)
    party = np.tile(rng.choice([1, 1, 2, 3] if parties else [1], size=count), flights)
    menu = rng.integers(4, size=len(product))
    menu[menus[menu, product] == np.inf] = 0
    booked = np.bincount(market.cabin_of[product], party, len(market.cabins)) / flights
    seats = np.maximum(booked + rng.integers(*free, size=len(booked), endpoint=True), 0)
    market = replace(market, cabins=dict(zip(market.cabins, map(int, seats), strict=True)))
    segment = rng.integers(len(market.segments), size=len(product))
    flight = np.repeat(np.arange(flights), count)
    return ut.Bookings(market, flights, flight, product, segment, menu, menus, party)


def classes_of(seed, price_cap=True, ladder=False, **options):
    """The true classes of a random flight in a random market."""
    bookings = random_flights(random_market(seed, ladder), seed, **options)
    return replace(ut.SOI1(bookings), price_cap=price_cap)


def any_seed(examples=30):
    """Run a test on the first seeds, and report the smallest that fails."""
    options = settings(max_examples=examples, derandomize=True, deadline=None, database=None)
    return lambda test: options(given(seed=st.integers(0, examples - 1))(test))


def tiny_flight(seed, classes=3, cabins=2, most=4, price_cap=True):
    """The classes of a flight on a ladder of cabins, small enough to search exhaustively."""
    rng = np.random.default_rng([seed, 2])
    while len((market := random_market(rng.integers(2**31), ladder=True)).cabins) != cabins:
        pass
    product = rng.choice(np.flatnonzero(market.upsell_of >= 0), classes)
    menus = np.where(rng.random((classes, len(market.products))) < 0.5, market.prices, np.inf)
    menus[np.arange(classes), product] = market.prices[product]
    menu = np.repeat(np.arange(classes), rng.integers(1, most + 1, classes))
    seats = np.bincount(market.cabin_of[product[menu]], minlength=cabins) + rng.integers(
        1, 3, cabins
    )
    market = market.with_seats(**dict(zip(market.cabins, map(int, seats), strict=True)))
    segment = rng.integers(len(market.segments), size=classes)[menu]
    bookings = ut.Bookings(market, 1, 0 * menu, product[menu], segment, menu, menus, 0 * menu + 1)
    return replace(ut.SOI1(bookings), price_cap=price_cap)


def assert_mean_is_zero(differences, errors=4):
    """The mean of independent differences lies within some standard errors of zero."""
    x = np.asarray(differences, dtype=float)
    assert abs(x.mean()) < errors * x.std() / np.sqrt(len(x))
