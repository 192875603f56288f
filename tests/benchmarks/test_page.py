import numpy as np

from benchmarks.page import Page

COSTS = {"Units": {"flips": {1_000: np.float32(0.5), 4_000: 0.75}}}


def test_figures_that_cannot_be_shown_cost_no_other_section(tmp_path):
    page = Page(results=tmp_path / "results", folder=tmp_path / "docs")
    page.store("scaling", COSTS, " --processes 2", minutes=1.04)
    page.store("criteria", {"an older": "format"}, "", minutes=1)

    assert page.write(plots_of=["scaling", "criteria"]) == ["criteria"]
    shown, missing = page.path.read_text().split("## Not recorded")
    assert "| Units, flips | 1,000 / 4,000 | 0.5 / 0.8 |" in shown
    assert "`./run benchmark scaling --processes 2`, 1 min" in shown
    assert (tmp_path / "docs" / "images" / "scaling.png").is_file()
    assert "criteria" in missing
    assert "scaling" not in missing
