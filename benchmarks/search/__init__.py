"""The quality and speed of the search."""

NAMES = (
    "crowd",
    "limits",
    "prices",
    "records",
    "quality",
    "ends",
    "large_map",
    "speed",
    "methods",
    "moves",
    "paper",
    "splits",
    "opportunity",
    "improve",
    "criteria",
    "communities",
    "rules",
    "scaling",
    "release",
)
