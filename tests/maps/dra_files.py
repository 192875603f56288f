"""A town in the form in which Dave's Redistricting publishes a state."""

import json

import numpy as np

from tests.maps import files
from tests.maps.files import geojson, town, zipped

PRECINCTS = [f"1900{1 + 2 * (n % 4 > 1)}07-{n:03}" for n in range(12)]
GROUPS = {"Black": 3, "Hispanic": 5, "Asian": 7, "Native": 11, "Pacific": 13}
POPULATION = "datasets.T_20_CENS.Total"
PEOPLE = np.array(files.PEOPLE)
EXPECTED = {
    "DEM": PEOPLE // 2,
    "REP": PEOPLE // 3,
    "VAP": PEOPLE,
    "MVAP": PEOPLE - PEOPLE // 4,
    **{f"{group[0]}VAP": PEOPLE // part for group, part in GROUPS.items()},
}


def datasets(people):
    """Where nobody lives, there is only the census."""
    adults = {"Total": people, "White": people // 4} | {g: people // n for g, n in GROUPS.items()}
    others = {
        "V_10_VAP": dict.fromkeys(adults, 1),
        "V_20_VAP": adults,
        "V_22_CVAP": dict.fromkeys(adults, 2),
        "E_16-20_COMP": {"Total": people, "Dem": people // 2, "Rep": people // 3},
        "E_24_PRES": {"Total": 9, "Dem": 4, "Rep": 5},
    }
    return {"T_10_CENS": {"Total": 1}, "T_20_CENS": {"Total": people}} | (others if people else {})


def dra_archive(change=lambda rows: None):
    """`change` may edit the features' properties."""
    collection = json.loads(geojson(town().to_crs(4326)))
    for feature, unit, people in zip(collection["features"], PRECINCTS, files.PEOPLE, strict=True):
        feature["properties"] = {"id": unit, "labelx": -93, "datasets": datasets(people)}
    change([feature["properties"] for feature in collection["features"]])
    return zipped(
        {
            "IA_2020_VD_tabblock.vtd.datasets.geojson": json.dumps(collection),
            "IA_2020_graph.json": json.dumps({unit: ["OUT_OF_STATE"] for unit in PRECINCTS}),
            "README.md": "# Iowa",
        }
    )
