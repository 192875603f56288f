"""The contract's examples, by the name of their model. Ids and found plans are illustrations."""

from typing import Any

from burstfront.version import __version__

_MAP, _JOB, _PLAN = "5f0c2a9be1d34c7a80b6f213", "c81d4e07a95b42f6b3e0d178", "9b1e64c0d27f5a83e4c1"
_TIME = "2026-01-15T09:30:00Z"
_CHECKSUM = "3a7bd3e2360a3d29" * 4
_LINK = "https://burstfront.example/shared/TOKEN"
_ENACTED = {"population_deviation": 0.000066, "polsby_popper": 0.2753}
_FOUND = {"population_deviation": 0.000021, "polsby_popper": 0.2912}
_OBJECTIVES = [{"criterion": "population_deviation"}, {"criterion": "polsby_popper"}]
_REQUEST = {
    "map": _MAP,
    "districts": 4,
    "tolerance": 0.01,
    "objectives": _OBJECTIVES,
    "start": [{"column": "CD2021"}],
    "seed": 1,
    "stop": {"bursts": 10_000},
}
_TITLE = {"name": "Congress, second hearing", "metadata": {"case": "2026-14"}}
_SUMMARY = {
    "starts": [{"scores": _ENACTED, "dominated_by": [_PLAN], "beaten_by": [_PLAN]}],
    "thinned": False,
    "agreement": None,
    "repeat": {
        "request": _REQUEST,
        "bursts": [10_000],
        "map_checksum": _CHECKSUM,
        "version": __version__,
        "exact": True,
    },
}
_DISTRICT = {
    "district": 1,
    "population": 797_584,
    "deviation": -0.00001,
    "units": 20,
    "contiguous": True,
    "pieces": 1,
    "enclosed": False,
    "area": 2.85e10,
    "perimeter": 1.1e6,
    "scores": {"polsby_popper": 0.296},
}
_WHOLE = {"contiguous": True, "detached_pieces": 0, "enclosed_districts": 0}

EXAMPLES: dict[str, Any] = {
    "Problem": {
        "type": "about:blank",
        "title": "Unprocessable Entity",
        "status": 422,
        "detail": "/districts: This field is required. Add it.",
        "errors": [{"pointer": "/districts", "detail": "This field is required. Add it."}],
    },
    "Map": {
        "id": _MAP,
        "name": "iowa.zip",
        "status": "ready",
        "visibility": "private",
        "units": 99,
        "edges": 222,
        "population": 3_190_369,
        "columns": ["GEOID", "NAME", "POP20", "CD2021"],
        "numeric_columns": ["GEOID", "POP20", "CD2021"],
        "titles": {"CD2021": "Districts of 2021"},
        "layers": [],
        "has_shapes": True,
        "links": [],
        "revision": 1,
        "checksum": _CHECKSUM,
        "warnings": [],
        "error": None,
        "created_at": _TIME,
    },
    "NewColumn": {"name": "COUNTY", "id_prefix": 5, "title": "County"},
    "EdgeChanges": {"add": [["19001", "19009"]], "remove": []},
    "JobSubmission": {**_REQUEST, **_TITLE},
    "Job": {
        "id": _JOB,
        **_TITLE,
        "status": "succeeded",
        "map": _MAP,
        "map_name": "iowa.zip",
        "parent": None,
        "has_shapes": True,
        "request": _REQUEST,
        "progress": {"fraction": 1.0, "bursts": 10_000, "steps": 100_000, "cpu_seconds": 2.1},
        "frontier_size": 1,
        "stop_reason": "bursts",
        **_SUMMARY,
        "warnings": [],
        "error": None,
        **dict.fromkeys(("created_at", "started_at", "finished_at"), _TIME),
    },
    "FrontierDocument": {
        "objectives": [
            {"name": name, "goal": goal, "best": best, "bound": None, "optimal": False}
            for (name, best), goal in zip(_FOUND.items(), ("min", "max"), strict=True)
        ],
        "plans": [{"id": _PLAN, "scores": _FOUND}],
        **_SUMMARY,
    },
    "PlanDocument": {
        "id": _PLAN,
        "scores": _FOUND,
        "districts": [_DISTRICT],
        **_WHOLE,
        "assignment": {"19001": 3, "19003": 3, "19005": 2},
    },
    "ScoreRequest": {"plan": {"column": "CD2021"}, "objectives": _OBJECTIVES},
    "ScoreDocument": {"scores": _ENACTED, "districts": [_DISTRICT], **_WHOLE},
    "Share": {
        "id": "7e2b90d4c6a1f3058d9c4b62",
        "url": _LINK,
        "geojson_url": f"{_LINK}/frontier.geojson",
        "columns": ["NAME"],
        "expires_at": None,
        "created_at": _TIME,
    },
    "PlanRequest": {"map": _MAP, "name": "Enacted", "source": {"column": "CD2021"}, "locked": [1]},
    "ComparisonRequest": {"plans": [{"column": "CD2021"}]},
    "FollowUpSubmission": {
        "trade": ["polsby_popper", "population_deviation"],
        "limits": {"population_deviation": 0.001},
        "stop": {"bursts": 1_000},
    },
    "UserRequest": {"name": "commission"},
    "UserChanges": {"quotas": {"waiting_jobs": 10}},
    "KeyRequest": {"name": "website", "scopes": ["read"], "expires_in": 86_400},
    "WebhookRequest": {"url": "https://platform.example/events", "events": ["job.succeeded"]},
}
