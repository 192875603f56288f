"""Documents as a person reads them, in a terminal or a notebook."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from html import escape
from typing import Any

PLANS_SHOWN = 30
_DIGITS = 5


def harmless(text: str) -> str:
    """Names come from files and other users, and must not steer the terminal."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def _cell(value: object) -> str:
    if isinstance(value, list):
        return ",".join(map(_cell, value))
    if isinstance(value, dict) and "name" in value:
        return _cell(value["name"])
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.{_DIGITS}g}" if abs(value) < 10_000 else f"{value:,.0f}"
    if isinstance(value, int):
        return f"{value:,}"
    return "-" if value is None else harmless(str(value))


def table(rows: Iterable[Iterable[object]]) -> str:
    cells = [[_cell(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def frontier_text(frontier: Mapping[str, Any], limit: int | None = None) -> str:
    rows, remarks = _frontier_summary(frontier, limit)
    return "\n".join([table(rows), *map(harmless, remarks)])


def frontier_html(frontier: Mapping[str, Any], notes: Iterable[str]) -> str:
    (header, *rows), remarks = _frontier_summary(frontier, PLANS_SHOWN)

    def line(tag: str, row: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(_cell(value))}</{tag}>" for value in row) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    below = "".join(f"<p>{escape(remark)}</p>" for remark in (*remarks, *notes))
    return f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>{below}"


def score_text(scored: Mapping[str, Any], titles: Mapping[str, str]) -> str:
    """The plan's scores, and then each district's figures.

    `titles` are for the criteria whose figure for a district is of another kind than their score.
    """
    fields = ("district", "population", "deviation", "units", "contiguous", "pieces")
    districts = scored["districts"]
    rows = [[*map(each.get, fields), *each["scores"].values()] for each in districts]
    always = ("contiguous", "detached_pieces", "enclosed_districts")
    scores = table(
        (scored["scores"] | {n: scored.get(n) for n in always if n not in scored["scores"]}).items()
    )
    header = [*fields, *(titles.get(name, name) for name in districts[0]["scores"])]
    return f"{scores}\n\n{table([header, *rows])}"


def _frontier_summary(
    frontier: Mapping[str, Any], limit: int | None
) -> tuple[list[list[Any]], list[str]]:
    """A table of the plans and their scores, and remarks on it."""
    names = [objective["name"] for objective in frontier["objectives"]]
    plans, starts = frontier["plans"], frontier["starts"]
    measures = [measure["name"] for measure in frontier.get("measures", ())]

    def values(plan: Mapping[str, Any]) -> list[Any]:
        return [*map(plan["scores"].get, names), *map(plan.get("measures", {}).get, measures)]

    rows = [[plan["id"], *values(plan)] for plan in plans[:limit]]
    remarks = [f"... and {len(plans) - len(rows):,} more."] if len(rows) < len(plans) else []
    if len(starts) == 1:
        rows.append(["(start)", *values(starts[0])])
        rivals = len(starts[0]["dominated_by"])
        remarks.append(f"Plans that dominate the start: {rivals:,} of {len(plans):,}.")
    remarks += [_proven(each) for each in frontier["objectives"] if each.get("bound") is not None]
    if frontier["thinned"]:
        remarks.append("The frontier was thinned. Raise max_plans to keep more of it.")
    return [["plan", *names, *measures], *rows], remarks


def _proven(objective: Mapping[str, Any]) -> str:
    best = f"Best {objective['name']}: {_cell(objective['best'])}"
    if objective["optimal"]:
        return f"{best}, which is proven optimal."
    side, rounding = (
        ("below", ROUND_FLOOR) if objective["goal"] == "min" else ("above", ROUND_CEILING)
    )
    bound = objective["bound"]
    if isinstance(bound, float):  # Rounded the other way, it would claim more than is proven.
        bound = float(Context(_DIGITS, rounding).create_decimal(repr(bound)))
    return f"{best}. No valid plan is {side} {_cell(bound)}."
