"""A small project for the tests of completion, hover and fixes, to which each adds marked text."""

import re
import textwrap

from support.marked import Marked

DECLARATIONS = """\
type CAT = {s, np, n, v, p}
type NUM = {sg, pl}   % of nouns and verbs
type PERS = [1..3]
type MARK = {anchor, coanchor, subst}
type NAME = {subj, prep}
type HALF !
property mark : MARK
property name : NAME
feature top : HALF
feature cat : CAT
feature num : NUM     % grammatical number
feature pers : PERS
feature wh : bool
"""
GRAMMAR = """\
include head.mg

class Word[?Cat]
export ?W
declare ?W
{ <syn>{ node ?W (mark=anchor) [cat=?Cat] } }

class noun { Word[n] }

%------------
% A verb and
% its *subject*.
class Clause
export ?S ?V
declare ?S ?V ?Subj ?N
{ <syn>{
    node ?S [cat=s] {
      node ?Subj (mark=subst, name=subj) [cat=n, top=[num=?N]]
      node ?V (mark=anchor) [cat=v, top=[num=?N]] } } }

class n0V import Clause[] { <iface>{[wh = -]} | <iface>{[wh = +]} }

class n0Vp
declare ?S ?V ?P
{ <syn>{ node ?S [cat=s] {
    node ?V (mark=anchor) [cat=v] node ?P (mark=coanchor, name=prep) [cat=p] } } }

class any declare ?X { <syn>{ node ?X (mark=anchor) } }

value noun
value n0V
value n0Vp
value any
"""


def lemma(name, cat, family, equations="", coanchors="", sem="", filters=""):
    return (
        f"*ENTRY: {name}\n*CAT: {cat}\n*SEM:{sem}\n*ACC: 1\n*FAM: {family}\n"
        f"*FILTERS: [{filters}]\n*EX: {{}}\n*EQUATIONS:{equations}\n*COANCHORS:{coanchors}\n"
    )


FILES = {
    "head.mg": DECLARATIONS,
    "g.mg": GRAMMAR,
    "w.lex": "\n".join(
        [lemma("cat", "n", "noun"), lemma("purr", "v", "n0V"), lemma("nap", "v", "n0V")]
    ),
    "w.mph": (
        "cat     cat     [pos = n; num = sg;]\n"
        "cats    cat     [pos = n; num = pl;]\n"
        "purrs   purr    [pos = v; num = sg; pers = 3;]\n"
        "purr    purr    [pos = v; num = pl;]\n"
        "nap     nap     [pos = v; num = pl;]\n"
    ),
}


def project(folder, text):
    """`--- +name` goes on with a file of the project, and `--- name` replaces or adds one."""
    files = dict(FILES)
    parts = re.split(r"^--- (\S+)\n", textwrap.dedent(text).lstrip("\n"), flags=re.MULTILINE)
    for name, body in zip(parts[1::2], parts[2::2], strict=True):
        body += "" if body.endswith("\n") else "\n"
        files[name.lstrip("+")] = files[name[1:]] + body if name[0] == "+" else body
    return Marked(folder, "".join(f"--- {name}\n{body}" for name, body in files.items()))
