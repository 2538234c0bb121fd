from parser_core.parsing import parse
from support.lexicons import FORMS, LEMMAS, TREES, lemma, tag_parser


def explain(sentence, lemmas="", forms="", trees="", axiom="s"):
    analysis = parse(tag_parser(TREES + trees, LEMMAS + lemmas, FORMS + forms), sentence, axiom)
    assert analysis.count == 0
    return analysis.problems


def written(span, lemmas="", forms=""):
    text = {"test.lex": LEMMAS + lemmas, "test.mph": FORMS + forms}[span.file]
    return text.split("\n")[span.line - 1][span.column - 1 : span.end_column - 1]


def test_a_clash_between_two_forms():
    (problem,) = explain("John love Mary")
    assert problem.message == "'John' has num=sg, but 'love' needs num=pl of its np node 'Subj'"
    assert (problem.code, problem.feature, problem.tokens) == ("feature-clash", "num", (0, 1))
    assert [(r.span.line, written(r.span)) for r in problem.related] == [
        (1, "num=sg"),
        (4, "num=pl"),
    ]
    clash = problem.clash
    assert (clash.tree, clash.node, clash.side) == ("n0Vn1_1", "Subj", "top")
    assert clash.derived == "(s (np (n John)) (vp (v love) (np (n Mary))))"
    assert [step.span.file for step in clash.path] == ["test.mph", *["grammar.xml"] * 4, "test.mph"]
    assert "as 'John' is substituted" in clash.path[3].message


def test_a_value_of_compiled_xml_is_shown_on_the_line_that_chose_its_tree():
    (problem,) = explain("John loves she")
    form, tree = problem.clash.values
    assert (form.value, form.token, written(form.shown_at)) == ("nom", 2, "case=nom")
    assert (tree.value, tree.span.file, written(tree.shown_at)) == ("acc", "grammar.xml", "n0Vn1")
    assert "the top of the np node 'Obj' of the tree n0Vn1_1" in tree.message
    assert "class n0Vn1" in tree.message


def test_a_value_travels_through_an_adjunction():
    problem = explain("John with Mary love Mary")[0]
    assert problem.tokens == (0, 3)
    assert any("as 'with' adjoins" in step.message for step in problem.clash.path)


def test_each_fault_is_told_once():
    problems = explain("John love she")
    assert [(p.feature, p.clash.analysis) for p in problems] == [("num", 0), ("case", 0)]


def test_many_clashes_are_still_explained():
    trees = "many: (s np![top=[a=1,b=1,c=1,d=1,e=1]] v<>)\nzero: (np[a=0,b=0,c=0,d=0,e=0] n<>)"
    lemmas = lemma("x", "n", "zero") + lemma("y", "v", "many")
    problems = explain("x y", lemmas, "x x [pos=n]\ny y [pos=v]", trees)
    assert sorted(problem.feature for problem in problems) == list("abcde")


def test_the_fewest_clashes_win_and_then_the_plainest_tree():
    trees = """
    f: (s np![top=[num=pl, case=acc]] v<>)
    f: (s np![top=[case=acc]] (vp v<> np))
    f: (s np![top=[num=du]] (vp v<>))
    """
    (problem,) = explain("she w", lemma("w", "v", "f"), "w w [pos=v]", trees)
    assert problem.clash.values[1].value == "du"


def test_equally_good_analyses_are_alternatives():
    problems = explain("she love Mary", forms="love love [pos=v; num=du]")
    assert [(p.clash.analysis, p.clash.values[1].value) for p in problems] == [(0, "pl"), (1, "du")]


def test_a_missing_adjunction_is_a_clash_of_top_and_bottom():
    trees = "f: (s np! (vp[top=[mode=ind], bot=[mode=?M]] v<>[mode=?M]))"
    (problem,) = explain("she w", lemma("w", "v", "f"), "w w [pos=v; mode=inf]", trees)
    assert problem.clash.side == "top/bot"
    assert "nothing adjoins there" in problem.clash.where


