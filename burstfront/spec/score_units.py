"""What each criterion's score is measured in."""

from burstfront.messages import Unit
from burstfront.spec.criterion import Criterion

# The criteria whose score is a fraction that people read as per cent.
SHARE_SCORES = frozenset(
    {
        "population_deviation",
        "population_range",
        "group_share",
        "efficiency_gap",
        "mean_median",
        "partisan_bias",
        "proportionality",
        "core_retention",
    }
)
# Likewise the options of criteria.
SHARE_OPTIONS = frozenset({"threshold", "margin"})


def unit_of(criterion: Criterion) -> Unit | None:
    if getattr(criterion, "unit", None) == "people":
        return "people"
    if criterion.criterion in SHARE_SCORES:
        return "share"
    return "count" if criterion.is_count() else None
