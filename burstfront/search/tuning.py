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

from burstfront.search.checkpoint import SEARCH_VERSION, Checkpoint
from burstfront.search.methods.hybrid import Experience
from burstfront.search.methods.search import Search
from burstfront.search.runtime.struct import Struct

Arrays = Mapping[str, NDArray[Any]]


def dump_tuning(search: Search, numbers: Mapping[str, Any], arrays: Arrays) -> bytes:
    """`numbers` and `arrays` are the caller's own. The archive's assignments are in the record."""
    fields = {
        name: {field: getattr(struct, field) for field in struct.defaults}
        for name, struct in _structs(search).items()
    }
    fields["chain"]["burst_size"] = search.chain.burst_size
    document = {"fields": fields, "experience": vars(search.hybrid.experience), **numbers}
    stream = io.BytesIO()
    np.savez_compressed(
        stream,
        allow_pickle=False,
        search_version=np.array(SEARCH_VERSION),
        numbers=np.frombuffer(json.dumps(document).encode(), np.uint8),
        **_arrays(search),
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
    for name, struct in _structs(search).items():
        for field, value in numbers["fields"][name].items():
            setattr(struct, field, value)
    for name, array in _arrays(search).items():
        array[...] = arrays[name]
    search.hybrid.restore(Experience(**numbers["experience"]))
    return numbers, arrays


def _structs(search: Search) -> dict[str, Struct]:
    """Of these, the numbers that have a default are saved. The others are fixed when built."""
    evaluator = search.evaluator
    return {
        "plan": search.plan,
        "random": evaluator.random,
        "evaluator": evaluator,
        "nearest": evaluator.nearest,
        "archive": evaluator.archive,
        "chain": search.chain,
        "bursts": search.bursts,
    }


def _arrays(search: Search) -> dict[str, NDArray[Any]]:
    archive = search.evaluator.archive
    by_entry = ("costs", "steps", "scaled", "serial", "tries", "credit", "deviation")
    needs_nearest = search.evaluator.balancing or archive.count == 0
    return {
        "district": search.assignment,
        "nearest": search.evaluator.nearest.assignment[: None if needs_nearest else 0],
        "span": archive.span,
        **{name: getattr(archive, name)[..., : archive.count] for name in by_entry},
    }
