"""The transcription, checked by its own arithmetic and against the paper's text."""

import re
from itertools import combinations
from pathlib import Path

import pytest

from upsell_teach.study import published

INSTANCES = ["I1", "I2", "I3", "I4"]
PAPER = Path(__file__).parents[3] / "shared/paper/rauhaus-goensch-steinhardt-2024.txt"


def test_leads_add_up_but_for_one_misprint():
    """The lead of a over c is that of a over b plus that of b over c, up to rounding."""
    misprint, misses = ("C-CP SOI 1", "C-UP SOI 1"), []
    for name in INSTANCES:
        mean = {pair: lead.mean for pair, lead in published.leads(name).items()}
        for a, b, c in combinations(published.POLICIES, 3):
            miss = abs(mean[a, b] + mean[b, c] - mean[a, c])
            if name == "I2" and misprint in [(a, b), (b, c), (a, c)]:
                misses.append(miss)
            else:
                assert miss < 0.016, (name, a, b, c)
    assert misses == pytest.approx([0.8] * 4, abs=0.016)


@pytest.mark.parametrize("name", INSTANCES)
def test_the_subclasses_straddle_the_overall_uplift(name):
    uplift = published.subclasses(name)["SOI 1"]
    assert uplift[[1, 5]].max() < published.UPLIFT[name] < uplift[[4, 8]].min()


@pytest.fixture(scope="module")
def text():
    if not PAPER.exists():
        pytest.skip("the paper's text is not beside the project")
    return PAPER.read_text("utf-8").replace(r"$-\ 4.89 \pm 1.02$", "-4.89 ± 1.02")


def numbers(text):
    return [float(x) for x in re.findall(r"-?\d+(?:\.\d+)?", text)]


def test_every_interval_is_the_papers(text):
    printed = [(float(m), float(e)) for m, e in re.findall(r"(-?[\d.]+) ± ([\d.]+)", text)]

    def by_rows(name):
        leads = published.leads(name)
        return [leads[p] for p in sorted(leads, key=lambda p: p[::-1])]

    later = [lead for name in INSTANCES[1:] for lead in by_rows(name)]
    assert printed == [*by_rows("I1"), *published.FORECAST.values(), *later]


def test_table_1_is_the_papers(text):
    table = published.after_selling()
    revenue, kept, free = (
        re.search(f"^{start}\t(.*)", text, re.M)[1]
        for start in ["Revenue in booking horizon", "Number of runs.*?", r"Remaining cap.*?first\)"]
    )
    assert numbers(revenue.replace(",", "")) == table["booking revenue"].tolist()
    assert numbers(kept) == table["runs kept"].tolist()
    assert numbers(free) == table.filter(like="free").to_numpy().ravel().tolist()


def test_tables_3_and_9_are_the_papers(text):
    rows = [numbers(row) for row in re.findall(r"^[1-8]\t[<>] 12\t.*", text, re.M)]
    assert len(rows) == 16
    cuts, uplift = published.CUTS, {name: published.subclasses(name) for name in INSTANCES}
    for number, *row in rows[:8]:
        assert row == [*cuts["I2"], *uplift["I2"].loc[number]]
    for number, *row in rows[8:]:
        others = ["I1", "I3", "I4"]
        assert row[:3] == [cuts[name][0] for name in others]
        assert all(row[3:5] == cuts[name][1:] for name in others)
        assert row[5:] == [x for name in others for x in uplift[name].loc[number]]


def test_the_percentages_are_in_the_text(text):
    sentence = re.search(r"Revenues increase up to .*? respectively", text)[0]
    assert [float(x) for x in re.findall(r"([\d.]+)%", sentence)] == [*published.UPLIFT.values()]
    for low, high in published.RANGES.values():
        assert re.search(f"{low}(–| to | and ){high}%", text)
