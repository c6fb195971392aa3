from dataclasses import replace

import pytest

import upsell_teach as ut

I2 = ut.instance("I2")


def with_product(name, **changes):
    return replace(I2, products={**I2.products, name: replace(I2.products[name], **changes)})


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: I2.with_segment("leisure", beta=0), r"segments\.leisure\.beta: 0 is too small"),
        (lambda: I2.with_segment("leisure", beta=1e-300), r"leisure\.beta: 1e-300 is too small"),
        (lambda: I2.with_seats(first=10**400), r"cabins\.first.*too large"),
        (lambda: with_product("bus_full", price=1e18), r"bus_full\.price.*too large"),
        (lambda: I2.with_segment("leisure", beta=float("nan")), r"leisure\.beta: nan"),
        (lambda: I2.with_segment("leisure", arrival=0.8), "arrival: the chances add up to 1.1"),
        (lambda: I2.with_segment("leisure", arrival=-0.1), r"leisure\.arrival: -0.1 is too small"),
        (lambda: I2.with_segment("leisure", no_purchase=float("inf")), "no_purchase: inf"),
        (lambda: I2.with_segment("leisure", quality={"eco_savr": 1}), 'mean "eco_saver"'),
        (lambda: I2.with_segment("leisure", quality={"eco_full": "7"}), r"quality\.eco_full"),
        (lambda: I2.with_segment("leisure", usual_fare="savr"), "usual_fare"),
        (lambda: I2.with_segment("leisure", betta=3), 'mean "beta"'),
        (lambda: I2.with_segment("leasure", beta=3), 'mean "leisure"'),
        (lambda: I2.with_seats(first=-1), r"cabins\.first"),
        (lambda: I2.with_seats(first=2.5), r"cabins\.first"),
        (lambda: I2.with_seats(frist=2), 'mean "first"'),
        (lambda: with_product("bus_full", upsell_to="eco_full"), r"bus_full\.upsell_to.*not above"),
        (lambda: with_product("bus_full", upsell_to="bus_saver"), "not above"),
        (lambda: with_product("bus_full", upsell_to="suite"), r"bus_full\.upsell_to.*unknown"),
        (lambda: with_product("bus_full", cabin="premium"), r"bus_full\.cabin"),
        (lambda: with_product("bus_full", price=float("nan")), r"bus_full\.price"),
        (lambda: with_product("bus_full", price=-5), r"bus_full\.price"),
        (lambda: replace(I2, selling_periods=151), "selling_periods"),
        (lambda: replace(I2, periods=0), "periods"),
        (lambda: replace(I2, segments={}), "segments: there are none"),
        (lambda: ut.instance("I5"), "instance"),
    ],
)
def test_an_impossible_market_names_its_field(make, message):
    with pytest.raises(ut.InputError, match=message):
        make()


def test_a_changed_copy_leaves_the_market_alone():
    assert list(I2.with_seats(first=12).capacity) == [60, 30, 12]
    assert list(I2.capacity) == [60, 30, 10]


def test_names_stay_text_in_a_notebook():
    html = replace(I2, name="<b>x</b>", cabins={**I2.cabins, "<i>": 1})._repr_html_()
    assert "<b>x" not in html and "<i>" not in html and "&lt;i&gt;" in html
