"""A search's state as bytes: a NumPy archive of named arrays, with nothing pickled.

Of a struct's numbers, those with a default are saved; the others are fixed when it is built.
The names are those of the kernels' fields. To rename or reinterpret one is to change the format.
"""

import io
import json
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from burstfront.search.methods.rounds import Search
from burstfront.search.runtime.struct import Struct

Arrays = Mapping[str, NDArray[Any]]


def dump_state(search: Search, numbers: Mapping[str, Any], arrays: Arrays) -> bytes:
    """`numbers` and `arrays` are the caller's own. The archive's assignments are left out."""
    numbers = dict(numbers) | {
        f"{name}.{field}": getattr(struct, field)
        for name, struct in _structs(search)
        for field in struct.defaults
    }
    text = np.frombuffer(json.dumps(numbers).encode(), np.uint8)
    dials = np.concatenate(_dial_arrays(search))
    stream = io.BytesIO()
    np.savez_compressed(
        stream, allow_pickle=False, numbers=text, dials=dials, **_arrays(search), **arrays
    )
    return stream.getvalue()


def load_state(search: Search, state: bytes) -> tuple[dict[str, Any], Arrays]:
    """Fill a newly built search. Returns all that was saved, the caller's own included."""
    with np.load(io.BytesIO(state), allow_pickle=False) as archive:
        saved = dict(archive)
    numbers = json.loads(saved["numbers"].tobytes())
    for name, struct in _structs(search):
        for field in struct.defaults:
            setattr(struct, field, numbers[f"{name}.{field}"])
    for name, array in _arrays(search).items():
        array[...] = saved[name]
    dials = _dial_arrays(search)
    ends = np.cumsum([len(array) for array in dials])
    for array, values in zip(dials, np.split(saved["dials"], ends[:-1]), strict=True):
        array[:] = values
    return numbers, saved


def _structs(search: Search) -> Iterator[tuple[str, Struct]]:
    hybrid, evaluator = search.hybrid, search.evaluator
    yield from {
        "search": search,
        "plan": search.plan,
        "random": evaluator.random,
        "evaluator": evaluator,
        "nearest": evaluator.nearest,
        "archive": evaluator.archive,
        "chain": search.chain,
        "recombiner": search.chain.recombiner,
        "hybrid": hybrid,
        "annealer": hybrid.annealer,
        "balancer": hybrid.balancer,
        "targeter": hybrid.targeter,
    }.items()
    yield from ((f"guide{index}", guide) for index, guide in enumerate(hybrid.annealer.guides))
    yield from (
        (f"dial{index}", dial) for index, dial in enumerate([hybrid.move_dial, *hybrid.dials])
    )


def _arrays(search: Search) -> dict[str, NDArray[Any]]:
    archive, hybrid = search.evaluator.archive, search.hybrid
    by_entry = ("costs", "scaled", "serial", "tries", "credit", "deviation")
    return {
        "district": search.plan.district,
        "locked": search.plan.locked,
        "nearest": search.evaluator.nearest.assignment,
        "shifts": hybrid.annealer.shifts,
        "abandoned": hybrid.balancer.abandoned,
        **{name: getattr(hybrid, name) for name in ("attempts", "effort", "gains")},
        **{name: getattr(archive, name)[..., : archive.count] for name in by_entry},
    }


def _dial_arrays(search: Search) -> list[NDArray[Any]]:
    dials = [search.hybrid.move_dial, *search.hybrid.dials]
    return [array for dial in dials for array in (dial.reward, dial.work)]
