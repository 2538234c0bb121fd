"""Each case is a text as typed and as formatted, with `~~~` between them."""

import re
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from lexconverter.spacing import LaidOut
from parser_core.problems import TreewrightError
from treewright.edits import edited
from treewright.formatting.texts import format_text, language_of

CASES = {
    "columns.mph": """\
 include   nouns
cats\tcat [pos=n;num = pl | du]
먹다  먹다[ pos=v , mood= ; ]
été
  e\u0301te\u0301 [pos=n;
 gen=m
 ]



odd odd
~~~
include nouns
cats  cat   [pos = n; num = pl|du]
먹다  먹다  [pos = v, mood = ;]
été   e\u0301te\u0301   [pos = n;
             gen = m]


odd   odd
""",
    "comments.mph": """\

  % nouns
a a [pos=d]   % short
bb bb [pos=d] % long
              % and more
e e
/* one /* two */
     three */  c c [pos=d]% tight
d /* here */ d [
pos=d; % why
]
~~~
% nouns
a   a   [pos = d] % short
bb  bb  [pos = d] % long
                  % and more
e   e
/* one /* two */
     three */
c   c   [pos = d] % tight
d /* here */   d   [
  pos = d; % why
]
""",
    "broken.mph": """\
a a [pos=d]
  lengthy   lengthy [pos=d; num   % typing
b b [pos=d]
~~~
a  a  [pos = d]
  lengthy   lengthy [pos=d; num   % typing
b  b  [pos = d]
""",
    "fields.lex": """\
include  events.mac
* ENTRY :"give  up % now" *CAT:v
  *SEM:event [rel=give,e=? E]  extra old< a,b- >

*LAM:  any   text
*ACC:1
*FAM:
  n0V
*FILTERS:[ voice=active | middle ]
*EX:  {50%  of it}
*EQUATIONS: Obj->top . case=! acc anc->aux=-
*COANCHORS:
  Prt -> up / p
% next
*ENTRY:go *CAT:v *FAM:n0V *COANCHORS:
include   late.mac
~~~
include events.mac

*ENTRY: "give  up % now"
*CAT: v
*SEM: event[rel = give, e = ?E] extra old<a, b- >
*LAM: any   text
*ACC: 1
*FAM: n0V
*FILTERS: [voice = active|middle]
*EX: {50%  of it}
*EQUATIONS:
Obj -> top.case = !acc
anc -> aux = -
*COANCHORS:
Prt -> up/p

% next
*ENTRY: go
*CAT: v
*FAM: n0V
*COANCHORS:
include late.mac
""",
    "hypertags.lex": """\
*ENTRY:a *CAT:v *FILTERS:[arg0=[kind=subj | -,
 real=~S|PP],
    refl=-]
*ENTRY:b *CAT:v *FILTERS:[
arg0=[
kind=subj
],
arg1=[] ]
~~~
*ENTRY: a
*CAT: v
*FILTERS: [arg0 = [kind = subj|-,
                   real = ~S|PP],
           refl = -]

*ENTRY: b
*CAT: v
*FILTERS: [
  arg0 = [
    kind = subj
  ],
  arg1 = []]
""",
    "broken.lex": """\
*ENTRY:go *CAT:v  *FAM:n0V *FILTERS:[voice=

*ENTRY:be *CAT:v *FAM:aux
~~~
*ENTRY:go *CAT:v  *FAM:n0V *FILTERS:[voice=

*ENTRY: be
*CAT: v
*FAM: aux
""",
    "macros.mac": """\
event [rel=?R] semantics : [ ?L : ?R( ?E,?X ) ?L:!agent(?E)
?L<<?M ] interface:[e=?E]
bare semantics:[] interface:[]
~~~
event[rel = ?R]
  semantics:[?L:?R(?E, ?X) ?L:!agent(?E)
             ?L << ?M]
  interface:[e = ?E]

bare
  semantics:[]
  interface:[]
""",
    "declarations.mg": """\
  include   "my  file.mg"
use unicity with(rank = 1)dims(syn) type N=[ 1 .. 3 ]
type CAT={s,np,
vp}
type FS!
type AGR=[|num:N,pers:N|]
feature cat:CAT       % aligned
feature  agr : AGR    % with this
property mark:MARK{ foot=+ }
mutex M+=A
frame-constraints={
a b->-,

   a->agent:+ }
~~~
include "my  file.mg"
use unicity with (rank=1) dims (syn)
type N = [1..3]
type CAT = {s, np,
            vp}
type FS !
type AGR = [|num : N, pers : N|]
feature cat : CAT     % aligned
feature agr : AGR     % with this
property mark : MARK {foot = +}
mutex M += A
frame-constraints = {
  a b -> -,

  a -> agent: +
}
""",
    "classes.mg": """\
class  A [ ?P,?Q ] import B [ ] as [?X = ?Y] export ?S
declare
\t?S ? V
{<syn> {

\tnode ?S(color = red)[cat=@{s,np},top=[inv= -,
 num=?P]]
   {node ?V[lex="a  % b"]
,,,node ?Y . ?Z[cat=v] {node}}
 ; ?S->?V;  ?S !>> ?V


% the end
 }*=[n=?Q] ;
 {B[]|C[ a ]}
   |(D[];?P=(a|b))}
class B{<sem>{~ ?L : p(?X,?Y)}}
class C {<lemma>{entry<-"go";
equation S->f=+ ;coanchor P->"up"/p};<frame>{?X [ event,agent:?Y ]}}
~~~
class A[?P, ?Q]
import B[] as [?X=?Y]
export ?S
declare
  ?S ? V
{
  <syn>{
    node ?S (color=red) [cat=@{s, np}, top=[inv = -,
                                            num=?P]] {
      node ?V [lex="a  % b"]
      ,,, node ?Y.?Z [cat=v] { node }
    };
    ?S -> ?V; ?S !>> ?V

    % the end
  } *= [n=?Q];
  { B[] | C[a] }
  | (D[]; ?P = (a | b))
}
class B { <sem>{ ~?L:p(?X, ?Y) } }
class C
{
  <lemma>{
    entry <- "go";
    equation S -> f = +; coanchor P -> "up" / p
  };
  <frame>{ ?X[event, agent: ?Y] }
}
""",
    "broken.mg": """\
class  A{B[]}
  class  B {<syn>{ node ?X [cat=
      % typing
value   A
class  C {
    include  body.mg
   }
\f
value  C
~~~
class A { B[] }
  class  B {<syn>{ node ?X [cat=
      % typing
value A
class  C {
    include  body.mg
   }
\f
value C
""",
    "lines.suite": """\
  @axiom   s
*John  love\tMary
a 50%  rise=>2   % one
*%odd
it rains     =>  1

he   sleeps     => 1
they  sleep now => 2
  bad   =>  many
~~~
@axiom s
* John love Mary
a 50% rise => 2  % one
*%odd
it rains => 1

he sleeps       => 1
they sleep now  => 2
  bad   =>  many
""",
}
PAIRS = {name: case.split("~~~\n") for name, case in CASES.items()}
BLANKS = ["", " ", "   ", "\t", "\n", "\n\n\n\n", " \n\t", "% c\n", "   % c\n", "\n % c \n\n"]
NOISE = [*BLANKS, *BLANKS, *'[]{}()*;|"=,?-', "/* c */", "/*", "\f", "\ufeff", "\xa0", "한"]


