"""Worked requests. The manual shows them, the form offers them, and tests run them."""

from copy import deepcopy
from typing import Any

from pydantic import BaseModel, Field

from burstfront.errors import InvalidRequest


class Preset(BaseModel):
    name: str
    title: str
    description: str
    request: dict[str, Any] = Field(description="A job request, without `map`.")
    columns: dict[str, str] = Field(
        description="The columns that the request names, each with what it must hold."
    )


_MEAN_COMPACTNESS = {"criterion": "polsby_popper", "aggregate": "mean"}
_WHOLE = {"criterion": "detached_pieces", "max": 0}
_HISPANIC = {"group": "HISPANIC_VAP", "total": "VAP"}

PRESETS = [
    Preset(
        name="congress",
        title="Congress to one person",
        description="The largest district has at most one person more than the smallest. That "
        "takes units as small as census blocks. The frontier trades county splits against "
        "compactness.",
        request={
            "districts": 8,
            "objectives": [
                {"criterion": "splits", "column": "COUNTY", "count": "pieces"},
                _MEAN_COMPACTNESS,
            ],
            "constraints": [{"criterion": "population_range", "unit": "people", "max": 1}, _WHOLE],
            "stop": {"seconds": 120},
        },
        columns={"COUNTY": "Each unit's county"},
    ),
    Preset(
        name="five_ratings",
        title="The five ratings of Dave's Redistricting",
        description="All five ratings at once, under that site's rules for Congress: the "
        "districts' populations lie within a range of 0.75%, and no district surrounds another. "
        "For a legislature the site allows 10%. A file from that site has these columns.",
        request={
            "districts": 7,
            "tolerance": 0.0075,
            "objectives": [
                {"criterion": "dra_proportionality", "votes": ["DEM", "REP"]},
                {"criterion": "dra_competitiveness", "votes": ["DEM", "REP"]},
                {
                    "criterion": "dra_minority",
                    "total": "VAP",
                    "black": "BVAP",
                    "others": ["HVAP", "AVAP", "NVAP", "PVAP"],
                    "coalition": "MVAP",
                },
                {"criterion": "dra_compactness"},
                {"criterion": "dra_splitting", "column": "COUNTY"},
            ],
            "constraints": [
                {"criterion": "population_range", "max": 0.0075},
                {"criterion": "enclosed_districts", "max": 0},
                _WHOLE,
            ],
            "stop": {"seconds": 120},
        },
        columns={
            "DEM": "The first party's votes",
            "REP": "The second party's votes",
            "VAP": "All adults",
            "BVAP": "Black adults",
            "HVAP": "Hispanic adults",
            "AVAP": "Asian adults",
            "NVAP": "Native adults",
            "PVAP": "Pacific adults",
            "MVAP": "The adults of all minorities",
            "COUNTY": "Each unit's county",
        },
    ),
    Preset(
        name="legislature",
        title="A legislature with whole counties",
        description="The largest district less the smallest is at most 10% of the "
        "ideal. `tolerance` is as wide, so a plan may lie more to one side than the other. The "
        "search avoids the splits that the counties' populations do not force. Split cities are "
        "only measured.",
        request={
            "districts": 50,
            "tolerance": 0.1,
            "objectives": [
                {"criterion": "splits", "column": "COUNTY", "count": "excess"},
                _MEAN_COMPACTNESS,
            ],
            "constraints": [{"criterion": "population_range", "max": 0.1}, _WHOLE],
            "measures": [
                {"criterion": "splits", "column": "CITY", "populated": True, "name": "cities"}
            ],
            "stop": {"seconds": 60},
        },
        columns={"COUNTY": "Each unit's county", "CITY": "Each unit's city, or blank"},
    ),
    Preset(
        name="nested_house",
        title="A house nested in a senate",
        description="Each of 50 senate districts gets two house districts, numbered in the "
        "senate's order. Draw the senate at a smaller tolerance, which leaves room to divide it, "
        'and upload it as a plan. To build a senate on a house, use `"keep_together": "HOUSE"`.',
        request={
            "districts": 100,
            "tolerance": 0.05,
            "within": "SENATE",
            "objectives": [{"criterion": "population_deviation"}, _MEAN_COMPACTNESS],
            "constraints": [_WHOLE],
            "stop": {"seconds": 60},
        },
        columns={"SENATE": "Each unit's senate district"},
    ),
    Preset(
        name="council",
        title="A council with minority wards and least change",
        description="The search starts from today's wards, and keeps as many people in their ward "
        "as it can for each degree of compactness. In at least six wards, more than half of the "
        "adults are Hispanic. The measure shows how safe the sixth of them is.",
        request={
            "districts": 15,
            "tolerance": 0.05,
            "start": [{"column": "WARD"}],
            "objectives": [
                {"criterion": "core_retention", "column": "WARD"},
                {"criterion": "polsby_popper"},
            ],
            "constraints": [
                {"criterion": "opportunity_districts", **_HISPANIC, "strict": True, "min": 6},
                _WHOLE,
            ],
            "measures": [{"criterion": "group_share", **_HISPANIC, "rank": 6}],
            "stop": {"seconds": 60},
        },
        columns={
            "WARD": "Each unit's ward today",
            "HISPANIC_VAP": "The group's adults",
            "VAP": "All adults",
        },
    ),
    Preset(
        name="several_members",
        title="Districts with several members",
        description="Nine districts elect 18 members, and each has people in proportion to its "
        "members. The first party's share of those 18 seats should be near its share of the "
        "votes, on average over two elections.",
        request={
            "districts": 9,
            "members": [1, 1, 1, 2, 2, 2, 3, 3, 3],
            "tolerance": 0.05,
            "objectives": [
                {
                    "criterion": "proportionality",
                    "votes": [["DEM_2020", "REP_2020"], ["DEM_2024", "REP_2024"]],
                },
                _MEAN_COMPACTNESS,
            ],
            "constraints": [_WHOLE],
            "stop": {"seconds": 60},
        },
        columns={
            "DEM_2020": "The first party's votes in one election",
            "REP_2020": "The second party's votes in that election",
            "DEM_2024": "The first party's votes in another election",
            "REP_2024": "The second party's votes in that other election",
        },
    ),
]


def preset_request(name: str | None, *, for_scoring: bool = False) -> dict[str, Any]:
    """What a preset adds to a request. The number of districts is always the user's to give."""
    found = {each.name: each.request for each in PRESETS}
    if name is None:
        return {}
    if name not in found:
        raise InvalidRequest.at("/preset", f"`preset` is one of {', '.join(found)}, not {name!r}.")
    kept = (
        ("objectives", "members", "tolerance")
        if for_scoring
        else found[name].keys() - {"districts"}
    )
    return {field: deepcopy(value) for field, value in found[name].items() if field in kept}
