"""Puts into words a restriction that is not met, and an attachment that lost."""

from collections.abc import Iterable
from dataclasses import replace

from parser_core.explain.naming import node_name, tree_of, which_word, word_of
from parser_core.furcation.senses import Restriction, Trait, Values
from parser_core.furcation.units import Units, Unmet
from parser_core.grammar import Node, NodeType
from parser_core.problems import Clash, ClashValue, Problem, Related
from parser_core.tag.derivation import Use

UNMET = "unmet-restriction"
LOST = "lost-attachment"


def needed(feature: str, values: Values) -> str:
    """`telic=open|kill`, or `some telic`."""
    if values is None:
        return f"some {feature}"
    return f"{feature}={'|'.join(sorted(values))}" if values else f"clashing values of {feature}"


def unmet_problem(units: Units, unmet: Unmet, analysis: int = 0, derived: str = "") -> Problem:
    """It is told as a clash, so that editors underline both lines."""
    owner, node, restriction, wanted, partners, because = unmet
    name, need = restriction.feature, needed(restriction.feature, wanted)
    had = units.traits(partners, name)
    has = f"{name}={'|'.join(sorted({t.value for _, t in had}))}" if had else f"no {name}"
    meaningful = [use for use in partners if _has_meaning(units, use)] or partners[:1]
    phrase = "'" + " ".join(use.tree.word or "" for use in sorted(meaningful, key=_token)) + "'"
    cause = f", as {word_of(because[0])} has {_said(because[1])}" if because else ""
    message = (
        f"{word_of(owner)} needs {need} of its {_role(units, owner, node)}{cause}, "
        f"but {phrase} has {has}"
    )

    source, lemma = restriction.source, owner.tree.lemma
    is_compiled = restriction.in_tree and not source.origin
    asked = ClashValue(
        need,
        owner.token,
        _restriction_text(owner, node, restriction, need),
        source.span,
        lemma.family_span if lemma and is_compiled else source.span,
        restriction.in_tree,
    )
    bearer = had[0][0] if had else meaningful[0]
    entry = bearer.tree.lemma
    assert entry
    meaning = entry.calls[0].span if entry.calls else entry.lemma_span
    span = had[0][1].source.span if had else meaning
    said = f"{word_of(bearer)} has {_said(had[0][1]) if had else has}"
    given = ClashValue(has, bearer.token, said, span, span)
    way = [Related(asked.span, asked.message), Related(span, said)]
    if because:
        way.insert(1, Related(because[1].source.span, f"{word_of(because[0])} gives it its value"))
    schema = owner.tree.schema
    clash = Clash(
        (asked, given),
        schema.name,
        node.given_name or schema.addresses[node],
        "top/bot",
        f"at the {node_name(owner, node)} of {tree_of(owner)}",
        tuple(way),
        analysis,
        derived,
    )
    tokens = _tokens([owner, *meaningful])
    return Problem(
        UNMET, "error", message, related=tuple(way), tokens=tokens, feature=name, clash=clash
    )


def ruled_out(units: Units, unmet: Unmet) -> Problem:
    """For a sentence that parses in another way."""
    problem = unmet_problem(units, unmet)
    word, is_root = word_of(unmet.owner), unmet.owner not in units.links
    lead = (
        f"take the tree {unmet.owner.tree.schema.name}"
        if is_root
        else f"attach {_place(units, unmet.owner)}"
    )
    message = f"{_which(units, unmet.owner)} cannot {lead}: it{problem.message.removeprefix(word)}"
    return replace(problem, code=LOST, severity="note", message=message, clash=None)


def outscored(winner: Units, loser: Units) -> Problem:
    """Names the word that has most to do with the difference."""
    senses = winner.senses
    feature = senses.deciding(winner.score, loser.score)
    rivals = {use.token: use for use in loser.uses}

    def on_feature(use: Use | None) -> list[tuple[Node, Restriction]]:
        joints = senses[use.tree].joints.items() if use else ()
        return [(n, r) for n, joint in joints for r in joint.restrictions if r.feature == feature]

    use = max(winner.uses, key=lambda u: len(on_feature(u)) - len(on_feature(rivals.get(u.token))))
    rival = rivals.get(use.token)
    node, restriction = on_feature(use)[-1]
    need = needed(feature, senses[use.tree].values[restriction.variable])
    related = [Related(restriction.source.span, _restriction_text(use, node, restriction, need))]
    ours, theirs = _place(winner, use), _place(loser, rival) if rival else "within another tree"
    reason = f"that meets a restriction on {feature}"
    if rival:
        if ours == theirs:
            ours, theirs = (f"{ours} by the tree {u.tree.schema.name}" for u in (use, rival))
        own = senses[rival.tree]
        asked = [(n, r) for n, joint in own.joints.items() for r in joint.restrictions]
        rank = senses.preference.index
        if weaker := [pair for pair in asked if rank(pair[1].feature) > rank(feature)]:
            at, best = min(weaker, key=lambda pair: rank(pair[1].feature))
            reason += f", which comes before {best.feature}"
            text = _restriction_text(
                rival, at, best, needed(best.feature, own.values[best.variable])
            )
            related.append(Related(best.source.span, text))
        elif rival.tree.lemma:
            related.append(Related(rival.tree.lemma.family_span, f"this gives {tree_of(rival)}"))
    message = f"{_which(winner, use)} attaches {ours}, and not {theirs}: {reason}"
    return Problem(
        LOST, "note", message, related=tuple(related), tokens=_tokens([use]), feature=feature
    )


def _which(units: Units, use: Use) -> str:
    words = [word_of(each) for each in units.uses]
    return which_word(use, is_repeated=words.count(word_of(use)) > 1)


def _place(units: Units, use: Use) -> str:
    """`to 'open' (instrument)`."""
    if use not in units.links:
        return "as the root"
    joints = units.senses[use.tree].joints.values()
    relations = [units.joint_of(use).relation, *(joint.relation for joint in joints)]
    names = list(dict.fromkeys(filter(None, relations)))
    return f"to {_which(units, units.links[use].host)}" + f" ({', '.join(names)})" * bool(names)


def _role(units: Units, owner: Use, node: Node) -> str:
    if node.type is not NodeType.SUBST:
        return "target"
    return units.senses[owner.tree].joints[node].relation or node_name(owner, node)


def _restriction_text(owner: Use, node: Node, restriction: Restriction, need: str) -> str:
    written = f", written in the class {restriction.source.origin}" * bool(
        restriction.source.origin
    )
    return f"the {node_name(owner, node)} of {tree_of(owner)} needs {need}{written}"


def _has_meaning(units: Units, use: Use) -> bool:
    sense = units.senses[use.tree]
    return bool(sense.concept or sense.traits)


def _said(trait: Trait) -> str:
    return f"{trait.feature}={trait.value}"


def _token(use: Use) -> int:
    return use.token or 0


def _tokens(uses: Iterable[Use]) -> tuple[int, ...]:
    return tuple(sorted({token for use in uses for token in use.all_tokens}))
