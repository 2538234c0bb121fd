"""Figures as a LaTeX document: a `forest` for each, on pages that are cut to size.

pdfLaTeX shows a character that it has no font for by its code point. LuaLaTeX sets it.
"""

import re
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence

from parser_core.walks import fold
from treewright.drawing.arcs import LEVEL_HEIGHT, Arcs, Block, lay_out_in_pixels
from treewright.drawing.characters import visible
from treewright.drawing.figures import Figure, Heading, Matrix, Row, Tag

_PREAMBLE = r"""\documentclass[border=8pt,multi=twsheet]{standalone}
\usepackage{iftex,amssymb,forest}
\newenvironment{twsheet}{}{}
\newcommand\twnode[1]{\begin{tabular}[t]{@{}c@{}}#1\end{tabular}}
\newcommand\twmatrix[1]{$\left[\begin{tabular}{@{}l@{\ }l@{}}#1\end{tabular}\right]$}
\newcommand\twtag[1]{{\setlength\fboxsep{1pt}\fbox{\tiny#1}}}
\forestset{default preamble={for tree={parent anchor=south,child anchor=north,inner sep=2pt}}}
"""
# A TikZ picture within a node of a forest would come out empty.
_DIAMOND = r"""\newcommand\twdiamond[1]{\raisebox{-9pt}{\setlength\unitlength{1pt}%
  \rotatebox{45}{\framebox(16,16){\rotatebox{-45}{\scriptsize#1}}}}}
"""
_FALLBACK = r"""  \newcommand\twchar[2]{\ifcsname u8:\detokenize{#2}\endcsname\else
    \DeclareUnicodeCharacter{#1}{{\upshape\tiny[U+#1]}}\fi}"""
# By the first word of the characters' names: babel's language, and a font that has them.
_SCRIPTS = {
    "ARABIC": ("arabic", "DejaVu Sans"),
    "HEBREW": ("hebrew", "DejaVu Sans"),
    "HANGUL": ("korean", "NanumGothic"),
    "CYRILLIC": ("russian", "DejaVu Serif"),
    "GREEK": ("greek", "DejaVu Serif"),
}
_ESCAPES = {
    **{char: f"\\{char}" for char in "#$%&_"},
    # In braces, they start no ligature and no optional argument.
    **{char: f"{{{char}}}" for char in "[]*-,<>!?"},
    "\\": r"\textbackslash{}",
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "`": r"\textasciigrave{}",
    "'": "{'}",
    "\N{EM SPACE}": r"\quad{}",
    "ε": r"$\varepsilon$",
    "≠": r"$\neq$",
    "⊥": r"$\bot$",
}
_MARKS = {"": "", "↓": r"$\downarrow$", "*": r"$^{*}$", "◇": r"$\diamond$"}
_COLOURS = {"red": r"\textcolor{red}{$\bullet$}", "black": r"$\bullet$", "white": r"$\circ$"}
_EMPHASES = {"marked": "fill=orange!20", "clash": "draw=red"}
_LINE = 100
_BREAK = r"\\"


def sheet_to_latex(blocks: Sequence[Block]) -> str:
    """A heading starts a page, unless it follows another."""
    pages: list[list[str]] = []
    for before, block in zip(["", *blocks], blocks or [""], strict=False):
        if not pages or (isinstance(block, Heading) and not isinstance(before, Heading)):
            pages.append([])
        if isinstance(block, str):
            lines = [part for line in block.split("\n") for part in textwrap.wrap(line, _LINE)]
            pages[-1] += [rf"\hbox{{\strut {_text(line)}\ }}" for line in lines or [""]]
        else:
            drawn = _arcs(block) if isinstance(block, Arcs) else to_forest(block)
            pages[-1].append(f"\\hbox{{%\n{drawn}}}\\medskip")
    body = "".join(
        "\\begin{twsheet}\\vbox{%\n" + "\n".join(page) + "\n}\\end{twsheet}\n" for page in pages
    )
    fonts = "\n".join(_fonts(body))
    macros = _DIAMOND if r"\twdiamond" in body else ""
    return f"{_PREAMBLE}{macros}{fonts}\n\\begin{{document}}\n{body}\\end{{document}}\n"


def _fonts(body: str) -> Iterator[str]:
    foreign = sorted(set(re.findall(r"[^\0-\x7f]", body)))
    yield "\\ifPDFTeX\n  \\usepackage[T1]{fontenc}"
    yield r"  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}"
    if foreign:
        yield _FALLBACK
        yield from (rf"  \twchar{{{ord(char):04X}}}{{{char}}}" for char in foreign)
    scripts = {unicodedata.name(char, "").partition(" ")[0] for char in foreign}
    if languages := [each for script, each in _SCRIPTS.items() if script in scripts]:
        yield "\\fi\n\\ifLuaTeX\n  \\usepackage[english,bidi=basic]{babel}"
        for language, font in languages:
            yield rf"  \babelprovide[import,onchar=ids fonts]{{{language}}}"
            yield rf"  \babelfont[{language}]{{rm}}[ItalicFont={{{font}}}]{{{font}}}"
    yield r"\fi"


