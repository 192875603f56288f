"""How districts lie on the ground."""

import math
from typing import Literal

from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criterion import Criterion


class DetachedPieces(Criterion):
    """The number of extra pieces that districts have on the ground: a district in three pieces
    counts 2. A unit's separate parts count as separate here. Land that touches no other land, such
    as an island, is taken as joined by its link, and adds nothing. Even a
    sliver is a piece, so carelessly drawn shapes can give hundreds."""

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
