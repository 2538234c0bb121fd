"""Arguments of tuples that a derivation lacks, has too many of, or keeps from their heads."""

from collections.abc import Sequence

from parser_core.explain.naming import argument_name, node_name, tree_of, word_of
from parser_core.features.traced import Conflict
from parser_core.grammar import Node
from parser_core.problems import Problem, Related
from parser_core.tag.derivation import Use
from parser_core.tag.replay import Replay
from parser_core.tag.selection import ElementaryTree

_RULE = (
    "an argument must adjoin to its head, or to the root of a tree in a chain of root adjunctions "
    "that starts on the head"
)


def argument_faults(replay: Replay) -> tuple[list[Problem], list[Conflict[Use]]]:
    """With the clashes that remain to be told: not those of an argument that has no head."""
    root, tokens, conflicts = replay.root, replay.tokens, list(replay.conflicts)
    uses = root.bottom_up()
    hosts = {child: (use, site) for use in uses for site, child in use.attached.items()}
    lacks = [(use, tree) for use in uses for tree in use.lacking_arguments()]
    problems = []
    for stray in uses:
        if stray.tree.head and not stray.head and stray not in root.pending:
            lack = next((each for each in lacks if each[1].kind is stray.tree.kind), None)
            if lack:
                lacks.remove(lack)
                problems.append(_unreachable(stray, *lack, hosts, tokens))
            else:
                problems.append(_surplus(stray, tokens))
                conflicts = [c for c in conflicts if all(s.owner is not stray for s in c.sources)]
    problems += [_lacking(use, tree) for use, tree in lacks]
    return sorted(problems, key=lambda problem: problem.tokens), conflicts


def _own_tokens(argument: Use) -> list[int]:
    """Without those of the trees that merely stack on it."""
    root = argument.tree.schema.root
    parts = (child for site, child in argument.attached.items() if site is not root)
    uses = (argument, *(use for part in parts for use in part.bottom_up()))
    return sorted(token for use in uses for token in use.all_tokens)


def _spelt(argument: Use, tokens: Sequence[str]) -> str:
    words = " ".join(tokens[token] for token in _own_tokens(argument))
    return f"the argument '{words}'" if words else f"the argument {argument.tree.schema.name}"


def _places(head: ElementaryTree, argument: ElementaryTree) -> tuple[Related, ...]:
    where = Related(argument.schema.root.span, f"the argument tree {argument.schema.name}")
    if head.lemma is None:
        return (where,)
    return Related(head.lemma.family_span, f"this family gives the tuple {head.schema.name}"), where


def _unreachable(
    stray: Use,
    head: Use,
    wanted: ElementaryTree,
    hosts: dict[Use, tuple[Use, Node]],
    tokens: Sequence[str],
) -> Problem:
    host, site = hosts[stray]
    while site is host.tree.schema.root and host.tree.shape.auxiliary and host in hosts:
        host, site = hosts[host]
    word = (
        word_of(head)
        if head.main_token is None
        else f"'{head.tree.word or tokens[head.main_token]}'"
    )
    message = (
        f"{_spelt(stray, tokens)} cannot reach its head {word}: it gets only as far as "
        f"the {node_name(host, site)} of {tree_of(host)}; {_RULE}"
    )
    return Problem(
        "no-derivation",
        "error",
        message,
        related=(Related(site.span, "the argument gets stuck here"), *_places(head.tree, wanted)),
        tokens=tuple(sorted({*_own_tokens(stray), *head.all_tokens})),
    )


def _surplus(stray: Use, tokens: Sequence[str]) -> Problem:
    message = f"{_spelt(stray, tokens)} has no head: no word is left that takes it"
    return Problem("no-derivation", "error", message, tokens=tuple(_own_tokens(stray)))


def _lacking(head: Use, wanted: ElementaryTree) -> Problem:
    message = f"{word_of(head)} lacks an argument: {argument_name(wanted)}"
    own = tuple(sorted(head.all_tokens))
    return Problem(
        "no-derivation", "error", message, related=_places(head.tree, wanted), tokens=own
    )
