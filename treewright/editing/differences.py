"""What tells one parse of a sentence from another."""

from collections import Counter
from collections.abc import Hashable, Iterator
from pathlib import PurePath
from typing import NamedTuple

from parser_core.explain.naming import node_name, which_word
from parser_core.factoring import Assumption
from parser_core.grammar import Node, TreeSchema
from parser_core.lexicon import FormEntry, LemmaEntry
from parser_core.problems import Span
from parser_core.tag.derivation import Use
from parser_core.wording import listing


class Difference(NamedTuple):
    message: str
    use: Use | None
    """In the parse that is spoken of; None for a tree that only the other has."""
    span: Span | None = None


class _Position(NamedTuple):
    use: Use
    host: Use | None
    site: Node | None
    host_key: Hashable


def differences(ours: Use, theirs: Use, tokens: list[str]) -> list[Difference]:
    """In the order of the words."""
    here, there = _positions(ours), _positions(theirs)

    def name(use: Use) -> str:
        is_repeated = use.token is not None and tokens.count(tokens[use.token]) > 1
        return which_word(use, is_repeated=is_repeated)

    def where(at: _Position) -> str:
        if at.host is None or at.site is None:
            return "the root of the derivation"
        verbs = {"subst": "substituted", "adj": "adjoined", "furc": "furcated"}
        how = verbs[at.use.operation_at(at.site)]
        return f"{how} at the {node_name(at.host, at.site)} of {name(at.host)}"

    def between(at: _Position, other: _Position) -> Iterator[Difference]:
        use, tree, old = at.use, at.use.tree, other.use.tree
        if at.host_key != other.host_key or _has_moved(at, other):
            now, then = where(at), where(other)
            if now == then:
                now, then = f"{now} ({_address(at)})", f"at {_address(other)}"
            yield Difference(f"{name(use)} is {now}, not {then}", use)
        if tree.schema is not old.schema and _origin(use) == _origin(other.use):
            for change, span in _other_way(use, other.use):
                owner = "the tree of " * bool(tree.lemma) + name(use)
                yield Difference(f"{owner} {change}", use, span)
        elif tree.schema is not old.schema:
            classes = [c for c in dict.fromkeys(tree.schema.trace) if c not in old.schema.trace]
            why = f" (with {', '.join(classes[:4])}{', …' * (len(classes) > 4)})" * bool(classes)
            message = f"{name(use)} has the tree {tree.schema.name}{why}, not {old.schema.name}"
            yield Difference(message, use, tree.schema.span)
        for new, was in ((tree.lemma, old.lemma), (tree.form, old.form)):
            if new and was and new is not was:
                kind = "form" if isinstance(new, FormEntry) else "lemma"
                message = f"{name(use)} has the {kind} entry {_entry(new)}, not {_entry(was)}"
                yield Difference(message, use, new.span)
        if tree.schema is old.schema and use.tokens != other.use.tokens:
            numbers = [", ".join(str(t + 1) for t in u.tokens.values()) for u in (use, other.use)]
            yield Difference(f"{name(use)} takes the words {numbers[0]}, not {numbers[1]}", use)

    found: list[Difference] = []
    for key, at in sorted(here.items(), key=lambda item: _first_token(item[1].use)):
        if key in there:
            found += between(at, there[key])
        else:
            found.append(Difference(f"only here, {name(at.use)} is {where(at)}", at.use))
    lost = (at for key, at in there.items() if key not in here)
    return found + [Difference(f"only there, {name(at.use)} is {where(at)}", None) for at in lost]


def _origin(use: Use) -> Hashable:
    """The plain trees of one factorised tree have the same."""
    return use.tree.schema.family, use.tree.schema.name, use.tree.shape.template.index


def _other_way(ours: Use, theirs: Use) -> Iterator[tuple[str, Span | None]]:
    """Through one factorised tree: other nodes; else another order; else other guards."""
    here, there = ours.tree.schema, theirs.tree.schema
    own, lost = _surplus(here, there), _surplus(there, here)
    names = [
        listing([f"the {node_name(u, n)}" for n in ns]) for u, ns in ((ours, own), (theirs, lost))
    ]
    if own or lost:
        said = f"has {names[0]}{', not ' * bool(lost)}" if own else "lacks "
        yield said + names[1], (own or lost)[0].span
        return
    for node, other in zip(here.nodes, there.nodes, strict=True):
        if _written(node) != _written(other):
            yield (
                f"has the {node_name(ours, node)} before the {node_name(theirs, other)}",
                node.span,
            )
            return
    assumed = [{_said(each): each for each in schema.assumptions} for schema in (here, there)]
    new, old = ([text for text in a if text not in b] for a, b in (assumed, assumed[::-1]))
    if new:
        first = assumed[0][new[0]]
        rather = f", not by {listing(old)}" * bool(old)
        yield f"meets {first.about} by {listing(new)}{rather}", first.condition.right.span


def _written(node: Node) -> Hashable:
    return node.name, node.type, node.span


def _surplus(ours: TreeSchema, theirs: TreeSchema) -> list[Node]:
    """The topmost nodes that the other tree lacks, or has fewer of."""
    left = Counter(map(_written, theirs.nodes))
    found, stack = [], [ours.root]
    while stack:
        node = stack.pop()
        left[_written(node)] -= 1
        if left[_written(node)] < 0:
            found.append(node)
        else:
            stack += reversed(node.children)
    return found


def _said(assumption: Assumption) -> str:
    condition = assumption.condition
    return condition.text or f"{condition.left.name}={condition.right.value}"


def _first_token(use: Use) -> int:
    return min(use.tokens.values(), default=-1) if use.token is None else use.token


def _address(at: _Position) -> str | None:
    return at.host.tree.schema.addresses[at.site] if at.host and at.site else None


def _has_moved(at: _Position, other: _Position) -> bool:
    """In another tree of the same host, a node of the same name is the same place."""
    if not (at.host and at.site and other.host and other.site):
        return False
    if at.host.tree.schema is other.host.tree.schema:
        return at.site is not other.site
    return node_name(at.host, at.site) != node_name(other.host, other.site)


def _positions(root: Use) -> dict[Hashable, _Position]:
    """A tree is known by its word, or if it has none, by where it is attached."""
    found: dict[Hashable, _Position] = {}
    pending = [_Position(root, None, None, None)]
    for at in pending:  # It grows.
        key = _first_token(at.use) if at.use.tokens else (at.host_key, _address(at))
        found[key] = at
        pending += [_Position(child, at.use, site, key) for site, child in at.use.dependents()]
    return found


def _entry(entry: FormEntry | LemmaEntry) -> str:
    place = f"{PurePath(entry.span.file).name}:{entry.span.line}"
    if isinstance(entry, FormEntry):
        return f"{entry.lemma}/{entry.cat} [{', '.join(map(str, entry.features))}] ({place})"
    return f"{entry.lemma}/{entry.cat} {'with ' * bool(entry.family)}{entry.choice} ({place})"
