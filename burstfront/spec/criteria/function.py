"""An objective in Python. It is no part of `AnyCriterion`, so no JSON can ask for one."""

import reprlib
import threading
from collections.abc import Callable
from numbers import Real
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, PrivateAttr, field_serializer, field_validator

from burstfront.errors import BurstfrontError
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criterion import UNBOUNDED, Criterion
from burstfront.spec.fields import refusal
from burstfront.spec.formula import LARGEST_VALUE

Renumber = Callable[[NDArray[Any]], NDArray[Any]]


class FunctionObjective(Criterion):
    """A score of the plan that a Python function computed. The function is no part of Burstfront,
    and the search cannot be repeated without it."""

    title = "Function"
    criterion: Literal["function"] = "function"
    function: Any = Field(description="Takes each unit's district, from 0, and returns a number.")

    # A search numbers districts in its own way. By the nodes that it moves on, the way to the
    # numbers with which it reports a plan.
    _renumberings: dict[object, Renumber] = PrivateAttr(default_factory=dict)
    _one_at_a_time: Any = PrivateAttr(default_factory=threading.RLock)

    @field_validator("function")
    @classmethod
    def _is_callable(cls, function: Any) -> Any:
        if not callable(function):
            raise refusal("Give the function itself, and not its name or its result.")
        return function

    @field_serializer("function")
    def _by_name(self, function: Any) -> str:
        return getattr(function, "__name__", type(function).__name__)

    def is_share(self) -> bool:
        return False

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return UNBOUNDED

    def renumber(self, nodes: object, renumber: Renumber) -> None:
        self._renumberings[nodes] = renumber

    def score(self, by_unit: NDArray[Any], nodes: object) -> float:
        if renumber := self._renumberings.get(nodes):
            by_unit = renumber(by_unit)
        with self._one_at_a_time:
            value = self.function(by_unit.astype(np.int64))
        if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
            value = value.item()
        if not isinstance(value, Real) or not -LARGEST_VALUE <= float(value) <= LARGEST_VALUE:
            raise BurstfrontError(
                f"The function of the objective {self.name!r} returned {reprlib.repr(value)}. "
                f"It must return one finite number, of at most {LARGEST_VALUE:g} in size."
            )
        return float(value)
