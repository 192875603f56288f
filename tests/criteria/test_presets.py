"""The manual's worked requests, run as they are written but for the time allowed."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

from burstfront.spec.presets import PRESETS
from tests.criteria.audit import audited
from tests.criteria.towns import town

PAGE = (Path(__file__).parents[2] / "docs" / "requests.md").read_text(encoding="utf-8")
SHOWN = [json.loads(each) for each in re.findall(r"```json\n(.*?)```", PAGE, re.DOTALL)]


@pytest.fixture(scope="module")
def state():
    random, (y, x) = np.random.default_rng(1), np.divmod(np.arange(1200), 40)
    people = random.integers(90, 110, len(x))
    votes = {
        f"{party}_{year}": random.binomial(people, 0.2 + 0.4 * lean / 40)
        for party, lean in (("DEM", x), ("REP", 40 - x))
        for year in (2020, 2024)
    }
    return town(
        30,
        40,
        POP=people,
        VAP=people,
        HISPANIC_VAP=random.binomial(people, np.where(x < 16, 0.6, 0.2)),
        DEM=votes["DEM_2020"],
        REP=votes["REP_2020"],
        **dict.fromkeys(("BVAP", "HVAP", "AVAP", "NVAP", "PVAP", "MVAP"), people // 5),
        COUNTY=y // 5 * 8 + x // 5,
        SENATE=y // 6 * 10 + x // 4 + 1,
        WARD=y // 10 * 5 + x // 8 + 1,
        **votes,
    )


@pytest.mark.parametrize("index", range(len(PRESETS)), ids=[each.name for each in PRESETS])
def test_a_worked_request_gives_plans_that_meet_it(state, index):
    request = dict(SHOWN[index])
    assert request == PRESETS[index].request
    assert set(re.findall(r'"([A-Z][A-Z_\d]+)"', json.dumps(request))) == {*PRESETS[index].columns}
    starts = [source["column"] for source in request.pop("start", [])]
    request["stop"] = {"bursts": 1_000}
    assert audited(state, *starts, until=any, **request).warnings == []
