"""Values as analysts hold them, turned into JSON data."""

import sys
from typing import Any

_CRITERIA = ("objectives", "constraints", "measures", "function")


def plain(value: Any) -> Any:
    """From values that may be numpy's or pandas', such as a column of districts."""
    if hasattr(value, "items"):
        return {key_of(key): plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if hasattr(value, "tolist"):
        return value.tolist()
    pandas = sys.modules.get("pandas")
    return None if pandas and (value is pandas.NA or value is pandas.NaT) else value


def for_service(value: Any) -> Any:
    """Like `plain`. A function becomes a mark that the service refuses, with the way out."""
    value = plain(value)
    if isinstance(value, dict):
        return {key: for_service(each) if key in _CRITERIA else each for key, each in value.items()}
    if isinstance(value, list):
        return [for_service(each) for each in value]
    return {"function": None} if callable(value) else value


def key_of(key: Any) -> Any:
    return tuple(map(key_of, key)) if isinstance(key, tuple) else plain(key)
