"""Choosing the settings of a move. No option is in a map's own units."""

from collections.abc import Callable, Sequence
from typing import Any

from burstfront.search.methods.bandit import Choices
from burstfront.search.methods.options import OPTIONS, Focus, Move
from burstfront.search.moves.attempt import Attempt, Operation
from burstfront.search.partition.state import NONE

_OPERATIONS = {
    Move.RECOMBINE: Operation.RECOMBINE,
    Move.ANNEAL: Operation.ANNEAL,
    Move.BALANCE: Operation.BALANCE,
    Move.REDRAW: Operation.REDRAW,
    Move.COARSEN: Operation.ANNEAL,
    Move.CLUSTER: Operation.CLUSTER,
    Move.CROSS: Operation.CROSS,
}
_WORK_PER_CUT_EDGE = 150
_REDRAWS = 16
# In nodes. Trees over larger districts cost more than coarsening them first.
LARGE_DISTRICT = 1024
# Without tension, the borders of districts with more nodes than this fray almost without end.
_FRAYING_NODES = 500
# Longer annealing than this, for each node of a district, gains less than a second attempt.
_MOST_SWEEPS_PER_NODE = 64
# Where only splits count, annealing has little to do but to balance.
_MOST_SWEEPS_FOR_SPLITS = 64


class Settings:
    """What pays differs with the `purpose`, so each has bandits of its own."""

    def __init__(self, attempt: Attempt, choices: Choices, move: Move, purpose: str) -> None:
        self._attempt, self._choices, self._move = attempt, choices, move
        self._name, self._is_for_splits = f"{purpose} {move}", purpose == "splits"
        self._purpose = purpose
        self._nodes_per_district = attempt.plan.graph.node_count / attempt.plan.districts

    def apply(self, moves: Sequence[Move], takes_whole_map: bool) -> None:
        """An attempt may go on with any of `moves`."""
        move, attempt = self._move, self._attempt
        attempt.anneals, attempt.balances = Move.ANNEAL in moves, Move.BALANCE in moves
        attempt.crosses = Move.CROSS in moves
        attempt.operation = _OPERATIONS[move]
        if move == Move.CROSS:
            return
        self._set_group(takes_whole_map)
        if move == Move.RECOMBINE:
            return
        self._set_energy()
        if move == Move.BALANCE:
            return
        self._set_annealing(Move.COARSEN in moves and move != Move.ANNEAL)
        if move in (Move.REDRAW, Move.CLUSTER):
            attempt.drawer.patience = self._choose("patience")
            attempt.drawer.redraws = _REDRAWS if move == Move.CLUSTER or self._is_for_splits else 0
            # Annealing undoes a balance that was hard to find, and does little for splits.
            if self._is_for_splits or move == Move.CLUSTER:
                odds = (3, 1) if self._is_for_splits else (1, 3)
                attempt.anneals &= self._choose("anneals", lambda yes: odds[int(yes)]) == 1
        if move == Move.CLUSTER:
            self._set_clustering()

    def _choose(
        self,
        setting: str,
        prior: Callable[[float], float] | None = None,
        options: Sequence[float] = (),
    ) -> Any:
        return self._choices.choose(f"{self._name} {setting}", options or OPTIONS[setting], prior)

    def _set_group(self, takes_whole_map: bool) -> None:
        attempt, districts = self._attempt, self._attempt.plan.districts
        is_clustering, columns = self._move == Move.CLUSTER, len(attempt.drawer.overlaps)
        sizes = [*(size for size in OPTIONS["group_size"] if size < districts), districts]
        # Clusters are saved by rearranging many of them.
        prior = (lambda size: size) if is_clustering and self._is_for_splits else None
        size = districts if takes_whole_map else self._choose("group_size", prior, sizes)
        attempt.group.wanted_size = size
        follows = (
            columns
            and self._purpose != Focus.END
            and (is_clustering or self._choose("follows_borders", lambda yes: 1 + 3 * yes))
        )
        attempt.drawer.column = int(self._choices.random.random() * columns) if follows else NONE

    def _set_energy(self) -> None:
        attempt, plan, choose = self._attempt, self._attempt.plan, self._choose
        annealer, balancer = attempt.annealer, attempt.balancer
        cut_edges = plan.cut_edges * (attempt.group.wanted_size - 1) / plan.districts
        most = min(
            _MOST_SWEEPS_FOR_SPLITS
            if self._is_for_splits
            else _MOST_SWEEPS_PER_NODE * self._nodes_per_district,
            attempt.stage_work / (_WORK_PER_CUT_EDGE * max(cut_edges, 30)),
        )
        attempt.schedule.sweeps = choose("sweeps", lambda sweeps: sweeps <= most)
        annealer.tension = choose(
            "tension", lambda tension: tension > 0 or self._nodes_per_district < _FRAYING_NODES
        )
        if annealer.counts_splits.any():
            # New clusters must not be undone before they have been judged.
            least = OPTIONS["split_cost"][-1] if self._move == Move.CLUSTER else 0
            annealer.split_cost = choose("split_cost", lambda cost: cost >= least)
            annealer.split_credit = choose("split_credit")
        balancer.heat = choose("balancing_heat")
        balancer.softness = choose("balancing_softness")
        balancer.ambition = choose("ambition")
        balancer.allowance = choose("allowance")

    def _set_annealing(self, may_coarsen: bool) -> None:
        attempt, nodes, choose = self._attempt, self._nodes_per_district, self._choose
        attempt.coarsest = 0
        must = self._move == Move.COARSEN or nodes > LARGE_DISTRICT
        if may_coarsen and (must or not self._is_for_splits):
            attempt.coarsest = choose("coarsest", lambda size: must <= size <= nodes / 2)
        attempt.schedule.first_heat = choose("first_heat")
        attempt.schedule.last_heat = min(choose("last_heat"), attempt.schedule.first_heat)
        attempt.annealer.looseness = choose("looseness")
        attempt.annealer.softness = choose("softness")

    def _set_clustering(self) -> None:
        clusterer = self._attempt.clusterer
        clusterer.steps = self._choose("cluster_steps")
        clusterer.begins_anew = self._choose("clusters_anew")
        clusterer.caution = self._choose("caution")
        clusterer.heat = self._choose(
            "cluster_heat", lambda heat: heat > 1 or not self._is_for_splits
        )
