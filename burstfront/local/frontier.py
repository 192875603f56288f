"""What `burstfront.optimize` returns."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import asdict
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, SupportsIndex, cast, get_args

import orjson

from burstfront.errors import BurstfrontError
from burstfront.export.documents import assignment_by_unit
from burstfront.export.numbering import Numbering
from burstfront.export.sheets import Level
from burstfront.io.documents import FrontierPlan
from burstfront.io.files import StrPath, write_whole
from burstfront.io.frames import districts_frame
from burstfront.io.summaries import PLANS_SHOWN, frontier_html, frontier_text
from burstfront.job.changes import describe_moves
from burstfront.job.comparing import compare
from burstfront.job.tradeoff import tradeoff
from burstfront.local.machine import prepare_folder
from burstfront.local.result import LocalResult
from burstfront.local.sources import SourceMap
from burstfront.maps.columns import distinct_names
from burstfront.plan import Label

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes
    from pandas import DataFrame

# A plan's place in `plans`, its id, or the plan itself.
PlanKey = int | str | FrontierPlan


class Frontier:
    """The best plans found, best first on the first objective. None dominates another.

    `document` is the answer of `GET /v1/jobs/{id}/frontier`, which also has the objectives' proven
    bounds, the starts' scores and how to repeat the search. `warnings` are the map's and the job's.
    """

    def __init__(self, result: LocalResult, source: SourceMap, title: str) -> None:
        self._result, self._source, self._title = result, source, title
        self.document: dict[str, Any] = result.frontier.model_dump(mode="json")
        self.stop_reason = result.stop_reason
        self.warnings = [asdict(each) for each in (*source.unit_map.warnings, *result.warnings)]

    @cached_property
    def plans(self) -> list[FrontierPlan]:
        """Each plan's `id`, `scores` and `assignment`. On a large map, prefer `assignment()`."""
        return [
            cast(FrontierPlan, {**plan, "assignment": self._by_unit_id(plan["id"])})
            for plan in self.document["plans"]
        ]

    @cached_property
    def samples(self) -> list[dict[str, float]]:
        """The scores of ordinary plans, if `samples` were asked for. No calibrated ensemble."""
        return self._result.samples().scores

    def shortlist(self, count: int = 5) -> list[FrontierPlan]:
        """At most `count` well-rounded plans that differ on the map, without assignments."""
        if count < 1:
            raise BurstfrontError("A shortlist has at least one plan. Give a larger `count`.")
        chosen = self._result.plans.shortlist(count)
        return cast(list[FrontierPlan], chosen.model_dump(mode="json")["plans"])

    def assignment(self, plan: PlanKey = 0) -> dict[Hashable, Label]:
        """One plan's districts by the source's own keys: its index, its nodes, or a file's ids."""
        districts = self._by_unit_id(self._id_of(plan))
        own = self._source.unit_id_of or dict(zip(districts, districts, strict=True))
        return {key: districts[unit] for key, unit in own.items() if unit in districts}

    def moved(self, plan: PlanKey = 0) -> dict[str, Any]:
        """The `people` and `units` that change district from the first start, or from `improve`."""
        found = self._result.plans
        if not found.start_scores:
            raise BurstfrontError("This search had no `start` to set a plan against.")
        moves = describe_moves(found.map.graph, found[self._id_of(plan)], found.load_start(0))
        return moves.model_dump(mode="json")

    def tradeoff(
        self, x: str, y: str, limits: Mapping[str, float] | None = None
    ) -> list[dict[str, Any]]:
        """The steps of the frontier of two scores, among plans no worse than each limit."""
        return tradeoff(self._result.frontier, x, y, limits or {}).model_dump(mode="json")["steps"]

    def compare(self, plans: Iterable[Any]) -> list[dict[str, Any]]:
        """Each plan's scores, broken rules and rank here. Give each as `score` takes one."""
        from burstfront.local.plans import read_plans_given

        found = self._result.plans
        given = read_plans_given(self._source, plans, found.request.districts)
        return [item.model_dump(mode="json") for item in compare(found, given)]

    def follow_up(self, *, progress: bool = True, **question: Any) -> "Frontier":
        """Search on: `trade=[A, B]` within `limits={NAME: VALUE}`, `relax=NAME` or `improve=PLAN`.

        `stop`, `runs` and `seed` are by default this search's.
        """
        from burstfront.local.api import search_map
        from burstfront.local.plans import follow_up_request

        asked, request = follow_up_request(self._source, self._result.plans, question)
        return search_map(self._source, request, f"{self._title}: {asked.title()}", progress, None)

    def to_dataframe(self) -> "DataFrame":
        """One row per plan, indexed by its id, with its scores and measures."""
        from pandas import DataFrame, Index

        plans = self.document["plans"]
        rows = [[*plan["scores"].values(), *plan["measures"].values()] for plan in plans]
        named = (*self.document["objectives"], *self.document["measures"])
        names = distinct_names(each["name"] for each in named)
        return DataFrame(rows, Index([plan["id"] for plan in plans], name="plan"), names)

    def to_geodataframe(
        self, plan: PlanKey | None = None, *, simplify: float = 0
    ) -> "GeoDataFrame":
        """One row per district per plan, as `Client.frontier` gives. `simplify` is in metres."""
        plan_ids = self._result.plans if plan is None else [self._id_of(plan)]
        frame = districts_frame(self._features(plan_ids, simplify))
        return frame.set_crs(self._source.crs) if self._source.crs else frame

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        if self._source.unit_map.shapes is None:
            raise AttributeError("The map has no shapes.")
        return self._features(self._result.plans)

    def plot(
        self, x: str | None = None, y: str | None = None, *, ax: "Axes | None" = None
    ) -> "Axes":
        """Plot two objectives, by default the first two, with starts, samples and proofs."""
        from burstfront.local.plots import plot_scores

        return plot_scores(self.document, self.samples, x, y, ax)

    def plot_plan(self, plan: PlanKey = 0, *, ax: "Axes | None" = None) -> "Axes":
        """Draw one plan's districts."""
        from burstfront.local.plots import plot_districts

        return plot_districts(self.to_geodataframe(plan), ax)

    def packet(
        self,
        plan: PlanKey,
        destination: StrPath,
        *,
        numbering: Numbering = "plan",
        regions: str | None = None,
    ) -> Path:
        """Save a plan's printable packet, as `Client.packet` does."""
        _check_numbering(numbering)
        page = self._result.packet(self._id_of(plan), self._title, numbering, regions)
        return write_whole(Path(destination), [page.encode()])

    def assignment_file(
        self,
        plan: PlanKey,
        destination: StrPath,
        *,
        level: Level = "units",
        numbering: Numbering = "plan",
    ) -> Path:
        """Save a plan as a CSV, as `Client.assignment_file` does."""
        _check_numbering(numbering)
        return self._result.write_assignment(Path(destination), self._id_of(plan), level, numbering)

    def save(self, folder: StrPath) -> list[Path]:
        """Write the files of `burstfront optimize`. The last is report.html, the viewer."""
        prepare_folder(Path(folder))
        return self._result.write(Path(folder), self._title)

    def __len__(self) -> int:
        return len(self._result.plans)

    def __repr__(self) -> str:
        return f"{frontier_text(self.document, PLANS_SHOWN)}\n{self._how_it_ended()}"

    def _repr_html_(self) -> str:
        warnings = (f"Warning: {each['detail']}" for each in self.warnings)
        return frontier_html(self.document, [self._how_it_ended(), *warnings])

    def _how_it_ended(self) -> str:
        repeat = self.document["repeat"]
        return (
            f"Plans: {len(self):,}. Bursts: {sum(repeat['bursts']):,}. "
            f"Seed: {repeat['request']['seed']}. Stop reason: {self.stop_reason}."
        )

    def _id_of(self, plan: PlanKey) -> str:
        if not self._result.plans:
            raise BurstfrontError("The frontier has no plans. Its `warnings` say why.")
        if isinstance(plan, SupportsIndex):
            return list(self._result.plans)[plan]
        plan_id = plan if isinstance(plan, str) else plan["id"]
        if plan_id not in self._result.plans:
            raise BurstfrontError(f"The frontier has no plan {plan_id!r}. Take one from `plans`.")
        return plan_id

    def _by_unit_id(self, plan_id: str) -> dict[str, Label]:
        return assignment_by_unit(self._source.unit_map.graph.unit_ids, self._result.plans[plan_id])

    def _features(self, plan_ids: Iterable[str], simplify: float = 0) -> dict[str, Any]:
        return orjson.loads(b"".join(self._result.plans.geojson(plan_ids, simplify)))


def _check_numbering(numbering: Numbering) -> None:
    if numbering not in get_args(Numbering):
        raise BurstfrontError(f"`numbering` is 'plan' or 'geographic', not {numbering!r}.")
