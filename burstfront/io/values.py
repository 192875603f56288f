"""Values as analysts hold them, turned into JSON data."""

import sys
from typing import Any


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


def key_of(key: Any) -> Any:
    return tuple(map(key_of, key)) if isinstance(key, tuple) else plain(key)
