"""The Flask application."""

import mimetypes
from pathlib import Path
from typing import Any

from flask import Flask, Response
from flask.json.provider import DefaultJSONProvider
from werkzeug.exceptions import HTTPException

from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.web import check_routes, class_routes, output_routes, project_routes
from planbuilder.web.exchange import language
from planbuilder.web.guards import UPLOAD_BYTES, guard
from planbuilder.web.storage import ChangedOnDiskError, ProjectFile
from planbuilder.web.workspace import problem

_REFUSALS = {
    403: Message("web.foreign"),
    413: Message("files.too_large", limit=UPLOAD_BYTES / 1e6),
    500: Message("web.own_fault"),
}


class _Json(DefaultJSONProvider):
    sort_keys = False


def create_app(file: Path | None = None, chosen_language: str | None = None) -> Flask:
    """`file` is the only one that the application will ever read or write."""
    # The Windows registry often calls these plain text, and browsers then refuse them.
    for suffix, kind in ((".js", "text/javascript"), (".css", "text/css")):
        mimetypes.add_type(kind, suffix)
    app = Flask(__name__)
    app.json = _Json(app)
    app.config.update(PROJECT_FILE=file and ProjectFile(file), LANGUAGE=chosen_language)
    guard(app)
    for module in (project_routes, output_routes, check_routes, class_routes):
        app.register_blueprint(module.routes, url_prefix="/api")

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    app.register_error_handler(InputError, _refused_input)
    app.register_error_handler(HTTPException, _refused_request)
    return app


def _refused_input(error: InputError) -> tuple[dict[str, Any], int]:
    status = 409 if isinstance(error, ChangedOnDiskError) else 422
    return {"error": problem(error, language())}, status


def _refused_request(error: HTTPException) -> tuple[dict[str, Any], int]:
    status = error.code or 500
    message = _REFUSALS.get(status, Message("web.bad_request"))
    return {"error": problem(InputError(message), language())}, status
