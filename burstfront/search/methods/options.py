"""The options that several moves share. A bandit chooses each, and none is in a map's own units."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from burstfront.search.methods.bandit import Choices
from burstfront.search.partition.state import NONE

# Fields of `AttemptSettings`, which says what each means.
Fields = dict[str, Any]
Prior = Callable[[Any], float]

# In nodes. Trees over larger districts cost more than coarsening them first.
LARGE_DISTRICT = 1024
# Annealing seldom gets more districts than this right at once.
MOST_IN_LAYOUT = 12
COARSEST = (0, 16, 64, 256)
_SPLIT_COSTS = (1, 4, 24)
_WORK_PER_CUT_EDGE = 150
# Without tension, the borders of districts with more nodes than this fray almost without end.
_FRAYING_NODES = 500
# Longer annealing than this, for each node of a district, gains less than a second attempt.
_MOST_SWEEPS_PER_NODE = 64
# Where only splits count, annealing has little to do but to balance.
_MOST_SWEEPS_FOR_SPLITS = 64


class Purpose(Enum):
    """What pays differs with the purpose of an attempt, so each has bandits of its own."""

    START = auto()
    SPLITS = auto()
    END = auto()
    SUBPROBLEM = auto()
    NEW_LAYOUT = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Situation:
    """All that a move's prior and options may depend on."""

    purpose: Purpose
    # The names of the moves that the search may use.
    allowed: frozenset[str]
    districts: int
    nodes_per_district: float
    cut_edges: int
    # The columns of regions to keep whole, and whether any guide is stepwise.
    border_columns: int
    has_steps: bool
    has_blur: bool
    # The parent has been let go, so nothing may be taken back from it.
    is_drawing: bool
    has_donors: bool
    is_balancing: bool
    # A large map's start has long borders, and only coarsening all of it soon shortens them.
    is_rough: bool
    stage_work: int
    burst_size: int


class Options:
    """Chooses the settings of one batch of a move, and gathers them in `fields`."""

    def __init__(self, choices: Choices, move: str, situation: Situation) -> None:
        self._choices, self._name = choices, f"{situation.purpose.name} {move}"
        self.situation, self.is_for_splits = situation, situation.purpose is Purpose.SPLITS
        self.is_for_subproblem = situation.purpose in (Purpose.SUBPROBLEM, Purpose.NEW_LAYOUT)
        self.fields: Fields = {}

    def choose(self, name: str, options: Sequence[Any], prior: Prior | None = None) -> Any:
        return self._choices.choose(f"{self._name} {name}", options, prior)

    def pick(self, field: str, options: Sequence[Any], prior: Prior | None = None) -> None:
        self.fields[field] = self.choose(field, options, prior)

    def pick_group(self, size_prior: Prior | None = None, follows_borders: bool = False) -> None:
        situation = self.situation
        districts, columns = situation.districts, situation.border_columns
        sizes = [*(size for size in (2, 3, 4, 6, 12, 24) if size < districts), districts]
        self.fields["group_size"] = districts
        if situation.purpose is Purpose.NEW_LAYOUT:
            self.pick(
                "group_size",
                sizes,
                lambda size: (
                    size == districts
                    if districts <= MOST_IN_LAYOUT
                    else 4 <= size <= MOST_IN_LAYOUT
                ),
            )
        elif not situation.is_rough:
            self.pick("group_size", sizes, size_prior)
        follows = (
            columns
            and situation.purpose is not Purpose.END
            and (follows_borders or self.choose("follows", (1, 0), lambda yes: 1 + 3 * yes))
        )
        column = int(self._choices.random.random() * columns) if follows else NONE
        self.fields["border_column"] = column

    def pick_flips(self, keeps_splits: bool = False) -> None:
        """What annealing and balancing share, and balancing's own."""
        situation, nodes = self.situation, self.situation.nodes_per_district
        cut_edges = situation.cut_edges * (self.fields["group_size"] - 1) / situation.districts
        most = min(
            _MOST_SWEEPS_FOR_SPLITS if self.is_for_splits else _MOST_SWEEPS_PER_NODE * nodes,
            situation.stage_work / (_WORK_PER_CUT_EDGE * max(cut_edges, 30)),
        )
        least = most / 4 if situation.purpose is Purpose.NEW_LAYOUT else 0
        self.pick(
            "sweeps", [4**power for power in range(2, 10)], lambda sweeps: least < sweeps <= most
        )
        self.pick("tension", (0, 0.5, 1, 2), lambda tension: tension > 0 or nodes < _FRAYING_NODES)
        if situation.has_steps:
            least_cost = _SPLIT_COSTS[-1] if keeps_splits else 0
            self.pick("split_cost", _SPLIT_COSTS, lambda cost: cost >= least_cost)
            self.pick("split_credit", (0, 1, 4))
        self.pick("balancing_heat", (0.04, 0.15, 0.3))
        self.pick("balancing_softness", (2.5, 10, 40))
        self.pick("locking_lead", (0, 0.3, 0.8))
        self.pick("most_locking_cost", (0.5, 3))
        self.fields["balances"] = "balance" in situation.allowed
        self.fields["crosses"] = "cross" in situation.allowed and not situation.is_drawing

    def pick_levels(self, must_coarsen: bool = False) -> None:
        nodes = self.situation.nodes_per_district
        must = (
            must_coarsen or nodes > LARGE_DISTRICT or self.situation.purpose is Purpose.NEW_LAYOUT
        )
        if "coarsen" in self.situation.allowed and (must or not self.is_for_splits):
            sizes = (0, 4, 16) if self.is_for_subproblem else COARSEST
            self.pick("coarsest", sizes, lambda size: must <= size <= nodes / 2)

    def pick_annealing(self) -> None:
        self.fields["anneals"] = "anneal" in self.situation.allowed
        if self.situation.has_blur:
            self.pick("first_blur", (0, 0.3, 0.8))
        if self.is_for_subproblem:
            self._pick_annealing_against_walls()
            return
        self.pick("first_heat", (0.1, 0.2, 0.4, 0.8))
        last_heat = self.choose("last_heat", (0.03, 0.1, 0.3))
        self.fields["last_heat"] = min(last_heat, self.fields["first_heat"])
        self.pick("looseness", (0.5, 1, 2, 4))
        self.pick("softness", (10, 40, 160))

    def _pick_annealing_against_walls(self) -> None:
        """Limits weigh more than compactness, which sets the temperature, so it must be higher."""
        is_new = self.situation.purpose is Purpose.NEW_LAYOUT
        self.pick("first_heat", (0.8, 1.6) if is_new else (0.2, 0.4, 0.8))
        self.pick("last_heat", (0.1, 0.2) if is_new else (0.05, 0.1, 0.2))
        self.pick("looseness", (0.7, 1.2))
        self.pick("softness", (3, 30))
        self.pick("first_grip", (1, 0.3, 0.1))
        if self.situation.districts > MOST_IN_LAYOUT:
            self.pick("most_lag", (math.inf, 0.1))
        self.fields["reheating"] = 0.75

    def pick_whether_to_anneal(self) -> None:
        """Annealing undoes a balance that was hard to find, and does little for splits."""
        odds = (3, 1) if self.is_for_splits else (1, 3)
        if self.situation.purpose is not Purpose.NEW_LAYOUT:
            self.fields["anneals"] &= self.choose("anneals", (0, 1), odds.__getitem__) == 1
