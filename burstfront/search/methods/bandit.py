"""Choosing among options by what each has lately gained for its work."""

from collections.abc import Callable, Sequence
from random import Random
from typing import Any, Generic, TypeVar

Option = TypeVar("Option")
# For each option the reward, the work and the turns that it has had lately, as three rows.
Totals = list[list[float]]

_EVEN_SHARE = 0.4


class Bandit(Generic[Option]):
    """It shares out work, not turns, since options can differ much in cost.

    `even_share` of the work goes by the prior alone, because what pays changes as the search goes
    on. Only arithmetic is used, and not `sum`, so every machine and version gets the same bits.
    """

    def __init__(self, options: Sequence[Option], even_share: float, totals: Totals) -> None:
        self.options, self.totals, self._even_share = options, totals, even_share
        self._chosen = 0

    def choose(self, random: Random, prior: Callable[[Option], float] | None) -> Option:
        """An option whose prior is 0 is not chosen, unless all are, and then the first is."""
        reward, work, turns = self.totals
        priors = [prior(option) if prior else 1 for option in self.options]
        allowed = [index for index, weight in enumerate(priors) if weight]
        all_priors, all_work, all_turns, all_rates, total = 0.0, 1.0, 0.01, 0.0, 0.0
        for index in allowed:
            all_priors += priors[index]
            all_work += work[index]
            all_turns += turns[index]
        rates = {}
        for index in allowed:
            # An option that has hardly been tried is given the benefit of the doubt.
            doubt = 0.1 * len(allowed) * priors[index] / all_priors
            rates[index] = (reward[index] + doubt) / (work[index] + all_work / len(allowed) / 4)
            all_rates += rates[index]
        self._chosen = 0
        for index, rate in rates.items():
            share = self._even_share * priors[index] / all_priors
            share += (1 - self._even_share) * rate / all_rates
            chance = share * (turns[index] + 0.1) / (work[index] + 0.1 * all_work / all_turns)
            total += chance
            if random.random() * total < chance:
                self._chosen = index
        return self.options[self._chosen]

    def learn(self, reward: float, work: float, memory: float) -> None:
        """Fade the past to `memory` times its weight, and credit the option last chosen."""
        for row, value in zip(self.totals, (reward, work, 1), strict=True):
            row[:] = [total * memory for total in row]
            row[self._chosen] += value


class Choices:
    """Bandits by name. All that were asked since the last lesson learn from the next."""

    def __init__(self, totals: dict[str, Totals]) -> None:
        self.random, self.totals = Random(), totals
        self._bandits: dict[str, Bandit[Any]] = {}
        self._asked: list[Bandit[Any]] = []

    def choose(
        self,
        name: str,
        options: Sequence[Option],
        prior: Callable[[Option], float] | None = None,
        even_share: float = _EVEN_SHARE,
    ) -> Option:
        if name not in self._bandits:
            totals = self.totals.setdefault(name, [[0.0] * len(options) for _ in range(3)])
            self._bandits[name] = Bandit(options, even_share, totals)
        self._asked.append(self._bandits[name])
        return self._bandits[name].choose(self.random, prior)

    def learn(self, reward: float, work: float, memory: float) -> None:
        for bandit in self._asked:
            bandit.learn(reward, work, memory)
        self._asked.clear()
