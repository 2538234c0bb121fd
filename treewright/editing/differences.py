"""What tells one parse of a sentence from another."""

from collections.abc import Hashable, Iterator
from pathlib import PurePath
from typing import NamedTuple

from parser_core.explain.naming import node_name, word_of
from parser_core.grammar import Node
from parser_core.lexicon import FormEntry, LemmaEntry
from parser_core.problems import Span
from parser_core.tag.derivation import Use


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
        return word_of(use) + (f" (word {(use.token or 0) + 1})" if is_repeated else "")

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
        if tree.schema is not old.schema:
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
