"""Whatever a stranger's files call things, each output has it as text."""

import io
import json
import re
import sys
from html.parser import HTMLParser
from xml.sax.saxutils import escape, quoteattr

import conllu
import pytest
from lxml import etree

import treewright
from parser_core.rcg.notation.tokens import quote
from parser_core.rcg.reading import read_rcg
from support.commands import run
from support.outputs import latex_pages
from treewright.cli.group import run as run_here

MARKUP = r"""<script>&"']]>--\input{x}%$^^5c#_~"""
# XML cannot hold an escape, but it can hold the control that starts the same sequences.
TEXT = f"{MARKUP}\x9b2J\x7fz"
ESCAPED = f"{MARKUP}\x1b]0;x\x07z"
CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f]")
WORDS = f"a{TEXT} b{TEXT}"
CLASHING = f"a{TEXT} c{TEXT}"
Q = quoteattr(TEXT)
TABBED = quoteattr(f"{TEXT}\t\nz")


def node(kind, body="", value='varname="@V"'):
    own = f'<f name="cat"><sym value={Q}/></f><f name={TABBED}><sym {value}/></f>'
    own += '<f name="i"><sym varname="@F"/></f>' * (kind == "std")
    name = quoteattr(kind + TEXT)
    return f'<node type="{kind}" name={name}><narg><fs>{own}</fs></narg>{body}</node>'


def entry(family, tree, meaning=""):
    name = escape(family + TEXT)
    return (
        f"<entry name={quoteattr(family + TEXT)}><family>{name}</family>"
        f"<trace><class>{name}</class></trace><tree id='t'>{tree}</tree>{meaning}"
        f"<interface><fs><f name={Q}><sym value={Q}/></f></fs></interface></entry>\n"
    )


def literal(label, argument):
    return (
        f'<literal negated="no"><label><sym varname="@{label}"/></label>'
        f"<predicate><sym value={Q}/></predicate><arg><sym {argument}/></arg></literal>"
    )


def word(letter, family, value):
    name, tree = quoteattr(letter + TEXT), quoteattr(f"family[@name={family}{TEXT}]")
    own = quoteattr(value + TEXT)
    return (
        f"<lemma name={name} cat={Q}><anchor tree_id={tree}/></lemma>\n",
        f"<morph lex={name}><lemmaref cat={Q} name={name}>"
        f"<fs><f name={TABBED}><sym value={own}/></f></fs></lemmaref></morph>\n",
    )


def tree_files():
    meaning = (
        f"""<semantics>{literal("A", 'varname="@H"')}{literal("B", f"value={TABBED}")}"""
        '<semdominance op="ge"><sym varname="@H"/><sym varname="@B"/></semdominance></semantics>'
        f'<frame><fs coref="@F"><ctype><type val={Q}/></ctype><f name={Q}><sym value={TABBED}/></f>'
        f'</fs><relation name={Q}><sym varname="@F"/></relation></frame>'
    )
    trees = entry("f", node("std", node("anchor") + node("subst")), meaning)
    trees += entry("g", node("nadj", node("nadjanc")))
    lemmas, forms = map("".join, zip(*map(word, "abc", "fgg", "xxy"), strict=True))
    return {
        "g<&%$\x1b.xml": f"<grammar>{trees}</grammar>",
        "l<&%$\x1b.xml": f"<mcgrammar><lemmas>{lemmas}</lemmas></mcgrammar>",
        "m<&%$\x1b.xml": f"<mcgrammar><morphs>{forms}</morphs></mcgrammar>",
        "treewright.toml": f"axiom = {json.dumps(TEXT)}",
        "batch.txt": f"{WORDS}\n{CLASHING}\n{ESCAPED}\n",
    }


def clause_files():
    name, label = quote(ESCAPED), re.sub(r"(['\\])", r"\\\1", ESCAPED)
    return {
        "g\x1b.rcg": f"S(X {name}) -> {name}(X)\n{name}({name}) -> eps\n{ESCAPED} % \udcff\n",
        "g\x1b.suite": "\x1b[2J\n",
        "g\x1b.clls": f"[label(x '{label}'(y)) label(z \x1b) dom(y z) dom(y \x9b)]",
        "batch.txt": f"{ESCAPED} {ESCAPED}\n{ESCAPED}\n\x1b[2J\n",
    }


@pytest.fixture(params=["trees", "clauses"])
def kind(request, tmp_path, monkeypatch):
    for name, text in {"trees": tree_files, "clauses": clause_files}[request.param]().items():
        (tmp_path / name).write_text(text, encoding="utf-8", errors="surrogateescape")
    monkeypatch.chdir(tmp_path)
    return request.param


@pytest.fixture
def command(capfd, monkeypatch):
    """Gives the standard output, having seen that neither stream has a control character."""

    def output(*arguments):
        monkeypatch.setattr(sys, "argv", ["treewright", *arguments])
        run_here()
        out, err = capfd.readouterr()
        assert not CONTROL.search(out + err), (arguments, out, err)
        return out

    return output


def sentence_of(kind):
    return WORDS if kind == "trees" else f"{ESCAPED} {ESCAPED}"


def drawn(command, kind, form):
    name = f"a{TEXT}" if kind == "trees" else ESCAPED
    return [
        command("parse", "-b", "batch.txt", "-j1", "--partial", "--format", form),
        command("show", name, "--format", form),
    ]


def assert_is_harmless_svg(text):
    root = etree.fromstring(text.encode())
    tags = {etree.QName(each).localname for each in root.iter()}
    assert tags <= {"svg", "style", "g", "text", "tspan", "path", "rect", "title"}
    assert MARKUP in "".join(root.itertext())


