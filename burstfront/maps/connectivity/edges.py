"""Edge lists as arrays of index pairs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

Pairs = NDArray[np.int32]


def pair_keys(pairs: NDArray[Any]) -> NDArray[np.int64]:
    """One number per unordered pair, which sorts as a graph's edges do."""
    first, second = pairs.astype(np.int64).reshape(-1, 2).T
    return np.minimum(first, second) << 32 | np.maximum(first, second)


def merge_pairs(pairs: NDArray[Any], lengths: NDArray[Any]) -> tuple[Pairs, NDArray[np.float64]]:
    """Each pair of different indices once, lower first and sorted, with its lengths summed."""
    different = pairs[:, 0] != pairs[:, 1]
    keys, group = np.unique(pair_keys(pairs[different]), return_inverse=True)
    merged = np.column_stack([keys >> 32, keys & 0xFFFFFFFF]).astype(np.int32)
    return merged, np.bincount(group, lengths[different], len(keys)).astype(np.float64)


def components(count: int, pairs: NDArray[Any]) -> NDArray[np.int32]:
    """Number the connected pieces of `count` nodes from 0."""
    matrix = coo_array((np.ones(len(pairs), bool), tuple(pairs.T)), shape=(count, count))
    return connected_components(matrix, directed=False)[1]


def outside_largest(piece: NDArray[np.int32]) -> NDArray[np.intp]:
    return np.flatnonzero(piece != np.bincount(piece).argmax())


def least_per_group(groups: NDArray[Any], values: NDArray[Any]) -> NDArray[np.intp]:
    """The position of each group's least value, the earliest on a tie, in order of group."""
    order = np.lexsort((values, groups))
    return order[np.unique(groups[order], return_index=True)[1]]