def _arcs(arcs: Arcs) -> str:
    layout = lay_out_in_pixels(arcs)
    lines = [r"\begin{tikzpicture}[x=0.7pt,y=0.7pt,inner sep=1pt,rounded corners=2pt,>=stealth]"]
    for word, x in zip(arcs.words, layout.words, strict=True):
        lines.append(rf" \node[anchor=base] at ({x},-14) {{\textit{{{_text(word)}}}}};")
    for (_, head, label), start, end, level, middle in layout.arcs:
        y = level * LEVEL_HEIGHT - 6
        rise = "" if head is None else f"({start},0) -- ({start},{y}) -- "
        lines.append(rf" \draw[->] {rise}({end},{y}) -- ({end},0);")
        lines.append(rf" \node[anchor=base] at ({middle},{y + 4}) {{\scriptsize {_text(label)}}};")
    return "\n".join([*lines, r"\end{tikzpicture}"])


def to_forest(figure: Figure) -> str:
    lines = [r"\begin{forest}"]
    stack: list[tuple[Figure | None, int]] = [(figure, 0)]
    while stack:
        node, depth = stack.pop()
        if node is None:
            lines[-1] += "]"
            continue
        options = ["phantom"] if node.is_row else list(_options(node))
        lines.append(f"{' ' * depth}[{', '.join([f'{{{_content(node)}}}', *options])}")
        stack += [(child, depth + 1) for child in (None, *reversed(node.children))]
    return "\n".join([*lines, r"\end{forest}"])


def _options(node: Figure) -> Iterator[str]:
    if node.dashed:
        yield "edge=dashed"
    if node.emphasis:
        yield _EMPHASES[node.emphasis]
    if node.is_off:
        yield "text opacity=0.4,edge+={opacity=0.4}"
    if node.follows:
        style = "->,gray" + ",dashed" * (node.follows == "later")
        yield rf"tikz={{\draw[{style}] (!p.base east) -- (.base west);}}"


def _content(node: Figure) -> str:
    if node.is_row:
        return ""
    if node.is_bare:
        return rf"\twnode{{{_BREAK.join(map(_matrix, node.matrices))}}}"
    label = _text(node.label or "ε")
    label = rf"\textit{{{label}}}" if node.is_word else label
    if node.is_operator:
        label = rf"\twdiamond{{{label}}}"
    if node.subscript:
        label += rf"\textsubscript{{{_text(node.subscript)}}}"
    label += _MARKS[node.mark]
    if node.repeat:
        label = f"({label}){_text(node.repeat)}"
    if node.is_guarded:
        green = "green!7" if node.is_off else "green!20"
        label = rf"{{\setlength\fboxsep{{2pt}}\colorbox{{{green}}}{{{label}}}}}"
    lines = [_COLOURS.get(node.colour, "") + label]
    if node.edge:
        lines.insert(0, rf"\scriptsize {_text(node.edge)}")
    if node.note:
        lines.append(rf"\scriptsize {_text(node.note)}")
    lines += map(_matrix, node.matrices)
    return lines[0] if len(lines) == 1 else rf"\twnode{{{_BREAK.join(lines)}}}"


def _matrix(matrix: Matrix) -> str:
    return fold(matrix, lambda each: [row.inner for row in each.rows if row.inner], _with_inner)


def _with_inner(matrix: Matrix, inner: list[str]) -> str:
    drawn = iter(inner)
    values = [_value(row) + (next(drawn) if row.inner else "") for row in matrix.rows]
    if matrix.is_relation:
        return rf"{{\scriptsize {_text(matrix.title)}({', '.join(values)})}}"
    rows = _BREAK.join(map(_row, matrix.rows, values))
    return rf"{{\scriptsize {_text(matrix.title)}{_tag(matrix.tag)}\twmatrix{{{rows}}}}}"


def _row(row: Row, value: str) -> str:
    if row.is_type:
        return rf"\multicolumn{{2}}{{@{{}}l@{{}}}}{{\textit{{{_text(row.value)}}}}}"
    return f"{_text(row.path)}&{value}"


def _value(row: Row) -> str:
    value = rf"\textcolor{{red}}{{{_text(row.value)}}}" if row.clashes else _text(row.value)
    return _tag(row.tag) + value


def _tag(number: Tag | None) -> str:
    return rf"\twtag{{{number}}}" if number else ""


def _text(text: str) -> str:
    escaped = "".join(_ESCAPES.get(char, char) for char in visible(text))
    # LuaTeX makes its ligatures across braces.
    return re.sub(r"(\{[-,<>']\})(?=\1)", r"\1\\kern0pt", escaped)