def test_svg(command, kind):
    for document in drawn(command, kind, "svg"):
        assert_is_harmless_svg(document)


class Page(HTMLParser):
    def __init__(self, document):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(document)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data


def test_html(command, kind):
    for page in map(Page, drawn(command, kind, "html")):
        assert MARKUP in page.text
        assert "script" not in dict(page.tags)
        assert not any(MARKUP[:4] in str(attributes) for _, attributes in page.tags)
        (policy,) = (own["content"] for _, own in page.tags if "http-equiv" in own)
        assert policy.startswith("default-src 'none'; style-src 'unsafe-inline'")


def test_latex(command, kind, tmp_path):
    parses, trees = drawn(command, kind, "latex")
    assert r"\textbackslash{}input\textbraceleft{}x" in trees
    assert r"\input" not in parses + trees
    body = trees.partition("\\begin{document}")[2]
    both = parses.removesuffix("\\end{document}\n") + body
    assert latex_pages(both, tmp_path) == both.count(r"\begin{twsheet}")


def test_xml(command, kind):
    sentence, huge = sentence_of(kind), etree.XMLParser(huge_tree=True)
    held = sentence if kind == "trees" else CONTROL.sub("\ufffd", sentence)
    for more in ([], ["--forest"], ["--dependencies"])[: 2 + (kind == "trees")]:
        root = etree.fromstring(command("parse", sentence, "--format", "xml", *more).encode(), huge)
        assert root.get("sentence") == held
    batch = command("parse", "-b", "batch.txt", "-j1", "--partial", "--format", "xml")
    root = etree.fromstring(batch.encode())
    assert root.xpath("//node[@type='lex']/@value") == held.split(" ")
    if kind == "trees":
        assert root.xpath("//frame//sym/@value") == [f"{TEXT}\t\nz"]
        assert MARKUP[:9] in root.findtext(".//reading")
        rcg = etree.fromstring(command("parse", sentence, "--rcg", "--format", "xml").encode())
        assert sorted(rcg.xpath("//range[@type='const']/@content")) == sentence.split(" ")


def test_json(command, kind):
    sentence = sentence_of(kind)
    lines = command("parse", "-b", "batch.txt", "-j1", "--repairs", "--format", "json").splitlines()
    first, *others = map(json.loads, lines)
    assert (first["tokens"], first["count"], len(others)) == (sentence.split(" "), 1, 2)
    forest = json.loads(command("parse", sentence, "--forest", "--format", "json"))
    assert forest["sentence"] == sentence
    if kind == "clauses":
        problems = json.loads(command("check", "--format", "json"))
        assert "g\x1b.rcg" in {problem["file"] for problem in problems}
        graph = json.loads(command("scope", "g\x1b.clls", "--format", "json"))
        assert graph["readings"][0].endswith("(\x1b)")


@pytest.mark.parametrize("kind", ["trees"], indirect=True)
def test_conllu(command, kind):
    (tokens,) = conllu.parse_incr(io.StringIO(command("parse", WORDS, "--format", "conllu")))
    shown = MARKUP + r"\x9b2J\x7fz"
    columns = [[each[name] for name in ("form", "lemma", "xpos", "head")] for each in tokens]
    assert columns == [[f"a{shown}", f"a{shown}", shown, 0], [f"b{shown}", f"b{shown}", shown, 1]]
    assert len(tokens[0]["feats"]) == 1


def test_the_terminal(command, kind, tmp_path):
    sentence = sentence_of(kind)
    for text in (
        *drawn(command, kind, "text"),
        command("parse", sentence, "--forest"),
        command("parse", CLASHING if kind == "trees" else ESCAPED),
        command("generate", "--length", "2"),
    ):
        assert MARKUP in text
    grammar = read_rcg(command("parse", sentence, "--rcg"), "g.rcg")
    words = {s.text for each in grammar.productions for s in each.symbols() if not s.is_variable}
    assert words == set(sentence.split(" "))
    command("check")
    command("generate", "--length", "0", "-a", "\x1b")
    if kind == "trees":
        assert MARKUP in command("parse", sentence, "--dependencies")
        assert MARKUP in command("generate", "--examples", f"f{TEXT}")
        assert MARKUP in command("parse", "--lattice", re.sub(r"\\", r"\\\\", CLASHING))
        assert not CONTROL.search(run(tmp_path, "parse", "-v", sentence).stderr)
    else:
        assert r"(\x1b)" in command("scope", "g\x1b.clls")
        assert r"\x1b[2J" in command("test", "-j1")
        command("format", "--check")


def test_a_converted_lexicon_in_a_terminal(command, tmp_path, monkeypatch):
    morph = '<morph lex="a&#155;2J"><lemmaref cat="n" name="a"/></morph>'
    (tmp_path / "m.xml").write_text(f"<mcgrammar><morphs>{morph}</morphs></mcgrammar>")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert command("convert", str(tmp_path / "m.xml")).split()[:2] == [r"a\x9b2J", "a"]


def test_notebooks(kind):
    project = treewright.load()
    result = project.parse(sentence_of(kind))
    failed = project.parse(f"{sentence_of(kind)} \x1b", partial=True)
    parse, trees = result.parses[0], project.show(result.tokens[0])
    things = [result, failed, parse, parse.derived_tree, parse.derivation_tree, trees, trees[0]]
    things += filter(None, (parse.frame, parse.dependencies, *failed.partial.constituents))
    for thing in things:
        assert_is_harmless_svg(thing._repr_svg_())
        assert not CONTROL.search(f"{thing!r} {thing}")
