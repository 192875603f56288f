"""The options among which `hybrid` chooses. None is in a map's own units."""

from collections.abc import Sequence
from enum import StrEnum


class Move(StrEnum):
    RECOMBINE = "recombine"
    ANNEAL = "anneal"
    BALANCE = "balance"
    REDRAW = "redraw"
    COARSEN = "coarsen"
    CLUSTER = "cluster"
    CROSS = "cross"
    ENUMERATE = "enumerate"


class Focus(StrEnum):
    # Improve one objective, and mostly hold the others.
    PUSH = "push"
    # Improve a weighted sum of the objectives.
    BLEND = "blend"
    # Improve the best score on one objective, whatever that costs the others.
    END = "end"
    # Improve one objective at limits on the others that stay the same for a while.
    DEEPEN = "deepen"


# The structs that take these settings say what each means.
OPTIONS: dict[str, Sequence[float]] = {
    "group_size": [2, 3, 4, 6, 12, 24],
    "follows_borders": [1, 0],
    "coarsest": [0, 16, 64, 256],
    "sweeps": [4**power for power in range(2, 10)],
    "first_heat": [0.1, 0.2, 0.4, 0.8],
    "last_heat": [0.03, 0.1, 0.3],
    "tension": [0, 0.5, 1, 2],
    "looseness": [0.5, 1, 2, 4],
    "softness": [10, 40, 160],
    "split_cost": [1, 4, 24],
    "split_credit": [0, 1, 4],
    "balancing_heat": [0.04, 0.15, 0.3],
    "balancing_softness": [2.5, 10, 40],
    "ambition": [0, 0.3, 0.8],
    "allowance": [0.5, 3],
    "anneals": [0, 1],
    "patience": [4, 32],
    "cluster_steps": [8, 64, 256],
    "clusters_anew": [0, 1],
    "caution": [0, 1],
    "cluster_heat": [1, 100, 10_000],
}
