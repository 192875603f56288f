import json
import re
from pathlib import Path

import pytest

from burstfront.spec.catalogue import catalogue
from burstfront.spec.manual import PAGES
from burstfront.spec.request import SearchRequest, parse

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "criteria.md").read_text(encoding="utf-8")
FORM_VALUES = {
    "vote_columns": ["A", "B"],
    "terms": [{"criterion": "cut_edges", "weight": 1}],
    "choice": "sum",
}


@pytest.mark.parametrize("name", PAGES)
def test_the_manual_is_up_to_date(name):
    page = (DOCS / name).read_text(encoding="utf-8")
    assert PAGES[name](page) == page, "run: python -m burstfront.spec.manual docs"


def test_the_manuals_examples_are_valid():
    request, *objectives = map(json.loads, re.findall(r"```json\n(.*?)```", PAGE, re.DOTALL))
    assert len(parse(SearchRequest, request).objectives) == 3
    parsed = parse(SearchRequest, {"districts": 2, "objectives": objectives})
    assert [each.name for each in parsed.objectives] == ["coalition", "weighted_sum"]


@pytest.mark.parametrize("entry", catalogue().items, ids=lambda entry: entry.name)
def test_a_form_built_from_the_catalogue_makes_a_valid_request(entry):
    required = {
        option.name: FORM_VALUES.get(option.type, "A")
        for option in entry.options
        if option.required
    }
    objective = {"criterion": entry.name, **required} | ({} if entry.goal else {"goal": "min"})
    request = parse(SearchRequest, {"districts": 2, "objectives": [objective]})
    defaults = {option.name: option.default for option in entry.options if not option.required}
    defaults.pop("plan", None)  # It stands in for `column`.
    resolved = request.model_dump()["objectives"][0]
    assert resolved.items() >= (defaults | {"goal": entry.goal or "min"}).items()
    assert parse(SearchRequest, request.model_dump(mode="json")) == request