def formatting(name, text, lines=None):
    return format_text(text, name, language_of(Path(name), text), lines)


@pytest.mark.parametrize("name", CASES)
def test_layout(name):
    typed, formatted = PAIRS[name]
    assert formatting(name, typed).text == formatted
    assert formatting(name, formatted).edits == []


@pytest.mark.parametrize("suffix", ["lex", "mph", "mac", "mg", "suite"])
@pytest.mark.parametrize(("typed", "formatted"), [("", ""), (" \n\n", ""), (" % c ", "% c\n")])
def test_a_file_without_items(suffix, typed, formatted):
    assert formatting(f"a.{suffix}", typed).text == formatted


def test_the_places_of_what_is_left_as_it_is():
    skipped = formatting("broken.mg", PAIRS["broken.mg"][0]).skipped
    assert [span[1:3] for span in skipped] == [(2, 3), (5, 1), (6, 5), (7, 4)]


def test_edits_touch_only_the_blanks_that_differ():
    edits = formatting("a.mg", "value A\nvalue    B\ntype T={a}\n").edits
    assert [(*span[1:], text) for span, text in edits] == [
        (2, 6, 2, 9, ""),
        (3, 7, 3, 7, " "),
        (3, 8, 3, 8, " "),
    ]


def test_some_lines_only():
    text = " value  A\n value  B \n value  C\n"
    assert formatting("a.mg", text, range(2, 3)).text == " value  A\nvalue B \n value  C\n"


@pytest.mark.parametrize(
    ("name", "text", "faulty"),
    [
        ("a.mg", "value A % b\n", "value A\n"),
        ("a.mg", "% a\nvalue A\n", "% a value A\n"),
        ("a.mg", "% a  b\n", "% a b\n"),
        ("a.mg", 'class A { ?X = "a  b" }', 'class A { ?X = "a b" }'),
        ("a.mph", "a b [pos=n]\n", "ab [pos=n]\n"),
        ("a.mph", "a b\nc d\n", "a b c d\n"),
        ("a.mph", "/* a  b */\n", "/* a b */\n"),
        ("a.lex", '*ENTRY: "a  b" *CAT: v *FAM: f', '*ENTRY: "a b" *CAT: v *FAM: f'),
        ("a.suite", "a\nb\n", "a b\n"),
    ],
)
def test_a_layout_that_changes_the_reading_is_refused(name, text, faulty):
    language = language_of(Path(name), text)._replace(lay_out=lambda _: LaidOut(faulty, []))
    with pytest.raises(TreewrightError, match="would change how this file is read"):
        format_text(text, name, language)


@st.composite
def retyped(draw, fillers, longest_cut):
    name = draw(st.sampled_from(sorted(PAIRS)))
    parts = re.findall(r"\s+|\w+|.", draw(st.sampled_from(PAIRS[name])))
    for _ in range(draw(st.integers(1, 8))):
        at = draw(st.integers(0, len(parts)))
        parts[at : at + draw(st.integers(0, longest_cut))] = [draw(st.sampled_from(fillers))]
    return name, "".join(parts).lstrip("\ufeff")


@given(retyped(BLANKS, 0) | retyped(NOISE, 3))
@example(("a.mph", "\flost\n\xa0;"))
def test_any_text_is_formatted_once_and_for_all(case):
    name, text = case
    result = formatting(name, text)
    assert "".join(result.text.split()) == "".join(text.split())
    assert edited(text, result.edits) == result.text
    again = formatting(name, result.text)
    assert again.text == result.text
    assert len(again.skipped) == len(result.skipped)
