"""No reader of XML loads an entity, a DTD or another file, and each says what it will not load."""

import shutil
import socket

import pytest

import treewright
from support.grammar_files import example_in_xml

FILES = ["grammar.xml", "frames.xml", "types.xml", "lemmas.xml", "morphs.xml", "g.xml"]
LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
XINCLUDE = '<x:include xmlns:x="http://www.w3.org/2001/XInclude" href="{where}" parse="text"/>'
DECLARES = "the DOCTYPE declares the entity '{}', and none is ever loaded; write out its text"
USES = "'&e;' is an entity, and none is ever loaded; write out its text"
CASES = {
    "external": ('[<!ENTITY e SYSTEM "{where}">]', "&e;", DECLARES.format("e")),
    "internal": ('[<!-- ]> --><!ENTITY e "<entry/>">]', "&e;", DECLARES.format("e")),
    "parameter": ('[<!ENTITY % p SYSTEM "{where}"> %p;]', "&e;", DECLARES.format("p")),
    "exponential": (f"[{LAUGHS}]", "&e12;", DECLARES.format("e0")),
    "of a DTD": ('SYSTEM "{where}"', "&e;", USES),
    "in an attribute": ('PUBLIC "a" "{where}"', '<a b="&e;"/>', USES),
    "default": (
        '[<!ATTLIST node type CDATA "subst">]',
        "",
        "the DOCTYPE gives <node> a default value, and no DTD is ever used; write it out",
    ),
    "XInclude": (
        "",
        XINCLUDE,
        "<x:include> is never followed (XInclude); put the entries in this file",
    ),
}


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("xml")
    return {
        name: (folder / name, example_in_xml(name, folder / name)[0]) for name in ("frames", "rcg")
    }


@pytest.fixture
def places(tmp_path):
    """A file and a server, which must see no client."""
    dtd = tmp_path / "outside.dtd"
    dtd.write_text('<!ENTITY e "loaded"> <!BROKEN')
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield dtd.as_uri(), f"http://127.0.0.1:{server.getsockname()[1]}/outside.dtd"
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def changed(originals, folder, name, doctype, content):
    """The content stands between the entries, where a reader of entries would not see it."""
    original, sentence = originals["rcg" if name == "g.xml" else "frames"]
    shutil.copytree(original, folder, dirs_exist_ok=True)
    lines = (original / name).read_text("utf-8").splitlines()
    lines = [line for line in lines if not line.startswith(("<?xml", "<!DOCTYPE"))]
    lines = [f"<!DOCTYPE root {doctype}>", *lines[:-1], content, lines[-1]]
    (folder / name).write_text("\n".join(lines), encoding="utf-8")
    return treewright.load(folder), sentence, len(lines) - 1


@pytest.mark.parametrize("name", FILES)
def test_what_is_not_loaded_is_named(originals, places, tmp_path, name):
    for doctype, content, message in CASES.values():
        for where in places if "{where}" in doctype + content else [""]:
            parts = (part.replace("{where}", where) for part in (doctype, content))
            project, _, line = changed(originals, tmp_path / "p", name, *parts)
            place = str(tmp_path / "p" / name), 1 if "DOCTYPE" in message else line
            assert (message, place) in [(p.message, p.span[:2]) for p in project.check()]


@pytest.mark.parametrize("name", FILES)
def test_a_dtd_that_changes_nothing_is_passed_over(originals, places, tmp_path, name):
    for where in places:
        doctype = f'SYSTEM "{where}" [\n<!ELEMENT a ANY> <!ATTLIST a b CDATA #IMPLIED>\n]'
        content = "<!-- &e; <include/> <!ENTITY e 'x'> -->"
        project, sentence, _ = changed(originals, tmp_path / "p", name, doctype, content)
        assert [p.message for p in project.check() if p.severity == "error"] == []
        assert project.parse(sentence).count == 1
