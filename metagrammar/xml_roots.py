"""The root tag of grammar XML, whose attributes declare a formalism that XMG does not have."""

from lexconverter.xml_reading import root_attributes
from parser_core.problems import TreewrightError


def declaration(text: str, file: str, name: str, version: str) -> dict[str, str] | None:
    """All the attributes, if `name` is among them. Raises if it gives another version."""
    attributes, span = root_attributes(text, file)
    if name not in attributes:
        return None
    if attributes[name] != version:
        message = (
            f"this grammar has version '{attributes[name]}' of the format '{name}', "
            f"and only version {version} can be read"
        )
        raise TreewrightError(message, span, "unsupported")
    return attributes
