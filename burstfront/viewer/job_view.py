"""What the pages, the report and the packet say about a job's plans."""

import base64
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property, reduce
from typing import Any, Literal

import numpy as np

from burstfront.errors import InvalidInput
from burstfront.job.rules import Judge, Verdict, Wholeness
from burstfront.maps.columns import distinct_names, find_column, numbers_of
from burstfront.maps.graph import DualGraph
from burstfront.maps.plans.members import in_order_of_members
from burstfront.plan import Label, Plan, pack_assignment, plan_id
from burstfront.search.scoring import PlanReport, job_reporter, terms_of
from burstfront.spec.criterion import Criterion, Holds
from burstfront.spec.regions import read_regions
from burstfront.spec.request import SearchRequest
from burstfront.spec.results import SAMPLES_CAVEAT
from burstfront.viewer.splits import RegionSplits, find_splits
from burstfront.viewer.wording import (
    Role,
    describe_all,
    sign,
    write_chosen,
    write_count,
    write_percent,
    write_share,
)

ColumnKind = Literal["numbers", "regions"]
Columns = tuple[str, ...]

SAMPLES_DRAWN = 2_000
_SHORTLIST = 5
# Their figure for a district is its deviation, which the table always has.
_DEVIATIONS = ("population_deviation", "population_range")


@dataclass(frozen=True)
class RuleRow:
    """How a plan stands on a rule, in words. `met` is None for what the job does not ask."""

    title: str
    value: str
    limit: str
    met: bool | None


@dataclass(frozen=True)
class PlanView:
    """A district is known by its index in `labels`, so that it can be labelled in another way.

    `districts` is each unit's district, packed. `values` follows the job's `criteria`. `figures`
    are a table's columns: each a heading, and one entry per district.
    """

    id: str
    labels: Sequence[Label]
    members: Sequence[int] | None
    locked: Sequence[int]
    districts: str
    values: list[float]
    rules: list[RuleRow]
    figures: list[tuple[str, list[str]]]
    in_pieces: list[int]
    splits: list[RegionSplits]


