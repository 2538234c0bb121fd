"""Puts one failed unification into words."""

from collections.abc import Iterator

from parser_core.explain.naming import feature_name, half_name, node_name, tree_of, word_of
from parser_core.features.traced import Conflict, Hop, Occurrence
from parser_core.features.values import FRAME_TYPE
from parser_core.problems import Clash, ClashValue, Problem, Related
from parser_core.tag.derivation import Use
from parser_core.wording import listing

_LEXICON_PARTS = {
    "form": "the form entry",
    "equation": "an equation",
    "filter": "the filter",
    "semantics": "the semantics",
    "category": "the category",
    "macro": "the macro",
    "lexical frame": "the frame",
}
_TREE_PARTS = ("tree", "guard")
_FRAME_PARTS = ("frame", "lexical frame", "constraint")


def describe(conflict: Conflict[Use], analysis: int = 0, derived: str = "") -> Problem:
    meeting = conflict.meeting
    # At a substitution node, the first value is what the host asks for; it reads best last.
    demanded = meeting.step.kind == "substitution"
    demanded &= all(each.step.kind not in _FRAME_PARTS for each in conflict.sources)
    if demanded or _order(conflict.sources[1]) < _order(conflict.sources[0]):
        conflict = conflict.reversed()
    (first, second), (first_value, second_value) = conflict.sources, conflict.values
    ending = _demand(conflict) if demanded else None
    claims = listing([_claim(*each) for each in ((first, first_value), *conflict.others)])
    message = f"{claims}, but {ending or _claim(second, second_value)}"
    if conflict.constraint:
        said = _claim(first, first_value) if first is second else message
        message = f"{said}, which the constraint '{conflict.constraint}' rules out"

    values = _value(first, first_value), _value(second, second_value)
    node, tree = meeting.step.node, meeting.owner.tree
    schema = (tree.head or tree).schema.member_with(node) if node else tree.schema
    clash = Clash(
        values=values,
        tree=schema.name,
        node=(node.given_name or schema.addresses[node]) if node else "",
        side=meeting.step.side or ("top/bot" if node else "interface"),
        where=_meeting_point(meeting),
        path=tuple(_path(conflict)),
        analysis=analysis,
        derived=derived,
    )
    sources = first, *(source for source, _ in conflict.others), second
    every = values[0], *(_value(*each) for each in conflict.others), values[1]
    related = [Related(value.span, value.message) for value in every]
    for source, value in zip(sources, every, strict=True):
        if value.shown_at != value.span:
            related.append(Related(value.shown_at, f"this family gives {tree_of(source.owner)}"))
    if conflict.constraint:
        related.append(Related(conflict.constraint.span, "the constraint on these types"))
    uses = [source.owner for source in sources]
    anchors = [(use, use.tree.schema.anchor) for use in uses if use.token is not None]
    tokens = {token for use, anchor in anchors if anchor for token in use.tokens_at(anchor)}
    tokens = tokens or {token for use in uses for token in use.all_tokens}
    return Problem(
        "feature-clash",
        "error",
        message,
        related=tuple(related),
        tokens=tuple(sorted(tokens)),
        feature=feature_name(second if first.step.kind == "tree" != second.step.kind else first),
        clash=clash,
    )


def _order(source: Occurrence[Use]) -> tuple[int, bool]:
    return source.owner.token or 0, source.step.kind in _TREE_PARTS


def _half_and_path(occurrence: Occurrence[Use]) -> tuple[str | None, str]:
    step, path = occurrence.step, occurrence.path
    if step.kind == "tree" and step.node and len(path) > 1 and path[0] in ("top", "bot"):
        return path[0], ".".join(path[1:])
    return step.side, ".".join(path)


def _assignment(source: Occurrence[Use], value: str) -> str:
    path = _half_and_path(source)[1]
    if source.feature.name != FRAME_TYPE:
        return f"{path}={value}"
    return f"{_spelt(path)} {value}"


def _spelt(path: str) -> str:
    """`actor.!type` is `actor of type`."""
    if path == FRAME_TYPE:
        return "the type"
    return path.replace(f".{FRAME_TYPE}", " of type")


def _claim(source: Occurrence[Use], value: str) -> str:
    use, (kind, node, _, about) = source.owner, source.step
    word, said = word_of(use), _assignment(source, value)
    if kind == "form":
        return f"{word} has {said}"
    if kind == "equation" and node:
        return f"an equation of {word} puts {said} on its {node_name(use, node)}"
    if kind == "guard":
        owner = f"the tree of {word}" if use.tree.lemma else word
        return f"in {owner}, {about} needs {said}{_by_class(source)}"
    if kind == "constraint":
        return f"by the constraint '{source.feature.origin}', a frame of {word} has {said}"
    if kind in _FRAME_PARTS:
        return f"{_source(source)} has {said}{_by_class(source)}"
    if kind != "tree":
        return f"{_source(source)} says {said}"
    owner = f"the tree of {word}" if use.tree.lemma else word
    return f"{owner} has {said} in {_place(source)}{_by_class(source)}"


def _demand(conflict: Conflict[Use]) -> str | None:
    source, meeting = conflict.sources[1], conflict.meeting
    host, site = meeting.owner, meeting.step.node
    if source.owner is not (host.head or host) or site is None or source.step.kind == "guard":
        return None
    # The node may have the value under another name than the place that wrote it.
    hops = (hop for hop in conflict.way if (hop.owner, hop.step) == (host, meeting.step))
    said = _assignment(next(hops, meeting).arrival or source, conflict.values[1])
    return f"{word_of(host)} needs {said} of its {node_name(host, site)}{_by_class(source)}"


