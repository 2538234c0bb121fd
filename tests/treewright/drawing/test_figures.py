from parser_core.analyses import DerivationNode, DerivedNode
from parser_core.features.values import Atoms, Feature, Structure, Variable
from parser_core.problems import Span
from treewright.drawing.figures import Figure, Matrix, Row, derivation_figure, derived_figure


def structure(label=None, /, **values):
    span = Span.start_of("test")
    return Structure(tuple(Feature(name, value, span) for name, value in values.items()), label)


def category(label, *children, **values):
    return DerivedNode(label, False, None, structure(**values), children)


def test_a_derived_tree_has_features_only_when_asked():
    tree = category("np", DerivedNode("Kim", True, 0, Structure(), ()), num=Atoms(("sg",)))
    word = Figure("Kim", is_word=True, token=0)
    assert derived_figure(tree) == Figure("np", (word,))
    assert derived_figure(tree, features=True).matrices == (Matrix((Row("num", "sg"),)),)


def test_an_empty_category_dominates_the_empty_word():
    assert derived_figure(category("np")).children == (Figure("", is_word=True),)


def test_matrices_tag_what_is_shared_and_leave_out_what_says_nothing():
    agreement = structure("A", pers=Atoms(("1", "2")), num=Variable("Alone"))
    tree = category(
        "s",
        category("np", cat=Atoms(("np",)), agr=agreement, idx=Variable("X")),
        category("vp", agr=structure("A"), subj=Variable("X"), mode=Atoms(("ind",), "M")),
        cat=Atoms(("s",)),
        wh=Variable("Free"),
    )
    figure = derived_figure(tree, features=True)
    assert figure.matrices == ()
    assert [child.matrices[0].rows for child in figure.children] == [
        (Row("agr", "", 1), Row("agr.pers", "1|2"), Row("idx", "", 2)),
        (Row("agr", "", 1), Row("subj", "", 2), Row("mode", "ind")),
    ]


def test_a_derivation_shows_word_tree_operation_and_address():
    subject = DerivationNode("name_0", "name", 0, 0, "Kim", "subst", "1", ())
    unanchored = DerivationNode("beta", "beta", 0, None, None, "adj", "2.1", ())
    verb = DerivationNode("n0V_1", "n0V", 1, 1, "naps", None, None, (subject, unanchored))
    assert derivation_figure(verb) == Figure(
        "naps",
        (
            Figure("Kim", is_word=True, note="name_0", edge="subst 1", token=0),
            Figure("beta", edge="adj 2.1", dashed=True),
        ),
        is_word=True,
        note="n0V_1",
        token=1,
    )
