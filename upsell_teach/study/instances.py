"""The paper's four test instances, from high demand (I1) to very low (I4)."""

from upsell_teach.errors import check_name
from upsell_teach.model.market import Market, Product, Segment

# The quality of buying nothing, to leisure and to business travellers. Only this differs.
NO_PURCHASE = {"I1": (-25, -15), "I2": (0, 0), "I3": (12.5, 7.5), "I4": (25, 15)}
INSTANCES = tuple(NO_PURCHASE)


def instance(name: str) -> Market:
    """One of the paper's instances: "I1", "I2", "I3" or "I4"."""
    check_name("instance", name, NO_PURCHASE)
    products = {
        "eco_saver": Product("economy", 50, "saver", upsell_to="bus_saver"),
        "eco_full": Product("economy", 110, "full", upsell_to="bus_full"),
        "bus_saver": Product("business", 230, "saver", upsell_to="first_saver"),
        "bus_full": Product("business", 285, "full", upsell_to="first_full"),
        "first_saver": Product("first", 450, "saver"),
        "first_full": Product("first", 560, "full"),
    }
    leisure = dict(zip(products, [75, 75, 225, 225, 430, 430], strict=True))
    business = dict(zip(products, [-70, 120, 0, 300, 0, 555], strict=True))
    return Market(
        cabins={"economy": 60, "business": 30, "first": 10},
        products=products,
        segments={
            "leisure": Segment(20, leisure, NO_PURCHASE[name][0], 0.5, usual_fare="saver"),
            "business": Segment(15, business, NO_PURCHASE[name][1], 0.3, usual_fare="full"),
        },
        periods=150,
        selling_periods=120,
        name=name,
        currency="EUR",
    )