def _by_class(source: Occurrence[Use]) -> str:
    origin = source.feature.origin
    return (
        f" (class {origin})" if origin and source.step.kind in (*_TREE_PARTS, *_FRAME_PARTS) else ""
    )


def _has_hypertag(use: Use) -> bool:
    return use.tree.lemma is not None and use.tree.lemma.has_hypertag


def _interface(use: Use) -> str:
    return "the hypertag" if _has_hypertag(use) else "the interface"


def _place(occurrence: Occurrence[Use]) -> str:
    node = occurrence.step.node
    if node is None:
        return _interface(occurrence.owner)
    return half_name(occurrence.owner, node, _half_and_path(occurrence)[0])


def _source(source: Occurrence[Use]) -> str:
    use, kind = source.owner, source.step.kind
    if kind == "tree":
        return f"{_place(source)} of {tree_of(use, source.step.node)}"
    if kind == "constraint":
        return f"the constraint '{source.feature.origin}'"
    if kind == "guard":
        return f"{source.step.about} of {tree_of(use)}"
    if kind == "frame":
        return f"the frame of {tree_of(use)}"
    if kind == "filter" and _has_hypertag(use):
        return f"the hypertag of {word_of(use)}"
    return f"{_LEXICON_PARTS[kind]} of {word_of(use)}"


def _value(source: Occurrence[Use], value: str) -> ClashValue:
    use, feature = source.owner, source.feature
    message, shown_at = f"{_assignment(source, value)}, in {_source(source)}", feature.span
    in_tree = source.step.kind in (*_TREE_PARTS, "frame")
    if feature.origin and source.step.kind != "constraint":
        message += f", written in the class {feature.origin}"
    elif source.step.kind == "lexical frame" and use.tree.lemma:
        shown_at = use.tree.lemma.calls[0].name_span
    elif in_tree:
        # Nobody edits compiled XML, so the line to look at is the one that chose the tree.
        classes = list(dict.fromkeys(use.tree.schema.trace))
        if classes[-1:] == [use.tree.schema.family]:
            classes.reverse()  # The outer classes tell the construction.
        if classes:
            noun = "classes" if len(classes) > 1 else "class"
            message += f", built from the {noun} {listing(classes, most=10)}"
        if use.tree.lemma:
            shown_at = use.tree.lemma.family_span
    return ClashValue(value, use.token, message, feature.span, shown_at, in_tree)


def _attachment(hop: Hop[Use]) -> str:
    assert hop.step.node is not None
    use = hop.owner.attached[hop.step.node]
    verbs = {"subst": "is substituted", "adj": "adjoins", "furc": "furcates"}
    return f"{word_of(use)} {verbs[use.operation_at(hop.step.node)]}"


def _meeting_point(meeting: Hop[Use]) -> str:
    use, (kind, node, side, about) = meeting.owner, meeting.step
    if kind == "constraint":
        return f"in a frame of {word_of(use)}, where a constraint applies"
    if kind == "guard":
        return f"in {about} of {tree_of(use)}"
    if node is None:
        return f"in {f'{_interface(use)} of ' if kind in _LEXICON_PARTS else ''}{tree_of(use)}"
    place = f"{half_name(use, node, side)} of {tree_of(use, node)}"
    if kind in ("substitution", "adjunction"):
        return f"in {place}, where {_attachment(meeting)}"
    if kind == "close":
        return f"at {place}, whose top and bottom must unify as nothing adjoins there"
    return f"in {place}"


def _path(conflict: Conflict[Use]) -> Iterator[Related]:
    first, second = conflict.sources
    start = f"{_assignment(first, conflict.values[0])} starts in {_source(first)}"
    yield Related(first.feature.span, start)
    tree = first.owner if first.step.kind == "tree" else None
    others = list(conflict.others)
    for hop in conflict.way:
        if (arrival := hop.arrival) is None:
            continue
        goal = _spelt(_half_and_path(arrival)[1]).replace(" of type", "'s type")
        if arrival is second:
            goal = _assignment(second, conflict.values[1])
        elif passed := [each for each in others if each[0] == arrival]:
            goal = _assignment(*passed[0])
            others.remove(passed[0])
        # A tree is named when the way enters it.
        inside = arrival.step.kind == "tree"
        place = _place(arrival) if inside and arrival.owner is tree else _source(arrival)
        tree = arrival.owner if inside else None
        yield Related(arrival.feature.span, f"{_movement(hop)} {goal} in {place}")
    for source, value in others:
        joins = f"{_assignment(source, value)} joins them from {_source(source)}"
        yield Related(source.feature.span, joins)


def _movement(hop: Hop[Use]) -> str:
    kind, node, _, about = hop.step
    if kind in ("substitution", "adjunction"):
        return f"as {_attachment(hop)}, it reaches"
    if kind == "close" and node:
        return f"as the halves of the {node_name(hop.owner, node)} unify, it reaches"
    if kind == "constraint":
        return "as a constraint applies, it reaches"
    if kind == "guard":
        return f"by {about}, it reaches"
    if kind in _LEXICON_PARTS:
        return f"as {word_of(hop.owner)} anchors its tree, it reaches"
    return "it is shared with"
