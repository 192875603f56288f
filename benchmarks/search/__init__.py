"""The quality and speed of the search."""

NAMES = (
    "quality",
    "speed",
    "methods",
    "moves",
    "paper",
    "splits",
    "opportunity",
    "criteria",
    "rules",
    "scaling",
    "large_map",
)
