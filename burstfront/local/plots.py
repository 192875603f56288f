"""A frontier and its plans, drawn with Matplotlib."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from burstfront.errors import BurstfrontError, name_some
from burstfront.spec.results import SAMPLES_CAVEAT

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

# Scores that span this factor, as deviations do, get a logarithmic axis.
_LOGARITHMIC_SPAN = 30
_BETTER = {"min": "lower is better", "max": "higher is better"}


def plot_scores(
    frontier: Mapping[str, Any],
    samples: Sequence[Mapping[str, float]],
    x: str | None,
    y: str | None,
    ax: Axes | None,
) -> Axes:
    objectives = {each["name"]: each for each in frontier["objectives"]}
    for name in (x, y):
        if name is not None and name not in objectives:
            known = name_some(list(objectives))
            raise BurstfrontError(f"No objective is named {name!r}. Use one of: {known}.")
    unused = [name for name in objectives if name not in (x, y)]
    x = x or (unused.pop(0) if unused else y)
    y = y or (unused.pop(0) if unused else None)
    ax = ax or pyplot.subplots(layout="constrained")[1]
    for kind, label, style in (("plans", "plans found", "o"), ("starts", "start", "X")):
        if scores := [each["scores"] for each in frontier[kind]]:
            heights = [each[y] if y else 0 for each in scores]
            ax.plot([each[x] for each in scores], heights, style, label=label)
    if samples:
        across, up = ([each[name] if name else 0 for each in samples] for name in (x, y))
        ax.scatter(across, up, 6, "grey", alpha=0.4, linewidths=0, label="ordinary plans")
        ax.annotate(
            textwrap.fill(SAMPLES_CAVEAT, 80),
            (0.5, 0),
            (0, -4),
            xycoords=ax.xaxis.label,
            textcoords="offset points",
            ha="center",
            va="top",
            size="x-small",
        )
    if y is None:
        ax.set_yticks([])
    for name, axis, set_scale, draw_line in (
        (x, ax.xaxis, ax.set_xscale, ax.axvline),
        (y, ax.yaxis, ax.set_yscale, ax.axhline),
    ):
        if name is None:
            continue
        values = [each["scores"][name] for each in (*frontier["plans"], *frontier["starts"])]
        values += [each[name] for each in samples]
        axis.set_label_text(f"{name} ({_BETTER[objectives[name]['goal']]})", parse_math=False)
        if 0 < _LOGARITHMIC_SPAN * min(values) < max(values):
            set_scale("log")
        elif all(isinstance(value, int) for value in values):
            axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        if objectives[name].get("optimal"):
            draw_line(objectives[name]["bound"], color="grey", ls=":", label="proven best")
    handles, labels = ax.get_legend_handles_labels()
    once = dict(zip(labels, handles, strict=True))
    ax.legend(once.values(), once.keys())
    return ax


def plot_districts(districts: "GeoDataFrame", ax: Axes | None) -> Axes:
    ax = districts.plot("district", categorical=True, cmap="tab20", edgecolor="white", ax=ax)
    for label, point in zip(districts["district"], districts.representative_point(), strict=True):
        ax.text(point.x, point.y, str(label), ha="center", va="center", parse_math=False)
    ax.set_axis_off()
    return ax
