"""Parses and their steps, held against what the parser says of them."""

from pathlib import Path

import pytest
from lxml import etree, html

import treewright
from parser_core.explain.clashes import failed_derivations
from parser_core.tag.steps import Stepper
from treewright.drawing.derivations import parse_figures, step_caption, step_figures
from treewright.drawing.figures import derivation_figure, derived_figure
from treewright.drawing.svg import Links, to_svg
from treewright.output.html_format import results_html
from treewright.parses import derivation_tree_of, derived_tree_of
from treewright.results import compared

ENGLISH = Path(__file__).parents[3] / "examples" / "english"
AMBIGUOUS = "John sees the man with the telescope"


@pytest.fixture(scope="module")
def english():
    return treewright.load(ENGLISH)


def nodes(figure):
    return [figure, *(node for child in figure.children for node in nodes(child))]


def rows(figure):
    return [row for node in nodes(figure) for matrix in node.matrices for row in matrix.rows]


def shape(figure):
    return figure.label, figure.mark, [shape(child) for child in figure.children]


def written(span):
    line = Path(span.file).read_text(encoding="utf-8").splitlines()[span.line - 1]
    return line[span.column - 1 : span.end_column - 1].replace(" ", "")


@pytest.mark.parametrize("sentence", [AMBIGUOUS, "who does John love", "John loves Mary"])
def test_the_trees_and_the_last_step_are_those_of_the_parse(english, sentence):
    result = english.parse(sentence)
    assert result
    for parse in result.parses:
        plain = derived_figure(derived_tree_of(parse)), derivation_figure(derivation_tree_of(parse))
        assert parse_figures(parse._derivation.replay, features=False) == plain
        stepper = Stepper(parse._derivation.replay.root, result.tokens)
        assert stepper.count == len(nodes(plain[1])) - 1
        last = step_figures(stepper.stage(stepper.count - 1), features=True)
        assert shape(last["After"]) == shape(plain[0])


def test_a_value_leads_to_where_it_is_written_and_the_svg_names_no_file(english):
    derived, _ = parse_figures(
        english.parse("John loves Mary").parses[0]._derivation.replay, features=True
    )
    atoms = [row for row in rows(derived) if row.value and not row.tag]
    assert atoms
    assert all(row.value in written(row.span) for row in atoms)
    subject, _, obj = (node for node in nodes(derived) if node.label in ("np", "vp"))
    cells = [{row.cell for row in rows(each) if row.path == "num"} for each in (subject, obj)]
    assert len(cells[0]) == len(cells[1]) == 1
    assert cells[0] != cells[1]

    links = Links()
    svg = to_svg(derived, links)
    numbers = etree.fromstring(svg).xpath("//@data-place")
    assert set(map(int, numbers)) == set(links.places.values())
    assert "english" not in svg


def test_a_site_keeps_its_halves_apart_until_something_adjoins(english):
    result = english.parse(AMBIGUOUS)
    stepper = Stepper(result.parses[0]._derivation.replay.root, result.tokens)
    stages = map(stepper.stage, range(stepper.count))
    stage = next(each for each in stages if "'with' at" in step_caption(each))
    assert step_caption(stage).startswith("Adjoin the tree ")
    host, auxiliary = step_figures(stage, features=True)["Before"].children
    (site,) = (node for node in nodes(host) if node.emphasis)
    assert [matrix.title for matrix in site.matrices] == ["top", "bot"]
    assert [node.mark for node in nodes(auxiliary) if node.emphasis] == ["", "*"]


@pytest.mark.parametrize("features", [True, False])
@pytest.mark.parametrize("sentence", ["John love Mary", "John loves she", "the man sleep"])
def test_steps_end_at_the_clash_with_both_values(english, sentence, features):
    result = english.parse(sentence)
    derivations = failed_derivations(result.problems)
    assert derivations
    for analysis, root in derivations.items():
        stepper = Stepper(root, result.tokens)
        *earlier, last = map(stepper.stage, range(stepper.count))
        assert not any(stage.conflicts for stage in earlier)
        (figure,) = step_figures(last, features=features).values()
        red = {row.value for row in rows(figure) if row.clashes}
        clashes = [p.clash for p in result.problems if p.clash and p.clash.analysis == analysis]
        assert red in [{value.value for value in clash.values} for clash in clashes]


def test_neighbouring_parses_always_differ(english):
    result = english.parse(AMBIGUOUS + " with the telescope")
    assert result.count == 5
    for index in range(5):
        (*_, differences), other = compared(result, index, features=False)
        assert other == (index - 1 if index else 1)
        assert differences
        assert all(each.message.startswith("'with' (word ") for each in differences)


def test_html_has_parses_and_clashes_and_keeps_text_as_text(english):
    sentences = [AMBIGUOUS, "John love Mary", "<script>x</script>"]
    page = html.fromstring(results_html(map(english.parse, sentences), 1, 1))
    assert page.xpath("//h1/bdi/text()") == sentences
    assert page.xpath("//h2/text()") == ["Parse 2"]
    assert page.xpath("//g[@class='row clash']")
    assert not page.xpath("//script")
