"""The website's base URL."""

from sphinx.config import Config

from cajcd.journal.config.settings import Settings


def base_url(config: Config, settings: Settings) -> str:
    """Return the URL of the site's root with a trailing slash, or "" if none is set."""
    address: str = config.html_baseurl or settings.journal.url
    if not address.lower().startswith(("http://", "https://")):
        return ""
    return address.removesuffix("index.html").rstrip("/") + "/"
