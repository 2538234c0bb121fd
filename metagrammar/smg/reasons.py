"""Why a combination of classes gives no tree."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum

from metagrammar.smg.store import ClashError, Site
from parser_core.problems import Related
from parser_core.wording import listing


class Stage(IntEnum):
    """How far the combination got."""

    RESOURCES = 0
    CROSSING = 1
    SHAPE = 2
    GUARDS = 3


@dataclass(frozen=True, slots=True)
class Reason:
    stage: Stage
    message: str
    places: tuple[tuple[Site, str], ...]
    code: str | None = None
    """If it is an error even where other combinations give trees."""

    @property
    def related(self) -> tuple[Related, ...]:
        return tuple(Related(site.span, f"{text} ({site.owner})") for site, text in self.places)


class NoTreeError(Exception):
    def __init__(self, reason: Reason) -> None:
        self.reason = reason


def cited(site: Site, text: str) -> str:
    return f"{text} ({site.owner}, line {site.span.line})"


def of_clash(clash: ClashError, stage: Stage, context: str = "") -> Reason:
    places = tuple((site, f"{clash.feature}={value}") for value, site in clash.values)
    return Reason(stage, f"{context}{cited(*places[0])} clashes with {cited(*places[1])}", places)


def of_statements(
    stage: Stage, sentence: str, places: Iterable[tuple[Site, str]], code: str | None = None
) -> NoTreeError:
    """The sentence ends in the list of the statements."""
    unique = tuple(dict.fromkeys(places))
    statements = listing([cited(site, f"'{text}'") for site, text in unique])
    return NoTreeError(Reason(stage, f"{sentence}: {statements}", unique, code))
