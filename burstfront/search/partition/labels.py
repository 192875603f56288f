"""Give a plan's districts the labels of another."""

import numpy as np

from burstfront.plan import Assignment, renumber
from burstfront.search.partition.nodes import Numbers


def relabel(assignment: Assignment, like: Assignment | None, population: Numbers) -> Assignment:
    """Match districts by the most people shared. The result depends on the partition alone."""
    numbered = renumber(assignment)
    if like is None:
        return numbered
    # Slow to import, and not needed before a first checkpoint.
    from scipy.optimize import linear_sum_assignment

    count = int(max(numbered.max(), like.max())) + 1
    shared = np.bincount(numbered.astype(np.int64) * count + like, population, count * count)
    matched = linear_sum_assignment(shared.reshape(count, count), maximize=True)[1]
    return matched.astype(np.int16)[numbered]
