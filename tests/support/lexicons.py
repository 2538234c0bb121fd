"""Small parsers and projects for tests."""

from lexconverter.files import Kind, read
from parser_core.lexicon import Lexicon
from parser_core.tag.parser import TagParser
from parser_core.tag.selection import Selector, Templates
from support.trees import grammar, grammar_xml


def lemma(name, cat, family, *, filters="", equations="", coanchors="", sem=""):
    return (
        f"*ENTRY: {name}\n*CAT: {cat}\n*SEM: {sem}\n*ACC: 1\n*FAM: {family}\n"
        f"*FILTERS: [{filters}]\n*EX: {{}}\n*EQUATIONS: {equations}\n*COANCHORS: {coanchors}\n\n"
    )


def lexicon(lemmas="", forms=""):
    files = read(lemmas, "test.lex", Kind.LEMMAS), read(forms, "test.mph", Kind.FORMS)
    assert not [p for file in files for p in file.problems if p.severity == "error"]
    return Lexicon(files[1].forms, files[0].lemmas)


def tag_parser(trees, lemmas="", forms=""):
    return TagParser(Selector(Templates(grammar(trees)), lexicon(lemmas, forms)))


def write_project(folder, trees, lemmas, forms):
    folder.mkdir(parents=True, exist_ok=True)
    files = {"grammar.xml": grammar_xml(trees), "en.lex": lemmas, "en.mph": forms}
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


TREES = """
n0V: (s np!@Subj[top=[num=?N]] (vp v<>[top=[num=?N]]))
n0Vn1: (s np!@Subj[top=[num=?N]] (vp v<>[top=[num=?N]] np!@Obj[top=[case=acc]])) *= [passive=-]
n0Vpl: (s np!@Subj (vp v<> prt^@Prt))
name: (np[bot=[num=?N,case=?C]] n<>[top=[num=?N,case=?C]])
pp: (np[bot=[num=?N]] np*[top=[num=?N]] (pp p<> np!))
pp: (vp vp* (pp p<> np!))
"""
LEMMAS = (
    lemma("John", "n", "name")
    + lemma("Mary", "n", "name")
    + lemma("she", "n", "name")
    + lemma("love", "v", "n0Vn1")
    + lemma("sleep", "v", "n0V")
    + lemma("give", "v", "n0Vpl", coanchors="Prt -> up/prt")
    + lemma("with", "p", "pp")
)
FORMS = """\
John John [pos=n; num=sg]
Mary Mary [pos=n; num=sg]
she she [pos=n; num=sg; case=nom]
love love [pos=v; num=pl]
loves love [pos=v; num=sg]
sleeps sleep [pos=v; num=sg]
gives give [pos=v; num=sg]
with with [pos=p]
"""
