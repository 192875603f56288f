"""Routes that add, read and delete webhooks."""

import contextlib
import json
from datetime import datetime
from typing import Literal, get_args

from pydantic import BaseModel, Field

from burstfront.errors import InvalidRequest
from burstfront.spec.fields import Strict
from burstfront.store.database import models
from burstfront.store.database.lookup import newest, owned
from burstfront.store.webhooks import endpoints
from burstfront.webhooks.addresses import AddressRefused, parse_url, resolve

from ..context import caller, services
from ..http.paging import PageQuery, list_of, page
from ..http.routing import Routes

Event = Literal["job.succeeded", "job.failed", "job.cancelled", "map.ready", "map.failed"]
DeliveryStatus = Literal["pending", "delivered", "failed"]
_LATEST = 20


class WebhookRequest(Strict):
    url: str = Field(max_length=2_000, description="Where to POST. Its host must be public.")
    events: list[Event] = Field(list(get_args(Event)), min_length=1, max_length=20)


class Delivery(BaseModel):
    """One event, and how the last attempt to deliver it went."""

    id: str = Field(description="The header `webhook-id`, the same in every attempt.")
    type: Event
    data: dict[str, object] = Field(description="As in the body that is sent.")
    status: DeliveryStatus
    attempts: int
    response_status: int | None
    error: str | None
    created_at: datetime
    last_attempt_at: datetime | None
    next_attempt_at: datetime | None


class Webhook(BaseModel):
    id: str
    url: str
    events: list[Event]
    disabled: bool = Field(False, description="Its receiver answered 410, so it gets no events.")
    deliveries: list[Delivery] = Field(description=f"The latest {_LATEST}, newest first.")
    created_at: datetime


class NewWebhook(Webhook):
    secret: str = Field(description="For checking signatures. Shown only this once.")


class DeliveryQuery(PageQuery):
    status: DeliveryStatus | None = None


def _find_webhook(webhook_id: str) -> models.Webhook:
    with services.database.statements() as session:
        return owned(session, models.Webhook, caller.id, webhook_id)


routes = Routes("Webhooks", {"/v1/webhooks": None})
webhook_routes = Routes("Webhooks", {"/v1/webhooks/<id>": _find_webhook})


@routes.add("POST", "", NewWebhook, status=201, body=WebhookRequest, errors=(409,))
def create_webhook(body: WebhookRequest) -> NewWebhook:
    """Have a URL called whenever one of your maps or jobs ends.

    The body is `{"type", "timestamp", "data"}`, signed as Standard Webhooks specifies. An event
    is sent until the answer is 2xx, for up to three days, and may arrive more than once. An
    answer of 410 disables the webhook.
    """
    try:
        # A name that is not found yet may be later, and every delivery checks it again.
        with contextlib.suppress(OSError):
            resolve(parse_url(body.url), services.settings.webhook_allowed_hosts)
    except AddressRefused as error:
        raise InvalidRequest.at("/url", error.detail) from None
    with services.database.transaction() as session:
        row = endpoints.create(session, caller.id, body.url, body.events)
    return NewWebhook.model_validate({**vars(row), "deliveries": []})


@routes.add("GET", "", list_of(Webhook), query=PageQuery)
def list_webhooks(query: PageQuery) -> object:
    """List your webhooks, each with its latest deliveries."""
    return page(models.Webhook, query, get_webhook, user_id=caller.id)


@webhook_routes.add("GET", "", Webhook)
def get_webhook(row: models.Webhook) -> Webhook:
    """Read a webhook, with its latest deliveries."""
    with services.database.statements() as session:
        latest = newest(session, models.Delivery, _LATEST, None, webhook_id=row.id)
    return Webhook.model_validate({**vars(row), "deliveries": list(map(_describe, latest))})


@webhook_routes.add("DELETE", "", None, status=204)
def delete_webhook(row: models.Webhook) -> None:
    """Delete a webhook, and the events that still wait for it."""
    with services.database.statements() as session:
        endpoints.remove(session, row.id)


@webhook_routes.add("GET", "/deliveries", list_of(Delivery), query=DeliveryQuery)
def list_deliveries(row: models.Webhook, query: DeliveryQuery) -> object:
    """List a webhook's deliveries of the last 30 days, newest first."""
    return page(models.Delivery, query, _describe, webhook_id=row.id, status=query.status)


def _describe(row: models.Delivery) -> Delivery:
    return Delivery.model_validate({**vars(row), "data": json.loads(row.body)["data"]})