def test_filters_and_equations_are_sources_too():
    lemmas = lemma("w", "v", "n0Vn1", filters="passive = +", equations="Obj -> top.num = pl")
    problems = explain("John w Mary", lemmas, "w w [pos=v]")
    places = {
        written(v.span, lemmas)
        for p in problems
        for v in p.clash.values
        if v.span.file == "test.lex"
    }
    assert places == {"passive = +", "num = pl"}


def test_a_far_fetched_clash_comes_with_the_reading_that_only_lacks_a_word():
    clash, note = explain("John loves", trees="n0Vn1: (s np! (vp v<>[num=none]))")
    assert (clash.code, note.severity) == ("feature-clash", "note")
    assert note.pieces[0].needs == ("an np after 'loves'",)


def test_an_unknown_form_gets_the_nearest():
    (problem,) = explain("Jhon sleeps")
    assert (problem.code, problem.layer, problem.tokens) == ("unknown-word", "form", (0,))
    assert problem.suggestions == ("John",)


def test_a_missing_form_points_at_those_of_its_lemma():
    (problem,) = explain("John loving Mary")
    assert "the lemma 'love' has only 'love' and 'loves'" in problem.message
    assert (problem.related[0].span.file, problem.related[0].span.line) == ("test.mph", 5)


def test_a_form_without_its_lemma():
    forms = "slept slep [pos=v]\nloved love [pos=verb]"
    misspelt, miscategorised = explain("slept loved", forms=forms)
    assert (misspelt.layer, misspelt.suggestions) == ("lemma", ("sleep",))
    assert written(misspelt.related[0].span, forms=forms) == "slep"
    assert "pos=verb, but that lemma has entries only for 'v'" in miscategorised.message


def test_a_lemma_without_its_family_or_without_a_tree_that_fits():
    lemmas = lemma("x", "v", "n0v") + lemma("y", "v", "n0V", equations="Sub -> num=sg")
    family, tree = explain("x y", lemmas, "x x [pos=v]\ny y [pos=v]")
    assert (family.layer, family.suggestions) == ("family", ("n0V",))
    assert (tree.layer, tree.tokens) == ("tree", (1,))
    assert "has no node 'Sub'" in tree.message


def test_a_reading_that_is_lost_is_noted():
    _, note = explain("John sleeps Mary", lemma("sleep", "v", "n0vn1"))
    assert (note.code, note.severity, note.suggestions) == ("lost-reading", "note", ("n0Vn1",))


def test_pieces_say_what_they_need():
    (problem,) = explain("John loves")
    assert problem.code == "no-derivation"
    assert "'John loves' is an s that still needs an np after 'loves'" in problem.message
    (problem,) = explain("John gives Mary up")
    assert [(piece.tokens, piece.category, piece.needs) for piece in problem.pieces] == [
        ((0, 1), "s", ("the word 'up' after 'gives'",)),
        ((2,), "np", ()),
        ((3,), None, ()),
    ]
    assert problem.tokens == (2, 3)


def test_a_piece_with_a_clash_is_not_called_complete_without_a_word_of_it():
    (problem,) = explain("John with Mary love Mary with Mary sleeps")
    assert "is a complete s, but for a clash on num" in problem.message


def test_the_wrong_axiom():
    (problem,) = explain("John with Mary")
    assert problem.message == "'John with Mary' is a complete np, while the axiom is s"


def test_no_words():
    assert [problem.message for problem in explain(" ")] == ["the sentence has no words"]


def test_what_is_missing_is_placed_by_the_word_next_to_it():
    trees, lemmas = "f: (s aux! np! v<> np! pp!)", lemma("w", "v", "f")
    (problem,) = explain("John w Mary", lemmas, "w w [pos=v]", trees)
    assert problem.pieces[0].needs == ("an aux before 'John'", "a pp after 'Mary'")


def test_a_demand_has_the_name_that_the_node_gives_the_feature():
    trees = "f: (s np![top=[num=?N]] v<>[top=[subject=?N]])"
    (problem,) = explain("she w", lemma("w", "v", "f"), "w w [pos=v; subject=pl]", trees)
    assert problem.message == "'she' has num=sg, but 'w' needs num=pl of its np node 1"
