"""The layout of SMG files."""

import re
from pathlib import Path
from random import Random

from metagrammar.smg.tokens import scan
from treewright.formatting.texts import format_text, language_of

TIDY = """\
%% Verbs.
template @finite = ~infinitive|participle
path @mood = .top.mood
disable unused;

class clause {
  <: verb;
  - subject::agreement;  %% twice
  + clause;              %% and aligned

  node S : [cat: s, top: [mood: @finite,
                          wh: -|+]];
  desc : [
    ht: [arg0: $subject::kind]
  ];
  S >> V; S >>+ subject::N; V < W;
  # The guard.
  ~ Subject =>
    node(V).@mood = value(imperative|"à voir"),
    (desc.ht.wh = - | father(V).cat = $cat);
  V + $x.f = value([star: *]);
  %% The end.
}
class short { + a; }
class empty {}
"""


def formatted(text):
    return format_text(text, "g.smg", language_of(Path("g.smg"), text))


def test_the_style_is_kept():
    assert formatted(TIDY).text == TIDY


def test_blanks_come_to_the_style():
    messy = re.sub(r"(?m)^ +(?!.*%% [ta])", "\t", TIDY)
    messy = re.sub(r"(?<=[^%\s])([\[\]().|]|::)(?=.*[;,\[]$)", r" \1 ", messy, flags=re.MULTILINE)
    messy = messy.replace(" >> ", ">>").replace(" = ", "=").replace("cat: s", "cat:s")
    messy = messy.replace("class clause {", "class  clause\n{")
    assert formatted(messy).text == TIDY


def test_a_broken_class_stays_as_it_is():
    broken = "class  b {  A -> B;\n      B<C; }\n"
    found = formatted(f"class a {{A<B;}}\n{broken}stray  words\nclass c {{A<B}}")
    assert found.text == f"class a {{ A < B; }}\n{broken}stray  words\nclass c {{ A < B }}\n"
    assert [span.line for span in found.skipped] == [2]


def test_any_blanks_and_slips_format_once_and_for_all():
    random, lines = Random(3), TIDY.split("\n")
    words = [
        lines[span.line - 1][span.column - 1 : span.end_column - 1] + "\n" * (kind == "COMMENT")
        for kind, _, span in scan(TIDY, "")
    ]
    gaps = [" "] * 8 + ["  ", "\n", "\n\n\n  ", " %% c\n", "\t", " # d\n"]
    for _ in range(150):
        own = list(words)
        for _ in range(random.choice((0, 0, 1, 3))):
            own[random.randrange(len(own))] = random.choice([*words, "", ";", "% e\n"])
        once = formatted("".join(word + random.choice(gaps) for word in own)).text
        assert formatted(once).text == once
