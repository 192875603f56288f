"""How districts divide communities. They are regions of which a unit may lie in several."""

import numpy as np

from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.families.splits import people_term, regions_term
from burstfront.search.criteria.term import Term
from burstfront.spec.criteria.communities import CommunitySplits, find_communities


@build_term.register
def _build_communities(criterion: CommunitySplits, builder: TermBuilder) -> Term:
    found = find_communities(builder.graph, criterion.layer)
    is_of_people = criterion.count == "people"
    weights = builder.graph.population[found.unit] if is_of_people else np.ones(len(found.unit))
    key = ("communities", criterion.layer, criterion.count)
    overlap = builder.overlap(key, found.community, weights, found.unit)
    return people_term(builder, overlap) if is_of_people else regions_term(builder, overlap)
