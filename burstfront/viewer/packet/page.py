"""Putting a packet together."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from burstfront.export.numbering import Numbering
from burstfront.job.changes import find_changes
from burstfront.job.results import JobResults, numbered
from burstfront.maps.plans.members import in_order_of_members
from burstfront.plan import Plan
from burstfront.spec.regions import read_regions
from burstfront.spec.request import SearchRequest
from burstfront.spec.results import FrontierDocument
from burstfront.viewer import wording
from burstfront.viewer.bundle import read_static
from burstfront.viewer.job_view import JobView, start_titles
from burstfront.viewer.packet.drawing import Drawing, colour_districts
from burstfront.viewer.standalone import hash_source, policy, render

_STYLE = read_static("styles/packet.css")
POLICY = policy(_STYLE)
STYLE_SOURCE = hash_source(_STYLE)

_STARTS_COMPARED = 3
_COLUMNS_TO_A_PAGE = 9


@dataclass(frozen=True)
class Subject:
    """The plan of a packet. `name` is None for a plan of the frontier."""

    title: str
    name: str | None
    plan: Plan
    region_columns: Sequence[str]
    numbering: Numbering
    is_running: bool = False


def _compared_starts(request: SearchRequest, count: int) -> list[tuple[int, str]]:
    """The place and title of the starts that have a name, or else of the first."""
    titles = list(enumerate(start_titles(request, count)))
    names = {source.name or source.column for source in request.start}
    return [each for each in titles if each[1] in names][:_STARTS_COMPARED] or titles[:1]


def render_packet(view: JobView, results: JobResults, subject: Subject) -> str:
    drawn, graph, frontier = results.map, view.graph, results.document
    plan = numbered(
        in_order_of_members(subject.plan, view.request.members), drawn, subject.numbering
    )
    starts = _compared_starts(view.request, len(frontier.starts))
    earlier = {title: results.load_start(n) for n, title in starts if title != subject.name}
    regions = read_regions(graph, subject.region_columns[0]) if subject.region_columns else None
    repeat, shown = frontier.repeat, view.plan(plan, subject.region_columns)
    return render(
        "packet.html",
        style=_STYLE,
        subject=subject,
        frontier=frontier,
        earlier_plans=earlier,
        name=subject.name or _name_on(frontier, shown.id),
        shown=shown,
        tables=_even_batches([heading for heading, _ in shown.figures]),
        order=_label_order(plan),
        criteria=view.criteria,
        unnamed_regions=[
            name for name in view.region_columns if name not in subject.region_columns
        ],
        earlier={title: view.plan(other, ()) for title, other in earlier.items()},
        changes={
            title: find_changes(plan, other, graph.population) for title, other in earlier.items()
        },
        population=graph.population.sum(),
        units=len(graph.unit_ids),
        title_of=view.title_of,
        drawing=results.has_shapes and Drawing(drawn.outlines(), drawn.shapes(), plan, regions),
        colours=colour_districts(graph, plan),
        repeat=repeat,
        request=_write_request({**repeat.request, "stop": {"bursts": repeat.bursts}}),
        count=wording.write_count,
        percent=wording.write_percent,
    )


def _name_on(frontier: FrontierDocument, plan_id: str) -> str:
    """As the pages number it. A running search may just have dropped it."""
    ids = [plan.id for plan in frontier.plans]
    return f"Plan {ids.index(plan_id) + 1} of {len(ids):,}" if plan_id in ids else f"Plan {plan_id}"


def _even_batches(headings: Sequence[str]) -> list[Sequence[str]]:
    size = math.ceil(len(headings) / math.ceil(len(headings) / _COLUMNS_TO_A_PAGE))
    return [headings[first : first + size] for first in range(0, len(headings), size)]


def _label_order(plan: Plan) -> list[int]:
    """Text labels are in order as they come; numbers may have been dealt out anew."""
    indices = range(len(plan.labels))
    is_numbered = all(isinstance(label, int) for label in plan.labels)
    return sorted(indices, key=plan.labels.__getitem__) if is_numbered else list(indices)


def _write_request(request: Mapping[str, object]) -> str:
    """JSON with a line to each object of a list, and the short fields together."""
    write = partial(json.dumps, ensure_ascii=False)
    lists = {
        name: value
        for name, value in request.items()
        if isinstance(value, list) and value and isinstance(value[0], dict)
    }
    lines = [write({name: request[name] for name in request if name not in lists})[1:-1]]
    lines += [
        f'"{name}": [\n    ' + ",\n    ".join(map(write, lists[name])) + "]" for name in lists
    ]
    return "{" + ",\n ".join(lines) + "}"