class JobView:
    """Scores any plan by all of a job's criteria. Threads may share it."""

    def __init__(
        self,
        graph: DualGraph,
        request: SearchRequest,
        first_start: Plan | None,
        has_tolerance: bool = True,
    ) -> None:
        """A plan that is shown apart from any job has no tolerance to meet."""
        self._has_tolerance = has_tolerance
        self._judge = Judge(graph, request, first_start)
        self.graph = request.apportionment(graph).graph
        self.request = request
        roles: dict[Role, Sequence[Criterion]] = {
            "objective": request.objectives,
            "constraint": request.constraints,
            "measure": request.measures,
        }
        self.criteria = describe_all(roles, self.title_of)
        # A constraint may have the name of an objective, so here each is named by its place.
        self._criteria = [
            each.model_copy(update={"name": str(place)})
            for place, each in enumerate(each for role in roles for each in roles[role])
        ]
        self._terms = [term for term, _ in terms_of(self._criteria)]
        self._ideals = request.apportionment(graph).ideals.tolist()
        self._scoring = threading.Lock()

    def title_of(self, column: str) -> str:
        """What people call a column. Its name is added if other values go by that title too."""
        columns, titles = self.graph.columns, self.graph.titles
        name = find_column(columns, column)
        title = titles.get(name, name)

        def is_copy(other: str) -> bool:
            ours, theirs = columns[name].numbers, columns[other].numbers
            return ours is not None and theirs is not None and np.array_equal(ours, theirs, True)

        namesakes = (other for other in titles if other != name and titles[other] == title)
        return title if all(map(is_copy, namesakes)) else f"{title} ({name})"

    @cached_property
    def region_columns(self) -> list[str]:
        """The columns whose regions the job counts or keeps whole."""
        counted = [
            use.name for t in self._terms for use in t.columns() if use.holds is Holds.REGIONS
        ]
        return self._spelt([*counted, self.request.within, self.request.keep_together])

    @cached_property
    def share_columns(self) -> list[str]:
        """The columns of the groups and the votes that the job's criteria name."""
        return self._spelt([name for part, whole in self._shares.values() for name in part + whole])

    @property
    def shortlist_length(self) -> int:
        """With room for each objective's best plan and an all-rounder."""
        return max(_SHORTLIST, len(self.request.objectives) + 1)

    def overview(
        self, columns: Mapping[ColumnKind, Sequence[str]], id_column: str, starts: int
    ) -> dict[str, Any]:
        """`columns` are those that the reader may see."""
        return {
            "criteria": [asdict(each) for each in self.criteria],
            "starts": start_titles(self.request, starts),
            "first_earlier_start": _first_earlier_start(self.request),
            "constraints": _constraints(self.request),
            "columns": columns,
            "titles": {name: self.title_of(name) for names in columns.values() for name in names},
            "regions": [name for name in self.region_columns if name in columns["regions"]],
            "id_column": id_column,
            "samples": min(self.request.samples or 0, SAMPLES_DRAWN),
            "samples_caveat": SAMPLES_CAVEAT,
            "has_shapes": self.graph.load_hulls is not None,
        }

    def plan(self, plan: Plan, region_columns: Sequence[str]) -> PlanView:
        if len(plan.labels) != self.request.districts:
            raise InvalidInput(
                f"This plan has {len(plan.labels):,} districts and the job's plans have "
                f"{self.request.districts:,}, so they cannot be compared. Choose another plan."
            )
        plan = in_order_of_members(plan, self.request.members)
        with self._scoring:
            report = self._score(plan)
        values = [report.scores[each.name] for each in self._criteria]
        whole = Wholeness.of(self.graph, plan)
        verdicts = self._judge.verdicts(plan, values[len(self.request.objectives) :])
        return PlanView(
            id=plan_id(plan.assignment),
            labels=plan.labels,
            members=plan.members,
            locked=plan.locked,
            districts=base64.b64encode(pack_assignment(plan.assignment)).decode(),
            values=values,
            rules=list(self._rules(verdicts, whole)),
            figures=list(self._figures(plan, report).items()),
            in_pieces=np.flatnonzero(whole.pieces > 1).tolist(),
            splits=[self._splits(name, plan) for name in region_columns],
        )

    def column(self, name: str, kind: ColumnKind) -> dict[str, Any]:
        if kind == "regions":
            regions = read_regions(self.graph, name)
            return {"names": regions.names, "of_unit": regions.of_unit.tolist()}
        numbers = self.graph.columns[name].numbers
        if numbers is None:
            raise InvalidInput(f"The column '{name}' does not hold numbers. Choose another.")
        return {"numbers": np.where(np.isnan(numbers), np.array(None), numbers).tolist()}

    @cached_property
    def _score(self) -> Callable[[Plan], PlanReport]:
        as_objectives = {"objectives": self._criteria, "constraints": [], "measures": []}
        return job_reporter(self.graph, self.request.model_copy(update=as_objectives))

    def _splits(self, column: str, plan: Plan) -> RegionSplits:
        """Empty pieces are left out if all of the job's own counts of this column do so."""
        counts = [t for t in self._terms if t.criterion == "splits"]
        own = [dict(t) for t in counts if self._spelt([dict(t)["column"]]) == [column]]
        populated = bool(own) and all(options["populated"] for options in own)
        regions = read_regions(self.graph, column)
        return find_splits(column, regions, plan, self.graph.population, populated)

    def _rules(self, verdicts: Sequence[Verdict], whole: Wholeness) -> Iterator[RuleRow]:
        request = self.request
        constraints = (words for words in self.criteria if words.role == "constraint")
        together, within = (n and self.title_of(n) for n in (request.keep_together, request.within))
        titles = {
            "contiguous": "Districts in several pieces",
            "keep_together": f"Regions of {together} that are split",
            "within": f"Districts that cross a border of {within}",
            "freeze": "Locked districts that were changed",
        }
        in_pieces = int((whole.pieces > 1).sum())
        for each in verdicts:
            if each.rule == "constraint":
                words = next(constraints)
                yield RuleRow(words.title, words.write(each.value), words.limit, each.met)
            elif each.rule == "tolerance":
                title = "Largest distance from the ideal population"
                limit = f"at most {write_chosen(request.tolerance, is_share=True)}"
                verdict = (limit, each.met) if self._has_tolerance else ("no limit", None)
                yield RuleRow(title, write_percent(each.value), *verdict)
            elif each.rule == "contiguous" and in_pieces > each.value:
                limit = "allowed only where a unit is itself in several parts"
                yield RuleRow(titles[each.rule], write_count(in_pieces), limit, each.met and None)
            else:
                yield RuleRow(titles[each.rule], write_count(each.value), "none allowed", each.met)
        limited = {each.criterion for each in request.constraints}
        for name, count in whole.counts().items():
            if count is not None and name not in limited:
                yield RuleRow(
                    name.replace("_", " ").capitalize(), write_count(count), "no limit", None
                )

    def _figures(self, plan: Plan, report: PlanReport) -> dict[str, list[str]]:
        rows = report.districts
        surpluses = [
            round(row["population"] - ideal) for row, ideal in zip(rows, self._ideals, strict=True)
        ]
        deviations = [row["deviation"] for row in rows]
        members = {"Members": [str(row["members"]) for row in rows]} if self.request.members else {}
        figures = members | {
            "Population": [write_count(row["population"]) for row in rows],
            "From ideal": [sign(each) + write_count(abs(each)) for each in surpluses],
            "Deviation": [sign(each) + write_percent(abs(each)) for each in deviations],
        }
        for heading, (part, whole) in self._shares.items():
            parts, wholes = self._totals(plan, part), self._totals(plan, whole)
            figures[heading] = [
                f"{count / total:.1%}" if total else "none"
                for count, total in zip(parts, wholes, strict=True)
            ]
        for criterion, words in zip(self._criteria, self.criteria, strict=True):
            has_column = criterion.criterion in _DEVIATIONS or any(self._shares_in(criterion))
            if criterion.name in rows[0]["scores"] and not has_column:
                column = [words.write(row["scores"][criterion.name]) for row in rows]
                title = words.district_title
                is_taken = figures.get(title, column) != column
                figures[distinct_names([title], figures)[0] if is_taken else title] = column
        return figures | {"Units": [write_count(row["units"]) for row in rows]}

    @cached_property
    def _shares(self) -> dict[str, tuple[Columns, Columns]]:
        """Under each heading, the columns of a part and of its whole."""
        shares = list(dict.fromkeys(each for t in self._terms for each in self._shares_in(t)))
        headings = distinct_names([heading for heading, _, _ in shares], ())
        return {new: (part, whole) for new, (_, part, whole) in zip(headings, shares, strict=True)}

    def _shares_in(self, criterion: Criterion) -> Iterator[tuple[str, Columns, Columns]]:
        """The heading, part and whole of each share by which a criterion judges a district."""
        options, title = dict(criterion), self.title_of
        if group := options.get("group"):
            part, total = [group] if isinstance(group, str) else group, options["total"]
            heading = write_share(map(title, part), "of", title(total) if total else "population")
            yield heading, tuple(part), (total,) if total else ()
        if votes := options.get("votes"):
            for first, second in [votes] if isinstance(votes[0], str) else votes:
                heading = write_share([title(first)], "against", title(second))
                yield heading, (first,), (first, second)

    def _totals(self, plan: Plan, columns: Sequence[str]) -> list[float]:
        """No columns stand for the population."""
        values = [numbers_of(self.graph, name) for name in columns] or [self.graph.population]
        return list(np.bincount(plan.assignment, reduce(np.add, values)).tolist())

    def _spelt(self, names: Sequence[str | None]) -> list[str]:
        return list(dict.fromkeys(find_column(self.graph.columns, name) for name in names if name))


def start_titles(request: SearchRequest, count: int) -> list[str]:
    """A start has its source's `name`, or that of its column. No two have the same."""
    titles = [f"Starting plan {n + 1}" if count > 1 else "Starting plan" for n in range(count)]
    for index, source in zip(range(count), request.start, strict=False):
        # A whole frontier stands for many starts, so later sources do not line up with theirs.
        if source.is_whole_frontier:
            break
        titles[index] = source.name or source.column or titles[index]
    return distinct_names(titles)


def _first_earlier_start(request: SearchRequest) -> int | None:
    """If the starts end with the frontier of one earlier job, the place of its first plan."""
    frontiers = [place for place, each in enumerate(request.start) if each.is_whole_frontier]
    return frontiers[0] if frontiers == [len(request.start) - 1] else None


def _constraints(request: SearchRequest) -> list[dict[str, Any]]:
    """Each one's limits, and its name among a plan's `measures`."""
    measured = request.measured()
    definitions = [each.definition() for each in measured]
    own = [measured[definitions.index(each.definition())] for each in request.constraints]
    return [
        {"name": measure.name, "min": each.min, "max": each.max}
        for each, measure in zip(request.constraints, own, strict=True)
    ]
