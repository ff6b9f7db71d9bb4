"""Where the site will be served."""

from sphinx.config import Config

from cajcd.journal.settings import Settings


def base_url(config: Config, settings: Settings) -> str:
    """The address of the site's root, ending in a slash. It is empty where none is set."""
    address: str = config.html_baseurl or settings.journal.url
    if not address.lower().startswith(("http://", "https://")):
        return ""
    return address.removesuffix("index.html").rstrip("/") + "/"
