"""Write the catalogue and the presets into the manual: `python -m burstfront.spec.manual docs`."""

import json
import sys
import textwrap
from pathlib import Path
from typing import Any

from burstfront.spec.catalogue import CriterionInfo, OptionInfo, catalogue
from burstfront.spec.presets import PRESETS

MARKER = "<!-- The rest is written by: python -m burstfront.spec.manual docs -->"

_WIDTH = 100
_NEEDS = {"measures": "areas and lengths", "shapes": "shapes", None: ""}
_VALUES = {
    "boolean": "`true`, `false`",
    "number_column": "a column of numbers",
    "count_column": "a column of counts",
    "region_column": "a column",
    "plan_column": "a column or uploaded plan",
    "community_layer": "a [layer of communities](layers.md#communities)",
    "plan_source": "a [plan source](plans.md#plan-sources)",
    "vote_columns": "a pair of columns",
    "formula": "a [formula](#writing-a-formula)",
    "terms": "a list of criteria",
    "integer": "1 to the number of districts",
}


def with_catalogue(page: str) -> str:
    """`page` with everything after its marker written anew."""
    criteria = catalogue().items
    overview = [
        "| Criterion | Measures | Default goal | The map needs |",
        "| --- | --- | --- | --- |",
        *(
            f"| [`{each.name}`](#{each.name}) | {each.title} | {each.goal or 'none: give one'} "
            f"| {_NEEDS[each.needs]} |"
            for each in criteria
        ),
    ]
    return _after_marker(page, ["## Catalogue", "\n".join(overview), *map(_section, criteria)])


def with_presets(page: str) -> str:
    parts = []
    for preset in PRESETS:
        columns = [f"| `{name}` | {meaning} |" for name, meaning in preset.columns.items()]
        parts += [
            f"### {preset.title}",
            textwrap.fill(preset.description, _WIDTH),
            f"The preset's name is `{preset.name}`.",
            f"```json\n{_as_json(preset.request)}\n```",
            "\n".join(["| Column | Holds |", "| --- | --- |", *columns]),
        ]
    return _after_marker(page, parts)


PAGES = {"criteria.md": with_catalogue, "requests.md": with_presets}


def _after_marker(page: str, parts: list[str]) -> str:
    return page[: page.index(MARKER)] + "\n\n".join([MARKER, *parts]) + "\n"


def _as_json(request: dict[str, Any]) -> str:
    """A line for each field, and one for each criterion."""

    def value_of(name: str) -> str:
        if name not in ("objectives", "constraints", "measures"):
            return json.dumps(request[name])
        return "[\n" + ",\n".join(f"    {json.dumps(each)}" for each in request[name]) + "\n  ]"

    return "{\n" + ",\n".join(f'  "{name}": {value_of(name)}' for name in request) + "\n}"


def _section(criterion: CriterionInfo) -> str:
    lines = [f"### {criterion.name}", "", criterion.definition]
    if criterion.options:
        lines += ["", "| Option | Value | Default | Meaning |", "| --- | --- | --- | --- |"]
        lines += map(_row, criterion.options)
    return "\n".join(lines)


def _row(option: OptionInfo) -> str:
    if option.choices:
        value = ", ".join(f"`{choice}`" for choice in option.choices)
    else:
        value = _VALUES.get(option.type) or f"{option.minimum:g} to {option.maximum:g}"
    value += ", or a list of those" * option.several
    default = "" if option.default is None else f"`{json.dumps(option.default)}`"
    default = "required" if option.required else default
    return f"| `{option.name}` | {value} | {default} | {option.description} |"


if __name__ == "__main__":
    for name, write in PAGES.items():
        path = Path(sys.argv[1], name)
        path.write_text(write(path.read_text(encoding="utf-8")), encoding="utf-8")
