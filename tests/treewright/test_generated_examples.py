from pathlib import Path

import pytest

from treewright.generating import Generation
from treewright.project.workspace import Workspace

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@pytest.mark.parametrize("name", ["english", "german"])
def test_every_tree_has_an_example(name):
    """In German, a noun can only fill an argument of a tuple."""
    snapshot = Workspace().snapshot(EXAMPLES / name)
    generation = Generation(snapshot)
    for family in snapshot.grammar.families:
        for tree, sentence, _ in generation.examples(family):
            assert sentence, tree.name
            assert snapshot.parse(sentence).count, sentence


def test_a_lemma_is_in_its_examples_and_names_differ():
    found = list(Generation(Workspace().snapshot(EXAMPLES / "english")).examples("resemble"))
    sentences = [each.sentence.split() for each in found if each.sentence]
    assert sentences
    for words in sentences:
        assert sum(word.startswith("resembl") for word in words) == 1
        assert len(set(words)) == len(words)
