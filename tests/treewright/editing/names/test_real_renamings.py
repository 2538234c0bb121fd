"""In real grammars, renaming changes nothing but the name.

`HYPOTHESIS_PROFILE=thorough` tries every name, which takes minutes.
"""

import os
import random
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

import pytest

from parser_core.features.values import Atoms, Structure
from parser_core.grammar import Literal
from support.comparing import essence
from treewright.editing.names.index import Index
from treewright.editing.names.refusals import RefusalError
from treewright.editing.names.renaming import Rename
from treewright.edits import edited
from treewright.project.workspace import Workspace

THOROUGH = os.environ.get("HYPOTHESIS_PROFILE") == "thorough"
SUFFIX = "_renamed"
BUILT_IN = {"cat", "top", "bot", "mark", "name", "color", "rank", "phon"}


def old(name):
    return name and name.removesuffix(SUFFIX)


def old_value(value):
    if isinstance(value, Atoms):
        return replace(value, members=tuple(sorted(map(old, value.members))))
    if isinstance(value, Structure):
        features = [replace(f, name=old(f.name), value=old_value(f.value)) for f in value.features]
        return replace(value, features=tuple(sorted(features, key=lambda each: each.name)))
    return value


def old_node(node):
    children = tuple(map(old_node, node.children))
    return replace(node, name=old(node.name), features=old_value(node.features), children=children)


def old_formula(formula):
    if not isinstance(formula, Literal):
        return formula
    label, predicate, *rest = map(old_value, (formula.label, formula.predicate, *formula.arguments))
    return Literal(label, predicate, tuple(rest), formula.negated)


def trees(family):
    return Counter(
        essence(
            replace(
                t,
                root=old_node(t.root),
                interface=old_value(t.interface),
                semantics=tuple(map(old_formula, t.semantics)),
            ),
            trace=lambda classes: map(old, classes),
        )
        for t in family.trees
    )


def rename_together(workspace, mentions):
    """Each by a renaming of its own. Gives the names that were refused."""
    edits, done, refused = defaultdict(set), set(), set()
    for mention in mentions:
        if mention.span in done:
            continue
        file, line, column = mention.span[:3]
        try:
            rename = Rename(workspace, Path(file), line, column)
            for edit in rename.to(mention.text + SUFFIX).edits:
                edits[edit.span.file].add(edit)
                done.add(edit.span)
        except RefusalError:
            refused.add((mention.kind, mention.text))
    result = Workspace()
    for file, each in edits.items():
        result.set_text(Path(file), edited(workspace.text(Path(file)), each))
    return result, refused


def names_of(workspace, path):
    """One mention of each name, by kind."""
    index, names = Index(workspace, path), defaultdict(dict)
    for mention in (m for each in index.files for m in index.mentions_in(each)):
        key = (mention.text, mention.slot) if mention.kind == "variable" else mention.text
        if mention.kind not in ("keyword", "unread", "include") and mention.spelling != "sentence":
            names[index.kinds(mention)[0]].setdefault(key, mention)
    return names


def assert_same(before, after, root, families=None, sentences=None):
    first, second = before.snapshot(root), after.snapshot(root)
    new_families = {old(name): family for name, family in second.grammar.families.items()}
    assert new_families.keys() == first.grammar.families.keys()
    for name in families or new_families:
        assert trees(new_families[name]) == trees(first.grammar.families[name]), name
    for path in first.layout.suites:
        for case, new in zip(before.suite(path).cases, after.suite(path).cases, strict=True):
            if sentences is None or case.sentence in sentences:
                count = first.parse(case.sentence, case.axiom, explain=False).count
                assert second.parse(new.sentence, new.axiom, explain=False).count == count, new


def test_xtag_keeps_its_trees_and_counts(grammars):
    root, before = grammars / "xtag", Workspace()
    names = names_of(before, root / "lexicon.lex")
    mentions, part = [mention for each in names.values() for mention in each.values()], ()
    if not THOROUGH:
        part = ["n0V"], ["Yossarian sleeps"]
        reached = [each.name for each in before.snapshot(root).compilation.reached("n0V")]
        mentions = [names["class"][name] for name in ("n0V", *random.Random(4).sample(reached, 3))]
        mentions += [names["feature"][name] for name in ("num", "mode", "gf", "cat")]
        mentions += [names["value"]["ind"], names["node"]["SubjNode"], names["form"]["sleeps"]]
        mentions += [m for m in names["variable"].values() if m.slot.owner == "VerbalTop"][:2]
    after, refused = rename_together(before, mentions)
    assert {text for kind, text in refused if kind in ("class", "family", "feature")} <= BUILT_IN
    assert ("feature", "cat") in refused
    assert "n0V" + SUFFIX in after.snapshot(root).grammar.families
    assert_same(before, after, root, *part)


@pytest.mark.parametrize("file", ["alternations/lemma.mg", "french-semantics/Evaluations.mg"])
def test_grammars_with_dots_semantics_and_lexicons_of_classes(grammars, file):
    path, before = grammars / file, Workspace()
    kinds = [list(each.values()) for each in names_of(before, path).values()]
    if not THOROUGH:
        kinds = [random.Random(4).sample(each, min(len(each), 2)) for each in kinds]
    mentions = [mention for each in kinds for mention in each]
    after, refused = rename_together(before, mentions)
    assert len(refused) < len(mentions) / 3
    families = list(before.snapshot(path).grammar.families)
    assert_same(before, after, path, families if THOROUGH else families[:1])
