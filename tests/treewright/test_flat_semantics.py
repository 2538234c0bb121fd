import re
from itertools import permutations

import pytest

import treewright
from support.commands import run
from support.lexicons import lemma, write_project
from treewright.suites import read_suite

TREES = """
name: (np[i=?X] n<>/na) *= [idx=?X]
transitive: (s np![i=?X] (vp[e=?E] v<>/na np![i=?Y])) *= [evt=?E, arg0=?X, arg1=?Y]
adverb: (vp[e=?E] vp*[e=?E] adv<>/na) *= [idx=?E]
unused: (s v<>/na pp!)
"""
MACROS = """\
Named[who=?W]
  semantics:[?L:name(?X,?W)]
  interface:[idx=?X]
Binary[rel=?R]
  semantics:[?L:?R(?E) ?L:agent(?E,?X) ?L:patient(?E,?Y)]
  interface:[evt=?E,arg0=?X,arg1=?Y]
Unary[rel=?R]
  semantics:[?L:?R(?X)]
  interface:[idx=?X]
"""
WORDS = {
    "Ann": ("n", "name", "Named[who=ann]"),
    "Bob": ("n", "name", "Named[who=bob] Unary[rel=tall]"),
    "sees": ("v", "transitive", "Binary[rel=see]"),
    "spots": ("v", "transitive", "Binary[rel=see]"),
    "indeed": ("adv", "adverb", "Undefined[rel=indeed]"),
}


@pytest.fixture
def folder(tmp_path):
    lemmas = "".join(lemma(word, cat, fam, sem=sem) for word, (cat, fam, sem) in WORDS.items())
    forms = "".join(f"{word} {word} [pos={cat}]\n" for word, (cat, *_) in WORDS.items())
    (tmp_path / "sem.mac").write_text(MACROS)
    return write_project(tmp_path, TREES, f"include sem.mac\n\n{lemmas}", forms)


def test_macros_supply_literals_with_variables_of_their_own(folder):
    (parse,) = treewright.load(folder).parse("Bob sees Ann indeed").parses
    assert parse.semantics == [
        "l0:name(x0,bob)",
        "l1:tall(x0)",
        "l2:see(x1)",
        "l2:agent(x1,x0)",
        "l2:patient(x1,x2)",
        "l3:name(x2,ann)",
    ]


def test_the_semantics_of_a_parse_gives_back_its_sentence_and_its_paraphrases(folder):
    project = treewright.load(folder)
    semantics = ", ".join(project.parse("Bob sees Ann").parses[0].semantics)
    assert list(project.generate(4, semantics=semantics)) == [
        "Bob sees Ann",
        "Bob spots Ann",
        "Bob sees Ann indeed",
        "Bob spots Ann indeed",
    ]


@pytest.mark.parametrize(
    ("semantics", "status", "said"),
    [
        ("name(a,ann) name(b,ann) see(e) agent(e,a) patient(e,b)", 0, ""),
        ("name(a,ann) see(e) agent(e,a) patient(e,a)", 1, "no sentence"),
        ("name(a,ann) sleep(a)", 1, "no word expresses sleep(a)"),
        ("name(a,ann", 2, "cannot be read at character 5"),
        ("", 2, "is empty"),
    ],
)
def test_generating_from_semantics(folder, semantics, status, said):
    done = run(folder, "generate", "--semantics", semantics, "--max", 1)
    assert (done.returncode, done.stdout) == (status, "Ann sees Ann\n" * (status == 0))
    assert said in done.stderr


def test_all_sentences_and_a_sample(folder):
    everything = run(folder, "generate", "--length", 4).stdout.splitlines()
    assert (everything[0], everything[-1]) == ("Ann sees Ann", "Bob spots Bob indeed")
    assert len(everything) == 16
    options = "generate", "--sample", 9, "--length", 4, "--seed"
    first, again, other = (run(folder, *options, seed).stdout.splitlines() for seed in (1, 1, 2))
    assert first == again != other
    assert len(set(first) & set(everything)) == 9


def test_examples_are_a_suite(folder):
    text = run(folder, "generate", "--examples", "indeed").stdout
    assert text.endswith("Ann sees Bob indeed  % adverb_2\n")
    assert [(case.axiom, len(case.words)) for case in read_suite(text, "").cases] == [("s", 4)]
    done = run(folder, "generate", "--examples", "unused")
    assert (done.returncode, done.stdout.splitlines()[-1]) == (
        1,
        "% unused_3: no form can anchor it",
    )
    assert "did you mean 'adverb'" in run(folder, "generate", "--examples", "advreb").stderr


def semtag(grammars):
    text = (grammars / "french-semantics/expected/semantics.geni").read_text(encoding="utf-8")
    return re.findall(r"semantics:(\[.*\])\nsentence:\[(.*)\]", text)


def literals(text):
    return [tuple(re.findall(r"\w+", each)) for each in re.findall(r"\w+:\w+\([^)]*\)", text)]


def are_equal_up_to_renaming(ours, theirs):
    def variables(formula):
        return sorted({name for label, _, *arguments in formula for name in (label, *arguments)})

    # Labels and individuals are renamed apart, which keeps the permutations few.
    labels = [sorted({literal[0] for literal in each}) for each in (ours, theirs)]
    others = [
        sorted(set(variables(f)) - set(own)) for f, own in zip((ours, theirs), labels, strict=True)
    ]
    renamings = (
        dict(zip((*labels[0], *others[0]), (*first, *second), strict=False))
        for first in permutations(labels[1])
        for second in permutations(others[1])
    )
    return any(
        sorted(tuple(r.get(n, n) for n in each) for each in ours) == sorted(theirs)
        for r in renamings
    )


def test_french_sentences_have_semtags_formulas(grammars):
    project = treewright.load(grammars / "french-semantics")
    corpus = (grammars / "french-semantics/corpus.txt").read_text(encoding="utf-8").splitlines()
    for sentence, (formula, _) in zip(filter(None, corpus), semtag(grammars), strict=True):
        # The grammar leaves the agent of a relative clause unbound.
        expected = literals(formula.replace("F:agent(G  C)", "F:agent(G Z)"))
        found = [literals(" ".join(parse.semantics)) for parse in project.parse(sentence).parses]
        assert found
        assert all(are_equal_up_to_renaming(each, expected) for each in found), sentence


def test_semtags_formulas_give_back_their_sentences(grammars):
    project = treewright.load(grammars / "french-semantics")
    for formula, sentence in semtag(grammars):
        found = list(project.generate(semantics=formula))
        assert sentence in found
        assert all(project.parse(each) for each in found)


def test_generated_sentences_of_xtag_parse(grammars):
    project = treewright.load(grammars / "xtag", grammar=grammars / "xtag/expected/grammar.xml.gz")
    sentences = project.generate(6, seed=1)
    assert all(project.parse(next(sentences)) for _ in range(25))
