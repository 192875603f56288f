"""Numbers and criteria as people read them, for the pages and the packet alike."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any, Literal

from burstfront.spec.catalogue import CriterionInfo, catalogue, describe_criterion
from burstfront.spec.criterion import Criterion, Goal, Holds
from burstfront.spec.presets import PRESETS
from burstfront.spec.request import SearchRequest
from burstfront.spec.score_units import SHARE_OPTIONS, SHARE_SCORES, unit_of

Role = Literal["objective", "constraint", "measure"]

_PROPER_NAMES = ("polsby_popper", "reock")
_AGGREGATES = {
    "min": "A plan scores as its lowest district does.",
    "max": "A plan scores as its highest district does.",
    "mean": "A plan's score is the mean over its districts.",
    "sum": "A plan's score is the sum over its districts.",
    "std": "A plan's score is the standard deviation over its districts.",
}
_NO_COLUMNS = (Holds.FORMULA, Holds.COMMUNITIES)
_GOALS = {"min": "Lower is better.", "max": "Higher is better."}


def write_count(value: float) -> str:
    return f"{math.floor(value + 0.5):,}"


def write_number(value: float, digits: int = 4) -> str:
    """To so many significant digits, as `format.js` writes it."""
    size = abs(value)
    if not math.isfinite(value) or size >= 1e15 or 0 < size < 1e-9:
        return f"{value:.{digits - 1}e}"
    if value == int(value) or size >= 10 ** (digits - 1):
        return write_count(value)
    return f"{value:.{digits - 1 - math.floor(math.log10(size))}f}"


def write_percent(share: float) -> str:
    return f"{write_number(100 * share, 3 if abs(share) < 0.1 else 4)}%"


def write_chosen(value: float, is_share: bool = False) -> str:
    """A value that someone chose, such as a limit, without trailing zeros."""
    return f"{Decimal(f'{100 * value if is_share else value:.10g}'):,f}{'%' * is_share}"


def write_share(parts: Iterable[str], relation: str, other: str) -> str:
    """From columns' titles. The words that a part and the `other` end on are said once."""

    def shortened(part: str) -> str:
        # What stands in brackets is kept or dropped as a whole.
        words, ending = (re.findall(r"\(.*?\)|\S+", each) for each in (part, other))
        while len(words) > 1 and ending and words[-1] == ending.pop():
            words.pop()
        return " ".join(words)

    return f"{' + '.join(map(shortened, parts))} share {relation} {other}"


def sign(value: float) -> str:
    return "+" if value > 0 else "\N{MINUS SIGN}" if value < 0 else ""


@dataclass(frozen=True)
class Description:
    """One criterion of a job. Backticks mark code.

    `phrase` is its title within a sentence, and `district_title` that of one district's figure.
    """

    role: Role
    name: str
    title: str
    phrase: str
    district_title: str
    definition: str
    options: str
    goal: Goal | None
    limit: str
    is_share: bool
    is_count: bool
    logarithmic: bool

    def write(self, value: float) -> str:
        return write_percent(value) if self.is_share else write_number(value)

    def write_bound(self, bound: float) -> str:
        """Rounded the other way, it would claim more than is proven. As `measure.js` writes it."""
        if self.is_share or bound != int(bound):
            safe = Context(3, ROUND_FLOOR if self.goal == "min" else ROUND_CEILING)
            bound = float(safe.create_decimal(repr(bound)))
        return write_chosen(bound, self.is_share)


def describe_all(
    roles: Mapping[Role, Sequence[Criterion]], title_of: Callable[[str], str]
) -> list[Description]:
    """Criteria that would have the same title are told apart by the options that differ."""
    criteria = [each for role in roles for each in roles[role]]
    described = [_describe(each, role) for role in roles for each in roles[role]]

    def told_apart(criterion: Criterion, words: Description) -> Description:
        namesakes = [
            other.definition()
            for other, theirs in zip(criteria, described, strict=True)
            if (theirs.title, other.criterion) == (words.title, criterion.criterion)
        ]
        columns = {use.path[0] for use in criterion.columns() if use.holds not in _NO_COLUMNS}
        differences = {
            name: _write_difference(name, _titled(value, title_of) if name in columns else value)
            for name, value in criterion.definition().items()
            if value is not None and value is not False
            if any(other.get(name) != value for other in namesakes)
        }

        def suffix(*left_out: str) -> str:
            listed = ", ".join(text for name, text in differences.items() if name not in left_out)
            return listed and f" ({listed})"

        return replace(
            words,
            title=words.title + suffix(),
            phrase=words.phrase + suffix(),
            district_title=words.title + suffix("aggregate", "rank"),
        )

    return list(map(told_apart, criteria, described))


