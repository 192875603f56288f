"""Each criterion in its main forms, and each way to search, for the maps in `towns`."""

import numpy as np
from scipy.special import ndtr

VOTES = {"votes": ["A", "B"]}
FORMULAS = {
    "abs(A - B) / (A + B)": lambda sums: (
        abs(sums("A") - sums("B")) / (sums("A") + sums("B"))
    ).fillna(0),
    "perimeter / sqrt(area)": lambda sums: sums("perimeter") / np.sqrt(sums("area")),
    "GROUP > 0.45 * POP": lambda sums: sums("GROUP") > 0.45 * sums("POP"),
    "normal_cdf(9 * log((A + 1) / (B + 1))) * pow(2, exp(-GROUP / 1e4))": lambda sums: (
        ndtr(9 * np.log((sums("A") + 1) / (sums("B") + 1))) * 2 ** np.exp(-sums("GROUP") / 1e4)
    ),
}
MARGIN, RAGGEDNESS, PLURALITY, CHANCE = FORMULAS
TERMS = [
    {"criterion": "splits", "column": "COUNTY", "weight": 0.1},
    {"criterion": "convex_hull", "weight": -1},
    {"criterion": "population_deviation", "weight": 5},
]

CRITERIA = {
    "deviation": {"criterion": "population_deviation"},
    "range": {"criterion": "population_range"},
    "deviation_people": {"criterion": "population_deviation", "unit": "people"},
    "range_people": {"criterion": "population_range", "unit": "people"},
    "polsby_popper": {"criterion": "polsby_popper"},
    "inverse_mean": {"criterion": "polsby_popper", "aggregate": "inverse_mean"},
    "reock": {"criterion": "reock", "rank": 2},
    "convex_hull": {"criterion": "convex_hull", "aggregate": "mean"},
    "length_width": {"criterion": "length_width"},
    "cut_edges": {"criterion": "cut_edges"},
    "perimeter": {"criterion": "perimeter"},
    "splits": {"criterion": "splits", "column": "COUNTY"},
    "multi": {"criterion": "splits", "column": "COUNTY", "count": "multi"},
    "pieces": {"criterion": "splits", "column": "COUNTY", "count": "pieces"},
    "most": {"criterion": "splits", "column": "BAND", "count": "most"},
    "excess": {"criterion": "splits", "column": "BAND", "count": "excess", "populated": True},
    "people": {"criterion": "splits", "column": "CITY", "count": "people"},
    "communities": {"criterion": "communities", "layer": "ROUND"},
    "community_people": {"criterion": "communities", "layer": "ROUND", "count": "people"},
    "group_share": {"criterion": "group_share", "group": "GROUP", "rank": 2},
    "opportunity": {"criterion": "opportunity_districts", "group": "GROUP"},
    "partial": {"criterion": "opportunity_districts", "group": "GROUP", "partial": True},
    "coalition": {
        "criterion": "opportunity_districts",
        "group": ["GROUP", "HOMES"],
        "strict": True,
    },
    "seats": {"criterion": "seats", **VOTES},
    "competitive": {"criterion": "competitive_districts", "margin": 0.03, **VOTES},
    "efficiency_gap": {"criterion": "efficiency_gap", **VOTES},
    "mean_median": {"criterion": "mean_median", "signed": True, **VOTES},
    "partisan_bias": {"criterion": "partisan_bias", **VOTES},
    "even_bias": {"criterion": "partisan_bias", "at": "even", "signed": True, **VOTES},
    "proportionality": {"criterion": "proportionality", "signed": True, **VOTES},
    "declination": {"criterion": "declination", **VOTES},
    "elections": {"criterion": "efficiency_gap", "votes": [["A", "B"], ["GROUP", "B"]]},
    "status_quo": {"criterion": "status_quo", "column": "STRIPS"},
    "core_retention": {"criterion": "core_retention", "column": "STRIPS"},
    "incumbent_pairs": {"criterion": "incumbent_pairs", "column": "HOMES"},
    "margin": {"criterion": "formula", "district": MARGIN, "aggregate": "max"},
    "raggedness": {"criterion": "formula", "district": RAGGEDNESS, "aggregate": "mean"},
    "plurality": {"criterion": "formula", "district": PLURALITY, "aggregate": "sum"},
    "spread": {"criterion": "formula", "district": CHANCE, "aggregate": "std"},
    "runner_up": {"criterion": "formula", "district": MARGIN, "aggregate": "max", "rank": 2},
    "excess_length": {"criterion": "length_width", "measure": "difference"},
    "weighted_sum": {"criterion": "weighted_sum", "terms": TERMS},
}

# These need units in several parts, or more districts, to be of any interest.
ON_THE_GROUND = {
    "detached": {"criterion": "detached_pieces"},
    "enclosed": {"criterion": "enclosed_districts"},
}
RATINGS = {
    name: {"criterion": name, **options}
    for name, options in {
        "dra_proportionality": VOTES,
        "dra_competitiveness": VOTES,
        "dra_minority": {"total": "POP", "black": "GROUP", "others": ["HOMES"], "coalition": "B"},
        "dra_compactness": {},
        "dra_splitting": {"column": "COUNTY"},
    }.items()
}
EVERY_CRITERION = CRITERIA | ON_THE_GROUND | RATINGS

SEARCHES = {
    "hybrid": {"method": "hybrid"},
    "bursts": {"method": "short_bursts"},
    "bursts-uniform": {"method": "short_bursts", "trees": "uniform"},
    "bursts-flip": {"method": "short_bursts", "chain": "flip"},
    "sample": {"method": "sample"},
    "sample-flip": {"method": "sample", "chain": "flip"},
}
