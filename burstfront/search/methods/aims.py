"""What a batch of attempts tries to improve, and what it holds meanwhile."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np

from burstfront.search.methods.bandit import Choices
from burstfront.search.methods.options import Purpose
from burstfront.search.moves.roles import Steering
from burstfront.search.moves.settings import CAP_BANDS, LEAST_SO_FAR, ParentRule

# What a subproblem gains reaches the frontier late, so with many criteria the prior counts more.
_EVEN_SHARE, _EVEN_SHARE_AMONG_MANY = 0.6, 0.85
_CHANCE_TO_HOLD = 0.75
_PRIOR_OF_ENDS = 8
_PRIOR_OF_SUBPROBLEMS, _PRIOR_OF_SUBPROBLEMS_OF_TWO = 16, 4


class AimKind(StrEnum):
    # Improve one objective, and mostly hold the others.
    PUSH = "push"
    # Improve the best score on one objective, whatever that costs the others.
    END = "end"
    # Lower the loss of the open subproblem.
    SUBPROBLEM = "subproblem"


@dataclass
class Aim:
    """`fields` are the aim's part of the `AttemptSettings`. `end` is the objective, at an end."""

    name: str
    purpose: Purpose
    fields: dict[str, Any]
    end: int | None = None


def nothing_weighed(objectives: int) -> dict[str, Any]:
    """An objective that is held without a limit of its own is held at the parent's cost."""
    return {
        "weights": np.zeros(objectives),
        "holds": np.zeros(objectives, np.uint8),
        "limits": np.full(objectives, -np.inf),
    }


class Aims:
    def __init__(self, steering: Steering, has_constraints: bool) -> None:
        self._has_constraints = has_constraints
        self._steering, self._archive = steering, steering.evaluator.archive
        self._objectives = range(len(steering.is_balance))
        self._guided = [each for each in self._objectives if not steering.is_balance[each]]
        guided, guides = len(self._guided), steering.annealer.guides
        self._has_many = guided > 2 or (guided > 0 and has_constraints)
        self.splits = {g.score for g in guides if g.keeps_regions and g.is_whole}

    def choose(self, choices: Choices) -> Aim:
        fields, guided = nothing_weighed(len(self._objectives)), self._guided
        if self._steering.evaluator.balancing or self._archive.count == 0:
            if not self._starts_by_subproblem(choices):
                return Aim("start", Purpose.START, fields)
            kind = AimKind.SUBPROBLEM
        else:
            even_share = _EVEN_SHARE_AMONG_MANY if self._has_many else _EVEN_SHARE
            kind = choices.choose("aim", list(AimKind), self._prior, even_share)
        if kind is AimKind.SUBPROBLEM:
            return Aim(kind, Purpose.SUBPROBLEM, fields | {"parent_rule": ParentRule.SUBPROBLEM})
        objective = self._choose_objective(choices, kind)
        fields["weights"][objective] = objective in guided
        is_guided_end = kind is AimKind.END and objective in guided
        if not is_guided_end:
            self._choose_cap(choices, fields)
        if kind is AimKind.PUSH:
            others = [other for other in guided if other != objective]
            self._hold(choices, fields, others)
            fields["parent_rule"] = choices.choose("parent", list(ParentRule)[:-1])
        purpose = Purpose.END if is_guided_end else Purpose.OTHER
        if objective in self.splits and not fields["holds"].any():
            purpose = Purpose.SPLITS
        return Aim(f"{kind} {objective}", purpose, fields, objective if is_guided_end else None)

    def _starts_by_subproblem(self, choices: Choices) -> bool:
        if self._steering.evaluator.balancing or not self._has_constraints:
            return False
        return choices.choose("start", (False, True), lambda yes: 1 + 7 * yes, even_share=0.9)

    def _prior(self, kind: AimKind) -> float:
        guided = len(self._guided)
        if kind is AimKind.SUBPROBLEM:
            return (
                _PRIOR_OF_SUBPROBLEMS
                if self._has_many
                else _PRIOR_OF_SUBPROBLEMS_OF_TWO * (guided == 2)
            )
        if kind is AimKind.END and guided == 2:
            return _PRIOR_OF_ENDS
        if kind is AimKind.END:
            # With more objectives than two, nearly all of a frontier lies between its ends. The
            # fewest splits take a search of their own.
            return (len(self._objectives) > 1 and guided > 0) + (guided > 2 and bool(self.splits))
        return 1

    def _hold(self, choices: Choices, fields: dict[str, Any], objectives: list[int]) -> None:
        """Limits are drawn over the frontier's whole range, so that its hollows get their share."""
        for objective in objectives:
            costs = self._archive.costs[objective, : self._archive.count]
            best, worst = costs.min(), costs.max()
            fields["holds"][objective] = choices.random.random() < _CHANCE_TO_HOLD
            fields["limits"][objective] = best + (worst - best) * choices.random.random()

    def _choose_cap(self, choices: Choices, fields: dict[str, Any]) -> None:
        if self._steering.seeks_balance:
            is_weighed = bool(fields["weights"].any())
            fields["cap_band"] = choices.choose(
                "cap",
                range(LEAST_SO_FAR, CAP_BANDS),
                lambda band: band > LEAST_SO_FAR or is_weighed,
            )

    def _choose_objective(self, choices: Choices, kind: AimKind) -> int:
        """The cap handles deviation, which is chosen only to extend the most balanced end."""
        least = self._archive.deviation[: self._archive.count].min()
        can_tighten = kind is AimKind.END and least > 1.001 * self._steering.lowest_cap

        def prior(objective: int) -> float:
            if objective in self.splits:
                return max(len(self._guided) - 1, 1)
            return objective in self._guided or can_tighten

        return choices.choose(f"{kind} objective", self._objectives, prior, _EVEN_SHARE)
