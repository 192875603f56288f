"""Routes that make, list and revoke share links. `results` has what a link opens."""

from datetime import datetime

from flask import Response
from pydantic import BaseModel, Field

from burstfront.errors import InvalidInput, InvalidRequest
from burstfront.maps.columns import find_column
from burstfront.spec.fields import Strict, Text
from burstfront.store.database import models
from burstfront.store.jobs import shares

from ..context import caller, link, services
from ..http.paging import PageQuery, list_of, page
from ..http.routing import Routes
from ..resources.documents import Job, JobBrief, Lifetime
from ..resources.lookup import ReadableJob, find_job, find_shared_job, load_job, map_of
from .jobs import get_job, get_job_brief


class Share(BaseModel):
    id: str
    url: str = Field(description="The viewer, for a browser or an iframe. It needs no key.")
    geojson_url: str = Field(description="The frontier, for QGIS or a web map.")
    columns: list[str] = Field(description="The columns of the map that it shows.")
    expires_at: datetime | None
    created_at: datetime


class ShareRequest(Strict):
    expires_in: Lifetime | None = Field(
        None, description="Seconds, after which the link answers as a revoked one does."
    )
    columns: list[Text] = Field(
        default_factory=list,
        max_length=1_000,
        description="Columns of the job's map to show, unit by unit: for shading, for the names "
        "of regions and for their splits. By default none but the population.",
    )


routes = Routes("Share links", {"/v1/jobs/<id>/shares": find_job})
link_routes = Routes("Share links", {"/shared/<token>": find_shared_job})


@routes.add("POST", "", Share, status=201, body=ShareRequest, errors=(409,))
def create_share(ref: ReadableJob, body: ShareRequest) -> Share:
    """Make a link that opens this job's viewer and results, read-only, and nothing else."""
    known = map_of(load_job(ref)).manifest.columns
    try:
        columns = list(dict.fromkeys(find_column(known, name) for name in body.columns))
    except InvalidInput as error:
        raise InvalidRequest.at("/columns", error.detail) from None
    with services.database.transaction() as session:
        return _describe(shares.create(session, caller.id, ref.id, body.expires_in, columns))


@routes.add("GET", "", list_of(Share), query=PageQuery)
def list_shares(ref: ReadableJob, query: PageQuery) -> object:
    """List a job's links that have not expired."""
    return page(models.Share, query, _describe, models.Share.is_live(), job_id=ref.id)


@routes.add("DELETE", "/<share>", None, status=204)
def revoke_share(ref: ReadableJob, share: str) -> None:
    """Revoke a link, at once."""
    with services.database.statements() as session:
        shares.revoke(session, ref.id, share)


@link_routes.add("GET", "/job", Job, conditional=True)
def get_status(ref: ReadableJob) -> Response:
    """Read the job's status and progress."""
    return get_job(ref)


@link_routes.add("GET", "/brief", JobBrief, conditional=True)
def get_brief(ref: ReadableJob) -> Response:
    """Read the job's status and progress, in an answer that is always small."""
    return get_job_brief(ref)


def shared_job_id(token: str) -> str:
    """Raises NotFound if the link is dead."""
    return find_shared_job(token).id


def _describe(share: models.Share) -> Share:
    url = link(f"/shared/{share.token}")
    geojson_url = f"{url}/frontier.geojson"
    return Share(
        id=share.id,
        url=url,
        geojson_url=geojson_url,
        columns=share.columns,
        expires_at=share.expires_at,
        created_at=share.created_at,
    )
