import io
from collections import Counter

import pytest
from lxml import etree

from metagrammar.compiler.checks import check_compilation
from metagrammar.xml_reader import read_grammar
from parser_core.features.values import FRAME_TYPE, Atoms, Variable
from support.compiling import compiled, compiled_file
from treewright.compiling import write_compiled

TYPES = """frame-types = {event, run, thing, dog, person}
frame-constraints = {run -> event, dog -> thing,
  event thing -> -, run -> mover : thing}
"""


def spelt(value):
    if isinstance(value, Variable):
        return f"#{value.name[1:]}"
    label = f"#{value.label[1:]}" if value.label else ""
    if isinstance(value, Atoms):
        return label + "&".join(value.members)
    parts = (
        spelt(each.value) if each.name == FRAME_TYPE else f"{each.name}:{spelt(each.value)}"
        for each in value.features
    )
    return f"{label}[{' '.join(filter(None, parts))}]" if value.features else label


def source(body, more=""):
    return f"{TYPES}{more}\nclass t declare ?A ?B ?C ?T {{\n{body} }} value t"


def frames(body, more=""):
    compilation = compiled(source(f"<frame>{{ {body} }}", more))
    assert compilation.blocking_errors() == []
    return [" ".join(map(spelt, each.frame.frames)) for each in compilation.lexical_frames["t"]]


def xml(compilation):
    stream = io.BytesIO()
    assert write_compiled(compilation, stream).summary
    return stream.getvalue()


@pytest.mark.parametrize(
    ("body", "more", "expected"),
    [
        ("[dog & person]", "", ["#1[dog&person&thing]"]),
        ("?A[dog]; ?B[a: x]; ?A = ?B; [b: ?A]", "", ["#1[b:#2[dog&thing a:x]]"]),
        ("?A[run]; ?A[mover: [dog]]", "", ["#1[event&run mover:#2[dog&thing]]"]),
        ("?A[dog]; { ?A[event] | ?A[person] }", "", ["#1[dog&person&thing]"]),
        ("?A[a: ?B[a: ?A]]", "", ["#1[a:#2[a:#1]]"]),
        ("[?T]; ?T = dog", "", ["#1[dog&thing]"]),
        ("[?T]; [?T]", "", ["#1[#2] #3[#2]"]),
        ("[?T & dog]; [?T]", "", ["#1[#2dog&thing] #3[#2dog&thing]"]),
        ("[?T & dog]; [?T & event]", "", []),
        ("[a: x]", "fconstraint a : + -> a = b", ["#1[a:x b:x]"]),
        ("[a: ?A]", "fconstraint a : + -> a = b", ["#1[a:#2]"]),
        ("[a: ?A, b: ?A]", "fconstraint person <-> a = b", ["#1[person a:#2 b:#2]"]),
        ("[person]", "fconstraint person <-> a = b", ["#1[person a:#2 b:#2]"]),
        ("[person]", "fconstraint person -> mother : person", ["#1[person mother:#2[person]]"]),
        (
            "[person, m: [m: ?A]]",
            "fconstraint person -> m : person",
            ["#1[person m:#2[person m:#3[person]]]"],
        ),
        (
            "?A >* ?B; ?A[event, a: [dog, b: [thing]], c: x]; ?B[person & thing]",
            "",
            [
                "#1[event a:#2[dog&person&thing b:#3[thing]] c:x]",
                "#1[event a:#2[dog&thing b:#3[person&thing]] c:x]",
            ],
        ),
    ],
)
def test_frames(body, more, expected):
    assert frames(body, more) == expected


def test_a_relation_keeps_arguments_that_are_no_frames():
    (found,) = compiled(source("<frame>{ r([k = v], @{x, y}) }")).lexical_frames["t"]
    assert list(map(str, found.frame.relations[0].arguments)) == ["[k=v]", "x|y"]


def test_many_recursive_constraints_do_not_multiply():
    more = " ".join(f"fconstraint person -> a{n} : person" for n in range(12))
    assert frames("[person]", more)[0].count("person") == 13


MERGING = """<syn>{ node (color=black) [i=?A]; node (color=white) [i=?B] };
<frame>{ ?A[dog];
?B[%s] }"""
COLOURS = "use color with () dims (syn)"


def test_nodes_that_merge_unify_their_frames():
    (tree,) = compiled(source(MERGING % "person", COLOURS)).grammar.trees()
    assert list(map(spelt, tree.frame.frames)) == ["#1[dog&person&thing]"]
    assert spelt(tree.root.features) == "[i:#1]"


