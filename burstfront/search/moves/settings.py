"""The complete settings of a batch of attempts. None is in a map's own units."""

import math
from enum import IntEnum

from burstfront.search.partition.state import NONE
from burstfront.search.runtime.struct import Flags, Floats, Struct

# The cap on deviation is drawn from one of so many bands. The band CAP_BANDS stands for the
# highest cap itself, and LEAST_SO_FAR for the least deviation in the archive.
CAP_BANDS, LEAST_SO_FAR = 4, -1


class ParentRule(IntEnum):
    # The plan of least weighted cost within the limits, and within the cap or a looser one.
    BEST_WITHIN_CAP = 0
    BEST_BEYOND_CAP = 1
    # Of a few plans, the one least often started from.
    LEAST_USED = 2
    # The best plan so far for the open subproblem, which then also decides the guides' roles.
    SUBPROBLEM = 3


class AttemptSettings(Struct):
    """The method builds a new one for each batch, and kernels only read it."""

    # For each objective: its weight in the cost to lower, as a part of the frontier's span. One
    # without weight may be held instead: at its limit, or at the parent's cost if that is worse.
    weights: Floats
    holds: Flags
    limits: Floats
    parent_rule: int = ParentRule.BEST_WITHIN_CAP
    cap_band: int = CAP_BANDS

    # The number of the move's kernel, and the stages that may follow it.
    move: int = 0
    anneals: bool = False
    balances: bool = False
    crosses: bool = False
    # The work for the batch, and for each stage of an attempt before that stage is hurried.
    batch_work: int = 0
    stage_work: int = 0

    # The districts to redraw, and the column of regions whose borders trees follow first.
    group_size: int = 2
    border_column: int = NONE
    # The steps of a burst of recombinations.
    burst_size: int = 0
    # The nodes for each district on the coarsest level, or 0 to stay on the map's own.
    coarsest: int = 0

    # Annealing. A heat is a temperature, in typical flips' changes to a guide.
    sweeps: int = 16
    first_heat: float = 0.4
    last_heat: float = 0.1
    # The energy of a cut edge, where no guide keeps borders short.
    tension: float = 0.0
    # How far populations stray outside their windows, in typical nodes.
    looseness: float = 1.0
    # How gently a hinge bends, in temperatures.
    softness: float = 10.0
    # At first, limits weigh only this part of their due, and guides are so blurred.
    first_grip: float = 1.0
    first_blur: float = 0.0
    # The factor on the first heat for each level below the coarsest.
    reheating: float = 1.0
    # Annealing is given up if a coarse level ends so far behind the subproblem's best loss.
    most_lag: float = math.inf
    # In typical flips: what a split costs, and the credit for shrinking a region's small piece.
    split_cost: float = 1.0
    split_credit: float = 1.0

    # Balancing has a heat and a softness of its own.
    balancing_heat: float = 0.15
    balancing_softness: float = 10.0
    # To be locked, a district must beat a pushed limit by this part of the whole plan's lead.
    locking_lead: float = 0.0
    # In typical flips, the most that balancing one district may cost the guides without a hinge.
    most_locking_cost: float = 0.5

    # Trees to draw for a cut before it may miss its window, and the times that districts are
    # drawn again if they are not balanced or have more splits than cuts.
    trees_per_cut: int = 4
    redraws: int = 0

    # Clustering: the merges to try for each region, and how much longer a merge may at first
    # make the borders, in typical borders between two regions.
    cluster_steps: int = 8
    cluster_heat: float = 1.0
    # A walk that never loses a cluster can be trapped, so it may begin from one cluster instead.
    clusters_anew: bool = False
    # The weight on how hard a cluster will be to draw. The best clusterings often need hard ones.
    difficulty_weight: float = 1.0
