"""What all routes share: the request's project and upload, and files as responses."""

import io
import json

from flask import Response, abort, request, send_file

from planbuilder.chapters.common.study import Study
from planbuilder.core import limits
from planbuilder.core.errors import InputError
from planbuilder.core.wording import LANGUAGES, Message, system_language
from planbuilder.web.requests import Body
from planbuilder.web.workspace import study_of


def language() -> str:
    asked = request.args.get("language")
    return asked if asked in LANGUAGES else system_language()


def body() -> Body:
    """The JSON, which beside an upload comes as the part named "body"."""
    try:
        return Body(json.load(request.files["body"].stream) if request.files else request.json)
    except (ValueError, RecursionError):
        abort(400)


def upload() -> bytes:
    return request.files["file"].read()


def limit_project(data: bytes) -> bytes:
    if len(data) > limits.PROJECT_BYTES:
        raise InputError(Message("files.too_large", limit=limits.PROJECT_BYTES / 1e6))
    return data


def project_text(asked: Body) -> str:
    return limit_project(asked.text("text").encode()).decode()


def study(asked: Body) -> Study:
    return study_of(project_text(asked), language())


def attachment(name: str, data: bytes) -> Response:
    return send_file(io.BytesIO(data), as_attachment=True, download_name=name)
