"""The example files that come with the package."""

from pathlib import Path

from upsell_teach.errors import check_name

FOLDER = Path(__file__).parent
FILES = ("bookings.csv", "market.toml", "hotel.toml")


def example(name: str) -> Path:
    """The path of an example file: "bookings.csv", its "market.toml", or "hotel.toml"."""
    check_name("example", name, FILES)
    return FOLDER / name
