"""How districts divide regions."""

from typing import Annotated, Literal

from pydantic import Field

from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criterion import Criterion, Holds
from burstfront.spec.fields import Text
from burstfront.spec.regions import read_regions


class Splits(Criterion):
    """How much the plan divides regions, such as counties or cities. A unit whose value is blank
    lies in no region and splits nothing."""

    title = "Region splits"
    default_goal = "min"
    counts = True
    criterion: Literal["splits"]
    column: Annotated[Text, Holds.REGIONS] = Field(description="Each unit's region.")
    count: Literal["regions", "multi", "pieces", "most", "excess", "people"] = Field(
        "regions",
        description="`regions`: those in two or more districts. `multi`: those in three or more. "
        "`pieces`: each region's districts beyond the first, added up. `most`: the most districts "
        "that any region lies in. `excess`: each region's districts beyond the fewest that could "
        "hold its people within the tolerance, added up. `people`: those who live outside their "
        "region's most populous piece.",
    )
    populated: bool = Field(False, description="A piece in which nobody lives is no piece.")

    def regions(self) -> str:
        return self.column

    def is_count(self) -> bool:
        return self.count != "people"

    def is_share(self) -> bool:
        return False

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        if self.count in ("most", "people"):
            return 0, apportionment.districts if self.count == "most" else apportionment.population
        regions = len(read_regions(apportionment.graph, self.column).names)
        # Regions and districts overlay as a planar graph, which has few edges.
        pieces = regions + 2 * apportionment.districts
        return 0, pieces if self.count in ("pieces", "excess") else regions

    def limits(self, apportionment: Apportionment) -> tuple[float, float]:
        """A region with more people than a district may have must be split."""
        graph, districts = apportionment.graph, apportionment.districts
        people = read_regions(graph, self.column).sum(graph.population)
        fewest = apportionment.fewest_districts(people)
        all_pieces = len(people) * (districts - 1)
        least, most = {
            "regions": ((fewest > 1).sum(), len(people)),
            "multi": ((fewest > 2).sum(), len(people)),
            "pieces": ((fewest - 1).sum(), all_pieces),
            "most": (fewest[people > 0].max(initial=0), districts),
            "excess": (0, all_pieces),
            "people": ((people - apportionment.most.max()).clip(0).sum(), people.sum()),
        }[self.count]
        return float(least), float(most)
