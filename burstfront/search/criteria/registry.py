"""Where families register their kernels, so that one compiled search serves every request.

A term holds the number of its kernel for each role, and `Role.switch` compiles the choice among
them. Most criteria need only a figure and a score, and can take both from `families.common`.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from burstfront.search.runtime.jit import inline

Kernel = Callable[..., Any]
K = TypeVar("K", bound=Kernel)


class Role:
    """A decorator for kernels that take the same arguments."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._kernels: list[Kernel] = []

    def __call__(self, kernel: K) -> K:
        self._kernels.append(kernel)
        # Compiled code is kept on disk, so numbers must not depend on the order of imports.
        self._kernels.sort(key=lambda each: (each.__module__, each.__name__))
        return kernel

    def has(self, kernel: Kernel) -> bool:
        return kernel in self._kernels

    def number(self, kernel: Kernel) -> int:
        return self._kernels.index(kernel)

    def switch(self) -> Kernel:
        """A kernel that takes a number and then the role's arguments. Import all families first."""
        return self._switch(0, len(self._kernels))

    def _switch(self, first: int, end: int) -> Kernel:
        middle = (first + end) // 2
        if middle == first:
            only = self._kernels[first]

            def choose(number: int, *arguments: Any) -> Any:
                return only(*arguments)
        else:
            lower, upper = self._switch(first, middle), self._switch(middle, end)

            def choose(number: int, *arguments: Any) -> Any:
                return lower(number, *arguments) if number < middle else upper(number, *arguments)

        choose.__qualname__ = f"{self._name}_{first}_to_{end}"
        return inline(choose)


# (term, plan, row) -> a district's exact figure. `row` is a row of `plan.totals`.
FIGURE = Role("figure")
# (term, plan) -> the exact score, once the figures are up to date.
SCORE = Role("score")
# (guide, plan) -> None. Before each sweep of flips, sets what the two below read.
PREPARE = Role("prepare")
# (guide, plan, row, district) -> a smooth stand-in for the district's figure, or for its part of
# a sum, if it had the totals in `row`. By default the figure itself.
ESTIMATE = Role("estimate")
# (guide, plan, node, target) -> for a score of an overlap, roughly what a flip would add to it.
FLIP = Role("flip")
