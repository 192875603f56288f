"""How districts lie on the ground."""

import math
from typing import Literal

from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criterion import Criterion


class DetachedPieces(Criterion):
    """The pieces of districts beyond one each, on the ground, where the separate parts of a unit
    are not joined to each other. Land that touches no other land, such as an island, follows its
    link and is no piece."""

    title = "Detached pieces"
    default_goal = "min"
    counts = True
    criterion: Literal["detached_pieces"]

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return 0, math.inf


class EnclosedDistricts(Criterion):
    """The number of districts that one other district wholly surrounds. A district on the map's
    outer border is not surrounded."""

    title = "Enclosed districts"
    default_goal = "min"
    needs = "measures"
    counts = True
    criterion: Literal["enclosed_districts"]
