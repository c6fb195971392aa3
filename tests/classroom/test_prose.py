import numpy as np
import pytest

import upsell_teach as ut
from upsell_teach.classroom import prose


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    monkeypatch.setattr(prose, "display", lambda data, **_: outputs.append(data))
    return outputs


def test_glue_prints_numbers_that_hold_across_platforms(shown):
    ut.glue(runs=np.int64(10_000), gap=np.float64(-1e-12), share="12%", agrees=True)
    assert shown == [{"text/plain": "runs = 10,000\ngap = 0.00\nshare = 12%\nagrees = True"}]


def test_source_shows_a_method_as_code_of_its_own(shown):
    ut.source(ut.Market.with_seats)
    assert shown[0]["text/markdown"].startswith("````python\ndef with_seats(self")


def test_source_refuses_a_result():
    with pytest.raises(ut.InputError, match="not its result"):
        ut.source(ut.instance("I2"))
