from pathlib import Path

import pytest

import treewright
from parser_core.dependencies import Dependency
from support.commands import run
from support.outputs import latex_pages
from treewright.drawing.arcs import Arcs
from treewright.drawing.figures import Figure, Matrix, Row, side_by_side
from treewright.drawing.latex import sheet_to_latex
from treewright.output.latex_format import results_latex

ENGLISH = Path(__file__).parents[3] / "examples" / "english"
HOSTILE = [
    r"\input{missing}\end{forest}",
    "]a,b=c[",
    "}{#1$%&_^~",
    "[1cm]*",
    '^^5c `!\' "<|>" --',
    "\0\n\x7f",
    "œüßŋħ\u0301",
    "مستشفى사람들шишки😀",
    " ",
]


@pytest.fixture
def pages(tmp_path):
    return lambda document: latex_pages(document, tmp_path)


def test_hostile_text_compiles_wherever_it_stands(pages):
    def node(text):
        matrix = Matrix((Row(text, text, 1), Row(text, text, clashes=True)), text, 2)
        word = Figure(text, is_word=True, emphasis="clash")
        operator = Figure("##", subscript=text, is_operator=True, is_guarded=True, repeat="*")
        return Figure(
            text, (word, operator), subscript=text, note=text, edge=text, matrices=(matrix,)
        )

    assert pages(sheet_to_latex([*HOSTILE, side_by_side(map(node, HOSTILE)), *HOSTILE])) == 1


def test_results_compile(pages):
    results = map(treewright.load(ENGLISH).parse, ["who does John love", "John love Mary"])
    document = results_latex(results, 1, 0)
    assert r"[{\textit{does}}]" in document
    assert pages(document) == 2


def test_a_description_compiles(pages):
    document = run(ENGLISH, "show", "Extracted", "--format", "latex").stdout
    assert "phantom" in document
    assert pages(document) == 1


def test_frames_and_arcs_compile(pages):
    rows = [Row(text, text, "x1") for text in HOSTILE]
    inner = [Matrix((Row("", text, is_type=True), *rows[:2])) for text in HOSTILE]
    frame = Matrix(tuple(Row("part", "", 1, inner=each) for each in inner), tag=2)
    relations = [Matrix(tuple(rows[:2]), text, is_relation=True) for text in HOSTILE]
    arcs = [Dependency(n, n // 2 if n else None, text) for n, text in enumerate(HOSTILE)]
    figure = Figure("", matrices=(frame, *relations), is_bare=True)
    assert pages(sheet_to_latex([figure, Arcs(HOSTILE, arcs)])) == 1
