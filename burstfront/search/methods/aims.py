"""What a batch of attempts tries to improve, and what it holds meanwhile."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np

from burstfront.search.criteria.term import Combine
from burstfront.search.methods.bandit import Choices
from burstfront.search.methods.options import Purpose
from burstfront.search.moves.roles import Steering
from burstfront.search.moves.settings import CAP_BANDS, LEAST_SO_FAR, ParentRule

_EVEN_SHARE = 0.6
_CHANCE_TO_HOLD = 0.75
_PRIOR_OF_ENDS = 8
_PRIOR_OF_DEEPENING, _GROWTH_WHILE_DEEPENING = 4, 1.15


class AimKind(StrEnum):
    # Improve one objective, and mostly hold the others.
    PUSH = "push"
    # Improve a weighted sum of the objectives.
    BLEND = "blend"
    # Improve the best score on one objective, whatever that costs the others.
    END = "end"
    # Improve one objective at limits on the others that stay the same for a while.
    DEEPEN = "deepen"


@dataclass
class Aim:
    """`fields` are the aim's part of the `AttemptSettings`. `end` is the objective, at an end."""

    name: str
    purpose: Purpose
    fields: dict[str, Any]
    end: int | None = None


@dataclass
class Deepening:
    """The limits at which the search deepens, until it has done so much work."""

    limits: list[float] = field(default_factory=list)
    until: int = 0


def nothing_weighed(objectives: int) -> dict[str, Any]:
    """An objective that is held without a limit of its own is held at the parent's cost."""
    return {
        "weights": np.zeros(objectives),
        "holds": np.zeros(objectives, np.uint8),
        "limits": np.full(objectives, -np.inf),
    }


class Aims:
    def __init__(self, steering: Steering) -> None:
        self._steering, self._archive = steering, steering.evaluator.archive
        self._objectives = range(len(steering.is_balance))
        self._guided = [each for each in self._objectives if not steering.is_balance[each]]
        guides = steering.annealer.guides
        self.splits = {g.score for g in guides if g.is_stepwise and g.keeps_regions and g.is_whole}
        self._blended = sorted(
            {
                guide.score
                for guide in guides
                if not guide.is_constraint
                and not (guide.is_whole and guide.term.combine == Combine.COUNT)
            }
        )
        self._smooth = [each for each in self._blended if each not in self.splits]

    def choose(self, choices: Choices, deepening: Deepening, work: int) -> Aim:
        fields, guided = nothing_weighed(len(self._objectives)), self._guided
        if self._steering.evaluator.balancing or self._archive.count == 0:
            return Aim("start", Purpose.START, fields)
        kind = choices.choose("aim", list(AimKind), self._prior, _EVEN_SHARE)
        if kind is AimKind.DEEPEN:
            objective = self._deepen(choices, fields, deepening, work)
            return Aim(f"{kind} {objective}", Purpose.DEEPEN, fields)
        if kind is AimKind.BLEND:
            blended = self._blended
            fields["weights"][blended] = [
                1 / (choices.random.random() + 0.05) - 0.9 for _ in blended
            ]
            self._hold(choices, fields, [other for other in guided if other not in blended], 1)
            self._choose_cap(choices, fields)
            return Aim(kind, Purpose.BLEND, fields)
        objective = self._choose_objective(choices, kind)
        fields["weights"][objective] = objective in guided
        is_guided_end = kind is AimKind.END and objective in guided
        if not is_guided_end:
            self._choose_cap(choices, fields)
        if kind is AimKind.PUSH:
            others = [other for other in guided if other != objective]
            self._hold(choices, fields, others, _CHANCE_TO_HOLD)
            fields["parent_rule"] = choices.choose("parent", list(ParentRule))
        purpose = Purpose.END if is_guided_end else Purpose.OTHER
        if objective in self.splits and not fields["holds"].any():
            purpose = Purpose.SPLITS
        return Aim(f"{kind} {objective}", purpose, fields, objective if is_guided_end else None)

    def _deepen(
        self, choices: Choices, fields: dict[str, Any], deepening: Deepening, work: int
    ) -> int:
        """A count is hard enough to improve, so no smooth objective is held while one is pushed."""
        guided = self._guided
        if work >= deepening.until:
            # What is found under tight limits serves under loose ones too, but not the reverse.
            self._hold(choices, fields, guided, 1, favours_tight=True)
            deepening.limits = fields["limits"].tolist()
            deepening.until = int(work * _GROWTH_WHILE_DEEPENING)
        objective = choices.choose(
            "deepen objective", guided, lambda each: 1 + (each in self._smooth), even_share=1
        )
        fields["limits"][:], fields["holds"][guided] = deepening.limits, True
        fields["holds"][self._smooth] = objective in self._smooth
        fields["weights"][objective], fields["holds"][objective] = 1, False
        self._choose_cap(choices, fields)
        return objective

    def _prior(self, kind: AimKind) -> float:
        if kind is AimKind.DEEPEN:
            return _PRIOR_OF_DEEPENING * (len(self._guided) > 1)
        if kind is AimKind.END:
            # With more objectives than two, nearly all of a frontier lies between its ends.
            if len(self._guided) == 2:
                return _PRIOR_OF_ENDS
            return len(self._objectives) > 1 and bool(self._guided)
        return kind is AimKind.PUSH or len(self._blended) > 1

    def _hold(
        self,
        choices: Choices,
        fields: dict[str, Any],
        objectives: list[int],
        chance: float,
        favours_tight: bool = False,
    ) -> None:
        """Limits are drawn over the frontier's whole range, so that its hollows get their share."""
        for objective in objectives:
            costs = self._archive.costs[objective, : self._archive.count]
            best, worst = costs.min(), costs.max()
            fields["holds"][objective] = choices.random.random() < chance
            share = choices.random.random()
            share *= share if favours_tight else 1
            fields["limits"][objective] = best + (worst - best) * share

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
        return choices.choose(
            f"{kind} objective",
            self._objectives,
            lambda objective: objective in self._guided or can_tighten,
            _EVEN_SHARE,
        )
