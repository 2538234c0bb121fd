"""Completion in a metagrammar outside its classes, and the names that declarations give."""

from collections.abc import Iterable, Iterator, Sequence

from metagrammar.language import declarations as d
from metagrammar.language import signature
from metagrammar.language.lints.inference import MARKS
from metagrammar.language.program import Program
from metagrammar.language.reading.tokens import Token
from treewright.editing.completion.items import Item, items
from treewright.editing.knowledge.types import spelt, type_text
from treewright.editing.knowledge.usage import usage

DIMENSIONS = ("syn", "sem", "iface", "frame", "lemma", "morpho")

_SNIPPETS = {
    "class … { <syn> }": "class ${1:Name}\ndeclare ${2:?X}\n"
    "{\n  <syn>{\n    node ${2:?X}$0\n  }\n}",
    "class … import": "class ${1:Name}\nimport ${2:Base}[]\n{\n  $0\n}",
    "type … = {…}": "type ${1:NAME} = {${2:a, b}}",
    "feature … : …": "feature ${1:name} : ${2:bool}",
}
_ENTRIES = {
    "lemma": 'entry <- "${2:lemma}";\n    cat <- ${3:category};\n    fam <- ${4:family}',
    "morpho": 'morph <- "${2:form}";\n    lemma <- "${3:lemma}";\n    cat <- ${4:category}',
}
_KEYWORDS = ("class", "value", "include", "type", "feature", "property", "use", "mutex")
_RARE_KEYWORDS = ("semantics", "extern", "frame-types", "frame-constraints", "frame-relations")
_BUILT_IN_VALUES = {"mark": sorted(MARKS), "color": ["black", "red", "white"]}


def item_starts(program: Program) -> Iterator[Item]:
    yield from items(_KEYWORDS, "keyword", 1)
    yield from items(_RARE_KEYWORDS, "keyword", 3)
    snippets = _SNIPPETS | {
        f"class … {{ <{name}> }}": f"class ${{1:Name}}\n{{\n  <{name}>{{\n    {fields}\n  }}\n}}\n"
        "value ${1:Name}"
        for name, fields in _ENTRIES.items()
        if name in program.dimensions or "syn" not in program.dimensions
    }
    for label, snippet in snippets.items():
        yield Item(label, "snippet", rank=2, snippet=snippet, typed_as=label.split()[0])


def features(program: Program, wanted: str, parent: str = "", typed: str = "") -> Iterator[Item]:
    """`wanted` is `feature` or `property`. The fields of the type of `parent` come first."""
    types = signature.type_definitions(program.declarations)
    for item in program.declarations:
        own = item.syntax if isinstance(item.syntax, d.FeatureDeclaration) else None
        for name, kind in signature.typed_names(item):
            is_own = own and own.name is name
            if not (own and is_own) or own.keyword == wanted:
                rank = 1 if is_own or wanted == "feature" else 2
                yield Item(name.text, "feature", type_text(kind), rank)
            if name.text == parent and isinstance(
                record := signature.unaliased(kind, types), d.Record
            ):
                yield from (Item(n.text, "feature", type_text(t)) for n, t in record.fields)
    if wanted == "property":
        for short, (feature, value) in program.abbreviations.items():
            yield Item(short, "feature", f"{feature} = {value}", 1)
        yield from items(("color", "mark", "name"), "feature", 1)
    elif parent not in ("top", "bot"):
        yield from items(("cat", "top", "bot"), "feature", 1)
    if wanted == "feature":
        undeclared = usage(program).keys() - program.features.keys() - {"top", "bot", typed}
        yield from (Item(name, "feature", "not declared", 3) for name in sorted(undeclared))


def values(program: Program, feature: str) -> list[Item]:
    """Those of its type; for an open type, those in use."""
    found = program.features.get(feature) or _BUILT_IN_VALUES.get(feature)
    return items(map(spelt, sorted(found or usage(program).get(feature) or ())), "value")


def frame_types(program: Program, rank: int = 0) -> list[Item]:
    return items((mention.name for mention in program.frame_types), "type", rank)


def in_declaration(program: Program, tokens: Sequence[Token], on_new_line: bool) -> Iterable[Item]:
    kinds = [token.kind for token in tokens]
    keyword, last = kinds[0], kinds[-1]
    is_open = sum(map(kinds.count, ("(", "[", "[|", "{"))) > sum(
        map(kinds.count, (")", "]", "|]", "}"))
    )
    if kinds == ["value"]:
        valued = {value.name for value in program.values}
        used = {name for owner in program.classes.values() for name in owner.uses}
        return (Item(n, "class", rank=2 * (n in valued) + (n in used)) for n in program.classes)
    if kinds == ["mutex"]:
        return items((mutex.name for mutex in program.mutexes), "type")
    if last == "+=" or (keyword == "semantics" and not on_new_line):
        return items(program.classes, "class")
    if keyword in ("type", "feature", "property") and (last == ":" or kinds[2:] == ["="]):
        types = signature.type_definitions(program.declarations)
        declared = [Item(name, "type", type_text(kind)) for name, kind in types.items()]
        return [*declared, *items(signature.BUILT_IN_TYPES, "type")]
    if keyword == "property" and last == "=":
        return values(program, tokens[1].text)
    if keyword in ("frame-constraints", "frame-relations") and is_open:
        return frame_types(program)
    if keyword == "fconstraint" and not on_new_line:
        return frame_types(program)
    if keyword == "use" and (is_open or "dims" not in kinds):
        return _in_principle(program, tokens, is_open)
    return item_starts(program) if on_new_line and not is_open else ()


def _in_principle(program: Program, tokens: Sequence[Token], is_open: bool) -> Iterable[Item]:
    if len(tokens) == 1:
        found = []
        for name, count in signature.PRINCIPLE_ARGUMENTS.items():
            stops = ", ".join(f"${number + 1}" for number in range(count))
            found.append(Item(name, "keyword", snippet=f"{name} with ({stops}) dims (syn)"))
        return found
    if not is_open:
        return items(["with" if len(tokens) == 2 else "dims"], "keyword")
    if any(token.kind == "dims" for token in tokens):
        return items(DIMENSIONS, "keyword")
    if tokens[-1].kind == "=":
        return values(program, tokens[-2].text)
    return features(program, "property")
