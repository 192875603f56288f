"""A criterion as kernels see it: a figure for each district, a score, and a guide for flips."""

from enum import IntEnum

from burstfront.search.criteria.families.ground import Ground
from burstfront.search.criteria.families.interpreter import Program
from burstfront.search.criteria.families.matching import Matching
from burstfront.search.criteria.families.outlines import HullCorners
from burstfront.search.partition.overlap import Overlap
from burstfront.search.runtime.jit import inline
from burstfront.search.runtime.struct import Floats, Struct

# Keeps the reciprocal finite for a district without area.
LEAST_COMPACTNESS = 1e-100
# Shares this close are tied. Sums of fractional counts are rounded by less, and one whole vote
# in a billion is more.
TIE = 1e-11


class Combine(IntEnum):
    """How the score depends on the districts, which decides how a search can improve it."""

    # The figure of the district with a given rank.
    RANKED = 0
    # The highest figure less the lowest.
    RANGE = 1
    # The districts whose `margin` is not negative.
    COUNT = 2
    # All figures have a part in it.
    SUM = 3
    CUT_EDGES = 4
    # It is read off a table, as of regions by districts, and its `flip` kernel guides it.
    OVERLAP = 5


class Term(Struct):
    """One criterion. Parts that it does not use are empty."""

    combine: Combine
    # The numbers of its kernels: see `registry`.
    figure: int
    score: int
    prepare: int
    estimate: int
    flip: int
    figures: Floats
    scratch: Floats
    program: Program
    overlap: Overlap
    matching: Matching
    outlines: HullCorners
    ground: Ground
    # For shapes: what turned each district's estimate into its figure when it was last traced.
    corrections: Floats
    # Numbers that the term's own kernels read.
    constants: Floats
    # The channels that the figure reads.
    first: int = 0
    second: int = 0
    # For RANKED, the number of districts below the one that counts.
    rank: int = 0
    # For COUNT, the figure to reach or, in a band, the distance from a half to stay within.
    level: float = 0.0
    is_band: bool = False
    counts_members: bool = False
    # What the score has that no move can change.
    offset: float = 0.0
    # The score drops its sign, or is of the figures' reciprocals.
    absolute: bool = False
    is_reciprocal: bool = False
    # The score is highest while the estimates add up to within `level` of 0.
    is_peaked: bool = False
    # What the figure is. One that is traced needs the district's nodes, and not only its totals.
    is_balance: bool = False
    is_compactness: bool = False
    is_polsby_popper: bool = False
    is_traced: bool = False
    is_reported: bool = True
    # Whether a better score comes with shorter borders, and whether better is higher.
    follows_borders: bool = False
    is_better_high: bool = False
    # See `Guide`. A term that does not steer is only checked on whole plans.
    is_stepwise: bool = False
    steers: bool = True
    # Whether its guide heeds `Guide.blur`.
    blurs: bool = False
    # For a sum or an overlap, what the value gains when the guide gains 1.
    value_per_estimate: float = 1.0
    # The work of one figure.
    work: int = 3
    value: float = 0.0
    # For a rounded score: what rounding took from the value, and the credit for progress that even
    # the unrounded value does not show.
    rounding: float = 0.0
    partial_credit: float = 0.0


class GuideKind(IntEnum):
    # Each of the best `needed` districts should have a badness below the pivot.
    HINGE = 0
    # A sum over districts should fall, or approach 0.
    SUM = 1
    CUT_EDGES = 2
    OVERLAP = 3


class Guide(Struct):
    """A term, and the way in which it should go. Costs are values times `sign`."""

    term: Term
    kind: GuideKind
    sign: float
    # The score that the term is part of, whether it is the whole of it, and with what weight.
    score: int
    is_whole: bool
    term_weight: float
    # 1 if the score should fall, and -1 if it should rise.
    score_sign: float
    is_constraint: bool
    # A whole constraint's highest allowed cost.
    bound: float
    # Whether the guide is a higher compactness score, and whether it keeps borders short.
    is_compactness: bool
    shortens_borders: bool
    # Whether it changes in whole steps that few flips take, as a count of splits does.
    is_stepwise: bool
    # Whether it asks for fewer splits of regions.
    keeps_regions: bool
    # Each district's factor in the guide (0 leaves it out), and its current part of the guide.
    factors: Floats
    parts: Floats
    # What the term's `prepare` kernel leaves for its `estimate` or `flip` kernel.
    prepared: Floats
    # Set for each attempt: the cost to improve on (when pushed) or to keep, and the weight.
    limit: float = 0.0
    is_pushed: bool = False
    preference: float = 0.0
    # If the term is part of the attempt's weighted cost, its weight in that.
    importance: float = 0.0
    # A guide with a wall has all of its importance beyond the limit, and this part of it within.
    has_wall: bool = False
    part_within: float = 1.0
    needed: int = 0
    pivot: float = 0.0
    # The factor on the partial credit for making a region's small pieces smaller.
    credit: float = 1.0
    # The typical change that a flip makes, learnt as the search goes.
    scale: float = 0.0
    # Set for each sweep.
    weight: float = 0.0
    # A hinge bends over `width`, from `slope` below the pivot to 1 above it.
    width: float = 0.0
    slope: float = 0.0
    # From 0 to 1: how far the guide looks past steps and plateaus, at the price of being inexact.
    blur: float = 0.0
    # How far the plan is beyond the wall, in the guide's units, and the wall's height there.
    excess: float = 0.0
    height: float = 0.0
    # The flip that is being tried.
    change: float = 0.0
    new_height: float = 0.0
    total: float = 0.0
    source_part: float = 0.0
    target_part: float = 0.0


@inline
def is_count(term: Term) -> bool:
    return term.combine == Combine.COUNT


@inline
def margin(term: Term, figure: float) -> float:
    """How far a district is inside the range in which it counts; negative when outside."""
    return term.level - abs(figure - 0.5) if term.is_band else figure - term.level
