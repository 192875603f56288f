"""How districts divide communities, which may overlap."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from burstfront.errors import InvalidInput, name_some
from burstfront.maps.graph import Communities, DualGraph
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criterion import Criterion, Holds
from burstfront.spec.fields import Text


class CommunitySplits(Criterion):
    """How much the plan divides communities of interest, which may overlap and need not cover the
    map. A community has the units that lie at least half in it."""

    title = "Community splits"
    default_goal = "min"
    counts = True
    criterion: Literal["communities"]
    layer: Annotated[Text, Holds.COMMUNITIES] = Field(
        description="A layer of communities that was added to the map."
    )
    count: Literal["split", "people"] = Field(
        "split",
        description="`split`: the communities in two or more districts. `people`: those who live "
        "outside a community's most populous piece, counted once for each such community.",
    )

    def is_count(self) -> bool:
        return self.count == "split"

    def is_share(self) -> bool:
        return False

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return 0, self.limits(apportionment)[1]

    def limits(self, apportionment: Apportionment) -> tuple[float, float]:
        """A community with more people than a district may have must be split."""
        graph = apportionment.graph
        found = find_communities(graph, self.layer)
        people = np.bincount(found.community, graph.population[found.unit]).astype(np.float64)
        if self.count == "split":
            return float((apportionment.fewest_districts(people) > 1).sum()), len(people)
        return float((people - apportionment.most.max()).clip(0).sum()), float(people.sum())


def find_communities(graph: DualGraph, name: str) -> Communities:
    """Another letter case is accepted if only one layer fits."""
    alike = [each for each in graph.communities if each.casefold() == name.casefold()]
    if name in alike or len(alike) == 1:
        return graph.communities[name if name in alike else alike[0]]
    known = name_some([f"'{each}'" for each in graph.communities])
    way_out = f"It has {known}." if known else "Add one first: a layer with `as` `communities`."
    raise InvalidInput(f"The map has no layer of communities '{name}'. {way_out}")
