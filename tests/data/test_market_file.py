"""Market files, as Notepad saves them and as people mistype them."""

from pathlib import Path

import pytest

import upsell_teach as ut

KNOWN = Path(__file__).parents[1] / "known"
TEXT = (KNOWN / "flight_I2.toml").read_text().replace("Instance I2", "Zürich")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_file_from_notepad_gives_the_papers_instance(tmp_path, encoding, line_end):
    text = TEXT.replace("\n", line_end).replace("periods =", "periods\xa0=")
    (tmp_path / "m.toml").write_bytes(text.encode(encoding))
    market, paper = ut.read_market(tmp_path / "m.toml"), ut.instance("I2")
    assert market.name == "Zürich"
    assert (market.cabins, market.products) == (paper.cabins, paper.products)
    assert (market.segments, market.periods) == (paper.segments, paper.periods)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("upsell_to", "upsel_to", 'products.eco_saver.upsel_to: unknown key. Did you mean "upsell'),
        ("[cabins]", "[Cabins]", 'Cabins: unknown key. Did you mean "cabins"'),
        ("beta = 20", "", "segments.leisure.beta: missing"),
        ("beta = 20", "beta = nan", "segments.leisure.beta: nan is not a finite"),
        ("beta = 20", "beta = 20,5", "line 21"),
        ("price = 50", 'price = "50"', "products.eco_saver.price: '50' is not a finite"),
        ('cabin = "economy"', "cabin = 1", "products.eco_saver.cabin: 1 is not text"),
        ("first = 10", "first = 10.5", "cabins.first"),
    ],
)
def test_a_mistake_is_named_by_its_key(tmp_path, old, new, message):
    (tmp_path / "m.toml").write_text(TEXT.replace(old, new, 1), encoding="utf-8")
    with pytest.raises(ut.InputError, match=f"m.toml.*{message}"):
        ut.read_market(tmp_path / "m.toml")
