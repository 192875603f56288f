"""Pareto frontiers of electoral district plans. The names in `__all__` are the public ones."""

import importlib
from typing import TYPE_CHECKING

from burstfront.client.errors import ApiError, FailedError, UnreachableError
from burstfront.errors import BurstfrontError
from burstfront.io.documents import FrontierPlan, Job, JobBrief, Map, SavedPlan, Share
from burstfront.version import __version__

__all__ = [
    "ApiError",
    "BurstfrontError",
    "Client",
    "FailedError",
    "Frontier",
    "FrontierPlan",
    "Job",
    "JobBrief",
    "Map",
    "SavedPlan",
    "Share",
    "UnreachableError",
    "__version__",
    "optimize",
    "score",
]

if TYPE_CHECKING:
    from burstfront.client.api import Client
    from burstfront.local.api import optimize, score
    from burstfront.local.frontier import Frontier
else:
    # Every process imports this package, and should pay for numba or httpx only if it uses them.
    _LAZY = {
        "Client": "client.api",
        "Frontier": "local.frontier",
        "optimize": "local.api",
        "score": "local.api",
    }

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_LAZY[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
