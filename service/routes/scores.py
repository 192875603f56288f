"""Routes that describe the criteria, and score a plan by them."""

from functools import partial

from burstfront.job.scores import score_request
from burstfront.spec.catalogue import Catalogue, catalogue
from burstfront.spec.request import ScoreRequest
from burstfront.spec.results import ScoreDocument
from burstfront.store.database.models import Map
from burstfront.store.maps.stored_map import StoredMap

from ..http.routing import Routes
from ..resources.lookup import find_map, on_latest
from ..resources.plan_sources import plans_of_job, with_rules_of_job

routes = Routes("Criteria", {"/v1/criteria": None})
map_routes = Routes("Criteria", {"/v1/maps/<id>": find_map})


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
        return score_request(stored.graph, with_rules_of_job(body), partial(plans_of_job, stored))

    return on_latest(row, measure)
