from dataclasses import replace

import pytest

from lexconverter.checks import check
from lexconverter.files import Kind, read
from parser_core.checks.entries import check_entries
from parser_core.checks.trees import check_trees
from parser_core.parsing import parse
from parser_core.repairs import Search
from parser_core.tag.parser import TagParser
from parser_core.tag.selection import Selector, Templates
from support.lexicons import lexicon
from support.trees import grammar

TREES = """
alone: (s np! v<>) *= [arg1=[kind=-], refl=-]
object: (s np! v<> np![top=[case=?C]]) *= [arg1=[kind=obj, case=?C:acc|dat], refl=-]
clause: (s np! v<> (cp que' s!)) *= [arg1=[kind=scomp], refl=-]
name: (np[bot=[case=?C]] n|pro<>[top=[case=?C]])
both: (np/na np! et' np!)
"""
FORMS = """
Jean Jean [pos=n]
lui lui [pos=pro; case=dat]
voit voir [pos=v]
"""
SENTENCES = ("Jean voit", "Jean voit Jean", "Jean voit lui", "Jean voit que Jean voit Jean")


class Project:
    def __init__(self, verb, *, by_hypertags=True):
        self.text = f"*ENTRY: voir *CAT: v {verb}\n*ENTRY: Jean *CAT: n\n*ENTRY: lui *CAT: pro\n"
        if not by_hypertags:
            self.text = self.text.replace("n\n", "n *FAM: name\n").replace("o\n", "o *FAM: name\n")
        self.grammar = replace(grammar(TREES), by_hypertags=by_hypertags)
        self.templates, self.lexicon = Templates(self.grammar), lexicon(self.text, FORMS)
        self.parser = TagParser(Selector(self.templates, self.lexicon))

    def parse(self, sentence):
        return parse(self.parser, sentence, "s")

    def problems(self):
        files = [read(self.text, "test.lex", Kind.LEMMAS), read(FORMS, "test.mph", Kind.FORMS)]
        return [*check(files, self.grammar), *check_entries(self.templates, self.lexicon)]

    def marked(self, span):
        return self.text.split("\n")[span.line - 1][span.column - 1 : span.end_column - 1]


@pytest.mark.parametrize(
    ("verb", "counts"),
    [
        ("", [1, 1, 1, 1]),
        ("*FAM: *FILTERS: [refl = -]", [1, 1, 1, 1]),
        ("*FILTERS: [arg1 = [kind = obj|-]]", [1, 1, 1, 0]),
        ("*FILTERS: [arg1 = [kind = ~-]]", [0, 1, 1, 1]),
        ("*FILTERS: [arg1 = [kind = ~-|scomp, case = ~dat]]", [0, 1, 0, 0]),
        ("*FILTERS: [refl = ~+]", [1, 1, 1, 1]),
        ("*FAM: object *FILTERS: [arg1 = [case = acc]]", [0, 1, 0, 0]),
    ],
)
def test_an_entry_anchors_the_trees_whose_hypertags_unify(verb, counts):
    project = Project(verb)
    assert [project.parse(each).count for each in SENTENCES] == counts
    assert project.problems() == []


def test_only_the_trees_that_suit_a_word_are_selected():
    selector = Project("*FILTERS: [arg1 = [kind = obj|-]]").parser.selector
    assert [tree.schema.family for tree in selector.anchored_by("voit")] == ["alone", "object"]


def test_a_tree_without_an_anchor_is_always_there():
    project = Project("")
    assert project.parse("Jean et Jean et Jean voit").count == 2
    assert check_trees(project.templates) == []


def test_a_tree_that_the_hypertag_rules_out_explains_a_failure():
    project = Project("*FILTERS: [arg1 = [kind = -]]")
    (problem,) = project.parse("Jean voit Jean").problems
    assert problem.message == (
        "the hypertag of 'voit' says arg1.kind=-, "
        "but the tree of 'voit' has arg1.kind=obj in the hypertag"
    )
    assert project.marked(problem.clash.values[0].span) == "kind = -"


def test_a_word_whose_hypertag_suits_no_tree():
    project = Project("*FILTERS: [arg1 = [kind = obj, case = gen]]")
    (problem,) = project.parse("Jean voit").problems
    assert (problem.code, problem.layer, problem.tokens) == ("unknown-word", "tree", (1,))
    assert "suits no tree for the category 'v'; the nearest is " in problem.message
    assert {each.span.file for each in problem.related} == {"test.lex", "grammar.xml"}


@pytest.mark.parametrize(
    ("verb", "code", "marked", "said"),
    [
        (
            "*FILTERS: [arg1 = [kind = obj], refl = +]",
            "dead-entry",
            "refl = +",
            "nearest is object_1",
        ),
        ("*FILTERS: [arg1 = [kidn = obj]]", "unknown-feature", "kidn", "did you mean 'kind'"),
        ("*FILTERS: [agr1 = [kind = obj]]", "unknown-feature", "agr1", "did you mean 'arg1'"),
        ("*FILTERS: [arg1 = [refl = -]]", "unknown-feature", "refl", "there is 'refl'"),
        ("*FILTERS: [arg1 = [kind = obj|scmop]]", "bad-value", "obj|scmop", "'scomp'"),
        (
            "*FILTERS: [arg1 = [kind = ~obj], arg1 = [kind = obj]]",
            "conflicting-values",
            "kind = obj",
            "~obj",
        ),
        ("*EQUATIONS: Subj -> case = dat", "unknown-node", "Subj", "for the category 'v'"),
    ],
)
def test_checks(verb, code, marked, said):
    project = Project(verb)
    problem = project.problems()[0]
    assert (problem.code, project.marked(problem.span)) == (code, marked)
    assert said in problem.message


def test_a_category_that_no_anchor_has():
    project = Project("\n*ENTRY: il *CAT: pron")
    (problem,) = [each for each in project.problems() if each.code == "no-fitting-tree"]
    assert (project.marked(problem.span), problem.suggestions) == ("pron", ("pro",))


def test_among_families_an_entry_without_one_is_an_error():
    project = Project("*FILTERS: [refl = -]", by_hypertags=False)
    assert [(p.code, p.severity) for p in project.problems()] == [("missing-family", "error")]
    (problem,) = project.parse("Jean voit").problems
    assert (problem.code, problem.layer) == ("unknown-word", "family")


def test_among_families_a_nested_hypertag_still_chooses():
    project = Project("*FILTERS: [arg1 = [kind = obj|-]]", by_hypertags=False)
    assert [(p.code, p.severity) for p in project.problems()] == [("missing-family", "note")]
    assert [project.parse(each).count for each in SENTENCES] == [1, 1, 1, 0]


@pytest.mark.parametrize(
    ("kind", "mended"),
    [("-", "kind = -|obj"), ("~obj|scomp", "kind = ~scomp"), ("~obj", None)],
)
def test_a_repair_widens_one_value_of_the_hypertag(kind, mended):
    project = Project(f"*FILTERS: [arg1 = [kind = {kind}, case = acc], refl = -]")
    analysis = project.parse("Jean voit Jean")
    (repair,) = Search(project.parser, analysis).repairs()
    assert (repair.kind, repair.count, repair.new) == ("filter", 1, mended or "")
    assert project.marked(repair.span) == f"kind = {kind}"
