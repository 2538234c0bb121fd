"""Hover in an SMG file."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from metagrammar.smg import syntax as s
from parser_core.wording import listing
from treewright.editing.hover.lexical import comment_on
from treewright.editing.hover.markup import Part, code, table
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.smg.completing import BUILT_IN
from treewright.editing.smg.mentions import Mention
from treewright.editing.smg.source import Source

_MOST_NAMES = 12


def describe(source: Source, knowledge: Knowledge, mention: Mention) -> list[Part]:
    return [part for part in _parts(source, knowledge, mention) if part.text]


def _listed(lead: str, names: Iterable[str]) -> Part:
    found = list(dict.fromkeys(names))
    return Part(f"{lead} {listing(found, most=_MOST_NAMES)}." if found else "")


def _owners(mentions: Iterable[Mention]) -> list[str]:
    return [each.item.name.text for each in mentions]


def _parts(source: Source, knowledge: Knowledge, mention: Mention) -> Iterator[Part]:
    name, like = mention.text, source.like(mention)
    defining = [each for each in like if each.defines]
    match mention.kind:
        case "class" if owner := source.classes.get(name):
            yield from _class(source, knowledge, owner)
        case "resource":
            yield code(f"resource {name}")
            yield (
                _listed("Supplied by", _owners(defining))
                if defining
                else Part("Nothing supplies it.")
            )
            needs = _owners(each for each in like if not each.defines)
            yield _listed("Needed by", needs) if needs else Part("Nothing needs it.")
        case "template" | "path" if defining:
            yield code(source.written(defining[0].item.span))
            yield comment_on(knowledge, defining[0].item.span)
        case "node":
            yield code(f"node {s.spelt((*mention.within, name))}")
            yield from table([_said(source, each) for each in defining])
            yield _listed("Mentioned in", _owners(like))
        case "variable":
            yield code(f"${s.spelt((*mention.within, name))}")
            yield _listed("Mentioned in", _owners(like))
        case "namespace":
            yield code(f"namespace {name}")
            yield from table([_said(source, each) for each in defining])
        case "feature":
            yield code(name)
            meaning, values = BUILT_IN.get(name, ("", ()))
            yield Part(meaning and f"It is {meaning}.")
            own = sorted(m.text for m in source.of_kind("value") if m.feature == name)
            yield _listed("Its values:", values or (*own, *knowledge.values(name)))


def _said(source: Source, mention: Mention) -> list[str]:
    """Its class, and the statement that it is in."""
    owner = mention.item
    statements = owner.statements if isinstance(owner, s.Class) else ()
    span = next((x.span for x in statements if x.span.overlaps(mention.span)), mention.span)
    words = (line.partition("%%")[0].strip() for line in source.written(span).split("\n"))
    return [owner.name.text, " ".join(words)]


def _class(source: Source, knowledge: Knowledge, owner: s.Class) -> Iterator[Part]:
    yield code(f"class {owner.name.text}")
    yield comment_on(knowledge, owner.span)
    parents = source.parents(owner)
    yield _listed("Parents:", (each.name.text for each in parents))
    further = (each.name.text for each in source.lineage(owner)[1:] if each not in parents)
    yield _listed("Further ancestors:", further)
    yield _listed("Heirs:", (each.name.text for each in source.heirs(owner)))
    suppliers: dict[str, list[str]] = defaultdict(list)
    for each in source.of_kind("resource"):
        suppliers[each.text] += [each.item.name.text] * each.defines
    needs = (
        f"{need.text} (from {listing(suppliers[need.key[-1]], 'or') or 'no class'})"
        for need in source.resources(owner, "-")
    )
    yield _listed("Needs", needs)
    yield _listed("Supplies", (each.text for each in source.resources(owner, "+")))
