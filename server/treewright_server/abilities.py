"""What the client has said that it can do."""

from typing import Any

from pygls.lsp.server import LanguageServer


def ability(server: LanguageServer, path: str) -> Any:
    """A capability such as `text_document.hover.content_format`; None if it is not given."""
    found: Any = server.client_capabilities
    for name in path.split("."):
        found = getattr(found, name, None)
    return found
