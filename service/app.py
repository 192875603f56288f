"""The Flask application."""

from flask import Flask
from werkzeug.middleware.proxy_fix import ProxyFix

from burstfront.settings import Settings, load_settings

from .context import Services
from .http import auth, cors, errors, responses, tracing
from .routes import (
    accounts,
    health,
    jobs,
    keys,
    layers,
    map_changes,
    maps,
    plan_files,
    plans,
    previews,
    questions,
    results,
    scores,
    shares,
    spatial,
    viewer,
    views,
    webhooks,
)

ROUTES = (
    maps.routes,
    maps.map_routes,
    previews.routes,
    map_changes.routes,
    layers.routes,
    layers.reading_routes,
    spatial.map_routes,
    scores.routes,
    scores.map_routes,
    jobs.routes,
    jobs.brief_routes,
    jobs.job_routes,
    questions.owner_routes,
    results.routes,
    questions.routes,
    views.routes,
    spatial.routes,
    plans.routes,
    plan_files.routes,
    plans.plan_routes,
    shares.routes,
    shares.link_routes,
    accounts.routes,
    accounts.user_routes,
    keys.routes,
    keys.user_routes,
    keys.key_routes,
    webhooks.routes,
    webhooks.webhook_routes,
    health.routes,
    views.page_routes,
    views.owner_routes,
    views.map_routes,
)


def create_app(settings: Settings | None = None) -> Flask:
    settings = settings or load_settings()
    app = Flask("burstfront.service", static_folder=None)
    app.url_map.merge_slashes = False
    app.extensions["burstfront"] = Services(settings)
    if proxies := settings.trusted_proxies:
        app.wsgi_app = ProxyFix(  # type: ignore[method-assign]
            app.wsgi_app, x_for=proxies, x_proto=proxies, x_host=proxies
        )
    app.before_request(tracing.begin)
    app.before_request(auth.require_key)
    app.after_request(tracing.finish)
    app.after_request(cors.allow_origin)
    app.after_request(responses.compress)
    errors.register(app)
    for routes in ROUTES:
        routes.register(app)
    app.register_blueprint(viewer.blueprint)
    return app
