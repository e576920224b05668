"""The wording that the browser needs."""

from planbuilder.wording import catalogue

_SERVER_ONLY = ("card_", "field_", "option_")


def page_words(language: str) -> dict[str, str]:
    entries = catalogue("web").items()
    return {key: both[language] for key, both in entries if not key.startswith(_SERVER_ONLY)}
