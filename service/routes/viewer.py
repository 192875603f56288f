"""The pages: the workspace, a shared job, and the interactive contract."""

from importlib.resources import files
from urllib.parse import urlsplit

from flask import Blueprint, Response, make_response, render_template, request, send_from_directory

from burstfront.store.errors import NotFound
from burstfront.viewer.bundle import STYLES, bundle
from burstfront.viewer.packet.page import STYLE_SOURCE
from burstfront.viewer.wording import form_catalogue

from ..context import services
from .shares import shared_job_id

_VIEWER = files("burstfront.viewer")

blueprint = Blueprint("viewer", __name__, template_folder=str(_VIEWER / "templates"))


@blueprint.get("/")
def workspace() -> Response:
    return _page("workspace.html", catalogue=form_catalogue())


@blueprint.get("/shared/<token>")
def shared_job(token: str) -> tuple[Response, int]:
    try:
        shared_job_id(token)
    except NotFound:
        return _page("dead-link.html", embeddable=True), 404
    return _page("share.html", embeddable=True), 200


@blueprint.get("/docs")
def docs() -> Response:
    return _page("docs.html")


@blueprint.get("/viewer/<path:filename>")
def asset(filename: str) -> Response:
    return send_from_directory(str(_VIEWER / "static"), filename)


@blueprint.get("/viewer/bundles/<any(workspace, share):page>.js")
def script(page: str) -> Response:
    """A page's modules in one answer. Apart, they take six round trips and sixty requests."""
    response = Response(bundle(f"{page}-page.js"), mimetype="text/javascript")
    # A sandboxed iframe has an origin of its own, and modules are subject to CORS.
    response.headers["Access-Control-Allow-Origin"] = "*"
    response.cache_control.no_cache = True
    response.add_etag()
    response.make_conditional(request)
    return response


@blueprint.get("/viewer/swagger/<filename>")
def swagger_asset(filename: str) -> Response:
    return send_from_directory(str(files("flask_swagger_ui") / "dist"), filename)


def _policy() -> str:
    """No inline code, and no other host than the base map's.

    A packet that is fetched with a key opens under this policy too, so its style is allowed.
    """
    tiles = urlsplit(services.settings.basemap_url or "")
    host = f" {tiles.scheme}://{tiles.netloc}" if tiles.netloc else ""
    return (
        f"default-src 'none'; script-src 'self'; style-src 'self' {STYLE_SOURCE}; "
        f"img-src 'self' data:{host}; connect-src 'self'; base-uri 'none'; form-action 'none'"
    )


def _page(template: str, *, embeddable: bool = False, **context: object) -> Response:
    response = make_response(render_template(template, styles=STYLES, **context))
    response.headers["Content-Security-Policy"] = (
        _policy() if embeddable else f"{_policy()}; frame-ancestors 'none'"
    )
    # A share's address is its secret.
    response.headers["Referrer-Policy"] = "no-referrer"
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response
