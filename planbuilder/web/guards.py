"""What keeps other sites, open in the same browser, away from the user's file."""

from flask import Flask, Response, abort, request

HOST = "127.0.0.1"
UPLOAD_BYTES = 30_000_000
_OWN_NAMES = (HOST, "localhost")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' blob: data:; object-src 'none'; base-uri 'none'; "
        "form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def guard(app: Flask) -> None:
    app.config["MAX_CONTENT_LENGTH"] = UPLOAD_BYTES
    app.before_request(_refuse_foreign)
    app.after_request(_harden)


def _refuse_foreign() -> None:
    """A foreign Host is a rebound DNS name; a foreign Origin is another site's script or form."""
    host = request.headers.get("Host", "").lower()
    name, _, port = host.partition(":")
    # The port may differ from ours where the user forwards it over SSH.
    if name not in _OWN_NAMES or not (port.isdecimal() or not port):
        abort(403)
    if request.headers.get("Origin", f"http://{host}").lower() != f"http://{host}":
        abort(403)
    if request.path != "/" and request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site"):
        abort(403)


def _harden(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
