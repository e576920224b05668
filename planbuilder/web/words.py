"""The wording that the browser needs."""

from planbuilder.core.wording import catalogue


def page_words(language: str) -> dict[str, str]:
    options = {key: both for key, both in catalogue("keys").items() if key.startswith("option_")}
    return {key: both[language] for key, both in (options | catalogue("web")).items()}
