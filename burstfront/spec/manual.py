"""Write the catalogue into the manual: `python -m burstfront.spec.manual docs/criteria.md`."""

import json
import sys
from pathlib import Path

from burstfront.spec.catalogue import CriterionInfo, OptionInfo, catalogue

MARKER = "<!-- The rest is written by: python -m burstfront.spec.manual docs/criteria.md -->"

_NEEDS = {"measures": "areas and lengths", "shapes": "shapes", None: ""}
_VALUES = {
    "boolean": "`true`, `false`",
    "number_column": "a column of numbers",
    "count_column": "a column of counts",
    "region_column": "a column",
    "plan_column": "a column or uploaded plan",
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
    parts = [MARKER, "## Catalogue", "\n".join(overview), *map(_section, criteria)]
    return page[: page.index(MARKER)] + "\n\n".join(parts) + "\n"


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
    path = Path(sys.argv[1])
    path.write_text(with_catalogue(path.read_text(encoding="utf-8")), encoding="utf-8")