def _titled(columns: Any, title_of: Callable[[str], str]) -> Any:
    if isinstance(columns, str):
        return title_of(columns)
    return [_titled(each, title_of) for each in columns]


def _write_difference(name: str, value: Any) -> str:
    if value is True:
        return name.replace("_", " ")
    if isinstance(value, int | float):
        return f"{name.replace('_', ' ')} {write_chosen(value, name in SHARE_OPTIONS)}"
    return _write_value(value)


def _describe(criterion: Criterion, role: Role) -> Description:
    entry = describe_criterion(criterion.criterion, type(criterion))
    options = criterion.model_dump(mode="json", include={each.name for each in entry.options})
    is_share = unit_of(criterion) == "share"
    aggregate = None if options.get("rank") else _AGGREGATES.get(options.get("aggregate", ""))
    if aggregate:
        del options["aggregate"]
    bounds = {"at least": criterion.min, "at most": criterion.max}
    limit = " and ".join(
        f"{words} {write_chosen(bound, is_share)}"
        for words, bound in bounds.items()
        if bound is not None
    )
    step = write_chosen(criterion.resolution or 0, is_share)
    rounding = f"Scores in the same step of {step} count as equal." if criterion.resolution else ""
    verdict = {
        "objective": _GOALS.get(criterion.goal or ""),
        "constraint": f"It must be {limit}.",
        "measure": "It is reported, and did not steer the search.",
    }[role]
    title = phrase = criterion.name
    if criterion.name == entry.name:
        title = f"{entry.title} in people" if "people" in options.values() else entry.title
        phrase = title if entry.name in _PROPER_NAMES else title[0].lower() + title[1:]
    return Description(
        role=role,
        name=criterion.name,
        title=title,
        phrase=phrase,
        district_title=title,
        definition=" ".join(filter(None, [entry.definition, aggregate, verdict, rounding])),
        options=_write_options(options),
        goal=criterion.goal if role == "objective" else None,
        limit=limit,
        is_share=is_share,
        is_count=criterion.is_count(),
        logarithmic=entry.logarithmic,
    )


def form_catalogue() -> dict[str, Any]:
    """The criteria, marked where the form takes per cent for a fraction, and the presets.

    With them come the request's defaults, which the form need not show.
    """
    plainest = SearchRequest.model_validate({"districts": 2})
    return {
        "criteria": [_for_form(entry) for entry in catalogue().items],
        "defaults": plainest.model_dump(mode="json", exclude={"seed"}),
        # As pairs, since the page's JSON sorts an object's keys.
        "presets": [each.model_dump() | {"columns": [*each.columns.items()]} for each in PRESETS],
    }


def _for_form(entry: CriterionInfo) -> dict[str, Any]:
    document = entry.model_dump(mode="json")
    document["is_share"] = entry.name in SHARE_SCORES
    document["options"] = [each for each in document["options"] if each["type"] != "plan_source"]
    for option in document["options"]:
        option["is_share"] = option["name"] in SHARE_OPTIONS
        if option["is_share"]:
            words = option["description"].replace(", as a fraction", "")
            option["description"] = re.sub(
                r"\b0\.\d+", lambda found: write_chosen(float(found[0]), True), words
            )
    return document


def _write_options(options: dict[str, Any]) -> str:
    return "; ".join(
        f"{name}: {write_chosen(value, True) if name in SHARE_OPTIONS else _write_value(value)}"
        for name, value in options.items()
        if value is not None and value is not False
    )


def _write_value(value: Any) -> str:
    if isinstance(value, list):
        return ("; " if isinstance(value[0], list) else ", ").join(map(_write_value, value))
    if not isinstance(value, dict):
        return "yes" if value is True else str(value)
    if "packed" in value:
        return "the job's own copy"
    term = dict(value)
    start = f"{term.pop('weight'):g} \N{MULTIPLICATION SIGN} {term.pop('criterion')}"
    return f"{start} ({options})" if (options := _write_options(term)) else start
