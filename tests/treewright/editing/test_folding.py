import pytest

from support.marked import Marked
from treewright.editing.folding import folds


@pytest.mark.parametrize(
    "text",
    [
        """
        --- g.mg
        ⟦% A comment {
        % of two lines⟧
        ⟦include a.mg
        include b.mg⟧
        ⟦type T = {a,
          b}⟧
        ⟦class A
        declare ?X
        ⟦{
          ⟦<syn>{
            ⟦node ?X [cat="{"] {
              node }⟧⟧
          }⟧
        }⟧

        % The next class
        ⟦class Unclosed
        { <syn>{
          node⟧
        class OneLine { }
        """,
        """
        --- w.lex
        include a.mac
        ⟦/* An entry

        *ENTRY: gone */⟧
        ⟦*ENTRY: a
        *CAT: v⟧

        % The next entry
        ⟦*ENTRY: b
        *FILTERS: [⟧
        """,
        """
        --- w.mph
        ⟦go go [pos = v]
        went go [pos = v]⟧
        a a [pos = d]
        ⟦is be [pos = v;
               num = sg]⟧
        """,
        """
        --- m.mac
        ⟦a[rel = ?R]
          semantics: []
          interface: []⟧

        ⟦b[rel = ?R]
          semantics: [⟧
        """,
        """
        --- t.suite
        ⟦% Agreement
        he sleeps
        * he sleep⟧

        ⟦% A long
        % heading⟧
        ⟦he does
        he did⟧
        """,
        "--- g.xml\n<grammar>\n</grammar>\n",
        "--- w.lex\n",
    ],
)
def test_folds(tmp_path, text):
    marked = Marked(tmp_path, text)
    found = folds(marked.workspace, next(tmp_path.iterdir()))
    assert [fold[:2] for fold in found] == [(span.line, span.end_line) for span in marked.spans]


def test_kinds(tmp_path):
    marked = Marked(tmp_path, "--- g.mg\n%a\n%b\ninclude a\ninclude b\nclass A\n{}\n")
    found = folds(marked.workspace, tmp_path / "g.mg")
    assert [fold.kind for fold in found] == ["comment", "imports", None]