@pytest.mark.parametrize(
    ("body", "more", "told"),
    [
        (
            "<frame>{ ?A[dog & person];\n?A[run] }",
            "",
            "has no frame: the type dog (line 6) clashes with the type run (line 7),"
            " by the constraint 'event thing -> -' (line 3)",
        ),
        (
            "<frame>{ [run, mover:\n[event]] }",
            "",
            "the type event (line 7) clashes with the type thing, which the constraint"
            " 'run -> mover : thing' (line 3) asks for a frame (line 6), by",
        ),
        ("<frame>{ [run, mover: x] }", "", "mover=x (line 6) clashes with mover=a frame"),
        ("<frame>{ [a: x] }", "fconstraint a : + -> -", "a frame (line 6) is inconsistent"),
        ("<frame>{ [?T]; ?T[dog] }", "", "a type variable (line 6) stands for a frame"),
        ("<frame>{ ?A[a: x]; ?A >* y }", "", "?A >* y (line 6) finds no value"),
        (MERGING % "run", COLOURS, "have merged, the type dog (line 7) clashes with the type run"),
    ],
)
def test_why_a_class_has_nothing(body, more, told):
    (problem,) = compiled(source(body, more)).diagnose("t")
    assert told in problem.message


def test_types_and_values_keep_their_place_and_class():
    text = f"{TYPES}class b[?A] {{ <frame>{{ ?A[thing, a: x] }} }}\n"
    text += "class t declare ?A { b[?A]; <frame>{ ?A[dog & person] } } value t"
    (frame,) = compiled(text).lexical_frames["t"][0].frame.frames
    lines = text.splitlines()
    assert [
        (each.origin, lines[each.span.line - 1][each.span.column - 1 : each.span.end_column - 1])
        for each in frame.features
    ] == [("t", "dog & person"), ("b", "a: x")]


def test_an_edit_of_a_constraint_recompiles_only_what_has_frames():
    text = source("<frame>{ [dog] }") + " class u { <syn>{ node } } value u"
    before = compiled(text)
    assert before.compile("t").entries
    after = compiled(text.replace("dog -> thing", "dog -> -"), previous=before)
    assert (after.compile("t").entries, after.key("u")) == ([], before.key("u"))


def test_trees_are_duplicates_only_with_equal_frames():
    def codes(other):
        body = f"<syn>{{ node }}; <frame>{{ [dog] | [{other}] }}"
        return [problem.code for problem in check_compilation(compiled(source(body)))]

    assert (codes("run"), codes("dog & thing")) == ([], ["duplicate-tree"])


@pytest.mark.parametrize("more", ["", "use tuples with (argument = +) dims (syn)"])
def test_written_frames_read_back(more):
    body = "<syn>{ node [i=?A] }; <frame>{ ?A[run, a: [?T], b: ?B[?T]]; near(?A, ?B, x) }"
    compilation = compiled(source(body, more))
    (ours,), (read,) = (
        grammar.trees()
        for grammar in (compilation.grammar, read_grammar(xml(compilation).decode(), "g.xml"))
    )
    for tree in (ours, read):
        (frame,), (relation,) = tree.frame.frames, tree.frame.relations
        types, a, b, _ = (each.value for each in frame.features)
        assert types.members == ("event", "run")
        assert a.features[0].value == b.features[0].value
        assert relation.arguments == (Variable(frame.label), Variable(b.label), Atoms(("x",)))
        assert tree.root.features.features[0].value.label == frame.label


def entries(document):
    """Up to the names of entries, labels and generated nodes."""

    def essence(element, labels):
        own = dict(element.attrib)
        if element.tag in ("entry", "tree") or own.get("name", "").startswith("XMGVAR_"):
            own = {"type": own.get("type")}
        for key in own.keys() & {"coref", "varname"}:
            own[key] = own[key].rstrip("0123456789"), labels.setdefault(own[key], len(labels))
        children = tuple(essence(child, labels) for child in element)
        return element.tag, frozenset(own.items()), (element.text or "").strip(), children

    return Counter(essence(entry, {}) for entry in etree.fromstring(document))


@pytest.mark.parametrize(("name", "size"), [("syn_dimension", 32), ("frame_dimension", 17)])
def test_the_frames_of_xmg_2(grammars, name, size):
    folder = grammars / "alternations"
    ours = entries(xml(compiled_file(folder / f"{name}.mg")))
    assert ours == entries((folder / f"expected/{name}.xml").read_bytes())
    assert ours.total() == size
