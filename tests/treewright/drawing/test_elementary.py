from dataclasses import replace

from lxml import etree, html

from parser_core.features.values import Atoms, Variable
from parser_core.grammar import Dominance, Literal
from support.lexicons import lemma, lexicon
from support.trees import grammar
from treewright.drawing.characters import cells
from treewright.drawing.elementary import plate_of
from treewright.drawing.plates import sections_to_svg, sections_to_text
from treewright.output.html_format import sections_to_html


def schema(notation, **changes):
    (tree,) = grammar(f"F: {notation}").trees()
    return replace(tree, **changes)


def paragraphs(plate, width=None, ascii_only=False):
    return list(sections_to_text([("", [plate])], ascii_only=ascii_only, width=width))[1:]


def listed(notation, **changes):
    """The lines under the tree, less the classes."""
    under = paragraphs(plate_of(schema(notation, trace=(), **changes)))[1:]
    return [" ".join(line.split()) for paragraph in under for line in paragraph.split("\n")]


def test_a_tree_with_every_kind_of_node():
    tree = schema("(s/na s* np!@Subj[top=[num=?N]] (vp v<>[bot=[num=?N]] p^@P of' np)) *= [n=?N]")
    assert "\n".join(paragraphs(plate_of(tree))) == (
        "F_0\n"
        "            s\n"
        "           NA\n"
        "   ┌──────┬─┴────────┐\n"
        "  s*  np_Subj↓      vp\n"
        "            ┌──────┬─┴────┬───┐\n"
        "           v◇    p_P◇    of  np\n"
        "               coanchor       │\n"
        "                              │\n"
        "                              ε\n"
        "  2 np_Subj↓  top [num=<1>]\n"
        "  3.1 v◇      bot [num=<1>]\n"
        "  interface  [n=<1>]\n"
        "  classes    F"
    )


def test_a_leaf_of_a_fragment_is_not_an_empty_element():
    assert plate_of(schema("(s np)"), is_fragment=True).figure.children[0].children == ()


def test_what_goes_to_both_halves_is_shown_once():
    assert listed("s[i=?X, j=?X, alone=?Y, top=[m=ind]]") == ["0 s [i=<1>, j=<1>]", "top [m=ind]"]
    assert listed("s[m=inf, top=[m=ind]]") == ["0 s top [m=ind]", "bot [m=inf]"]


def test_a_shared_structure_is_spelt_once():
    assert listed("(s[agr=?A:[num=?N, pers=3]] v<>[agr=?A])") == [
        "0 s [agr=<1>, agr.pers=3]",
        "1 v◇ [agr=<1>]",
    ]
    assert listed("(s[top=?T:[m=ind]] s*[bot=?T])") == ["0 s top <1>[m=ind]", "1 s* bot <1>[]"]
    assert listed("s[a=?S:[b=?S]]") == ["0 s [a=<1>, a.b=<1>]"]


def test_a_category_is_listed_only_if_the_label_does_not_say_all():
    assert listed("(np|pp v<>)") == []
    assert listed("(?C ?C*)") == ["0 _ [cat=<1>]", "1 _* [cat=<1>]"]
    assert listed("(?C:a|b ?C*)") == ["0 a|b [cat=<1>a|b]", "1 a|b* [cat=<1>a|b]"]
    assert listed("_[top=[cat=s], bot=[cat=vp]]") == ["0 s bot [cat=vp]"]
    assert listed("(s np'[phon=e] p'[lex=to])") == ["1 ε [cat=np]", "2 to [cat=p]"]


def test_semantics_share_the_tags_of_the_tree():
    x, label = Variable("X"), Variable("L")
    formulas = Literal(label, Variable("R"), (x, Atoms(("c",))), True), Dominance(Variable("H"), x)
    assert listed("s[i=?X] *= [rel=?R]", semantics=formulas) == [
        "0 s [i=<1>]",
        "interface [rel=<2>]",
        "semantics ~<3>:<2>(<1>,c), <4> << <1>",
    ]


def test_entries_are_unified_in():
    fields = {"equations": "P -> top.f=g", "coanchors": "P -> up/p", "sem": "M[rel=quit]"}
    words = lexicon(lemma("give", "v", "F", **fields), "gives give [pos=v; num=sg]")
    tree = schema("(s[n=?N] v<>[bot=[num=?N]] p^@P) *= [rel=?R]", semantics=(Variable("R"),))
    plate = plate_of(tree, words.lemmas[0], words.forms[0])
    assert [node.children[0].label for node in plate.figure.children] == ["gives", "up"]
    text = " ".join(" ".join(paragraphs(plate)).split())
    assert "0 s [n=sg] 1 v◇ bot [num=sg] 2 p_P◇ top [f=g]" in text
    assert "semantics quit" in text


def test_long_lists_are_wrapped_and_lose_nothing():
    features = [f"feature{n:02}=猫" for n in range(30)]
    text = "\n".join(paragraphs(plate_of(schema(f"v<>[top=[{', '.join(features)}]]")), 60))
    assert max(map(cells, text.split("\n"))) <= 60
    assert all(feature in text for feature in features)


def test_text_stays_text():
    text = '</svg></title><script>"&\x1b'
    tree = schema("s *= [a=b]", name=text, trace=(text,), semantics=(Atoms((text,)),))
    tree.root.name = tree.interface.features[0].name = text
    sections = [(text, [plate_of(tree)])]
    page = html.fromstring(sections_to_html(text, sections, [text]))
    sheet = etree.fromstring(sections_to_svg(sections))
    terminal = "".join(sections_to_text(sections, ascii_only=False, width=None))
    assert not page.xpath("//script | //@src | //@href")
    shown = text.replace("\x1b", "\\x1b")
    contents = page.text_content(), "".join(sheet.itertext()), terminal
    assert [content.count(shown) for content in contents] == [7, 5, 5]
    in_a_formula = '"' + shown.replace('"', '\\"') + '"'
    assert [content.count(in_a_formula) for content in contents] == [1, 1, 1]
