"""Renaming changes nothing in XTAG but the name. `HYPOTHESIS_PROFILE=thorough` tries every name."""

import os
import random
import shutil
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

from parser_core.features.values import Atoms, Structure
from support.comparing import essence
from treewright.editing.names.index import Index
from treewright.editing.names.refusals import RefusalError
from treewright.editing.names.renaming import Rename, edited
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


def trees(family):
    return Counter(
        essence(
            replace(t, root=old_node(t.root), interface=old_value(t.interface)),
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


def test_xtag_keeps_its_trees_and_counts(grammars, tmp_path):
    root = tmp_path / "xtag"
    shutil.copytree(grammars / "xtag", root, ignore=shutil.ignore_patterns("expected"))
    before = Workspace()
    index = Index(before, root / "lexicon.lex")
    [program] = index.programs
    cases = before.suite(root / "sentences.suite").cases
    families = [value.name for value in program.values]
    names = defaultdict(dict)
    for mention in (m for path in index.files for m in index.mentions_in(path)):
        key = (mention.text, mention.slot) if mention.kind == "variable" else mention.text
        if mention.kind not in ("keyword", "unread", "include") and mention.spelling != "sentence":
            names[index.kinds(mention)[0]].setdefault(key, mention)
    mentions = [mention for each in names.values() for mention in each.values()]
    if not THOROUGH:
        families = ["n0V"]
        cases = [case for case in cases if case.sentence == "Yossarian sleeps"]
        reached = [each.name for each in before.compilation(index.grammars[0]).reached("n0V")]
        sample = random.Random(4).sample
        mentions = [names["class"][name] for name in ("n0V", *sample(reached[1:], 3))]
        mentions += [names["feature"][name] for name in ("num", "mode", "gf", "cat")]
        mentions += [names["value"]["ind"], names["node"]["SubjNode"], names["form"]["sleeps"]]
        mentions += [m for m in names["variable"].values() if m.slot.owner == "VerbalTop"][:2]

    after, refused = rename_together(before, mentions)

    assert {text for kind, text in refused if kind in ("class", "family", "feature")} <= BUILT_IN
    assert ("feature", "cat") in refused
    first, second = before.snapshot(root), after.snapshot(root)
    assert "n0V" + SUFFIX in second.grammar.families
    new_families = {old(name): family for name, family in second.grammar.families.items()}
    assert new_families.keys() == first.grammar.families.keys()
    for name in families:
        assert trees(new_families[name]) == trees(first.grammar.families[name]), name
    new_cases = {case.span.line: case for case in after.suite(root / "sentences.suite").cases}
    for case in cases:
        new = new_cases[case.span.line]
        assert case.is_met_by(second.parse(new.sentence, new.axiom, explain=False).count), new
