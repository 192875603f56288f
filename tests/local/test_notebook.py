"""The notebook, run cell by cell."""

import json

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot

from tests.support.manual import ROOT


@pytest.mark.slow
def test_the_notebook_makes_its_figures():
    matplotlib.use("agg")
    pyplot.close("all")
    names = {}
    for cell in json.loads((ROOT / "docs/short_bursts.ipynb").read_text())["cells"]:
        if cell["cell_type"] == "code":
            exec(compile("".join(cell["source"]), cell["id"], "exec"), names)
    assert len(pyplot.get_fignums()) == 6
    pyplot.close("all")

    frontier = names["frontier"]
    shapes = [each["polsby_popper"] for each in frontier.samples]
    assert frontier.plans[-1]["scores"]["polsby_popper"] > np.quantile(shapes, 0.99)
    assert names["sizes"][0] == 1 < names["sizes"][1] < names["sizes"][-1]
    shortest = names["own"].plans[-1]
    districts = np.array([*shortest["assignment"].values()]) - 1
    assert shortest["scores"]["mean_distance"] == names["mean_distance"](districts)
    ordinary = [each["mean_distance"] for each in names["own"].samples]
    assert shortest["scores"]["mean_distance"] < np.quantile(ordinary, 0.05)
