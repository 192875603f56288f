"""Routes that describe the criteria, and score a plan by them."""

from functools import partial

from burstfront.job.scores import score_request
from burstfront.spec.catalogue import Catalogue, catalogue
from burstfront.spec.request import ScoreRequest
from burstfront.spec.results import ScoreDocument
from burstfront.store.database.models import Map
from burstfront.store.maps.stored_map import StoredMap

from ..http.routing import Routes
from ..resources.lookup import find_readable_map, on_latest
from ..resources.plan_sources import stored_plans, with_rules_of_source

routes = Routes("Criteria", {"/v1/criteria": None})
map_routes = Routes("Criteria", {"/v1/maps/<id>": find_readable_map})


@routes.add("GET", "", Catalogue)
def list_criteria() -> Catalogue:
    """List the criteria, with their definitions, options and default goals."""
    return catalogue()


@map_routes.add(
    "POST", "/scores", ScoreDocument, body=ScoreRequest, scope="read", errors=(409,), costly=True
)
def score(row: Map, body: ScoreRequest) -> ScoreDocument:
    """Score any plan, valid or not, with figures for each district."""

    def measure(stored: StoredMap) -> ScoreDocument:
        return score_request(
            stored.graph, with_rules_of_source(body), partial(stored_plans, stored)
        )

    return on_latest(row, measure)
