"""Choosing among options by what each has lately gained for its work."""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

Option = TypeVar("Option")
# For each option the reward, the work and the turns that it has had lately, as three rows.
Bandit = list[list[float]]

_EVEN_SHARE = 0.4


def pick(random: Random, options: Sequence[Option]) -> Option:
    """Evenly. `Random.choice` may differ between versions of Python, and `random` may not."""
    return options[int(random.random() * len(options))]


class Choices:
    """The choices for one batch. Each has a bandit by its name, which learns from the outcome.

    Only arithmetic is used, and not `sum`, so every machine and version gets the same bits.
    """

    def __init__(self, bandits: dict[str, Bandit], seed: int) -> None:
        self.random, self._bandits = Random(seed), bandits
        self._made: list[tuple[Bandit, int]] = []

    def choose(
        self,
        name: str,
        options: Sequence[Option],
        prior: Callable[[Option], float] | None = None,
        even_share: float = _EVEN_SHARE,
    ) -> Option:
        """Options differ much in cost, so they share the work and not the turns.

        `even_share` of the work goes by the prior alone, because what pays changes over time.
        An option whose prior is 0 is not chosen, unless all are, and then the first is.
        """
        if name not in self._bandits:
            self._bandits[name] = [[0.0] * len(options) for _ in range(3)]
        reward, work, turns = bandit = self._bandits[name]
        priors = [prior(option) if prior else 1 for option in options]
        allowed = [index for index, weight in enumerate(priors) if weight]
        all_priors, all_work, all_turns, all_rates, total = 0.0, 1.0, 0.01, 0.0, 0.0
        for index in allowed:
            all_priors += priors[index]
            all_work += work[index]
            all_turns += turns[index]
        rates, chosen = {}, 0
        for index in allowed:
            # An option that has hardly been tried is given the benefit of the doubt.
            doubt = 0.1 * len(allowed) * priors[index] / all_priors
            rates[index] = (reward[index] + doubt) / (work[index] + all_work / len(allowed) / 4)
            all_rates += rates[index]
        for index, rate in rates.items():
            share = even_share * priors[index] / all_priors + (1 - even_share) * rate / all_rates
            chance = share * (turns[index] + 0.1) / (work[index] + 0.1 * all_work / all_turns)
            total += chance
            if self.random.random() * total < chance:
                chosen = index
        self._made.append((bandit, chosen))
        return options[chosen]

    def learn(self, reward: float, work: float, memory: float) -> None:
        """Fade each bandit's past to `memory` times its weight, and credit its chosen option."""
        for bandit, chosen in self._made:
            for row, value in zip(bandit, (reward, work, 1), strict=True):
                row[:] = [total * memory for total in row]
                row[chosen] += value
