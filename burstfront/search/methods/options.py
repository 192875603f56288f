"""The options among which the hybrid method chooses. None is in a map's own units."""

from collections.abc import Sequence

import numpy as np

from burstfront.search.methods.bandit import Dial
from burstfront.search.methods.hybrid import Move, Setting
from burstfront.search.moves.attempt import CAP_BANDS, Parent

OPTIONS: dict[Setting, Sequence[float]] = {
    Setting.PARENT: list(Parent),
    Setting.CAP: range(CAP_BANDS),
    Setting.SWEEPS: [4**power for power in range(2, 10)],
    Setting.TENSION: [0, 0.5, 1, 2],
    Setting.FIRST_HEAT: [0.1, 0.2, 0.4, 0.8],
    Setting.LAST_HEAT: [0.03, 0.1, 0.3],
    Setting.LOOSENESS: [0.5, 1, 2, 4],
    Setting.SOFTNESS: [10, 40, 160],
    Setting.LOCK_HEAT: [0.15, 0.3],
    Setting.LOCK_SOFTNESS: [2.5, 10, 40],
    Setting.AMBITION: [0, 0.3],
}
_GROUP_SIZES = (2, 3, 4, 6, 12, 24)


def build_move_dial(moves: frozenset[Move]) -> Dial:
    return _dial(sorted(moves))


def build_dials(districts: int) -> list[Dial]:
    sizes = [*(size for size in _GROUP_SIZES if size < districts), districts]
    options = {Setting.DISTRICTS: sizes} | OPTIONS
    # A champion mostly has to be balanced in every district, and other parents in about three.
    parent_costs = [max(districts / 3, 1) if each == Parent.CHAMPION else 1 for each in Parent]
    costs: dict[Setting, Sequence[float]] = {
        Setting.PARENT: parent_costs,
        Setting.DISTRICTS: sizes,
        Setting.SWEEPS: options[Setting.SWEEPS],
    }
    return [_dial(options[setting], costs.get(setting)) for _ in Move for setting in Setting]


def _dial(options: Sequence[float], costs: Sequence[float] | None = None) -> Dial:
    return Dial(
        options=np.array(options, np.float64),
        costs=np.ones(len(options)) if costs is None else np.array(costs, np.float64),
        reward=np.zeros(len(options)),
        work=np.zeros(len(options)),
        shares=np.zeros(len(options)),
    )
