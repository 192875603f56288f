"""A checkpoint's tuning: what a search has learnt, and its exact place.

It is a NumPy archive with nothing pickled. Only the version of the search that wrote it reads it.
Any other drops it and goes on from the record, so nothing here is a format to keep.
"""

import io
import json
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import TypeAdapter

from burstfront.search.checkpoint import SEARCH_VERSION, Checkpoint
from burstfront.search.methods.hybrid import Experience
from burstfront.search.methods.search import Search

Arrays = Mapping[str, NDArray[Any]]


def dump_tuning(search: Search, numbers: Mapping[str, Any], arrays: Arrays) -> bytes:
    """`numbers` and `arrays` are the caller's own."""
    kept_numbers, kept_arrays = search.memory.dump()
    document = {"kept": kept_numbers, "experience": search.hybrid.experience, **numbers}
    stream = io.BytesIO()
    np.savez_compressed(
        stream,
        allow_pickle=False,
        search_version=np.array(SEARCH_VERSION),
        numbers=np.frombuffer(json.dumps(document, default=vars).encode(), np.uint8),
        **kept_arrays,
        **arrays,
    )
    return stream.getvalue()


def load_tuning(search: Search, saved: Checkpoint) -> tuple[dict[str, Any], Arrays] | None:
    """Fill a new search, and return all that was saved. None if another version saved it."""
    if saved.format_version == 1:
        return None
    with np.load(io.BytesIO(saved.state), allow_pickle=False) as archive:
        if archive["search_version"] != SEARCH_VERSION:
            return None
        arrays = dict(archive)
    numbers = json.loads(arrays["numbers"].tobytes())
    search.memory.load(numbers["kept"], arrays)
    search.hybrid.experience = _EXPERIENCE.validate_python(numbers["experience"])
    return numbers, arrays


_EXPERIENCE = TypeAdapter(Experience)
